#pragma once

#include <autoboot/numeric/detail/kernels/buffer.hpp>
#include <autoboot/numeric/real.hpp>

namespace autoboot::detail::kernels {

/// A matrix that owns its words, zero at first. Rows are padded with zeros to whole panels. A vector is one row.
class Matrix : public View {
 public:
  Matrix() = default;
  Matrix(int height, int width, int limb_count);
  /// For a caller that writes every word, the padding too.
  static Matrix unwritten(int height, int width, int limb_count);
  /// A copy, truncated or extended to that many limbs.
  Matrix(View source, int limb_count);

  [[nodiscard]] std::size_t words() const { return static_cast<std::size_t>(rows) * row_step(); }

 private:
  Buffer buffer_;
};

/// Copies the common limbs of a rectangle, which may start at any column.
void copy(View out, View source);
void set(View a, int row, int column, const Real& value);
void set(View a, int row, int column, double value);
/// Rounded to these bits, or with all of its own.
Real real_at(View a, int row, int column, int bits = 0);
double double_at(View a, int row, int column);
/// The first row, as doubles.
void round_row(View a, double* out);
/// Multiplies every number by 2^shift.
void shift_exponents(View a, Word shift);
/// Whether every number has the form that the kernels rely on.
bool well_formed(View a);

}  // namespace autoboot::detail::kernels

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/kernels/matrix.ipp>
#endif
