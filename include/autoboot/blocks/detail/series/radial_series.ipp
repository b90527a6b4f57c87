#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include <autoboot/blocks/detail/series/radial_series.hpp>
#include <autoboot/numeric/detail/real/sums.hpp>

namespace autoboot::detail::blocks {

AUTOBOOT_INLINE Real crossing_radius(int bits) { return 3 - 2 * sqrt(Real(2, bits)); }

/// Coefficients of theta^0, ..., theta^4.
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
inline RunningSums forward_differences(const Quartic& p, int degree, Real theta, int step, const Real& factor) {
  Quartic table;
  for (int i = 0; i <= degree; ++i, theta += step) {
    table[i] = p[degree];
    for (int j = degree - 1; j >= 0; --j) (table[i] *= theta) += p[j];
    table[i] *= factor;
  }
  for (int i = 1; i <= degree; ++i)
    for (int j = degree; j >= i; --j) table[j] -= table[j - 1];
  // The steps multiply difference j by C(n, j), and the limits on dimensions keep n far below 2^20.
  constexpr long step_bits = 20;
  long largest = table[0].exponent();
  for (const Real& difference : table) largest = std::max(largest, difference.exponent());
  RunningSums sums(degree + 1, largest - factor.bits() - step_bits * degree, largest + step_bits * degree);
  for (int i = 0; i <= degree; ++i) sums.add(i, table[i]);
  return sums;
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
  const std::array<Quartic, 9> p = diagonal_equation(k, delta, spin);
  std::array<RunningSums, 9> differences;
  const Real ratio = pow(crossing_radius(bits), step);
  Real factor(1, bits);
  for (int i = 0; i <= 8; i += step, factor *= ratio)
    differences[i] = forward_differences(p[i], degree(i), delta + (step - i), step, i == 0 ? -factor : factor);

  std::vector<Real> terms;
  terms.reserve(wanted_bits / step + 2 * order);
  terms.emplace_back(1, bits);
  ProductSum sum(bits);
  std::vector<Real> values(p.size(), Real(0, bits));
  const double scale = delta.to_double() + order + 1;
  double largest = 0;
  for (int n = 1, negligible = 0; negligible < 4 / step; ++n) {
    for (int i = 0; i <= 8; i += step) {
      differences[i].get(0, values[i]);
      for (int j = 0; j < degree(i); ++j) differences[i].add(j, j + 1);
    }
    for (int back = 1; back <= std::min(n, 8 / step); ++back) sum.add(values[back * step], terms[n - back]);
    const Real& term = terms.emplace_back(sum.take()) /= values[0];
    const double size = static_cast<double>(term.exponent()) + order * std::log2(1 + n * step / scale);
    largest = std::max(largest, size);
    negligible = n * step > 8 && size < largest - wanted_bits ? negligible + 1 : 0;
  }
  return terms;
}

/// sum_n C(n, j) terms[n] for j up to the order, by Horner's rule.
inline std::vector<Real> shifted_by_one(const std::vector<Real>& terms, int order, int bits) {
  // The weights are at most n^j. The least term no longer counts in any of the sums, so it sets the resolution.
  const long carry_bits = std::bit_width(terms.size());
  long largest = 0;
  long lowest = -bits;
  for (std::size_t n = 0; n < terms.size(); ++n) {
    if (!mpfr_regular_p(terms[n].get())) continue;
    largest = std::max(largest, terms[n].exponent() + order * static_cast<long>(std::bit_width(n)));
    lowest = std::min(lowest, terms[n].exponent());
  }
  constexpr long guard_bits = 32;
  RunningSums sums(order + 1, lowest - guard_bits - carry_bits, largest + carry_bits);
  for (std::size_t n = terms.size(); n-- > 0;) {
    for (int j = std::min<int>(order, terms.size() - 1 - n); j > 0; --j) sums.add(j, j - 1);
    sums.add(0, terms[n]);
  }
  std::vector<Real> result(order + 1, Real(0, bits));
  for (int j = 0; j <= order; ++j) sums.get(j, result[j]);
  return result;
}

AUTOBOOT_INLINE std::vector<Real> radial_taylor(const Kinematics& k, const Rational& delta, int spin, int order,
                                                int bits) {
  const long lost = bits_lost(k, delta, spin);
  if (lost < 0) return radial_taylor(k, delta + Rational(1, Integer(1) << bits), spin, order, bits);
  // Rounding spoils the last bits in any case. So the series stops short of them, and a loss among them is ignored.
  constexpr int spoilt_bits = 12;
  constexpr long harmless_loss = 8;
  const int working = lost < harmless_loss ? bits : bits + static_cast<int>(lost);
  return shifted_by_one(radial_terms(k, to_real(delta, working), spin, order, bits - spoilt_bits), order, bits);
}

}  // namespace autoboot::detail::blocks
