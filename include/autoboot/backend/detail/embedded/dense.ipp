#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

#include <autoboot/backend/detail/embedded/dense.hpp>
#include <autoboot/support/ieee.hpp>

namespace autoboot::detail::embedded {
namespace dense {

/// A shorter vector counts as zero, since its square is near underflow.
inline constexpr double least_length = 1e-140;

[[gnu::always_inline]] inline void add_row(double* out, double factor, const double* row, int count) {
  // Clang needs no hint, and would warn where a sanitizer keeps it from following one.
#if defined(_OPENMP) && !defined(__clang__)
#pragma omp simd
#endif
  for (int i = 0; i < count; ++i) out[i] += factor * row[i];
}

/// (first, second) becomes (c first + s second, c second - s first).
inline void rotate_rows(double* first, double* second, double c, double s, int count) {
#if defined(_OPENMP) && !defined(__clang__)
#pragma omp simd
#endif
  for (int i = 0; i < count; ++i) {
    const double old = first[i];
    first[i] = c * old + s * second[i];
    second[i] = c * second[i] - s * old;
  }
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

/// Applies the reflection 1 - 2 u u^T to the rows of a from `first` on.
inline void reflect(Dense& a, int first, const double* u, std::vector<double>& sums) {
  sums.assign(a.size, 0);
  for (int i = first; i < a.size; ++i) add_row(sums.data(), u[i - first], &a(i, 0), a.size);
  for (int i = first; i < a.size; ++i) add_row(&a(i, 0), -2 * u[i - first], sums.data(), a.size);
}

/// Householder's reduction of a symmetric matrix with entries up to 1. Returns the subdiagonal. Row k of a keeps the
/// diagonal entry and, right of it, the u of its reflection.
inline std::vector<double> tridiagonalize(Dense& a) {
  std::vector<double> subdiagonal(a.size - 1);
  std::vector<double> w;
  for (int k = 0; k + 1 < a.size; ++k) {
    const int rest = a.size - k - 1;
    double* u = &a(k, k + 1);
    const double length = std::sqrt(std::inner_product(u, u + rest, u, 0.0));
    u[0] -= subdiagonal[k] = -std::copysign(length, u[0]);
    const double scale = length > least_length ? 1 / std::sqrt(2 * length * std::abs(u[0])) : 0;
    for (int i = 0; i < rest; ++i) u[i] *= scale;
    // On both sides the reflection takes 2 (u w^T + w u^T) off, where w is the part of a u across u.
    w.assign(rest, 0);
    for (int i = 0; i < rest; ++i) add_row(w.data(), u[i], &a(k + 1 + i, k + 1), rest);
    add_row(w.data(), -std::inner_product(u, u + rest, w.data(), 0.0), u, rest);
    for (int i = 0; i < rest; ++i) {
      add_row(&a(k + 1 + i, k + 1), -2 * u[i], w.data(), rest);
      add_row(&a(k + 1 + i, k + 1), -2 * w[i], u, rest);
    }
  }
  return subdiagonal;
}

/// One implicit QR step, with Wilkinson's shift, on rows `first` to `last` of the tridiagonal matrix with diagonal d
/// and subdiagonal e (Golub and Van Loan, section 8.3). The rotations are applied to the rows of `basis` too, if it has
/// any.
inline void qr_step(std::vector<double>& d, std::vector<double>& e, int first, int last, Dense& basis) {
  const double half_gap = (d[last - 1] - d[last]) / 2;
  const double square = e[last - 1] * e[last - 1];
  const double shift = d[last] - square / (half_gap + std::copysign(std::sqrt(half_gap * half_gap + square), half_gap));
  // Each rotation turns (x, bulge) into (length, 0), and leaves a bulge one row lower.
  double x = d[first] - shift;
  double bulge = e[first];
  for (int k = first; k < last; ++k) {
    const double length = std::sqrt(x * x + bulge * bulge);
    const double c = length > least_length ? x / length : 1;
    const double s = length > least_length ? bulge / length : 0;
    if (k > first) e[k - 1] = length;
    const double t = s * (d[k + 1] - d[k]) + 2 * c * e[k];
    d[k] += s * t;
    d[k + 1] -= s * t;
    x = e[k] = c * t - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    if (basis.size > 0) rotate_rows(&basis(k, 0), &basis(k + 1, 0), c, s, basis.size);
  }
}

/// Takes QR steps until d holds the eigenvalues of a tridiagonal matrix of order one. False if they do not converge.
inline bool iterate(std::vector<double>& d, std::vector<double> e, Dense& basis) {
  // An eigenvalue takes about two.
  constexpr int most_steps_each = 30;
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  const int n = static_cast<int>(d.size());
  const auto splits = [&](int k) {
    return std::abs(e[k]) <= epsilon * (std::abs(d[k]) + std::abs(d[k + 1]) + epsilon);
  };
  for (int last = n - 1, steps = 0; last > 0;) {
    int first = last;
    while (first > 0 && !splits(first - 1)) --first;
    if (first > 0) e[first - 1] = 0;
    if (first == last) {
      --last;
    } else {
      if (++steps > most_steps_each * n) return false;
      qr_step(d, e, first, last, basis);
    }
  }
  return true;
}

struct Eigensystem {
  /// Ascending.
  std::vector<double> values;
  /// In columns.
  Dense vectors;
};

/// Of a symmetric matrix; nothing if it is not finite.
inline std::optional<Eigensystem> diagonalize(Dense a, bool with_vectors) {
  const int n = a.size;
  double scale = std::numeric_limits<double>::min();
  for (const double value : a.values) {
    if (!std::isfinite(value)) return {};
    scale = std::max(scale, std::abs(value));
  }
  for (int i = 0; i < n; ++i)
    for (int j = 0; j <= i; ++j) a(i, j) = a(j, i) = a(i, j) / scale;
  std::vector<double> subdiagonal = tridiagonalize(a);
  std::vector<double> diagonal(n);
  for (int i = 0; i < n; ++i) diagonal[i] = a(i, i);
  Dense basis(with_vectors ? n : 0);
  for (int i = 0; i < basis.size; ++i) basis(i, i) = 1;
  if (!iterate(diagonal, std::move(subdiagonal), basis)) return {};

  std::vector<int> order(n);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](int i, int j) { return std::pair(diagonal[i], i) < std::pair(diagonal[j], j); });
  Eigensystem result{std::vector<double>(n), Dense(basis.size)};
  for (int j = 0; j < n; ++j) {
    result.values[j] = scale * diagonal[order[j]];
    for (int i = 0; i < basis.size; ++i) result.vectors(i, j) = basis(order[j], i);
  }
  if (!with_vectors) return result;
  std::vector<double> sums;
  for (int k = n - 2; k >= 0; --k) reflect(result.vectors, k + 1, &a(k, k + 1), sums);
  return result;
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
  const std::optional<dense::Eigensystem> system = dense::diagonalize(std::move(scaled), false);
  if (!system) return 0;
  const double least = system->values.front();
  return least * limit < -1 ? -1 / least : limit;
}

// With X = U^T U and U Y U^T = Q diag(lambda)^2 Q^T, M = U^-1 Q diag(lambda)^(1/2).
AUTOBOOT_INLINE std::optional<Scaling> nesterov_todd(const Dense& x, const Dense& y) {
  const int n = x.size;
  Dense u = x;
  if (!dense::factor(u)) return {};
  std::optional<dense::Eigensystem> system =
      dense::diagonalize(dense::product(u, dense::transposed(dense::product(u, y))), true);
  if (!system || !(system->values.front() > 0)) return {};
  Scaling scaling{std::move(system->vectors), std::move(system->values)};
  for (int j = 0; j < n; ++j) {
    scaling.lambda[j] = std::sqrt(scaling.lambda[j]);
    const double root = std::sqrt(scaling.lambda[j]);
    for (int i = 0; i < n; ++i) scaling.m(i, j) *= root;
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
  std::optional<dense::Eigensystem> system = dense::diagonalize(a, true);
  if (!system) return result;
  const Dense vectors = dense::transposed(std::move(system->vectors));
  for (int k = 0; k < n; ++k) {
    const double value = system->values[k];
    const double change = std::max(std::clamp(value, low, high) - value, -high);
    const double* vector = &vectors.values[static_cast<std::size_t>(k) * n];
    for (int i = 0; i < n && change != 0; ++i) dense::add_row(&result(i, 0), change * vector[i], vector, n);
  }
  return result;
}

}  // namespace autoboot::detail::embedded
