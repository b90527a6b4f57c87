#pragma once

#include <cstddef>
#include <vector>

#include <autoboot/numeric/real.hpp>

/// Dense matrices of a few rows. Eigen would serve, but each of its decompositions adds seconds to the build of a
/// header-only user.
namespace autoboot::detail::small {

/// By rows.
using Matrix = std::vector<std::vector<Real>>;

inline Matrix zero(std::size_t rows, std::size_t columns) { return {rows, std::vector<Real>(columns)}; }

/// a b^T.
Matrix times_transpose(const Matrix& a, const Matrix& b);

Matrix transpose(const Matrix& a);

struct Eigensystem {
  /// Ascending.
  std::vector<Real> values{};
  /// Orthonormal rows.
  Matrix vectors{};
};

/// Of a symmetric matrix, by Jacobi's rotations, which keep the relative accuracy of a badly scaled one.
Eigensystem eigensystem(Matrix a, int bits);

/// Makes the leading square of `a` upper triangular by Gaussian elimination, and returns its determinant.
Real triangularize(Matrix& a);

/// The x that minimises |sum_i x_i rows_i - b|. Rows that depend on the others share their part.
std::vector<Real> least_squares(const Matrix& rows, const std::vector<Real>& b, int bits);

/// The same with no negative x_i.
std::vector<Real> nonnegative_least_squares(const Matrix& rows, const std::vector<Real>& b, int bits);

bool is_positive_definite(Matrix a);

}  // namespace autoboot::detail::small

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/real/small_matrix.ipp>
#endif
