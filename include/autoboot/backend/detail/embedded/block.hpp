#pragma once

#include <vector>

#include <autoboot/backend/detail/embedded/dense.hpp>
#include <autoboot/numeric/detail/kernels/arithmetic.hpp>
#include <autoboot/numeric/detail/real/small_matrix.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail::embedded {

using kernels::Arithmetic;
using kernels::Matrix;
using kernels::Shape;
using kernels::View;

/// Where the solver stands in one cone of positive matrices: X = T^-T diag(lambda) T^-1 and Y = T diag(lambda) T^T.
/// A matrix with a tilde is written in this frame: X~ = T^T X T, Y~ = T^-1 Y T^-T.
struct Frame {
  /// T^T.
  Matrix t_transposed;
  std::vector<double> lambda;
};

/// One PositiveMatrix as the constraints A(Y) = M z, with one Y for each parity (arXiv:1502.02033, section 2.2):
///   A(Y)_(rs,k) = sum_parity v_rk^T Y v_sk,   M_(rs,k),n = scaling_k M^rs_n(x_k),
/// where v_rk is the bilinear basis at point k, placed in row r. Rows that are zero throughout are left out.
class Block {
 public:
  /// columns[n] is the place of component n in z, or -1 if it is left out.
  Block(const PositiveMatrix& source, const std::vector<int>& columns, const Arithmetic& arithmetic);

  /// The rows of the source that are not zero throughout, once the components without a column are left out.
  static std::vector<std::size_t> rows_in_use(const PositiveMatrix& source, const std::vector<int>& columns) {
    return live_rows(source, [&](int n) { return columns[n] >= 0; });
  }

  [[nodiscard]] std::size_t cones() const { return bases_.size(); }
  [[nodiscard]] int cone_size(std::size_t cone) const { return bases_[cone].rows; }
  /// The panels of z in which M is not zero. M has only these columns.
  [[nodiscard]] const std::vector<int>& panels() const { return panels_; }

  /// Moves to the frames, one for each cone, and factors S = A~ A~^*. Returns the bits lost, or -1 if S is not
  /// positive.
  int factor(const Frame* frames);
  /// G M, where S^-1 = G^T G.
  [[nodiscard]] Matrix whitened_coefficients() const { return arithmetic_.product(factor_.upper, m_); }
  /// G v.
  [[nodiscard]] Matrix whiten(View v) const { return arithmetic_.times(v, factor_.upper, Shape::upper); }
  /// S^-1 v.
  [[nodiscard]] Matrix solve(View v) const { return arithmetic_.times(whiten(v), factor_.lower, Shape::lower); }
  /// M^T x, in this block's panels.
  [[nodiscard]] Matrix pull_back(View x) const { return arithmetic_.times(x, m_); }
  /// v - M z.
  [[nodiscard]] Matrix minus_image(View v, View z) const;
  /// A~(C), for one matrix C in each cone.
  [[nodiscard]] Matrix trace(const Dense* c) const;
  /// v - S x.
  [[nodiscard]] Matrix minus_schur(View v, View x) const;
  /// The upper tiles of A~^*(x) in one cone.
  [[nodiscard]] Matrix adjoint(View x, std::size_t cone) const;
  /// x, in the layout of Solution::weights.
  [[nodiscard]] std::vector<Real> weights(View x) const;
  /// A matrix of one cone, with zeros for the rows that are left out.
  [[nodiscard]] small::Matrix with_all_rows(View matrix) const;

 private:
  [[nodiscard]] int size() const { return static_cast<int>(rows_.size()); }
  /// The first constraint of entry (r, s).
  [[nodiscard]] int offset(int r, int s) const { return static_cast<int>(PositiveMatrix::index(r, s)) * points_; }

  [[nodiscard]] Matrix schur_complement() const;
  /// A~(C), from C v~_rk in each cone.
  [[nodiscard]] Matrix trace(const std::vector<Matrix>& images) const;
  /// The bits that T^T v_rk has lost to cancellation.
  [[nodiscard]] int cancelled_bits(View t, std::size_t cone) const;
  void load_coefficients(const PositiveMatrix& source, const std::vector<int>& columns);

  Arithmetic arithmetic_;
  int source_size_;
  int points_;
  std::vector<std::size_t> rows_;
  std::vector<int> panels_;
  Matrix m_;
  Matrix m_transposed_;
  /// For each cone, v_rk as column r * points + k; T^T v_rk likewise; and its transpose.
  std::vector<Matrix> bases_;
  std::vector<Matrix> scaled_;
  std::vector<Matrix> scaled_transposed_;
  /// The greatest exponent word in each v_rk.
  std::vector<std::vector<kernels::Word>> basis_exponents_;
  kernels::InverseFactor factor_;
};

Matrix from_doubles(const Dense& a, int limbs);
/// The symmetric matrix whose upper triangle is a's.
Dense to_doubles(View a);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/block.ipp>
#endif
