#pragma once

#include <vector>

#include <autoboot/numeric/detail/real/small_matrix.hpp>
#include <autoboot/numeric/polynomial.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail {

/// F(x) = sum_n z_n M_n(x) for one block, on its live rows.
class AppliedBlock {
 public:
  AppliedBlock(const Program& program, const PositiveMatrix& block, const std::vector<Real>& z);

  [[nodiscard]] int bits() const { return bits_; }
  /// The bits of the functional and the block, where bits() has more for the work.
  [[nodiscard]] int data_bits() const { return data_bits_; }
  [[nodiscard]] const std::vector<std::size_t>& rows() const { return rows_; }
  /// A million times the last sample point.
  [[nodiscard]] Real far_end() const { return points_.back() * 1'000'003; }

  /// The local minima of det F on [0, end), with 0 if it is one. Just 0 for a constant block.
  [[nodiscard]] std::vector<Real> minima(const Real& end) const;

  /// The solutions of F(x) v = value R v, where R is the size of F a little way from x. They do not depend on the
  /// scale of the rows, and the values are about 1 except near a zero.
  [[nodiscard]] small::Eigensystem relative_eigensystem(const Real& x) const;

 private:
  [[nodiscard]] small::Matrix at(const Real& x) const;
  [[nodiscard]] small::Matrix reference(const Real& x) const;

  std::vector<std::size_t> rows_;
  /// Ascending.
  std::vector<Real> points_;
  int data_bits_ = 64;
  int bits_ = 0;
  /// At PositiveMatrix::index of the positions in rows_.
  std::vector<Polynomial> entries_;
  /// A constant block has no neighbourhood. Its R is diagonal: the size of the terms that may have cancelled.
  std::vector<Real> sizes_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/zeros/applied_block.ipp>
#endif
