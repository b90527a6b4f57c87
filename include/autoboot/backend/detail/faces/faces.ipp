#pragma once

#include <algorithm>

#include <autoboot/backend/detail/faces/faces.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail {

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
