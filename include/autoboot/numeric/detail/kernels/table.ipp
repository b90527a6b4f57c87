#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include <autoboot/numeric/detail/kernels/table.hpp>
#include <autoboot/support/ieee.hpp>

namespace autoboot::detail::kernels {

AUTOBOOT_INLINE Table::Table(View source) : Table(source.rows, source.columns) {
  for (int i = 0; i < rows; ++i) round_row(source.row(i), &(*this)(i, 0));
}

AUTOBOOT_INLINE Table::Table(Rough source) : Table(source.rows, source.columns) {
  for (int i = 0; i < rows; ++i)
    for (int j = 0; j < columns; ++j) (*this)(i, j) = source(i, j);
}

AUTOBOOT_INLINE const Kernel& for_doubles() {
  static const Kernel& kernel = chosen();
  return kernel;
}

AUTOBOOT_INLINE Matrix with_limbs(Rough a, int limbs) {
  Matrix result(a.rows, a.columns, limbs);
  for (int i = 0; i < a.rows; ++i)
    for (int j = 0; j < a.columns; ++j)
      if (a(i, j) != 0) set(result, i, j, a(i, j));
  return result;
}

AUTOBOOT_INLINE Matrix with_limbs(const Row& v, int limbs) {
  return with_limbs(Rough{const_cast<double*>(v.data()), 0, 1, 1, static_cast<int>(v.size())}, limbs);
}

AUTOBOOT_INLINE Row rounded_row(View a) {
  Row result(a.columns);
  round_row(a, result.data());
  return result;
}

AUTOBOOT_INLINE double dot(const Row& a, const Row& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

AUTOBOOT_INLINE Row times(const Table& a, const Row& v) {
  Row result(a.rows);
  for_doubles().row_products(result.data(), a.all(), v.data());
  return result;
}

AUTOBOOT_INLINE Row times(const Row& v, const Table& a) {
  Row result(a.columns);
  for_doubles().add_rows(result.data(), v.data(), a.all());
  return result;
}

AUTOBOOT_INLINE Table product(Rough a, Rough b) {
  Table result(a.rows, b.columns);
  for_doubles().add_product(result.all(), 1, a, b);
  return result;
}

// From the bottom up, each group of rows needs only itself and those above it.
AUTOBOOT_INLINE void multiply_by_lower(Table& b, const Table& lower) {
  constexpr int group = 42;
  for (int end = b.rows; end > 0; end -= group) {
    const int first = std::max(end - group, 0);
    const Table rows = product(lower.all().part(first, 0, end - first, end), b.all().part(0, 0, end, b.columns));
    std::copy_n(rows.all().data, static_cast<std::size_t>(rows.rows) * rows.columns, &b(first, 0));
  }
}

AUTOBOOT_INLINE bool factor_in_place(Rough a) {
  const Kernel& kernel = for_doubles();
  const int n = a.rows;
  Row weights(n);
  for (int i = 0; i < n; ++i) {
    double* row = &a(i, 0);
    for (int k = 0; k < i; ++k) weights[k] = -a(k, i);
    kernel.add_rows(row + i, weights.data(), a.part(0, i, i, n - i));
    if (!(row[i] > 0) || !std::isfinite(row[i])) return false;
    const double inverse = 1 / std::sqrt(row[i]);
    std::fill_n(row, i, 0.0);
    for (int j = i; j < n; ++j) row[j] *= inverse;
  }
  return true;
}

AUTOBOOT_INLINE RoughFactor inverse_factor(Table a) {
  const int n = a.rows;
  Row sizes(n);
  for (int i = 0; i < n; ++i) sizes[i] = std::sqrt(a(i, i));
  if (!factor_in_place(a.all())) return {};
  RoughFactor result{Table(n, n), Table(a.all().transposed())};
  const Kernel& kernel = for_doubles();
  // Each strip of columns starts at the diagonal.
  constexpr int strip = 64;
  double greatest = 1;
  for (int first = 0; first < n; first += strip) {
    for (int i = first; i < n; ++i) {
      const int width = std::min({strip, n - first, i + 1 - first});
      double* row = &result.lower(i, first);
      if (i < first + strip) row[i - first] = -1;
      kernel.add_rows(row, &result.root(i, first), result.lower.all().part(first, first, i - first, width));
      const double factor = -1 / a(i, i);
      for (int j = 0; j < width; ++j) greatest = std::max(greatest, std::abs(row[j] *= factor) * sizes[first + j]);
    }
  }
  if (!std::isfinite(greatest)) return {};
  result.lost_bits = 2 * (std::ilogb(greatest) + 2);
  return result;
}

}  // namespace autoboot::detail::kernels
