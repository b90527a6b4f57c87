#pragma once

#include <Eigen/Core>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include <autoboot/backend/embedded/dense.hpp>

namespace autoboot::detail::embedded {
namespace dense {

using EigenSolver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

inline EigenSolver diagonalize(const Dense& a, int options) {
  const Eigen::MatrixXd matrix = Eigen::Map<const Eigen::MatrixXd>(a.values.data(), a.size, a.size);
  return EigenSolver(matrix, options);
}

inline void add_row(double* out, double factor, const double* row, int count) {
  Eigen::Map<Eigen::ArrayXd>(out, count) += factor * Eigen::Map<const Eigen::ArrayXd>(row, count);
}

inline Dense transposed(Dense a) {
  for (int i = 0; i < a.size; ++i)
    for (int j = 0; j < i; ++j) std::swap(a(i, j), a(j, i));
  return a;
}

inline Dense product(const Dense& a, const Dense& b) {
  Dense result(a.size);
  for (int i = 0; i < a.size; ++i)
    for (int k = 0; k < a.size; ++k)
      if (a(i, k) != 0) add_row(&result(i, 0), a(i, k), &b.values[k * a.size], a.size);
  return result;
}

/// a becomes the upper triangular U with a = U^T U, if there is one.
inline bool factor(Dense& a) {
  const int n = a.size;
  for (int i = 0; i < n; ++i) {
    for (int k = 0; k < i; ++k) add_row(&a(i, i), -a(k, i), &a(k, i), n - i);
    if (!(a(i, i) > 0) || !std::isfinite(a(i, i))) return false;
    const double inverse = 1 / std::sqrt(a(i, i));
    for (int j = 0; j < n; ++j) a(i, j) = j < i ? 0 : a(i, j) * inverse;
  }
  return true;
}

}  // namespace dense

AUTOBOOT_INLINE Dense& Dense::add(double factor, const Dense& other) {
  dense::add_row(values.data(), factor, other.values.data(), size * size);
  return *this;
}

AUTOBOOT_INLINE Dense& Dense::add(double factor, const std::vector<double>& diagonal) {
  for (int i = 0; i < size; ++i) (*this)(i, i) += factor * diagonal[i];
  return *this;
}

AUTOBOOT_INLINE Dense jordan_product(const Dense& a, const Dense& b) {
  Dense result = dense::product(a, b);
  for (int i = 0; i < a.size; ++i)
    for (int j = 0; j < i; ++j) result(i, j) = result(j, i) = (result(i, j) + result(j, i)) / 2;
  return result;
}

AUTOBOOT_INLINE double inner_product(const Dense& a, const Dense& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.values.size(); ++i) sum += a.values[i] * b.values[i];
  return sum;
}

AUTOBOOT_INLINE bool positive(Dense a, double margin) {
  for (int i = 0; i < a.size; ++i) a(i, i) -= margin;
  return dense::factor(a);
}

AUTOBOOT_INLINE double longest_step(const std::vector<double>& lambda, const Dense& direction, double limit) {
  if (positive(Dense(direction.size).add(limit, direction).add(1, lambda))) return limit;
  Dense scaled = direction;
  for (int i = 0; i < scaled.size; ++i)
    for (int j = 0; j < scaled.size; ++j) scaled(i, j) /= std::sqrt(lambda[i]) * std::sqrt(lambda[j]);
  const dense::EigenSolver solver = dense::diagonalize(scaled, Eigen::EigenvaluesOnly);
  const double least = solver.eigenvalues()(0);
  if (solver.info() != Eigen::Success || !std::isfinite(least)) return 0;
  return least * limit < -1 ? -1 / least : limit;
}

// With X = U^T U and U Y U^T = Q diag(lambda)^2 Q^T, M = U^-1 Q diag(lambda)^(1/2).
AUTOBOOT_INLINE std::optional<Scaling> nesterov_todd(const Dense& x, const Dense& y) {
  const int n = x.size;
  Dense u = x;
  if (!dense::factor(u)) return {};
  const dense::EigenSolver solver =
      dense::diagonalize(dense::product(u, dense::transposed(dense::product(u, y))), Eigen::ComputeEigenvectors);
  if (solver.info() != Eigen::Success || !(solver.eigenvalues()(0) > 0)) return {};
  Scaling scaling{Dense(n), std::vector<double>(n)};
  for (int j = 0; j < n; ++j) {
    scaling.lambda[j] = std::sqrt(solver.eigenvalues()(j));
    const double root = std::sqrt(scaling.lambda[j]);
    for (int i = 0; i < n; ++i) scaling.m(i, j) = solver.eigenvectors()(i, j) * root;
  }
  for (int i = n - 1; i >= 0; --i) {
    for (int k = i + 1; k < n; ++k) dense::add_row(&scaling.m(i, 0), -u(i, k), &scaling.m(k, 0), n);
    for (int j = 0; j < n; ++j) scaling.m(i, j) /= u(i, i);
  }
  return scaling;
}

AUTOBOOT_INLINE Dense spectral_correction(const Dense& a, double low, double high) {
  const int n = a.size;
  Dense result(n);
  if (positive(a, low) && positive(Dense(n).add(-1, a), -high)) return result;
  const dense::EigenSolver solver = dense::diagonalize(a, Eigen::ComputeEigenvectors);
  for (int k = 0; k < n && solver.info() == Eigen::Success; ++k) {
    const double value = solver.eigenvalues()(k);
    const double change = std::max(std::clamp(value, low, high) - value, -high);
    const double* vector = solver.eigenvectors().data() + static_cast<std::ptrdiff_t>(k) * n;
    for (int i = 0; i < n && change != 0; ++i) dense::add_row(&result(i, 0), change * vector[i], vector, n);
  }
  return result;
}

}  // namespace autoboot::detail::embedded
