#pragma once

#include <autoboot/numeric/detail/kernels/rows.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::kernels {

AUTOBOOT_INLINE Matrix row_of(std::span<const Real> values, int limbs) {
  if (limbs > max_row_limbs)
    fail("a sum needs {} bits, past the limit of {}; lower the precision, or give dimensions with fewer digits",
         limbs * limb_bits, max_row_limbs * limb_bits);
  Matrix row(1, static_cast<int>(values.size()), limbs);
  for (int k = 0; k < row.columns; ++k) {
    if (!values[k].is_finite()) fail("a term of a sum is {}; raise the precision", values[k].text());
    set(row, 0, k, values[k]);
  }
  return row;
}

AUTOBOOT_INLINE Matrix row_of_ones(int columns, int limbs) {
  return row_of(std::vector<Real>(columns, Real(1, 64)), limbs);
}

// Newton's step y + y (1 - a y) doubles the right bits, so each needs only twice the limbs of the one before.
AUTOBOOT_INLINE void invert(const Arithmetic& arithmetic, View out, View a, View ones) {
  for (int k = 0; k < a.columns; ++k) {
    const double mantissa =
        static_cast<double>(*(a.at(0, k) + a.plane)) + 0x1p-52 * static_cast<double>(*(a.at(0, k) + 2 * a.plane));
    set(out, 0, k, 0x1p52 / mantissa);
    *out.at(0, k) -= *a.at(0, k) - bias;
  }
  const Matrix miss = Matrix::unwritten(1, a.columns, out.limbs);
  // A double has so many right bits, and a step loses this many of those that its limbs hold.
  constexpr int first_bits = 50;
  constexpr int lost_bits = 4;
  for (int right = first_bits; right < out.limbs * limb_bits - 2 * lost_bits;) {
    const int limbs = std::min(limbs_like(2 * right), out.limbs);
    right = std::min(2 * right, limbs * limb_bits - lost_bits);
    arithmetic.combine(narrowed(miss, limbs), {{rows_of(ones)}, {rows_of(a), rows_of(out), 1, 0, true}});
    arithmetic.combine(narrowed(out, limbs), {{rows_of(out)}, product_of(out, miss)});
  }
}

}  // namespace autoboot::detail::kernels
