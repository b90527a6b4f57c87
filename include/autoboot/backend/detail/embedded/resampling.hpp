#pragma once

#include <vector>

#include <autoboot/backend/detail/embedded/recurrence.hpp>

namespace autoboot::detail::embedded {

/// The points and scalings at which the solver holds a block. It is the same block, since its polynomials are
/// interpolated. But the scalings make it of order one at every x up to infinity, and the points suit them. Then
/// X = Y = 1 is near the end of the solve, and the Schur complement loses about half as many bits.
class Resampling {
 public:
  /// It refers to the source. `rows` are those in use, and sizes[n] is log2 of how large component n of a functional
  /// may be; minus infinity for one that is left out. With no sizes, the block stays as it is.
  Resampling(const PositiveMatrix& source, std::vector<std::size_t> rows, const std::vector<double>& sizes,
             const kernels::Arithmetic& arithmetic);

  /// A block with fewer points keeps them.
  static constexpr std::size_t least_points = 8;

  /// The bits by which the interpolation enlarges the rounding of the source.
  [[nodiscard]] int amplification() const { return amplification_; }

  /// The bilinear basis, with a row for each degree.
  [[nodiscard]] kernels::Matrix basis(int parity) const;
  /// The polynomials of an entry, times the scalings: a row for each of its components. r and s count the rows in use.
  [[nodiscard]] kernels::Matrix values(int r, int s) const;
  /// The source's weights that act on polynomials as these do, which are a whole row.
  [[nodiscard]] std::vector<Real> source_weights(int r, int s, kernels::View weights) const;
  /// T^T of a Frame, from the source's bilinear basis to that of the samples, or back.
  [[nodiscard]] kernels::Matrix change_basis(kernels::View t_transposed, int parity, bool to_source) const;

 private:
  [[nodiscard]] bool has_moved() const { return interpolation_.rows > 0; }
  void interpolate(const std::vector<double>& old_points, const std::vector<double>& new_points,
                   const std::vector<double>& new_logs);

  const PositiveMatrix* source_;
  std::vector<std::size_t> rows_;
  kernels::Arithmetic arithmetic_;
  /// Only its points and scalings are set.
  PositiveMatrix samples_;
  /// For each parity. Those of the source are found when they are first needed.
  std::array<Recurrence, 2> own_;
  mutable std::array<Recurrence, 2> of_source_;
  mutable int source_bits_ = 0;
  /// Entry (r, s) is multiplied by 2^(row_shifts_[r] + row_shifts_[s]).
  std::vector<long> row_shifts_;
  /// The source's values at point l, times 2^point_shifts_[l], are of order one. Row l of the interpolation takes them
  /// to the new points, with their scalings.
  std::vector<long> point_shifts_;
  kernels::Matrix interpolation_;
  int amplification_ = 0;
};

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/resampling.ipp>
#endif
