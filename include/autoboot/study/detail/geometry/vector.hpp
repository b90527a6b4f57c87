#pragma once

#include <cmath>
#include <cstddef>
#include <utility>
#include <valarray>
#include <vector>

namespace autoboot::detail::geometry {

/// The position of a point in a list.
using Index = std::ptrdiff_t;
using Vector = std::valarray<double>;

inline double dot(const Vector& a, const Vector& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += a[i] * b[i];
  return sum;
}

inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

inline double separation(const Vector& a, const Vector& b) {
  double square = 0;
  for (std::size_t i = 0; i < a.size(); ++i) square += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(square);
}

/// Of length 1, unless it is zero.
inline Vector unit(Vector a) {
  if (const double length = norm(a); length > 0) a /= length;
  return a;
}

/// The x with rows[k] . x = right[k], by Gauss's elimination with the largest pivot of each column.
inline Vector solve_linear(std::vector<Vector> rows, Vector right) {
  const std::size_t n = rows.size();
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k + 1; i < n; ++i)
      if (std::abs(rows[i][k]) > std::abs(rows[pivot][k])) pivot = i;
    std::swap(rows[k], rows[pivot]);
    std::swap(right[k], right[pivot]);
    for (std::size_t i = k + 1; i < n; ++i) {
      const double factor = rows[i][k] / rows[k][k];
      for (std::size_t j = k + 1; j < n; ++j) rows[i][j] -= factor * rows[k][j];
      right[i] -= factor * right[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    right[k] /= rows[k][k];
    for (std::size_t i = 0; i < k; ++i) right[i] -= rows[i][k] * right[k];
  }
  return right;
}

}  // namespace autoboot::detail::geometry
