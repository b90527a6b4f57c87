#pragma once

#include <gmp.h>

#include <algorithm>
#include <cstdint>
#include <ostream>
#include <utility>

#include <autoboot/backend/detail/sdpb/binary.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::sdpb_binary {

inline constexpr std::string_view signature = "serialization::archive";
/// The sizes of int, long, float and double, and the int 1.
inline constexpr std::string_view machine{"\4\x08\4\x08\1\0\0\0", 8};
/// That of Boost 1.64. Boost reads the archives of earlier versions only.
inline constexpr int archive_version = 15;
inline constexpr int word_bits = 64;
inline constexpr int word_bytes = 8;
/// Far past any run of SDPB.
inline constexpr std::int64_t max_bits = 16384;
inline constexpr std::int64_t max_exponent_words = 6000;

AUTOBOOT_INLINE int gmp_bits(int bits) { return (std::max(bits, 1) + word_bits - 1) / word_bits * word_bits; }

/// GMP keeps two words more than the precision.
inline int words_of(int bits) { return gmp_bits(bits) / word_bits + 2; }

class Integer {
 public:
  Integer() { mpz_init(&value_); }
  Integer(const Integer&) = delete;
  Integer& operator=(const Integer&) = delete;
  ~Integer() { mpz_clear(&value_); }
  mpz_ptr get() { return &value_; }

 private:
  __mpz_struct value_{};
};

class Writer {
 public:
  Writer(int bits, std::ostream& out) : words_(words_of(bits)), out_(out) {
    integer(std::ssize(signature), 8);
    out_ << signature;
    integer(archive_version, 2);
    out_ << machine;
    integer(gmp_bits(bits), 8);
  }

  void matrix(const small::Matrix& rows, std::size_t width) {
    introduce(has_matrix_, 0);
    const std::size_t stride = std::max<std::size_t>(rows.size(), 1);
    for (const std::size_t size : {rows.size(), width, stride}) integer(static_cast<std::int64_t>(size), 4);
    const Real zero;
    for (std::size_t column = 0; column < width; ++column)
      for (std::size_t row = 0; row < stride; ++row) number(rows.empty() ? zero : rows[row][column]);
  }

  void vector(const std::vector<Real>& values) {
    introduce(has_vector_, 0);
    integer(std::ssize(values), 8);
    integer(1, 4);
    for (const Real& value : values) number(value);
  }

 private:
  void integer(std::int64_t value, int bytes) {
    for (int i = 0; i < bytes; ++i) out_.put(static_cast<char>(static_cast<std::uint64_t>(value) >> (8 * i)));
  }

  void introduce(bool& is_known, int class_version) {
    if (std::exchange(is_known, true)) return;
    integer(0, 1);
    integer(class_version, 4);
  }

  void number(const Real& value) {
    introduce(has_number_, 1);
    integer(value.is_zero() ? 1 : 0, 1);
    if (value.is_zero()) return;
    const long bits = value.exponent();
    const long exponent = (bits > 0 ? bits + word_bits - 1 : bits) / word_bits;
    mpfr_get_z(digits_.get(), ldexp(abs(value), word_bits * (words_ - exponent)).get(), MPFR_RNDZ);
    std::string bytes(static_cast<std::size_t>(words_) * word_bytes, '\0');
    mpz_export(bytes.data(), nullptr, -1, word_bytes, -1, 0, digits_.get());
    integer(value.sign() < 0 ? -words_ : words_, 4);
    integer(exponent, 8);
    out_ << bytes;
  }

  int words_;
  std::ostream& out_;
  bool has_matrix_ = false;
  bool has_vector_ = false;
  bool has_number_ = false;
  Integer digits_;
};

class Reader {
 public:
  Reader(std::string_view bytes, std::size_t max_numbers) : rest_(bytes), numbers_left_(max_numbers) {
    if (integer(8) != std::ssize(signature) || take(signature.size()) != signature)
      fail("this is no archive of Boost.Serialization; give a file that pmp2sdp wrote");
    take(2);
    if (take(machine.size()) != machine)
      fail("it was written on another kind of machine; run pmp2sdp with --outputFormat=json");
    const std::int64_t bits = integer(8);
    if (bits < 1 || bits > max_bits) fail("a precision of {} bits is out of range; give 1 to {}", bits, max_bits);
    bits_ = gmp_bits(static_cast<int>(bits));
  }

