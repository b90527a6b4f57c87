#pragma once

#include <algorithm>
#include <charconv>
#include <utility>

#include <autoboot/group/detail/core/names.hpp>

namespace autoboot::detail {

namespace names {

inline std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

inline std::vector<std::string> split(std::string_view text, std::string_view separator) {
  std::vector<std::string> parts;
  for (std::size_t at = text.find(separator); at != std::string::npos; at = text.find(separator)) {
    parts.emplace_back(text.substr(0, at));
    text.remove_prefix(at + separator.size());
  }
  parts.emplace_back(text);
  return parts;
}

}  // namespace names

AUTOBOOT_INLINE std::string plain_name(std::string_view text) {
  std::string ascii = names::replaced(std::string(text), "\u2212", "-");
  for (const char* space : {"\u00a0", "\u2009", "\u200b", "\u202f", "\u3000", "\ufeff"}) {
    ascii = names::replaced(std::move(ascii), space, " ");
  }
  const auto digit = [](char c) { return c >= '0' && c <= '9'; };
  std::string plain;
  bool spaced = false;
  for (const char c : ascii) {
    if (c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == '_') {
      spaced = true;
      continue;
    }
    // "8 3" is not 83.
    if (std::exchange(spaced, false) && digit(c) && !plain.empty() && digit(plain.back())) plain += ' ';
    if (c == '(' || c == '<' || c == '{') {
      plain += '[';
    } else if (c == ')' || c == '>' || c == '}') {
      plain += ']';
    } else {
      plain += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
  }
  return plain;
}

AUTOBOOT_INLINE ParsedName parse_name(std::string_view text) {
  const std::string plain = plain_name(text);
  const std::size_t end = std::min(plain.find_first_of("[0123456789"), plain.size());
  ParsedName name{plain.substr(0, end), plain.substr(end)};
  if (name.arguments.size() > 2 && name.arguments.front() == '[' && name.arguments.back() == ']') {
    name.arguments = name.arguments.substr(1, name.arguments.size() - 2);
  }
  return name;
}

AUTOBOOT_INLINE std::optional<std::vector<int>> ParsedName::integers() const {
  std::vector<int> values;
  if (arguments.empty()) return values;
  for (const std::string& part : names::split(arguments, ",")) {
    const char* end = part.data() + part.size();
    const char* start = part.data() + (part.starts_with('+') && !part.starts_with("+-") ? 1 : 0);
    int& value = values.emplace_back();
    const std::from_chars_result read = std::from_chars(start, end, value);
    if (read.ec != std::errc() || read.ptr != end || value > 999'999'999 || value < -999'999'999) return {};
  }
  return values;
}

AUTOBOOT_INLINE std::optional<std::vector<int>> ParsedName::match(std::string_view expected, std::size_t count) const {
  if (word != expected) return {};
  std::optional<std::vector<int>> values = integers();
  return values && values->size() == count ? values : std::nullopt;
}

AUTOBOOT_INLINE std::vector<std::string> product_factors(std::string_view text) {
  std::string marked(text);
  for (const char* sign : {"\u00d7", "\u2297", " x ", " X "}) marked = names::replaced(std::move(marked), sign, "*");
  return names::split(names::replaced(plain_name(marked), marked.find('*') == std::string::npos ? "x" : "*", "*"), "*");
}

AUTOBOOT_INLINE std::string comma_list(const std::vector<int>& values) {
  std::string text;
  for (const int value : values) text += (text.empty() ? "" : ",") + std::to_string(value);
  return text;
}

AUTOBOOT_INLINE std::string tex_name(std::string_view text) {
  std::string tex = "\\mathrm{";
  for (const char c : text) {
    if (std::string_view("#$%&_{} ").find(c) != std::string::npos) tex += '\\';
    tex += c == '\\' || c == '^' || c == '~' || c < ' ' || c > '~' ? '?' : c;
  }
  return tex + "}";
}

}  // namespace autoboot::detail
