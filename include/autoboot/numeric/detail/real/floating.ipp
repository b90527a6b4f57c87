#pragma once

#include <autoboot/numeric/cyclotomic.hpp>
#include <autoboot/numeric/floating.hpp>

namespace autoboot {

namespace detail::floating {

inline void add(Real& sum, const Real& term) {
  if (term.is_zero()) return;
  const long size = term.exponent();
  sum += term;
  if (sum.exponent() < size - sum.bits() * 5 / 8) mpfr_set_zero(sum.get(), 1);
}

}  // namespace detail::floating

AUTOBOOT_INLINE Floating::Floating(const Cyclotomic& value, int bits) : re_(0, bits), im_(0, bits) {
  const int n = value.conductor();
  for (const auto& [k, coefficient] : value.expansion()) {
    Real cosine(1, bits);
    Real sine(0, bits);
    if (k != 0) {
      Real angle(0, bits + 32);
      mpfr_const_pi(angle.get(), MPFR_RNDN);
      angle = angle * (2 * k) / n;
      mpfr_sin_cos(sine.get(), cosine.get(), angle.get(), MPFR_RNDN);
      if (4 * k % n == 0) mpfr_set_zero(2 * k == n ? sine.get() : cosine.get(), 1);
    }
    const Real factor = to_real(coefficient, bits);
    *this += Floating(factor * cosine, factor * sine);
  }
}

AUTOBOOT_INLINE Floating Floating::conj() const { return Floating(re_, -im_); }

AUTOBOOT_INLINE Floating Floating::negative() const { return Floating(-re_, -im_); }

AUTOBOOT_INLINE Floating Floating::inverse() const {
  const Real norm = re_ * re_ + im_ * im_;
  return Floating(re_ / norm, -im_ / norm);
}

AUTOBOOT_INLINE Floating& Floating::operator+=(const Floating& b) {
  detail::floating::add(re_, b.re_);
  detail::floating::add(im_, b.im_);
  return *this;
}

AUTOBOOT_INLINE Floating Floating::times(const Floating& b) const {
  if (im_.is_zero() && b.im_.is_zero()) return Floating(re_ * b.re_);
  Floating product(re_ * b.re_, re_ * b.im_);
  return std::move(product += Floating(-(im_ * b.im_), im_ * b.re_));
}

}  // namespace autoboot
