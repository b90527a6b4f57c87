#pragma once

#include <algorithm>

#include <autoboot/backend/detail/embedded/block.hpp>

namespace autoboot::detail::embedded {

using kernels::along;
using kernels::panel_width;
using kernels::rows_of;
using kernels::Term;

AUTOBOOT_INLINE Matrix from_doubles(const Dense& a, int limbs) {
  Matrix result(a.size, a.size, limbs);
  for (int i = 0; i < a.size; ++i)
    for (int j = 0; j < a.size; ++j)
      if (a(i, j) != 0) set(result, i, j, a(i, j));
  return result;
}

AUTOBOOT_INLINE Dense to_doubles(View a) {
  Dense result(a.rows);
  for (int i = 0; i < a.rows; ++i)
    for (int j = i; j < a.rows; ++j) result(i, j) = result(j, i) = double_at(a, i, j);
  return result;
}

AUTOBOOT_INLINE Block::Block(const PositiveMatrix& source, const std::vector<int>& columns,
                             const Arithmetic& arithmetic)
    : arithmetic_{arithmetic.kernel, arithmetic.limbs, 1},
      source_size_(source.size),
      points_(static_cast<int>(source.points.size())),
      rows_(rows_in_use(source, columns)) {
  load_coefficients(source, columns);
  // The recurrence of the basis loses a few bits. MPFR's last word is paid for anyway, so it is filled.
  constexpr int guard_bits = 16;
  const int basis_bits = (arithmetic.limbs * kernels::limb_bits + guard_bits) | 63;
  for (int parity = 0; parity < std::min(2, points_) && size() > 0; ++parity) {
    const std::vector<std::vector<Real>> basis = bilinear_basis(source, parity, basis_bits);
    const int degrees = static_cast<int>(basis.size());
    const View all = bases_.emplace_back(size() * degrees, size() * points_, arithmetic.limbs);
    for (int a = 0; a < degrees; ++a)
      for (int k = 0; k < points_; ++k) set(all, a, k, basis[a][k]);
    for (int r = 1; r < size(); ++r)
      copy(all.part(r * degrees, r * points_, degrees, points_), all.part(0, 0, degrees, points_));
    basis_exponents_.push_back(arithmetic_.row_exponents(arithmetic_.transposed(all)));
  }
}

AUTOBOOT_INLINE void Block::load_coefficients(const PositiveMatrix& source, const std::vector<int>& columns) {
  std::vector<int> places(kernels::panels_for(static_cast<int>(columns.size())), -1);
  for (const PolynomialVector& entry : source.entries)
    for (const int n : entry.components)
      if (columns[n] >= 0) places[columns[n] / panel_width] = 0;
  for (int panel = 0; panel < std::ssize(places); ++panel) {
    if (places[panel] < 0) continue;
    places[panel] = static_cast<int>(panels_.size()) * panel_width;
    panels_.push_back(panel);
  }

  const Matrix scalings = arithmetic_.zeros(1, points_);
  for (int k = 0; k < points_; ++k) set(scalings, 0, k, source.scalings[k]);
  m_transposed_ = arithmetic_.zeros(static_cast<int>(panels_.size()) * panel_width, offset(0, size()));
  for (int s = 0; s < size(); ++s) {
    for (int r = 0; r <= s; ++r) {
      const PolynomialVector& entry = source.entries[PositiveMatrix::index(rows_[r], rows_[s])];
      for (std::size_t i = 0; i < entry.components.size(); ++i) {
        const int column = columns[entry.components[i]];
        if (column < 0) continue;
        const View row =
            m_transposed_.part(places[column / panel_width] + column % panel_width, offset(r, s), 1, points_);
        for (int k = 0; k < points_; ++k) set(row, 0, k, entry.values[i * points_ + k]);
        arithmetic_.combine(row, {{rows_of(row), rows_of(scalings)}});
      }
    }
  }
  m_ = arithmetic_.transposed(m_transposed_);
}

// S_(rs,k),(tu,l) = sum_parity (P_rk,tl P_sk,ul + P_rk,ul P_sk,tl) / 2, where P_rk,tl = v~_rk . v~_tl.
AUTOBOOT_INLINE Matrix Block::schur_complement() const {
  std::vector<Matrix> pairings;
  for (const Matrix& vectors : scaled_) {
    pairings.push_back(arithmetic_.product(vectors, vectors, true));
    if (size() > 1) arithmetic_.mirror(pairings.back());
  }
  Matrix schur = arithmetic_.zeros(offset(0, size()), offset(0, size()));
  std::vector<Term> terms;
  const auto fill = [&](int r, int s, int t, int u) {
    const bool twice = r != s && t != u;
    for (int k = 0; k < points_; ++k) {
      const int first = offset(r, s) == offset(t, u) ? k / panel_width * panel_width : 0;
      terms.clear();
      for (const Matrix& p : pairings) {
        const auto at = [&](int a, int b) { return rows_of(p.part(a * points_ + k, b * points_ + first, 1, 1)); };
        terms.push_back({at(r, t), at(s, u), 1, twice ? -1 : 0});
        if (twice) terms.push_back({at(r, u), at(s, t), 1, -1});
      }
      arithmetic_.combine(schur.part(offset(r, s) + k, offset(t, u) + first, 1, points_ - first), terms);
    }
  };
  for (int s = 0; s < size(); ++s)
    for (int r = 0; r <= s; ++r)
      for (int u = s; u < size(); ++u)
        for (int t = u == s ? r : 0; t <= u; ++t) fill(r, s, t, u);
  return schur;
}

AUTOBOOT_INLINE int Block::cancelled_bits(View t, std::size_t cone) const {
  const std::vector<kernels::Word> sizes = arithmetic_.row_exponents(t);
  const std::vector<kernels::Word> after = arithmetic_.row_exponents(scaled_transposed_[cone]);
  const kernels::Word growth = *std::max_element(sizes.begin(), sizes.end()) - kernels::bias;
  kernels::Word most = 0;
  for (std::size_t k = 0; k < after.size(); ++k) {
    const kernels::Word before = basis_exponents_[cone][k];
    if (before != 0) most = std::max(most, before + growth - after[k]);
  }
  // More than any precision has, and little enough to add to.
  constexpr kernels::Word all_bits = 1 << 20;
  return static_cast<int>(std::min(most, all_bits));
}

AUTOBOOT_INLINE int Block::factor(const Frame* frames) {
  int cancelled = 0;
  scaled_.clear();
  scaled_transposed_.clear();
  for (std::size_t cone = 0; cone < cones(); ++cone) {
    scaled_.push_back(arithmetic_.product(arithmetic_.transposed(frames[cone].t_transposed), bases_[cone]));
    scaled_transposed_.push_back(arithmetic_.transposed(scaled_.back()));
    cancelled = std::max(cancelled, cancelled_bits(frames[cone].t_transposed, cone));
  }
  factor_ = {};
  factor_ = arithmetic_.inverse_factor(schur_complement());
  // An error in the vectors is amplified by the root of the condition number of S, and one in S by all of it.
  return factor_.failed_row < 0 ? std::max(factor_.lost_bits, factor_.lost_bits / 2 + cancelled) : -1;
}

AUTOBOOT_INLINE Matrix Block::minus_image(View v, View z) const {
  std::vector<Term> terms{{rows_of(v)}};
  for (std::size_t p = 0; p < panels_.size(); ++p)
    terms.push_back({rows_of(m_transposed_.row(static_cast<int>(p) * panel_width)),
                     along(z.part(0, panels_[p] * panel_width, 1, 1)), panel_width, 0, true});
  Matrix result = arithmetic_.zeros(1, v.columns);
  arithmetic_.combine(result, terms);
  return result;
}

AUTOBOOT_INLINE Matrix Block::trace(const Dense* c) const {
  std::vector<Matrix> images;
  for (std::size_t cone = 0; cone < cones(); ++cone)
    images.push_back(arithmetic_.product(from_doubles(c[cone], 1), scaled_[cone]));
  return trace(images);
}

AUTOBOOT_INLINE Matrix Block::minus_schur(View v, View x) const {
  std::vector<Matrix> images;
  for (std::size_t cone = 0; cone < cones(); ++cone) {
    const Matrix matrix = adjoint(x, cone);
    arithmetic_.mirror(matrix);
    images.push_back(arithmetic_.product(matrix, scaled_[cone]));
  }
  Matrix result = trace(images);
  arithmetic_.combine(result, {{rows_of(v)}, {rows_of(result), {}, 1, 0, true}});
  return result;
}

// Rounding to one limb may leave C slightly asymmetric, so both orders of r and s are taken.
AUTOBOOT_INLINE Matrix Block::trace(const std::vector<Matrix>& images) const {
  Matrix result = arithmetic_.zeros(1, offset(0, size()));
  std::vector<Term> terms;
  for (int s = 0; s < size(); ++s) {
    for (int r = 0; r <= s; ++r) {
      terms.clear();
      for (std::size_t cone = 0; cone < cones(); ++cone) {
        const auto pair = [&](int a, int b) {
          terms.push_back({rows_of(scaled_[cone].part(0, a * points_, 1, 1)),
                           rows_of(images[cone].part(0, b * points_, 1, 1)), cone_size(cone), r == s ? 0 : -1});
        };
        pair(r, s);
        if (r != s) pair(s, r);
      }
      arithmetic_.combine(result.part(0, offset(r, s), 1, points_), terms);
    }
  }
  return result;
}

// A^*(x) = sum_(r,k) v_rk f_rk^T, with f_rk = x_(rr,k) v_rk + sum_(s != r) x_(rs,k) v_sk / 2.
AUTOBOOT_INLINE Matrix Block::adjoint(View x, std::size_t cone) const {
  const View vectors = scaled_transposed_[cone];
  const Matrix f = Matrix::unwritten(vectors.rows, vectors.columns, arithmetic_.limbs);
  std::vector<Term> terms(size());
  for (int r = 0; r < size(); ++r) {
    for (int k = 0; k < points_; ++k) {
      for (int s = 0; s < size(); ++s)
        terms[s] = {rows_of(vectors.row(s * points_ + k)), along(x.part(0, offset(r, s) + k, 1, 1)), 1,
                    r == s ? 0 : -1};
      arithmetic_.combine(f.part(r * points_ + k, 0, 1, static_cast<int>(f.plane)), terms);
    }
  }
  return arithmetic_.product(vectors, f, true);
}

AUTOBOOT_INLINE std::vector<Real> Block::weights(View x) const {
  std::vector<Real> result(PositiveMatrix::index(0, source_size_) * points_);
  for (int s = 0; s < size(); ++s)
    for (int r = 0; r <= s; ++r)
      for (int k = 0; k < points_; ++k)
        result[PositiveMatrix::index(rows_[r], rows_[s]) * points_ + k] = real_at(x, 0, offset(r, s) + k);
  return result;
}

AUTOBOOT_INLINE small::Matrix Block::with_all_rows(View matrix) const {
  const std::size_t degrees = matrix.rows / size();
  const auto place = [&](int i) { return rows_[i / degrees] * degrees + i % degrees; };
  small::Matrix result = small::zero(source_size_ * degrees, source_size_ * degrees);
  for (int i = 0; i < matrix.rows; ++i)
    for (int j = i; j < matrix.rows; ++j)
      result[place(i)][place(j)] = result[place(j)][place(i)] = real_at(matrix, i, j);
  return result;
}

}  // namespace autoboot::detail::embedded
