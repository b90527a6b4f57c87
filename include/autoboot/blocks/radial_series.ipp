#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <autoboot/blocks/radial_series.hpp>

namespace autoboot::detail::blocks {

AUTOBOOT_INLINE Real crossing_radius(int bits) { return 3 - 2 * sqrt(Real(2, bits)); }

/// Coefficients of theta^0, ..., theta^4, or the forward differences of such a polynomial.
using Quartic = std::array<Real, 5>;

/// The quadratic and quartic Casimir equations leave one equation on the diagonal (Hogervorst, Osborn and Rychkov):
/// sum_{k=0}^{8} rho^k p_k(theta) (1 - z)^S g = 0, with theta = rho d/drho and p_{8-k}(theta) = p_k(-theta).
inline std::array<Quartic, 9> diagonal_equation(const Kinematics& k, const Real& delta, int spin) {
  const int bits = delta.bits();
  const Real d = to_real(k.d, bits);
  const Real e = d - 2;
  const Real S = to_real(k.S, bits);
  const Real P = to_real(k.P, bits);
  const Real A = 2 * P - S * S;
  const Real angular = spin * (spin + e);
  const Real c2 = delta * (delta - d) + angular;
  const Real c4 = angular * (delta - 1) * (delta - d + 1);
  const Real zero(0, bits);
  std::array<Quartic, 9> p;
  p[0] = {c4 - c2 * (e + 1), d * (c2 - e - 1), e * (e + 5) + 5 - c2, -2 * d, zero + 1};
  p[1] = {-8 * P * e * (e + 1), 8 * P * (3 * e + 1), -16 * P, zero, zero};
  p[2] = {4 * (4 * A * e * (e - 1) + c2 - c4), -2 * (8 * A * (2 * e - 1) + c2 * d + (e + 1) * (e - 4)),
          4 * (4 * A + c2 - e - 4), 4 * d, zero - 4};
  p[3] = {-8 * P * e * (7 * e - 17), 8 * P * (7 * e - 11), 16 * P, zero, zero};
  p[4] = {2 * ((16 * A * e + c2) * (e - 3) + 3 * c4), zero, -2 * (16 * A + 3 * c2 + e * (e + 1) - 11), zero, zero + 6};
  for (int i = 0; i < 4; ++i) p[8 - i] = {p[i][0], -p[i][1], p[i][2], -p[i][3], p[i][4]};
  return p;
}

/// The forward differences of factor * p at theta, theta + step, ...
inline Quartic forward_differences(const Quartic& p, int degree, Real theta, int step, const Real& factor) {
  Quartic table;
  for (int i = 0; i <= degree; ++i, theta += step) {
    table[i] = p[degree];
    for (int j = degree - 1; j >= 0; --j) (table[i] *= theta) += p[j];
    table[i] *= factor;
  }
  for (int i = 1; i <= degree; ++i)
    for (int j = degree; j >= i; --j) table[j] -= table[j - 1];
  return table;
}

/// The bits that the recursion loses to small divisors p_0(Delta + n) = n (n + 2 Delta - d) (n + Delta + l - 1)
/// (n + Delta - l - d + 1), or -1 if one of them is zero.
inline long bits_lost(const Kinematics& k, const Rational& delta, int spin) {
  long lost = 0;
  for (const Rational& root : {k.d - 2 * delta, 1 - spin - delta, spin + k.d - 1 - delta}) {
    const long n = std::lround(root.convert_to<double>());
    if (n < 1 || n % radial_step(k) != 0) continue;
    if (root == n) return -1;
    lost -= std::min(0L, to_real(root - n, 32).exponent());
  }
  return lost;
}

/// The terms of h at rho = r, until they no longer count in the derivative of that order.
inline std::vector<Real> radial_terms(const Kinematics& k, const Real& delta, int spin, int order, int wanted_bits) {
  const int bits = delta.bits();
  const int step = radial_step(k);
  const auto degree = [](int i) { return i % 2 == 0 ? 4 : 2; };
  std::array<Quartic, 9> p = diagonal_equation(k, delta, spin);
  const Real ratio = pow(crossing_radius(bits), step);
  Real factor(1, bits);
  for (int i = 0; i <= 8; i += step, factor *= ratio)
    p[i] = forward_differences(p[i], degree(i), delta + (step - i), step, i == 0 ? -factor : factor);

  std::vector<Real> terms;
  terms.reserve(wanted_bits / step + 2 * order);
  terms.emplace_back(1, bits);
  Real product(0, bits);
  const double scale = delta.to_double() + order + 1;
  double largest = 0;
  for (int n = 1, negligible = 0; negligible < 4 / step; ++n) {
    Real& term = terms.emplace_back(0, bits);
    for (int back = 1; back <= std::min(n, 8 / step); ++back) {
      mpfr_mul(product.get(), p[back * step][0].get(), terms[n - back].get(), MPFR_RNDN);
      term += product;
    }
    term /= p[0][0];
    for (int i = 0; i <= 8; i += step)
      for (int j = 0; j < degree(i); ++j) p[i][j] += p[i][j + 1];
    const double size = static_cast<double>(term.exponent()) + order * std::log2(1 + n * step / scale);
    largest = std::max(largest, size);
    negligible = n * step > 8 && size < largest - wanted_bits ? negligible + 1 : 0;
  }
  return terms;
}

AUTOBOOT_INLINE std::vector<Real> radial_taylor(const Kinematics& k, const Rational& delta, int spin, int order,
                                                int bits) {
  const long lost = bits_lost(k, delta, spin);
  if (lost < 0) return radial_taylor(k, delta + Rational(1, Integer(1) << bits), spin, order, bits);
  const int working = lost < 8 ? bits : bits + static_cast<int>(lost);
  // Rounding spoils the last bits in any case.
  const std::vector<Real> terms = radial_terms(k, to_real(delta, working), spin, order, bits - 12);
  std::vector<Real> taylor(order + 1, Real(0, bits));
  for (std::size_t n = terms.size(); n-- > 0;) {
    for (int j = std::min<int>(order, terms.size() - 1 - n); j > 0; --j) taylor[j] += taylor[j - 1];
    mpfr_add(taylor[0].get(), taylor[0].get(), terms[n].get(), MPFR_RNDN);
  }
  return taylor;
}

}  // namespace autoboot::detail::blocks
