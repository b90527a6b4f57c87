#pragma once

#include <cmath>
#include <map>

#include <autoboot/blocks/detail/series/taylor.hpp>

namespace autoboot::detail::blocks {

/// first (1 + slope x)^power, to that order.
inline std::vector<Real> binomial_series(const Real& first, int slope, const Real& power, int order) {
  std::vector<Real> series{first};
  for (int m = 0; m < order; ++m) series.push_back(series.back() * (power - m) * slope / (m + 1));
  return series;
}

/// (1 - z)^power on the diagonal z = 1/2 + x.
inline std::vector<Real> power_of_one_minus_z(const Real& power, int order) {
  return binomial_series(pow(Real(2, power.bits()), -power), -2, power, order);
}

inline std::vector<Real> series_product(const std::vector<Real>& f, const std::vector<Real>& g) {
  ProductSum sum(f[0].bits());
  std::vector<Real> product(f.size());
  for (std::size_t m = 0; m < f.size(); ++m) {
    for (std::size_t j = 0; j <= m; ++j) sum.add(f[j], g[m - j]);
    product[m] = sum.take();
  }
  return product;
}

// v = (1/2 - x)^2 - t.
AUTOBOOT_INLINE std::vector<Real> power_of_v(const Rational& power, int lambda, int bits) {
  const Real s = to_real(power, bits);
  const std::vector<Real> in_t = binomial_series(pow(Real(4, bits), -s), -4, s, lambda / 2);
  std::vector<Real> taylor;
  for (int n = 0; 2 * n <= lambda; ++n)
    for (Real& value : binomial_series(in_t[n], -2, 2 * (s - n), lambda - 2 * n)) taylor.push_back(std::move(value));
  return taylor;
}

AUTOBOOT_INLINE Real product_coefficient(const std::vector<Real>& f, const std::vector<Real>& g, int lambda, int m,
                                         int n, ProductSum& sum) {
  for (int j = 0; j <= n; ++j)
    for (int i = 0; i <= m; ++i) sum.add(f[taylor_index(lambda, i, j)], g[taylor_index(lambda, m - i, n - j)]);
  return sum.take();
}

/// The radial series and the Casimir recursion cancel up to four bits for each unit of Delta_12 or Delta_34.
/// Sixteen bits are left to the margin of the precision that was asked for.
inline int cancelled_bits(const Kinematics& k) {
  const auto S = k.S.convert_to<double>();
  const double difference = std::abs(S) + std::sqrt((k.S * k.S - 4 * k.P).convert_to<double>());
  return difference > 4 ? static_cast<int>(4 * difference) : 0;
}

AUTOBOOT_INLINE BlockExpander::BlockExpander(Kinematics kinematics, int lambda, int bits)
    : kinematics_(std::move(kinematics)),
      lambda_(lambda),
      result_bits_(bits),
      bits_(bits + cancelled_bits(kinematics_)) {
  // rho = (2 - z - 2 sqrt(1 - z))/z.
  std::vector<Real> rho = power_of_one_minus_z(Real(0.5, bits_), lambda);
  for (Real& value : rho) value *= -2;
  rho[0] += Real(1.5, bits_);
  if (lambda > 0) rho[1] -= 1;
  rho = series_product(rho, binomial_series(2 / crossing_radius(bits_), 2, Real(-1, bits_), lambda));
  std::vector<Real> variable = radial_step(kinematics_) == 2 ? series_product(rho, rho) : rho;
  variable[0] = Real(0, bits_);
  to_x_.push_back(power_of_one_minus_z(to_real(-kinematics_.S, bits_), lambda));
  for (int j = 0; j < lambda; ++j) to_x_.push_back(series_product(to_x_.back(), variable));

  for (int n = 0; 2 * n + 2 <= lambda; ++n)
    for (int m = 0; m + 2 * n + 2 <= lambda; ++m) steps_.push_back(casimir_step(m, n));
}

// With g = sum_n g_n(X) t^n, X = 1/2 + x and e = d - 2, the order t^n of the Casimir equation is
//   c_2 g_n = (n + 1)(e + 2n + 1) X^2 (1 - X) g_{n+1}
//           + [n (2n - e - 1) + (n (e - 1 - 6n - 4S) - 2P) X] g_n + [4n X - (S + e/2 + 6n + 1) X^2] g_n'
//           + X^2 (1 - X)/2 g_n'' + (e/2 - S - 2n + 1) g_{n-1}' + (1 - 3X)/2 g_{n-1}''.
// Its order x^m is solved for the coefficient of x^m t^{n+1}.
AUTOBOOT_INLINE BlockExpander::Step BlockExpander::casimir_step(int m, int n) const {
  const Real e = to_real(kinematics_.d - 2, bits_);
  const Real S = to_real(kinematics_.S, bits_);
  const Real P = to_real(kinematics_.P, bits_);
  const Real one(1, bits_);
  std::map<std::size_t, Real> row;
  // Adds factor X^power times a derivative of g_level.
  const auto add = [&](int level, int derivative, int power, const Real& factor) {
    for (int j = 0, choose = 1; level >= 0 && j <= std::min(power, m); choose = choose * (power - j) / (j + 1), ++j) {
      Real term = ldexp(factor * choose, j - power);
      for (int i = 1; i <= derivative; ++i) term *= m - j + i;
      row[taylor_index(lambda_, m - j + derivative, level)] += term;
    }
  };
  const Real leading = (n + 1) * (e + (2 * n + 1));
  add(n + 1, 0, 2, leading);
  add(n + 1, 0, 3, -leading);
  add(n, 0, 0, n * (2 * n - 1 - e));
  add(n, 0, 1, n * (e - (1 + 6 * n) - 4 * S) - 2 * P);
  add(n, 1, 1, 4 * n * one);
  add(n, 1, 2, -(S + e / 2 + (6 * n + 1)));
  add(n, 2, 2, one / 2);
  add(n, 2, 3, -one / 2);
  add(n - 1, 1, 0, e / 2 - S + (1 - 2 * n));
  add(n - 1, 2, 0, one / 2);
  add(n - 1, 2, 1, -3 * one / 2);

  Step step{.target = taylor_index(lambda_, m, n + 1), .source = taylor_index(lambda_, m, n)};
  step.casimir = 1 / row[step.target];
  for (const auto& [index, factor] : row)
    if (index != step.target && !factor.is_zero()) step.terms.emplace_back(index, -factor * step.casimir);
  return step;
}

AUTOBOOT_INLINE std::vector<Real> BlockExpander::reduced(const Rational& delta, int spin) const {
  const Real dimension = to_real(delta, bits_);
  const std::vector<Real> diagonal = series_product(
      radial_taylor(kinematics_, delta, spin, lambda_, bits_),
      binomial_series(Real(spin % 2 == 0 ? 1 : -1, bits_), 1, dimension / radial_step(kinematics_), lambda_));
  ProductSum sum(bits_);
  std::vector<Real> g(taylor_size(lambda_));
  for (int m = 0; m <= lambda_; ++m) {
    for (int j = 0; j <= m; ++j) sum.add(diagonal[j], to_x_[j][m]);
    g[m] = sum.take();
  }

  const Real d = to_real(kinematics_.d, bits_);
  const Real c2 = (dimension * (dimension - d) + spin * (d + (spin - 2))) / 2;
  for (const Step& step : steps_) {
    const Real casimir = c2 * step.casimir;
    sum.add(g[step.source], casimir);
    for (const auto& [index, factor] : step.terms) sum.add(g[index], factor);
    g[step.target] = sum.take();
  }
  if (result_bits_ < bits_)
    for (Real& value : g) value = Real(value, result_bits_);
  return g;
}

}  // namespace autoboot::detail::blocks
