#pragma once

#include <string>
#include <vector>

#include <autoboot/program/pmp.hpp>

namespace autoboot::detail::sdpb_input {

/// The bits to write and read with. Numbers with few, such as integers, must not be rounded to those when they are
/// divided.
int file_bits(const Program& program);

/// file_bits, of a program that SDPB can take. Throws Error for any other.
int checked_bits(const Program& program);

/// A JSON list of numbers as strings.
std::string json_numbers(const std::vector<Real>& values);
std::string json_rows(const std::vector<std::vector<Real>>& rows);
std::string json_prefactor(const Prefactor& prefactor);

}  // namespace autoboot::detail::sdpb_input

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/numbers.ipp>
#endif
