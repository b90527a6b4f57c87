#pragma once

#include <autoboot/backend/detail/sdpb/matrices.hpp>

namespace autoboot::detail {
namespace sdpb_matrices {

/// Reads the lower triangle only.
inline small::Matrix lower_inverse(const small::Matrix& a) {
  small::Matrix inverse = small::zero(a.size(), a.size());
  for (std::size_t i = 0; i < a.size(); ++i) {
    inverse[i][i] = 1 / a[i][i];
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = j; k < i; ++k) inverse[i][j] -= a[i][k] * inverse[k][j];
      inverse[i][j] /= a[i][i];
    }
  }
  return inverse;
}

/// G a G^T for a symmetric a, where G has copies of g on its diagonal.
inline small::Matrix congruent(const small::Matrix& g, small::Matrix a) {
  for (int side = 0; side < 2; ++side) {
    small::Matrix next = small::zero(a.size(), a.size());
    for (std::size_t i = 0; i < a.size(); ++i)
      for (std::size_t j = 0; j < a.size(); ++j)
        for (std::size_t m = 0; m < g.size(); ++m) next[j][i] += g[i % g.size()][m] * a[i - i % g.size() + m][j];
    a = std::move(next);
  }
  return a;
}

}  // namespace sdpb_matrices

AUTOBOOT_INLINE small::Matrix moments(const std::vector<std::size_t>& rows, const small::Matrix& basis,
                                      const std::vector<Real>& weights) {
  const std::size_t size = basis.size();
  small::Matrix x = small::zero(rows.size() * size, rows.size() * size);
  for (std::size_t r = 0; r < rows.size(); ++r) {
    for (std::size_t s = 0; s <= r; ++s) {
      small::Matrix weighted = basis;
      for (std::vector<Real>& row : weighted)
        for (std::size_t k = 0; k < row.size(); ++k)
          row[k] *= weights[PositiveMatrix::index(rows[r], rows[s]) * row.size() + k] / (r == s ? 1 : 2);
      const small::Matrix part = small::times_transpose(weighted, basis);
      for (std::size_t a = 0; a < size; ++a)
        for (std::size_t b = 0; b < size; ++b)
          x[r * size + a][s * size + b] = x[s * size + b][r * size + a] = part[a][b];
    }
  }
  return x;
}

AUTOBOOT_INLINE void add_traces(const small::Matrix& basis, const small::Matrix& y, std::vector<Real>& sums) {
  const std::size_t size = basis.size();
  for (std::size_t i = 0; i < y.size(); ++i) {
    for (std::size_t s = i / size; s < y.size() / size; ++s) {
      const std::size_t points = basis.front().size();
      for (std::size_t k = 0; k < points; ++k) {
        Real image;
        for (std::size_t m = 0; m < size; ++m) image += y[i][s * size + m] * basis[m][k];
        sums[PositiveMatrix::index(i / size, s) * points + k] += basis[i % size][k] * image;
      }
    }
  }
}

// The other basis is G times the orthonormal one, and G is triangular since both go by degree.
AUTOBOOT_INLINE BlockMatrices in_bases(const PositiveMatrix& block, BlockMatrices matrices, const Parities& bases,
                                       int bits) {
  for (const int parity : {0, 1}) {
    if (bases[parity].empty()) continue;
    const small::Matrix g = small::times_transpose(bases[parity], bilinear_basis(block, parity, bits));
    matrices.x[parity] = sdpb_matrices::congruent(g, std::move(matrices.x[parity]));
    matrices.y[parity] =
        sdpb_matrices::congruent(small::transpose(sdpb_matrices::lower_inverse(g)), std::move(matrices.y[parity]));
  }
  return matrices;
}

}  // namespace autoboot::detail
