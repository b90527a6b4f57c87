#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/config.hpp>
#include <autoboot/numeric/cyclotomic.hpp>

namespace autoboot::detail {

/// A Cyclotomic or a Floating, chosen at run time, so that the generator is compiled once for both. A small fraction,
/// as most exact numbers are, needs no allocation. Copies share their value, and must stay on one thread.
class Scalar {
 public:
  Scalar() = default;
  /// Exact for bits = 0.
  Scalar(const Cyclotomic& value, int bits);
  explicit Scalar(const Real& value);

  Scalar(const Scalar& other) : small_(other.small_), large_(other.large_) {
    if (large_ != nullptr) retain();
  }
  Scalar(Scalar&& other) noexcept : small_(other.small_), large_(std::exchange(other.large_, nullptr)) {}
  Scalar& operator=(Scalar other) noexcept {
    small_ = other.small_;
    std::swap(large_, other.large_);
    return *this;
  }
  [[gnu::noinline]] ~Scalar() {
    if (large_ != nullptr) release();
  }

  [[nodiscard]] bool is_zero() const { return large_ == nullptr && small_.top == 0; }
  [[nodiscard]] Scalar conj() const;
  [[nodiscard]] Scalar inverse() const;
  /// Of a positive number. Nothing if it is exact and irrational.
  [[nodiscard]] std::optional<Scalar> root() const;
  /// This real number times the root of a positive one.
  [[nodiscard]] Coefficient times_root(const Scalar& radicand) const;

  Scalar& operator+=(const Scalar& b) { return *this = plus(b); }
  Scalar& operator*=(const Scalar& b) { return *this = times(b); }
  friend Scalar operator-(const Scalar& a) { return a.negative(); }
  friend Scalar operator+(const Scalar& a, const Scalar& b) { return a.plus(b); }
  friend Scalar operator*(const Scalar& a, const Scalar& b) { return a.times(b); }
  friend Scalar operator/(const Scalar& a, const Scalar& b) { return a.times(b.inverse()); }
  friend bool operator==(const Scalar& a, const Scalar& b) { return a.plus(b.negative()).is_zero(); }

 private:
  struct Fraction {
    std::int32_t top = 0;
    std::int32_t bottom = 1;
  };
  struct Large;

  void retain() const noexcept;
  void release() noexcept;
  [[nodiscard]] Scalar plus(const Scalar& b) const;
  [[nodiscard]] Scalar times(const Scalar& b) const;
  [[nodiscard]] Scalar negative() const;

  Fraction small_;
  Large* large_ = nullptr;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/exact/scalar.ipp>
#endif
