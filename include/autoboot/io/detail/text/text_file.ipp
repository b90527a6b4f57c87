#pragma once

#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/atomic_buffer.hpp>

#include <sys/stat.h>

#include <array>
#include <optional>
#include <vector>

namespace autoboot::detail::text_file {

inline constexpr std::size_t chunk_bytes = std::size_t{1} << 16;

/// Turns bytes, a piece at a time, into UTF-8 with "\n" line ends. The first piece must hold the first four bytes.
class Decoder {
 public:
  explicit Decoder(std::string name) : name_(std::move(name)) {}

  std::string decode(std::string_view bytes, bool last) {
    pending_.append(bytes);
    if (width_ == 0) detect_encoding();
    std::string text;
    text.reserve(pending_.size());
    while (const std::optional<char32_t> code = width_ == 1 ? next_utf8() : next_wide()) append(*code, text);
    pending_.erase(0, position_);
    position_ = 0;
    if (last && !pending_.empty()) fail("the file ends inside a character");
    return text;
  }

 private:
  /// By the byte-order mark or, without one, by where the zero bytes of a first ASCII character lie.
  void detect_encoding() {
    using namespace std::string_view_literals;
    const auto zero = [&](std::size_t i) { return i < pending_.size() && pending_[i] == '\0'; };
    big_endian_ = zero(0) || pending_.starts_with("\xFE\xFF"sv);
    if ((zero(0) && zero(1)) || (zero(2) && zero(3))) {
      width_ = 4;
    } else {
      width_ = big_endian_ || zero(1) || pending_.starts_with("\xFF\xFE"sv) ? 2 : 1;
    }
  }

  [[nodiscard]] char32_t unit(std::size_t at) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      value = value << 8U | static_cast<unsigned char>(pending_[at + (big_endian_ ? i : width_ - 1 - i)]);
    }
    return value;
  }

  std::optional<char32_t> next_wide() {
    if (position_ + width_ > pending_.size()) return std::nullopt;
    char32_t code = unit(position_);
    if (width_ == 2 && code >= 0xD800 && code < 0xDC00) {
      if (position_ + 4 > pending_.size()) return std::nullopt;
      const char32_t low = unit(position_ + 2);
      if (low < 0xDC00 || low >= 0xE000) fail("this is not valid UTF-16");
      code = 0x10000 + ((code - 0xD800) << 10U) + (low - 0xDC00);
      position_ += 2;
    }
    position_ += width_;
    return code;
  }

  std::optional<char32_t> next_utf8() {
    if (position_ == pending_.size()) return std::nullopt;
    const unsigned lead = static_cast<unsigned char>(pending_[position_]);
    if (lead < 0x80) {
      ++position_;
      return lead;
    }
    const auto invalid = [&] { fail(fmt::format("byte 0x{:02X} is not UTF-8, and its code page is unknown", lead)); };
    if (lead < 0xC2 || lead > 0xF4) invalid();
    const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
    if (position_ + length > pending_.size()) return std::nullopt;
    char32_t code = lead & (0xFFU >> (length + 1));
    for (std::size_t i = 1; i < length; ++i) {
      const unsigned byte = static_cast<unsigned char>(pending_[position_ + i]);
      if ((byte & 0xC0U) != 0x80) invalid();
      code = code << 6U | (byte & 0x3FU);
    }
    if (utf8_length(code) != length) invalid();
    position_ += length;
    return code;
  }

  static std::size_t utf8_length(char32_t code) {
    return 1U + (code >= 0x80 ? 1U : 0U) + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  }

  void append(char32_t code, std::string& text) {
    if (code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) fail("this is binary data, not text");
    const char32_t previous = std::exchange(previous_, code);
    // Files that were joined have a byte-order mark at the start of any line.
    if (code == 0xFEFF && (previous == '\n' || previous == '\r' || previous == 0xFEFF)) return;
    if (code == '\n' && previous == '\r') return;
    if (code == '\r') code = '\n';
    if (code == '\n') ++line_;
    const std::size_t length = utf8_length(code);
    constexpr std::array<unsigned, 4> lead{0, 0xC0, 0xE0, 0xF0};
    text += static_cast<char>(lead[length - 1] | code >> (6 * (length - 1)));
    for (std::size_t i = length - 1; i-- > 0;) text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }

  [[noreturn]] void fail(std::string_view reason) const {
    autoboot::detail::fail("{}:{}: {}. Save the file as UTF-8 text.", name_, line_, reason);
  }

  std::string name_;
  std::string pending_;
  std::size_t position_ = 0;
  std::size_t width_ = 0;
  std::size_t line_ = 1;
  bool big_endian_ = false;
  char32_t previous_ = '\n';
};

