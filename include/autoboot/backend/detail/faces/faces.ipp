#pragma once

#include <algorithm>

#include <autoboot/backend/detail/faces/faces.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail {
namespace faces {

/// Linear conditions on the components outside a face, in echelon form.
class Conditions {
 public:
  explicit Conditions(const Face& face) : face_(face), by_first_(face.size()), free_(std::ranges::count(face, false)) {}

  /// True also if they are too ill-conditioned to tell, as those of conformal blocks soon are.
  [[nodiscard]] bool fix_all() const { return free_ == 0 || is_in_doubt_; }

  /// That the entry is zero at each of its points.
  void add(const PolynomialVector& entry, std::size_t points) {
    for (std::size_t k = 0; k < points && !fix_all(); ++k) {
      std::vector<Real> row(face_.size());
      for (std::size_t i = 0; i < entry.components.size(); ++i)
        if (!face_[entry.components[i]]) row[entry.components[i]] = entry.values[i * points + k];
      add(std::move(row));
    }
  }

 private:
  void add(std::vector<Real> row) {
    // The greatest exponent among the terms of each number. One that keeps only its last quarter of bits is rounding.
    std::vector<long> sizes;
    sizes.reserve(row.size());
    for (const Real& value : row) sizes.push_back(value.exponent());
    for (std::size_t n = 0; n < row.size(); ++n) {
      if (row[n].is_zero() || row[n].exponent() < sizes[n] - 3 * row[n].bits() / 4) continue;
      if (by_first_[n].empty()) {
        is_in_doubt_ = row[n].exponent() < sizes[n] - row[n].bits() / 4;
        for (std::size_t m = n + 1; m < row.size(); ++m)
          if (row[m].exponent() < sizes[m] - 3 * row[m].bits() / 4) row[m] = Real();
        by_first_[n] = std::move(row);
        --free_;
        return;
      }
      const Real factor = row[n] / by_first_[n][n];
      for (std::size_t m = n + 1; m < row.size(); ++m) {
        if (by_first_[n][m].is_zero()) continue;
        const Real term = factor * by_first_[n][m];
        sizes[m] = std::max(sizes[m], term.exponent());
        row[m] -= term;
      }
    }
  }

  const Face& face_;
  std::vector<std::vector<Real>> by_first_;
  std::ptrdiff_t free_;
  bool is_in_doubt_ = false;
};

}  // namespace faces

AUTOBOOT_INLINE bool is_fixed_by_dead_rows(const Program& program, const Face& face) {
  faces::Conditions conditions(face);
  for (const PositiveMatrix& block : program.blocks) {
    const std::vector<std::size_t> live = live_rows(block, [&](int n) { return face[n]; });
    for (int s = 0; s < block.size; ++s)
      for (int r = 0; r <= s; ++r)
        if (!std::ranges::binary_search(live, std::size_t(r)) || !std::ranges::binary_search(live, std::size_t(s)))
          conditions.add(block.entries[PositiveMatrix::index(r, s)], block.points.size());
  }
  return conditions.fix_all();
}

AUTOBOOT_INLINE Face without_dead_rows(const Program& program, Face face, const std::vector<bool>& dying) {
  const auto lasts = [&](int n) { return face[n] && !dying[n]; };
  for (Face before; before != face;) {
    before = face;
    for (const PositiveMatrix& block : program.blocks) {
      for (int r = 0; r < block.size; ++r) {
        if (has_component(block.entries[PositiveMatrix::index(r, r)], lasts)) continue;
        for (int s = 0; s < block.size; ++s) {
          const PolynomialVector& entry = block.entries[PositiveMatrix::index(r, s)];
          for (std::size_t i = 0; i < entry.components.size(); ++i)
            if (!vanishes(entry, i)) face[entry.components[i]] = false;
        }
      }
    }
  }
  return face;
}

AUTOBOOT_INLINE bool is_normalizable(const Program& program, const Face& face) {
  for (std::size_t n = 0; n < face.size(); ++n)
    if (face[n] && !program.normalization[n].is_zero()) return true;
  return false;
}

AUTOBOOT_INLINE std::vector<Face> faces_near(const Program& program, const std::vector<Real>& z) {
  // In bits. Components that stay have sizes that follow one another more closely.
  constexpr long least_gap = 20;
  std::vector<long> exponents;
  for (const Real& value : z)
    if (!value.is_zero()) exponents.push_back(value.exponent());
  std::ranges::sort(exponents);
  std::vector<Face> faces;
  for (std::size_t i = 1; i < exponents.size(); ++i) {
    if (exponents[i] - exponents[i - 1] < least_gap) continue;
    Face large(z.size());
    for (std::size_t n = 0; n < z.size(); ++n) large[n] = z[n].exponent() >= exponents[i];
    faces.push_back(without_dead_rows(program, std::move(large), std::vector<bool>(z.size())));
  }
  return faces;
}

AUTOBOOT_INLINE std::vector<Real> restricted(const Program& program, std::vector<Real> z, const Face& face) {
  // Components that tend to zero carry next to none of the normalization.
  constexpr double least_norm = 0.5;
  Real norm;
  for (std::size_t n = 0; n < z.size(); ++n) {
    if (!face[n]) z[n] = Real(0, z[n].bits());
    norm += program.normalization[n] * z[n];
  }
  if (norm < least_norm) return {};
  for (Real& value : z) value /= norm;
  return z;
}

}  // namespace autoboot::detail
