#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/program/problem.hpp>

// Problem files, as docs/problem-file.md describes them. This header needs toml++.
// A mistake throws an Error with the file, the line, the value and the remedy.

namespace autoboot::io {

/// Values that take the place of the file's, or fill in what it leaves out.
struct ProblemOverrides {
  /// By the name of an operator, of a parameter, or of a gap as "IRREP:SPIN".
  std::map<std::string, Number> deltas{};
  /// The order of the derivatives.
  std::optional<int> lambda{};
  /// Sectors, as "IRREP:SPIN", whose gap becomes infinite.
  std::vector<std::string> without_continuum{};
  /// Sets ProblemOptions::as_given.
  bool as_given = false;
};

/// Reads a problem file (docs/problem-file.md). A mistake in it throws Error with its line.
Problem read_problem(const std::string& path, const ProblemOverrides& overrides = {});
/// The same for UTF-8 text in memory, which errors call `name`.
Problem parse_problem(std::string_view text, const std::string& name, const ProblemOverrides& overrides = {});

/// The equations alone, for which a file needs only the group and the irreps. With `bits` > 0 they are numeric.
System read_system(const std::string& path, int bits = 0);

/// A problem file that reads back as this problem. Equations that are not the generated ones are written out.
std::string format_problem(const Problem& problem);

}  // namespace autoboot::io

namespace autoboot::detail::problem_file {

/// One line for each assumption, in the user's words.
std::vector<std::string> describe_assumptions(const Problem& problem);

/// What a file has, with nothing missed: dimensions may be left unset.
Problem read_incomplete(const std::string& path);

}  // namespace autoboot::detail::problem_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/problem_file/describe.ipp>
#include <autoboot/io/detail/problem_file/read.ipp>
#include <autoboot/io/detail/problem_file/write.ipp>
#endif
