#pragma once

#include <algorithm>
#include <numeric>

#include <autoboot/backend/detail/embedded/block.hpp>
#include <autoboot/backend/detail/embedded/faces.hpp>

namespace autoboot::detail::embedded {
namespace faces {

/// Calls body(n) for the components that are not zero in an entry.
template <class Body>
void for_each_component(const PolynomialVector& entry, std::size_t points, const Body& body) {
  for (std::size_t i = 0; i < entry.components.size(); ++i) {
    const Real* values = &entry.values[i * points];
    if (!std::all_of(values, values + points, [](const Real& value) { return value.is_zero(); }))
      body(entry.components[i]);
  }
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

}  // namespace faces

AUTOBOOT_INLINE std::vector<bool> without_dead_rows(const Program& program, std::vector<bool> kept,
                                                    const std::vector<bool>& dying) {
  for (std::vector<bool> before; before != kept;) {
    before = kept;
    for (const PositiveMatrix& block : program.blocks) {
      for (int r = 0; r < block.size; ++r) {
        bool lives = false;
        faces::for_each_component(block.entries[PositiveMatrix::index(r, r)], block.points.size(),
                                  [&](int n) { lives = lives || (kept[n] && !dying[n]); });
        for (int s = 0; s < block.size && !lives; ++s)
          faces::for_each_component(block.entries[PositiveMatrix::index(r, s)], block.points.size(),
                                    [&](int n) { kept[n] = false; });
      }
    }
  }
  return kept;
}

AUTOBOOT_INLINE Program relaxed(Program program, double primal, double dual) {
  std::vector<int> columns(program.objective.size());
  std::iota(columns.begin(), columns.end(), 0);
  std::vector<Real> traces(columns.size());
  for (PositiveMatrix& block : program.blocks) {
    const std::size_t points = block.points.size();
    const int bits = std::max(256, block.scalings.front().bits());
    const std::vector<Real> unit = faces::unit_polynomial(block, bits);
    for (const int r : Block::live_rows(block, columns)) {
      PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
      for (std::size_t i = 0; i < entry.values.size(); ++i)
        traces[entry.components[i / points]] += block.scalings[i % points] * entry.values[i];
      for (const int n : columns)
        if (!program.normalization[n].is_zero())
          faces::add(entry, n, Real(dual, bits) * program.normalization[n], unit);
    }
  }
  Real greatest(1, 64);
  for (const Real& trace : traces) greatest = std::max(greatest, abs(trace));
  const Real factor = Real(has_objective(program) ? primal : 0, 256) / greatest;
  for (const int n : columns) program.objective[n] -= factor * traces[n];
  return program;
}

}  // namespace autoboot::detail::embedded
