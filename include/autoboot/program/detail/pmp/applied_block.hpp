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
  /// About a million times the last sample point. Far beyond it, rounding in the leading coefficients sets the sign.
  /// The factor is a prime, so that bisection does not land on round numbers.
  [[nodiscard]] Real far_end() const { return points_.back() * 1'000'003; }

  /// Whether F is positive semidefinite from 0 to far_end(), up to rounding. This is the exact test of positivity, on F
  /// plus a tiny part of its size a little way off.
  [[nodiscard]] bool is_positive() const;

  /// The local minima of det F on [0, end), with 0 if it is one. Just 0 for a constant block.
  [[nodiscard]] std::vector<Real> minima(const Real& end) const;

  /// The solutions of F(x) v = value R v, where R is the size of F a little way from x. They do not depend on the
  /// scale of the rows, and the values are about 1 except near a zero.
  [[nodiscard]] small::Eigensystem relative_eigensystem(const Real& x) const;

 private:
  [[nodiscard]] small::Matrix at(const Real& x) const;
  /// The mean of F at two points up to a step beyond x. For a constant block, sizes_.
  [[nodiscard]] small::Matrix size_near(const Real& x, const Real& step) const;
  /// The spacing of the sample points near x, or more far beyond them.
  [[nodiscard]] Real spacing_near(const Real& x) const;
  /// A size below which a direction of that matrix is taken for rounding: its last quarter of data_bits().
  [[nodiscard]] Real rounding_of(const Real& size) const { return ldexp(size, -3 * data_bits_ / 4); }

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
#include <autoboot/program/detail/pmp/applied_block.ipp>
#endif
