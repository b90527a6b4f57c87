#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/backend/detail/embedded/relaxation.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail::embedded {
namespace relaxation {

/// A shift must survive its sum with the program's numbers, which may be some decades above 1.
inline int bits_for(double shift) {
  constexpr int least_bits = 256;
  constexpr int margin = 128;
  return std::max(least_bits, margin - std::ilogb(shift));
}

/// The polynomial whose Y is 1, at the block's points.
inline std::vector<Real> unit_polynomial(const PositiveMatrix& block, int bits) {
  std::vector<Real> values(block.points.size());
  for (const int parity : {0, 1})
    for (const std::vector<Real>& row : bilinear_basis(block, parity, bits))
      for (std::size_t k = 0; k < values.size(); ++k) values[k] += row[k] * row[k] / block.scalings[k];
  return values;
}

inline void add(PolynomialVector& entry, int component, const Real& factor, const std::vector<Real>& values) {
  const auto place = std::lower_bound(entry.components.begin(), entry.components.end(), component);
  const std::ptrdiff_t first = (place - entry.components.begin()) * std::ssize(values);
  if (place == entry.components.end() || *place != component) {
    entry.components.insert(place, component);
    entry.values.insert(entry.values.begin() + first, values.size(), Real());
  }
  for (std::size_t k = 0; k < values.size(); ++k) entry.values[first + k] += factor * values[k];
}

/// What raising X by 1 adds to each primal equality. The basis is orthonormal, so each diagonal weight grows by 1.
inline std::vector<Real> traces(const Program& program, const Face& face) {
  std::vector<Real> sums(program.objective.size());
  for (const PositiveMatrix& block : program.blocks) {
    const std::size_t points = block.points.size();
    for (const std::size_t r : live_rows(block, [&](int n) { return face[n]; })) {
      const PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
      for (std::size_t i = 0; i < entry.values.size(); ++i)
        sums[entry.components[i / points]] += block.scalings[i % points] * entry.values[i];
    }
  }
  return sums;
}

inline void raise_y(PositiveMatrix& block, const Face& face, const std::vector<Real>& normalization, double shift) {
  const int bits = std::max(bits_for(shift), block.scalings.front().bits());
  const std::vector<Real> unit = unit_polynomial(block, bits);
  for (const std::size_t r : live_rows(block, [&](int n) { return face[n]; }))
    for (int n = 0; n < std::ssize(normalization); ++n)
      if (!normalization[n].is_zero())
        add(block.entries[PositiveMatrix::index(r, r)], n, Real(shift, bits) * normalization[n], unit);
}

}  // namespace relaxation

AUTOBOOT_INLINE double primal_residual_per_shift(const Program& program) {
  double greatest = 1;
  for (const Real& trace : relaxation::traces(program, all_components(program)))
    greatest = std::max(greatest, abs(trace).to_double());
  return greatest;
}

AUTOBOOT_INLINE Program relaxed(Program program, const Face& face, const Relaxation& relaxation) {
  const std::vector<Real> traces = relaxation::traces(program, face);
  for (PositiveMatrix& block : program.blocks)
    if (relaxation.dual > 0) relaxation::raise_y(block, face, program.normalization, relaxation.dual);
  std::vector<Real>& shifted = relaxation.of_infeasibility ? program.normalization : program.objective;
  for (std::size_t n = 0; n < shifted.size() && relaxation.primal > 0; ++n)
    shifted[n] -= Real(relaxation.primal, relaxation::bits_for(relaxation.primal)) * traces[n];
  return program;
}

}  // namespace autoboot::detail::embedded