  small::Matrix matrix() {
    introduce(matrix_version_);
    const std::int64_t height = integer(4);
    const std::int64_t width = integer(4);
    const std::int64_t stride = integer(4);
    if (height < 0 || width < 0 || stride < height) refuse(fmt::format("a matrix of {} x {}", height, width));
    expect(std::max<std::int64_t>(stride, 1) * std::max<std::int64_t>(width, 1));
    small::Matrix rows = small::zero(height, width);
    for (std::int64_t i = 0; i < stride * width; ++i) {
      Real value = number();
      if (i % stride < height) rows[i % stride][i / stride] = std::move(value);
    }
    return rows;
  }

  std::vector<Real> vector() {
    introduce(vector_version_);
    const std::int64_t count = integer(8);
    take(4);
    expect(count);
    std::vector<Real> values(count);
    for (Real& value : values) value = number();
    return values;
  }

  void finish() const {
    if (!rest_.empty()) refuse(fmt::format("{} bytes after the end", rest_.size()));
  }

 private:
  [[noreturn]] static void refuse(const std::string& what) {
    fail("it has {}, so it is cut off or damaged; run pmp2sdp again, if need be with --outputFormat=json", what);
  }

  std::string_view take(std::size_t count) {
    if (count > rest_.size()) refuse("too few bytes");
    const std::string_view bytes = rest_.substr(0, count);
    rest_.remove_prefix(count);
    return bytes;
  }

  /// Signed.
  std::int64_t integer(int count) {
    const std::string_view bytes = take(count);
    std::uint64_t value = 0;
    for (const char byte : bytes) value = value >> 8 | std::uint64_t{static_cast<unsigned char>(byte)} << 56;
    return static_cast<std::int64_t>(value) >> (64 - 8 * count);
  }

  void introduce(std::int64_t& class_version) {
    if (class_version >= 0) return;
    const bool tracked = integer(1) != 0;
    class_version = integer(4);
    if (tracked || class_version < 0 || class_version > 1) refuse("an object of an unknown kind");
  }

  /// Each number takes at least a byte of the file.
  void expect(std::int64_t numbers) {
    if (numbers < 0 || numbers > std::ssize(rest_) + 1) refuse(fmt::format("no room for {} numbers", numbers));
    if (std::cmp_greater(numbers, numbers_left_))
      fail("it has more numbers than its block can have; run pmp2sdp again");
    numbers_left_ -= numbers;
  }

  Real number() {
    introduce(number_version_);
    if (number_version_ > 0 && integer(1) != 0) return {};
    const std::int64_t size = integer(4);
    const std::int64_t exponent = integer(8);
    const std::string_view words = take(static_cast<std::size_t>(words_of(bits_)) * word_bytes);
    if (std::abs(size) > words_of(bits_) || exponent < -max_exponent_words || exponent > max_exponent_words)
      refuse("a number that is out of range");
    mpz_import(digits_.get(), std::abs(size), -1, word_bytes, -1, 0, words.data());
    Real value(0, bits_);
    mpfr_set_z_2exp(value.get(), digits_.get(), word_bits * (exponent - std::abs(size)), MPFR_RNDN);
    return size < 0 ? -value : value;
  }

  std::string_view rest_;
  std::size_t numbers_left_;
  int bits_ = 0;
  std::int64_t matrix_version_ = -1;
  std::int64_t vector_version_ = -1;
  std::int64_t number_version_ = -1;
  Integer digits_;
};

AUTOBOOT_INLINE void write_block(const BlockData& block, int bits, std::ostream& out) {
  Writer writer(bits, out);
  writer.matrix(block.b, block.b.front().size());
  writer.vector(block.c);
  for (const small::Matrix& basis : block.bases) writer.matrix(basis, block.bases[0].front().size());
}

AUTOBOOT_INLINE BlockData parse_block(std::string_view bytes, std::size_t max_numbers) {
  Reader reader(bytes, max_numbers);
  BlockData block{reader.matrix(), reader.vector(), {reader.matrix(), reader.matrix()}};
  reader.finish();
  return block;
}

}  // namespace autoboot::detail::sdpb_binary
