#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <numeric>
#include <optional>

#include <autoboot/numeric/config.hpp>
#include <autoboot/numeric/rational.hpp>

namespace autoboot::detail {

/// An integer of any size that allocates nothing while it fits a machine word, as nearly all in group theory do.
class CompactInteger {
 public:
  CompactInteger(std::int64_t value = 0) : small_(value) {}
  explicit CompactInteger(const Integer& value);

  [[nodiscard]] Integer integer() const;
  [[nodiscard]] std::optional<std::int64_t> machine() const { return big_ ? std::nullopt : std::optional(small_); }
  [[nodiscard]] int sign() const { return big_ ? big_->sign() : static_cast<int>(small_ > 0) - (small_ < 0 ? 1 : 0); }

  friend CompactInteger operator+(const CompactInteger& a, const CompactInteger& b) {
    std::int64_t sum = 0;
    return a.big_ || b.big_ || __builtin_add_overflow(a.small_, b.small_, &sum) || sum == least ? slow(mpz_add, a, b)
                                                                                                : sum;
  }
  friend CompactInteger operator*(const CompactInteger& a, const CompactInteger& b) {
    std::int64_t product = 0;
    return a.big_ || b.big_ || __builtin_mul_overflow(a.small_, b.small_, &product) || product == least
               ? slow(mpz_mul, a, b)
               : product;
  }
  friend CompactInteger operator-(const CompactInteger& a) { return a * -1; }
  /// b must divide a.
  friend CompactInteger operator/(const CompactInteger& a, const CompactInteger& b) {
    return a.big_ || b.big_ ? slow(mpz_divexact, a, b) : a.small_ / b.small_;
  }
  friend CompactInteger gcd(const CompactInteger& a, const CompactInteger& b) {
    return a.big_ || b.big_ ? slow(mpz_gcd, a, b) : std::gcd(a.small_, b.small_);
  }
  friend bool operator==(const CompactInteger& a, const CompactInteger& b) {
    return a.big_ && b.big_ ? *a.big_ == *b.big_ : !a.big_ && !b.big_ && a.small_ == b.small_;
  }

 private:
  /// It has no negative, so it counts as big.
  static constexpr std::int64_t least = std::numeric_limits<std::int64_t>::min();
  static CompactInteger slow(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const CompactInteger& a,
                             const CompactInteger& b);

  std::int64_t small_ = 0;
  std::shared_ptr<const Integer> big_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/exact/compact_integer.ipp>
#endif
