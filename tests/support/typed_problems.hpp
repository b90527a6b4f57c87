#pragma once

#include <string>

#include <autoboot/io/problem_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/check.hpp>

// Problems as the text of their files.
namespace typed {

inline autoboot::Problem problem(const std::string& text) { return autoboot::io::parse_problem(text, "typed.toml"); }

/// One scalar `a` that is odd under Z2, and further lines.
inline autoboot::Problem scalar(const std::string& d, const std::string& delta, int lambda,
                                const std::string& more = "") {
  return problem(fmt::format(R"x(group = "Z(2)"
dimension = "{}"
operators.a = {{ irrep = "vector", delta = "{}" }}
truncation.lambda = {}
{}
)x",
                             d, delta, lambda, more));
}

/// Its equation, written by hand with this in its sum.
inline std::string equation(const std::string& key) {
  return fmt::format(R"(
[[equations]]
F = "-"
terms = [
  {{ exchanged = "1", block = ["a", "a", "a", "a"] }},
  {{ {}, exchanged = {{ irrep = "singlet", spin = "even" }}, ope = [["a", "a", "O"], ["a", "a", "O"]], block = ["a", "a", "a", "a"] }},
])",
                     key);
}

/// A line with one gap of the singlets.
inline std::string gap(const std::string& spin, const std::string& value) {
  return fmt::format("gaps = [{{ irrep = \"singlet\", spin = \"{}\", {} }}]\n", spin, value);
}

inline std::string verdict(const autoboot::Problem& point) { return std::string(to_string(check(point).verdict)); }

}  // namespace typed
