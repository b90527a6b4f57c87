#pragma once

#include <span>
#include <vector>

#include <autoboot/numeric/real.hpp>

namespace autoboot {

/// The coefficients of 1, x, x^2, ... No coefficients mean zero.
using Polynomial = std::vector<Real>;

namespace detail {

Real evaluate_polynomial(const Polynomial& polynomial, const Real& x);

/// Turns values at fixed, distinct points into coefficients. Sums of monomials cancel, so it works with more bits than
/// the values have: enough for the coefficients to give the values back.
class Interpolator {
 public:
  /// With guard bits that suffice for the sample points of any program.
  Interpolator(const std::vector<Real>& points, int value_bits);
  /// For a caller who knows how much its points cancel.
  Interpolator(const std::vector<Real>& points, int value_bits, int guard_bits);

  [[nodiscard]] int bits() const { return bits_; }
  /// As many coefficients as there are points.
  [[nodiscard]] Polynomial operator()(std::span<const Real> values) const;

 private:
  int bits_;
  std::vector<Real> points_;
  /// x_k - x_j for j < k, at k(k - 1)/2 + j, and for each k their product.
  std::vector<Real> differences_;
  std::vector<Real> products_;
};

/// The local minima in (0, end), ascending, to about 200 bits of `end`. Minima closer than that count once.
std::vector<Real> local_minima(const Polynomial& polynomial, const Real& end);

}  // namespace detail
}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/polynomials/polynomial.ipp>
#endif
