#pragma once

#include <vector>

#include <autoboot/backend/detail/sdpb/sdp.hpp>

// SDPB's matrices X and Y of one block. Row m of a basis, for row r of the block, has the index r * rows of basis + m.
namespace autoboot::detail {

struct BlockMatrices {
  Parities x{};
  Parities y{};
};

/// X = sum_p x_p A_p of one parity, on these rows of the block.
small::Matrix moments(const std::vector<std::size_t>& rows, const small::Matrix& basis,
                      const std::vector<Real>& weights);

/// Adds Tr(A_p Y) of one parity to each sums[p].
void add_traces(const small::Matrix& basis, const small::Matrix& y, std::vector<Real>& sums);

/// The same matrices in other bases. They are given in the block's bilinear_basis.
BlockMatrices in_bases(const PositiveMatrix& block, BlockMatrices matrices, const Parities& bases, int bits);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/matrices.ipp>
#endif
