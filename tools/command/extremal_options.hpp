#pragma once

#include <optional>
#include <string>

#include <autoboot/program/problem.hpp>

#include "command.hpp"

namespace autoboot::command {

/// --ope, and --index, --at, which say more of it.
Options ope_options(const std::string& help);
/// The coefficient that they name. With --at, its third operator is added to the problem.
OpeName read_ope(const Arguments& arguments, Problem& problem);
/// As in "lambda(sigma, sigma, epsilon)".
std::string ope_text(const OpeName& name);

/// IRREP:SPIN, which is the value of `option` or its start.
std::pair<Irrep, int> read_sector(const Problem& problem, const std::string& option, const std::string& text);

/// --certificate PATH.
Option certificate_option();
/// Throws Error if that was given and cannot be written or holds something else, so that no solve or file is lost.
void require_certificate_path(const Arguments& arguments);

}  // namespace autoboot::command