class InputBuffer : public std::streambuf {
 public:
  InputBuffer(const std::string& path, std::size_t max_bytes)
      : path_(path), file_(path, O_RDONLY), decoder_(path), max_bytes_(max_bytes) {
    struct stat status {};
    if (::fstat(file_.descriptor(), &status) == 0) check_size(static_cast<std::size_t>(status.st_size));
  }

  /// The next piece of text, which is empty only at the end.
  std::string next() {
    std::string text;
    while (text.empty() && !ended_) {
      const std::string bytes = file_.read(chunk_bytes);
      ended_ = bytes.size() < chunk_bytes;
      check_size(bytes_read_ += bytes.size());
      text = decoder_.decode(bytes, ended_);
    }
    return text;
  }

 protected:
  int_type underflow() override {
    text_ = next();
    setg(text_.data(), text_.data(), text_.data() + text_.size());
    return text_.empty() ? traits_type::eof() : traits_type::to_int_type(text_.front());
  }

 private:
  void check_size(std::size_t bytes) const {
    if (bytes <= max_bytes_) return;
    throw Error(fmt::format(
        "{} has at least {} bytes, and the limit for such a file is {}. Check that it is the file you meant.", path_,
        bytes, max_bytes_));
  }

  std::string path_;
  posix::File file_;
  Decoder decoder_;
  std::string text_;
  std::size_t max_bytes_;
  std::size_t bytes_read_ = 0;
  bool ended_ = false;
};

}  // namespace autoboot::detail::text_file

namespace autoboot::io {

AUTOBOOT_INLINE TextInput::TextInput(const std::string& path, std::size_t max_bytes)
    : std::istream(nullptr), buffer_(std::make_unique<autoboot::detail::text_file::InputBuffer>(path, max_bytes)) {
  rdbuf(buffer_.get());
  exceptions(badbit);
}

AUTOBOOT_INLINE std::string read_text_file(const std::string& path, std::size_t max_bytes) {
  autoboot::detail::text_file::InputBuffer input(path, max_bytes);
  std::string text;
  for (std::string piece = input.next(); !piece.empty(); piece = input.next()) text += piece;
  return text;
}

AUTOBOOT_INLINE std::string decode_text(std::string_view bytes, const std::string& name) {
  return autoboot::detail::text_file::Decoder(name).decode(bytes, true);
}

AUTOBOOT_INLINE AtomicFile::AtomicFile(const std::string& path)
    : std::ostream(nullptr), buffer_(std::make_unique<autoboot::detail::posix::AtomicBuffer>(path)) {
  rdbuf(buffer_.get());
  exceptions(badbit);
}

AUTOBOOT_INLINE void AtomicFile::commit() {
  if (fail()) throw Error("a file is not put in place after a write to it has failed. Write it again.");
  static_cast<autoboot::detail::posix::AtomicBuffer&>(*buffer_).commit();
}

AUTOBOOT_INLINE void write_text_file(const std::string& path, std::string_view text) {
  autoboot::detail::posix::write_whole(path, {text});
}

}  // namespace autoboot::io
