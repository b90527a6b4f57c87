#pragma once

#include <algorithm>
#include <charconv>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/assumptions.hpp>
#include <autoboot/support/text.hpp>

// The small languages inside a problem file's strings.

namespace autoboot::detail::problem_file {

/// The newest, as which a file that names none is read. It only adds to version 2, so a problem is written as that if
/// it can be.
inline constexpr int format_version = 3;

inline std::string without_spaces(std::string text) {
  std::erase_if(text, [](char c) { return c == ' ' || c == '\t'; });
  return text;
}

/// "3", "0..26, 49, 50", "2.." for 2 and above, or "all".
inline std::vector<SpinRange> parse_spins(std::string_view text) {
  const auto spin = [&](std::string_view digits) {
    digits = trimmed(digits);
    int value = -1;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size() || value < 0)
      fail(R"("{:.80}" is not a set of spins; write whole numbers and ranges, as in "0..26, 49, 50")", text);
    return value;
  };
  if (without_spaces(std::string(text)) == "all") return {SpinRange::from(0)};
  std::vector<SpinRange> ranges;
  for (std::size_t start = 0; start <= text.size();) {
    const std::string_view part = text.substr(start, text.find(',', start) - start);
    start += part.size() + 1;
    const std::size_t dots = part.find("..");
    SpinRange& range = ranges.emplace_back(spin(part.substr(0, dots)));
    if (dots == std::string_view::npos) continue;
    const std::string_view last = part.substr(dots + 2);
    range.last = trimmed(last).empty() ? SpinRange::unbounded : spin(last);
    if (range.last < range.first) fail("the spins {:.80} are in the wrong order; give the lesser first", part);
  }
  return ranges;
}

inline std::string format_spins(SpinRange range) {
  if (range.first == range.last) return std::to_string(range.first);
  return range.last == SpinRange::unbounded ? fmt::format("{}..", range.first)
                                            : fmt::format("{}..{}", range.first, range.last);
}

/// A Number, or a*sqrt(b)/c with Numbers a, b and c, of which a and c may be left out.
inline Coefficient parse_coefficient(const std::string& typed) {
  const std::string text = without_spaces(typed);
  const std::size_t root = text.find("sqrt(");
  const std::size_t close = text.find(')', root);
  if (close == std::string::npos) return Number(typed);
  std::string factor = text.substr(0, root);
  if (factor.empty() || factor == "-") factor += "1*";
  const std::string divisor = close + 1 == text.size() ? "/1" : text.substr(close + 1);
  if (!factor.ends_with('*') || !divisor.starts_with('/'))
    fail("\"{:.80}\" is not a coefficient; write it as in -3*sqrt(2)/4", typed);
  factor.pop_back();
  return Coefficient::sqrt(text.substr(root + 5, close - root - 5)) * Number(factor) / Number(divisor.substr(1));
}

/// Exactly if parse_coefficient can read it, and else to more digits than a solver uses.
inline std::string format_coefficient(const Coefficient& coefficient) {
  const std::string text = coefficient.text();
  const auto brackets = std::ranges::count(text, '(');
  const bool simple = brackets == 0 || (brackets == 1 && text.find("sqrt(") != std::string::npos);
  return simple ? text : coefficient.to_real(2048).text(600);
}

}  // namespace autoboot::detail::problem_file
