#pragma once

#include <algorithm>

#include <autoboot/blocks/detail/series/line.hpp>
#include <autoboot/blocks/detail/series/radial_series.hpp>

namespace autoboot::detail::blocks {

// The hypergeometric series gives g and g' at z = 1/2. The other coefficients follow from the Casimir equation
//   z^2 (1 - z) g'' - (A + B + 1) z^2 g' - A B z g = Delta (Delta - 1) g.
AUTOBOOT_INLINE std::vector<Real> LineExpander::operator()(const Rational& delta, int spin) const {
  // The series alternates for up to |A| + |B| terms, and the recursion lets the second solution grow.
  const int sign_changes = static_cast<int>(Rational(abs(A) + abs(B)).convert_to<double>()) + 1;
  const int working = bits + 32 + 2 * lambda + 4 * sign_changes;
  const Real dimension = to_real(delta, working);
  const Real first = to_real(delta + A, working);
  const Real second = to_real(delta + B, working);

  Real term = to_real(A * B == 0 ? (delta + A + B) / 4 : (delta + A) * (delta + B) / (4 * delta), working);
  Real sum = 1 + term;
  Real slope = term;
  // The sum may be exactly 0, so the terms are also measured against the first, which is 1.
  for (int n = 1; n <= sign_changes || term.exponent() > std::max(sum.exponent(), 0L) - working; ++n) {
    term *= (first + n) * (second + n) / ((2 * dimension + n) * (2 * n + 2));
    sum += term;
    slope += term * (n + 1);
  }
  const Real scale = pow(8 * crossing_radius(working), -dimension) * (spin % 2 == 0 ? 1 : -1);
  std::vector<Real> g{scale * sum, 2 * scale * (dimension * sum + slope)};

  const Real s = to_real(A + B + 1, working);
  const Real p = to_real(A * B, working);
  const Real casimir = dimension * (dimension - 1);
  for (int m = 0; m + 2 <= lambda; ++m) {
    Real next = (s - m) * (m + 1) / 4 * g[m + 1] + (casimir + p / 2 + s * m + m * (m - 1) / 2) * g[m];
    if (m > 0) next += (p + (s + (m - 2)) * (m - 1)) * g[m - 1];
    g.push_back(8 * next / ((m + 1) * (m + 2)));
  }
  g.resize(lambda + 1);
  for (Real& value : g) value = Real(value, bits);
  return g;
}

}  // namespace autoboot::detail::blocks
