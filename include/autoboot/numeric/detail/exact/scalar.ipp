#pragma once

#include <limits>
#include <memory>
#include <numeric>

#include <autoboot/numeric/detail/exact/scalar.hpp>
#include <autoboot/numeric/floating.hpp>

namespace autoboot::detail {

struct Scalar::Large {
  Cyclotomic exact = {};
  std::unique_ptr<const Floating> rounded = {};
  long owners = 1;

  static bool fits(std::int64_t top, std::int64_t bottom) {
    return std::max({top, -top, bottom}) <= std::numeric_limits<std::int32_t>::max();
  }

  /// The denominator is positive.
  [[gnu::noinline]] static Scalar of(std::int64_t top, std::int64_t bottom) {
    if (const std::int64_t divisor = bottom == 1 ? 1 : std::gcd(top, bottom); divisor != 1) {
      top /= divisor;
      bottom /= divisor;
    }
    Scalar result;
    if (fits(top, bottom)) {
      result.small_ = {static_cast<std::int32_t>(top), static_cast<std::int32_t>(bottom)};
    } else {
      result.large_ = new Large{.exact = Cyclotomic(top) / bottom};
    }
    return result;
  }

  [[gnu::noinline]] static Scalar of(Cyclotomic value) {
    const std::optional<std::pair<std::int64_t, std::int64_t>> fraction = value.machine_fraction();
    if (fraction && fits(fraction->first, fraction->second)) return of(fraction->first, fraction->second);
    Scalar result;
    result.large_ = new Large{.exact = std::move(value)};
    return result;
  }

  [[gnu::noinline]] static Scalar of(Floating value) {
    Scalar result;
    if (!value.is_zero()) result.large_ = new Large{.rounded = std::make_unique<const Floating>(std::move(value))};
    return result;
  }

  static const Floating* floating(const Scalar& x) { return x.large_ != nullptr ? x.large_->rounded.get() : nullptr; }

  /// `spare` holds the value if x does not.
  [[gnu::noinline]] static const Cyclotomic& cyclotomic(const Scalar& x, Cyclotomic& spare) {
    if (x.large_ != nullptr) return x.large_->exact;
    spare = x.small_.top;
    return x.small_.bottom == 1 ? spare : spare *= Cyclotomic(x.small_.bottom).inverse();
  }

  /// Both are exact or both are not, and neither is zero.
  [[gnu::noinline]] static Scalar combined(const Scalar& a, const Scalar& b, bool product) {
    if (floating(a) != nullptr && floating(b) != nullptr) {
      return of(product ? *floating(a) * *floating(b) : *floating(a) + *floating(b));
    }
    Cyclotomic x;
    Cyclotomic y;
    return of(product ? cyclotomic(a, x) * cyclotomic(b, y) : cyclotomic(a, x) + cyclotomic(b, y));
  }
};

AUTOBOOT_INLINE Scalar::Scalar(const Cyclotomic& value, int bits)
    : Scalar(bits == 0 ? Large::of(value) : Large::of(Floating(value, bits))) {}

AUTOBOOT_INLINE Scalar::Scalar(const Real& value) : Scalar(Large::of(Floating(value))) {}

AUTOBOOT_INLINE void Scalar::retain() const noexcept { ++large_->owners; }

AUTOBOOT_INLINE void Scalar::release() noexcept {
  if (--large_->owners == 0) delete large_;
}

AUTOBOOT_INLINE Scalar Scalar::plus(const Scalar& b) const {
  if (is_zero() || b.is_zero()) return is_zero() ? b : *this;
  if (large_ != nullptr || b.large_ != nullptr) return Large::combined(*this, b, false);
  return Large::of(std::int64_t{small_.top} * b.small_.bottom + std::int64_t{b.small_.top} * small_.bottom,
                   std::int64_t{small_.bottom} * b.small_.bottom);
}

AUTOBOOT_INLINE Scalar Scalar::times(const Scalar& b) const {
  if (is_zero() || b.is_zero()) return {};
  if (large_ != nullptr || b.large_ != nullptr) return Large::combined(*this, b, true);
  return Large::of(std::int64_t{small_.top} * b.small_.top, std::int64_t{small_.bottom} * b.small_.bottom);
}

AUTOBOOT_INLINE Scalar Scalar::negative() const {
  if (large_ == nullptr) return Large::of(-small_.top, small_.bottom);
  return large_->rounded ? Large::of(-*large_->rounded) : Large::of(-large_->exact);
}

AUTOBOOT_INLINE Scalar Scalar::conj() const {
  if (large_ == nullptr) return *this;
  return large_->rounded ? Large::of(large_->rounded->conj()) : Large::of(large_->exact.conj());
}

AUTOBOOT_INLINE Scalar Scalar::inverse() const {
  if (const Floating* rounded = Large::floating(*this)) return Large::of(rounded->inverse());
  Cyclotomic spare;
  return Large::of(Large::cyclotomic(*this, spare).inverse());
}

AUTOBOOT_INLINE std::optional<Scalar> Scalar::root() const {
  if (const Floating* rounded = Large::floating(*this)) return Large::of(*rounded->root());
  Cyclotomic spare;
  if (std::optional<Cyclotomic> exact = Large::cyclotomic(*this, spare).root()) return Large::of(std::move(*exact));
  return {};
}

AUTOBOOT_INLINE Coefficient Scalar::times_root(const Scalar& radicand) const {
  if (Large::floating(*this) != nullptr && Large::floating(radicand) != nullptr) {
    return large_->rounded->re() * sqrt(radicand.large_->rounded->re());
  }
  Cyclotomic x;
  Cyclotomic y;
  return {Large::cyclotomic(*this, x), Large::cyclotomic(radicand, y)};
}

}  // namespace autoboot::detail
