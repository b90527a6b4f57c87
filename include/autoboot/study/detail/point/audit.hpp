#pragma once

#include <string>

#include <autoboot/backend/backend.hpp>
#include <autoboot/program/detail/lowering/assembly.hpp>

namespace autoboot::detail {

/// Tests a backend's answer against the program that it was given, whichever backend it is: a functional on the
/// identity and on every block, and weights, where there are any, on every equation and for positivity.
/// Returns what is wrong, with the condition in the user's words, or nothing.
std::string audit(const Assembly& assembly, const Solution& solution, int threads);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/audit.ipp>
#endif
