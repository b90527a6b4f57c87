#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <utility>

#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::problem_file {

inline constexpr std::size_t max_nesting = 16;

/// Rewrites TOML as people type it into strict TOML with the same lines. Numbers become strings, so that they keep
/// every digit; so do bare words such as σ. Outside strings and comments, a word processor's spaces and quotes become
/// plain. Deep nesting is refused here, before a recursive parser meets it.
class TypedToml {
 public:
  TypedToml(std::string_view text, std::string name) : rest_(text), name_(std::move(name)) {
    while (!rest_.empty()) {
      const char c = rest_.front();
      if (c == '#') {
        copy(rest_.find('\n'));
      } else if (c == '"' || c == '\'') {
        string();
      } else if (!typographic() && !word()) {
        punctuation(c);
      }
    }
  }

  [[nodiscard]] const std::string& strict() const { return strict_; }

 private:
  static constexpr std::array<std::string_view, 6> spaces{"\u00A0", "\u202F", "\u2009", "\u3000", "\u200B", "\uFEFF"};
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 2> quotes{{{"“", "”"}, {"‘", "’"}}};

  void copy(std::size_t count) {
    strict_ += rest_.substr(0, count);
    rest_.remove_prefix(std::min(count, rest_.size()));
  }

  [[noreturn]] void refuse(std::string_view reason, std::string_view remedy = "check the brackets and dots") const {
    fail("{}:{}: {}; {}", name_, 1 + std::ranges::count(strict_, '\n'), reason, remedy);
  }

  /// The last character that is not blank, or a line end if there is none.
  [[nodiscard]] char last() const {
    const std::size_t place = strict_.find_last_not_of(" \t");
    return place == std::string::npos ? '\n' : strict_[place];
  }

  void punctuation(char c) {
    if (c == '[' && closers_.empty() && last() != '=') {
      copy(rest_.starts_with("[[") ? 2 : 1);
      closers_.assign(strict_.ends_with("[[") ? 2 : 1, ']');
      copy(rest_.find_first_not_of(" \t"));
      if (word_length("\"'") == 0) refuse("a table's name is missing after [");
      return;
    }
    if (c == '[' || c == '{') closers_ += c == '[' ? ']' : '}';
    if (c == ']' || c == '}') {
      if (!closers_.ends_with(c)) refuse(fmt::format("this {} closes nothing that is open", c));
      closers_.pop_back();
    }
    dots_ = c == '.' ? dots_ + 1 : c == '=' || c == ',' || c == '\n' ? 0 : dots_;
    if (closers_.size() > max_nesting || dots_ > max_nesting)
      refuse(fmt::format("values are nested more than {} deep", max_nesting));
    copy(1);
  }

  void string() {
    const char quote = rest_.front();
    const std::string end(rest_.starts_with(std::string(3, quote)) ? 3 : 1, quote);
    // toml++ reads a bare value up to a blank, through any quote.
    strict_ += ' ';
    copy(end.size());
    while (!rest_.empty() && !rest_.starts_with(end) && (end.size() == 3 || rest_.front() != '\n')) {
      const bool escape = quote == '"' && rest_.front() == '\\';
      // toml++ 3.3 has undefined behaviour where it asks whether a Greek or Cyrillic letter is a space.
      const std::size_t next = escape && end.size() == 3 ? rest_.find_first_not_of(" \t\r\n", 1) : rest_.size();
      if (next < rest_.size() && static_cast<unsigned char>(rest_[next]) >= 0x80)
        refuse("a backslash comes before a character that is not ASCII", "join the lines, or use single quotes");
      copy(escape ? 2 : 1);
    }
    copy(end.size() == 3 ? rest_.find_first_not_of(quote) : 1);
  }

  bool typographic() {
    for (const std::string_view space : spaces) {
      if (!rest_.starts_with(space)) continue;
      strict_ += ' ';
      rest_.remove_prefix(space.size());
      return true;
    }
    for (const auto& [open, close] : quotes) {
      if (!rest_.starts_with(open)) continue;
      const std::string_view near = rest_.substr(0, 1000);
      const std::size_t end = near.substr(0, near.find_first_of("\n'")).find(close);
      if (end == std::string_view::npos) continue;
      strict_ += fmt::format(" '{}' ", rest_.substr(open.size(), end - open.size()));
      rest_.remove_prefix(end + close.size());
      return true;
    }
    return false;
  }

  /// The length of the bare word at the start, which may also hold the characters of `more`.
  [[nodiscard]] std::size_t word_length(std::string_view more) const {
    std::size_t length = 0;
    for (; length < rest_.size(); ++length) {
      const char c = rest_[length];
      const bool bare =
          (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '-';
      const auto here = [&](std::string_view space) { return rest_.substr(length).starts_with(space); };
      const bool wide = static_cast<unsigned char>(c) >= 0x80 && std::ranges::none_of(spaces, here);
      if (!bare && !wide && more.find(c) == std::string_view::npos) break;
    }
    return length;
  }

  bool word() {
    const bool numeric =
        std::string_view("+-.0123456789").find(rest_.front()) != std::string_view::npos && last() == '=';
    std::string token(rest_.substr(0, word_length(numeric ? "+./" : "")));
    if (token.empty()) return false;
    rest_.remove_prefix(token.size());
    if (numeric) std::erase(token, '_');
    const bool wide = std::ranges::any_of(token, [](char c) { return static_cast<unsigned char>(c) >= 0x80; });
    // The space keeps the quote from joining those before it.
    strict_ += numeric || wide ? " \"" + token + "\" " : token;
    return true;
  }

  std::string_view rest_;
  std::string name_;
  std::string strict_;
  std::string closers_;
  std::size_t dots_ = 0;
};

}  // namespace autoboot::detail::problem_file
