#pragma once

#include <optional>
#include <vector>

#include <autoboot/program/pmp.hpp>

namespace autoboot::detail {

/// A symmetric matrix of polynomials: [PositiveMatrix::index(r, s)][i] is the coefficient of x^i.
using MatrixPolynomial = std::vector<std::vector<Real>>;

/// sum_n z_n M_n(x).
MatrixPolynomial contract(const PositiveMatrix& block, const std::vector<Real>& z);

/// Nothing if the matrix is positive definite for all x >= 0, and in its leading coefficient. Else an x, perhaps
/// infinite, at or next to which it is not. Rows that are identically zero are left out, which keeps the matrix
/// semidefinite. The coefficients are taken as exact, and nothing is rounded.
std::optional<double> find_not_positive(const MatrixPolynomial& matrix, int size);

/// The same test, for 0 <= x <= end only. It resolves zeros that are 2^-resolution apart. The map of the interval to
/// the half line is rounded, at the precision of the coefficients.
bool is_positive_up_to(const MatrixPolynomial& matrix, int size, const Real& end, int resolution);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/positivity/positivity.ipp>
#endif
