#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <autoboot/numeric/polynomial.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>
#include <autoboot/program/detail/positivity/positivity.hpp>

namespace autoboot::detail {
namespace positivity {

/// Laid out as a MatrixPolynomial, in a variable y that runs from 0 to infinity across some interval of x.
using IntegerMatrix = std::vector<std::vector<Integer>>;

/// The first variable is y = x / 2^unit, which puts the middle among the light operators.
inline constexpr int unit = 4;

/// A matrix that is not shown positive after so many bisections is within about 2^-320 of singular, and counts as not
/// positive. One that touches zero would be bisected for ever.
inline constexpr int usual_depth = 160;

/// The matrix in y, times a power of two that clears all fractions.
inline IntegerMatrix to_integers(const MatrixPolynomial& matrix) {
  IntegerMatrix result;
  std::vector<long> exponents;
  long least = std::numeric_limits<long>::max();
  for (const std::vector<Real>& entry : matrix) {
    result.emplace_back(entry.size());
    for (std::size_t i = 0; i < entry.size(); ++i) {
      const bool zero = entry[i].is_zero();
      exponents.push_back(
          zero ? 0 : mpfr_get_z_2exp(result.back()[i].backend().data(), entry[i].get()) + unit * static_cast<long>(i));
      if (!zero) least = std::min(least, exponents.back());
    }
  }
  std::size_t next = 0;
  for (std::vector<Integer>& entry : result)
    for (Integer& value : entry)
      if (const long exponent = exponents[next++]; value != 0) value <<= exponent - least;
  return result;
}

/// Sylvester's criterion on the coefficient of y^power. Bareiss's elimination leaves the minors on the diagonal.
inline bool is_definite(const IntegerMatrix& matrix, int size, std::size_t power) {
  if (size == 1) return matrix[0][power] > 0;
  std::vector<Integer> a;
  a.reserve(matrix.size());
  for (const std::vector<Integer>& entry : matrix) a.push_back(entry[power]);
  const auto at = [&](int r, int s) -> Integer& { return a[PositiveMatrix::index(r, s)]; };
  for (int k = 0; k < size; ++k) {
    if (at(k, k) <= 0) return false;
    for (int s = k + 1; s < size; ++s)
      for (int r = k + 1; r <= s; ++r) {
        at(r, s) = at(r, s) * at(k, k) - at(k, r) * at(k, s);
        if (k > 0) at(r, s) /= at(k - 1, k - 1);
      }
  }
  return true;
}

/// The matrix on half of the interval: y -> 1 + 2y for the upper half, and its mirror image for the lower.
inline IntegerMatrix half(IntegerMatrix matrix, bool upper) {
  for (std::vector<Integer>& c : matrix) {
    if (!upper) std::ranges::reverse(c);
    for (std::size_t i = 0; i + 1 < c.size(); ++i)
      for (std::size_t j = c.size() - 1; j-- > i;) c[j] += c[j + 1];
    for (std::size_t i = 1; i < c.size(); ++i) c[i] <<= i;
    if (!upper) std::ranges::reverse(c);
  }
  return matrix;
}

/// Root isolation by Descartes' rule and bisection, for matrices: an interval on which all coefficients are positive
/// definite has no root of the determinant, and the first coefficient is the matrix at the interval's lower end.
/// The interval is [low, low + 2^-depth] in y/(1 + y). Returns a point of that variable.
inline std::optional<double> search(const IntegerMatrix& matrix, int size, double low, int depth, int max_depth) {
  if (!is_definite(matrix, size, 0)) return low;
  std::size_t power = 1;
  while (power < matrix[0].size() && is_definite(matrix, size, power)) ++power;
  if (power == matrix[0].size()) return std::nullopt;
  if (depth == max_depth) return low;
  const double middle = low + std::ldexp(0.5, -depth);
  if (!is_definite(matrix, size, matrix[0].size() - 1)) return low + std::ldexp(1.0, -depth);
  if (const std::optional<double> found = search(half(matrix, false), size, low, depth + 1, max_depth)) return found;
  return search(half(matrix, true), size, middle, depth + 1, max_depth);
}

/// search(), on the live rows and for all x >= 0.
inline std::optional<double> search_live_rows(const MatrixPolynomial& matrix, int size, int max_depth) {
  const std::vector<std::size_t> rows =
      live_rows(size, [&](std::size_t entry) { return !std::ranges::all_of(matrix[entry], &Real::is_zero); });
  if (rows.empty()) return std::nullopt;
  MatrixPolynomial rest;
  for (std::size_t s = 0; s < rows.size(); ++s)
    for (std::size_t r = 0; r <= s; ++r) rest.push_back(matrix[PositiveMatrix::index(rows[r], rows[s])]);
  return search(to_integers(rest), static_cast<int>(rows.size()), 0, 0, max_depth);
}

}  // namespace positivity

AUTOBOOT_INLINE MatrixPolynomial contract(const PositiveMatrix& block, const std::vector<Real>& z) {
  // For the points of a conformal block, the change to powers cancels about three bits for each.
  const Interpolator interpolate(block.points, block.points[0].bits(), 3 * static_cast<int>(block.points.size()));
  MatrixPolynomial result;
  for (const PolynomialVector& entry : block.entries)
    result.push_back(interpolate(apply_functional(entry, block.points.size(), z)));
  return result;
}

// With x = u / (1 + u / end), the matrix times (1 + u / end)^degree is a polynomial in u, which runs to infinity.
AUTOBOOT_INLINE bool is_positive_up_to(const MatrixPolynomial& matrix, int size, const Real& end, int resolution) {
  const Real inverse = 1 / end;
  MatrixPolynomial mapped = matrix;
  for (std::vector<Real>& c : mapped)
    for (std::size_t i = 1; i < c.size(); ++i)
      for (std::size_t j = i; j > 0; --j) c[j] += inverse * c[j - 1];
  return !positivity::search_live_rows(mapped, size, positivity::usual_depth + resolution);
}

AUTOBOOT_INLINE std::optional<double> find_not_positive(const MatrixPolynomial& matrix, int size) {
  const std::optional<double> t = positivity::search_live_rows(matrix, size, positivity::usual_depth);
  if (!t) return std::nullopt;
  return *t < 1 ? std::ldexp(*t / (1 - *t), positivity::unit) : std::numeric_limits<double>::infinity();
}

}  // namespace autoboot::detail
