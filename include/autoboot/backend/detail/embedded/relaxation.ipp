#pragma once

#include <algorithm>

#include <autoboot/backend/detail/embedded/relaxation.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail::embedded {
namespace relaxation {

/// The shifts are 30 decades or so below the numbers that they are added to, and must survive the sum.
inline constexpr int least_bits = 256;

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

}  // namespace relaxation

AUTOBOOT_INLINE Program relaxed(Program program, double primal, double dual) {
  const int components = static_cast<int>(program.objective.size());
  std::vector<Real> traces(components);
  for (PositiveMatrix& block : program.blocks) {
    const std::size_t points = block.points.size();
    const int bits = std::max(relaxation::least_bits, block.scalings.front().bits());
    const std::vector<Real> unit = relaxation::unit_polynomial(block, bits);
    for (const std::size_t r : live_rows(block)) {
      PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
      for (std::size_t i = 0; i < entry.values.size(); ++i)
        traces[entry.components[i / points]] += block.scalings[i % points] * entry.values[i];
      for (int n = 0; n < components; ++n)
        if (!program.normalization[n].is_zero())
          relaxation::add(entry, n, Real(dual, bits) * program.normalization[n], unit);
    }
  }
  Real greatest(1, 64);
  for (const Real& trace : traces) greatest = std::max(greatest, abs(trace));
  const Real factor = Real(has_objective(program) ? primal : 0, relaxation::least_bits) / greatest;
  for (int n = 0; n < components; ++n) program.objective[n] -= factor * traces[n];
  return program;
}

}  // namespace autoboot::detail::embedded
