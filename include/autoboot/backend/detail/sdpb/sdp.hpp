#pragma once

#include <array>
#include <vector>

#include <autoboot/numeric/detail/real/small_matrix.hpp>
#include <autoboot/program/pmp.hpp>

namespace autoboot::detail {

/// One matrix for each parity: that of the squares, and that of x times the squares.
using Parities = std::array<small::Matrix, 2>;

/// What SDPB's files say of a block beside its PositiveMatrix. None of it changes the answer.
struct BlockForm {
  /// Like bilinear_basis, but need not be orthonormal. If the first is empty, bilinear_basis itself.
  Parities bases{};
  /// The prefactor before it was reduced, and its values at the points. If there are no values, those of the block.
  Prefactor prefactor{};
  std::vector<Real> scalings{};
};

/// A program as SDPB's files hold it.
struct Sdp {
  Program program{};
  /// One for each block.
  std::vector<BlockForm> forms{};
  /// The normalization that the files give; empty if they give none.
  std::vector<Real> normalization{};
  /// Whether the normalization has been solved already, as in the output of pmp2sdp. The program's functional is then
  /// (1, y), and its points are known only up to a common factor.
  bool eliminated = false;
};

/// The file block_data_j of an SDP: the constraints Tr(A_p Y) + (B y)_p = c_p, for p = (r, s, k).
struct BlockData {
  small::Matrix b{};
  std::vector<Real> c{};
  Parities bases{};
};

}  // namespace autoboot::detail
