#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <autoboot/numeric/detail/real/small_matrix.hpp>

namespace autoboot::detail::small {

/// Clears column k below the diagonal.
inline void clear_column(Matrix& a, std::size_t k) {
  for (std::size_t i = k + 1; i < a.size(); ++i) {
    const Real factor = a[i][k] / a[k][k];
    for (std::size_t j = k; j < a[i].size(); ++j) a[i][j] -= factor * a[k][j];
  }
}

inline void rotate(Real& p, Real& q, const Real& cos, const Real& sin) {
  const Real first = cos * p - sin * q;
  q = sin * p + cos * q;
  p = first;
}

AUTOBOOT_INLINE Matrix times_transpose(const Matrix& a, const Matrix& b) {
  Matrix c = zero(a.size(), b.size());
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; j < b.size(); ++j)
      for (std::size_t k = 0; k < a[i].size(); ++k) c[i][j] += a[i][k] * b[j][k];
  return c;
}

AUTOBOOT_INLINE Matrix transpose(const Matrix& a) {
  Matrix t(a.empty() ? 0 : a.front().size());
  for (const std::vector<Real>& row : a)
    for (std::size_t j = 0; j < row.size(); ++j) t[j].push_back(row[j]);
  return t;
}

AUTOBOOT_INLINE Eigensystem eigensystem(Matrix a, int bits) {
  const std::size_t n = a.size();
  Matrix v = zero(n, n);
  for (std::size_t i = 0; i < n; ++i) v[i][i] = Real(1, bits);
  // The method converges quadratically, so this only ends a cycle that rounding may cause.
  constexpr int max_sweeps = 64;
  bool rotated = true;
  for (int sweep = 0; rotated && sweep < max_sweeps; ++sweep) {
    rotated = false;
    for (std::size_t q = 0; q < n; ++q) {
      for (std::size_t p = 0; p < q; ++p) {
        if (a[p][q].is_zero() || a[p][q].exponent() < (a[p][p].exponent() + a[q][q].exponent()) / 2 - bits) continue;
        rotated = true;
        const Real theta = Real(a[q][q] - a[p][p], bits) / (2 * a[p][q]);
        const Real tan = (theta.sign() < 0 ? -1 : 1) / (abs(theta) + sqrt(theta * theta + 1));
        const Real cos = 1 / sqrt(tan * tan + 1);
        const Real sin = tan * cos;
        for (std::size_t k = 0; k < n; ++k) rotate(a[k][p], a[k][q], cos, sin);
        for (std::size_t k = 0; k < n; ++k) rotate(a[p][k], a[q][k], cos, sin);
        for (std::size_t k = 0; k < n; ++k) rotate(v[p][k], v[q][k], cos, sin);
        a[p][q] = a[q][p] = Real(0, bits);
      }
    }
  }
  std::vector<std::size_t> order(n);
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, [&](std::size_t i, std::size_t j) { return a[i][i] < a[j][j]; });
  Eigensystem result;
  for (const std::size_t i : order) {
    result.values.push_back(a[i][i]);
    result.vectors.push_back(std::move(v[i]));
  }
  return result;
}

AUTOBOOT_INLINE Real triangularize(Matrix& a) {
  Real determinant(1, 64);
  for (std::size_t k = 0; k < a.size(); ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < a.size(); ++i)
      if (abs(a[i][k]) > abs(a[pivot][k])) pivot = i;
    if (a[pivot][k].is_zero()) return {};
    std::swap(a[k], a[pivot]);
    determinant *= pivot == k ? a[k][k] : -a[k][k];
    clear_column(a, k);
  }
  return determinant;
}

// The normal equations, with a ridge at the level of rounding that keeps them positive definite.
AUTOBOOT_INLINE std::vector<Real> least_squares(const Matrix& rows, const std::vector<Real>& b, int bits) {
  constexpr int ridge_bits = 32;  // Above the last bit, to cover the rounding of the sums.
  const std::size_t n = rows.size();
  Matrix a = times_transpose(rows, rows);
  const Matrix right = times_transpose(rows, {b});
  for (std::size_t i = 0; i < n; ++i) {
    a[i][i] += a[i][i].is_zero() ? Real(1, bits) : ldexp(a[i][i], ridge_bits - bits);
    a[i].push_back(right[i][0]);
  }
  for (std::size_t k = 0; k < n; ++k) clear_column(a, k);
  std::vector<Real> x(n);
  for (std::size_t i = n; i-- > 0;) {
    x[i] = a[i][n];
    for (std::size_t j = i + 1; j < n; ++j) x[i] -= a[i][j] * x[j];
    x[i] /= a[i][i];
  }
  return x;
}

// The active set method of Lawson and Hanson, starting with every row in use.
AUTOBOOT_INLINE std::vector<Real> nonnegative_least_squares(const Matrix& rows, const std::vector<Real>& b, int bits) {
  const std::size_t n = rows.size();
  std::vector<Real> x(n, Real(1, bits));
  Matrix used = rows;
  for (std::size_t steps = 0; steps <= 10 * n; ++steps) {
    const std::vector<Real> next = least_squares(used, b, bits);
    // The way there ends where the first x_i reaches zero.
    Real part(1, bits);
    std::size_t blocking = n;
    for (std::size_t i = 0; i < n; ++i)
      if (next[i] < 0 && x[i] / (x[i] - next[i]) < part) part = x[blocking = i] / (x[i] - next[i]);
    for (std::size_t i = 0; i < n; ++i) x[i] += part * (next[i] - x[i]);
    if (blocking < n) {
      used[blocking].assign(b.size(), x[blocking] = Real(0, bits));
      continue;
    }
    std::vector<Real> residual = b;
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t e = 0; e < b.size(); ++e) residual[e] -= x[i] * rows[i][e];
    const Matrix pulls = times_transpose(rows, {residual});
    std::size_t freed = 0;
    while (freed < n && (used[freed] == rows[freed] || pulls[freed][0] <= std::ldexp(1.0, -bits / 2))) ++freed;
    if (freed == n) break;
    used[freed] = rows[freed];
  }
  return x;
}

AUTOBOOT_INLINE bool is_positive_definite(Matrix a) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    if (a[k][k].sign() <= 0) return false;
    clear_column(a, k);
  }
  return true;
}

}  // namespace autoboot::detail::small
