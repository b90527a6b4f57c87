#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/numeric/config.hpp>

// Names of groups and irreps as people type them.

namespace autoboot::detail {

inline constexpr std::size_t max_product_factors = 16;

/// "O(2)", "o2", "O_2" and "O< 2 >" all have the word "o" and the arguments "2".
struct ParsedName {
  std::string word = {};
  std::string arguments = {};

  /// The arguments, if they are a list of integers of at most nine digits.
  [[nodiscard]] std::optional<std::vector<int>> integers() const;
  /// The same, if the word is that one and there are that many.
  [[nodiscard]] std::optional<std::vector<int>> match(std::string_view expected, std::size_t count) const;
  [[nodiscard]] bool is(std::string_view expected) const { return word == expected && arguments.empty(); }
};

/// In lower case, with square brackets, and without spaces or underscores.
std::string plain_name(std::string_view text);
ParsedName parse_name(std::string_view text);
/// The factors of "A x B". A cross or a star also separates them.
std::vector<std::string> product_factors(std::string_view text);
/// "1,2,3".
std::string comma_list(const std::vector<int>& values);
/// Any text as upright text in TeX's math mode.
std::string tex_name(std::string_view text);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/core/names.ipp>
#endif
