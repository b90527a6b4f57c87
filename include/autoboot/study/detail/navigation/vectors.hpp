#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace autoboot::detail::geometry::vectors {

using Vector = std::vector<double>;

inline double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// a + t b, on the places of a.
inline Vector along(Vector a, double t, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += t * b[i];
  return a;
}

inline Vector scaled(double t, const Vector& a) { return along(Vector(a.size()), t, a); }

/// The sum of the rows, with these weights.
inline Vector combination(const std::vector<Vector>& rows, const Vector& weights) {
  Vector sum(rows.front().size());
  for (std::size_t i = 0; i < rows.size(); ++i) sum = along(std::move(sum), weights[i], rows[i]);
  return sum;
}

inline Vector times(const std::vector<Vector>& rows, const Vector& v) {
  Vector product(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) product[i] = dot(rows[i], v);
  return product;
}

/// The upper triangular R of a matrix with these columns, by Gram and Schmidt. Forming R^T R would square the condition
/// of a needle.
inline std::vector<Vector> triangle(std::vector<Vector> columns) {
  std::vector<Vector> r(columns.size(), Vector(columns.size()));
  for (std::size_t i = 0; i < columns.size(); ++i) {
    r[i][i] = std::sqrt(dot(columns[i], columns[i]));
    columns[i] = scaled(1 / r[i][i], columns[i]);
    for (std::size_t j = i + 1; j < columns.size(); ++j) {
      r[i][j] = dot(columns[i], columns[j]);
      columns[j] = along(std::move(columns[j]), -r[i][j], columns[i]);
    }
  }
  return r;
}

}  // namespace autoboot::detail::geometry::vectors
