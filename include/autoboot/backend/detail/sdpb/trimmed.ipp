#pragma once

#include <algorithm>
#include <utility>

#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/detail/sdpb/trimmed.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE Trimmed::Trimmed(const Program& original) : original_(original) {
  const auto is_used = [&](std::size_t n) {
    for (const PositiveMatrix& block : original.blocks)
      for (const PolynomialVector& entry : block.entries)
        if (!std::ranges::all_of(component_values(entry, n), &Real::is_zero)) return true;
    return !original.objective[n].is_zero() || !original.normalization[n].is_zero();
  };
  for (std::size_t n = 0; n < original.objective.size(); ++n)
    if (is_used(n)) components_.push_back(static_cast<int>(n));
  bool untouched = components_.size() == original.objective.size();
  for (const PositiveMatrix& block : original.blocks)
    untouched = std::cmp_equal(rows_.emplace_back(live_rows(block)).size(), block.size) && untouched;
  if (untouched) return;

  Program& copy = copy_.emplace();
  for (const int n : components_) {
    copy.objective.push_back(original.objective[n]);
    copy.normalization.push_back(original.normalization[n]);
  }
  for (std::size_t j = 0; j < rows_.size(); ++j) {
    if (rows_[j].empty()) continue;
    PositiveMatrix& block = copy.blocks.emplace_back(original.blocks[j]);
    block.size = static_cast<int>(rows_[j].size());
    block.entries.assign(PositiveMatrix::index(0, rows_[j].size()), {});
    for (std::size_t s = 0; s < rows_[j].size(); ++s) {
      for (std::size_t r = 0; r <= s; ++r) {
        PolynomialVector& entry = block.entries[PositiveMatrix::index(r, s)];
        for (std::size_t i = 0; i < components_.size(); ++i) {
          const std::span<const Real> values = component_values(
              original.blocks[j].entries[PositiveMatrix::index(rows_[j][r], rows_[j][s])], components_[i]);
          if (!values.empty()) entry.components.push_back(static_cast<int>(i));
          entry.values.insert(entry.values.end(), values.begin(), values.end());
        }
      }
    }
  }
}

AUTOBOOT_INLINE void Trimmed::restore(Solution& solution) const {
  if (!copy_) return;
  if (!solution.functional.empty()) {
    const std::vector<Real> z = std::exchange(solution.functional, std::vector<Real>(original_.objective.size()));
    for (std::size_t i = 0; i < z.size(); ++i) solution.functional[components_[i]] = z[i];
  }
  if (solution.weights.empty()) return;
  const std::vector<std::vector<Real>> kept = std::exchange(solution.weights, {});
  std::size_t next = 0;
  for (std::size_t j = 0; j < rows_.size(); ++j) {
    const std::size_t points = original_.blocks[j].points.size();
    std::vector<Real>& weights = solution.weights.emplace_back(original_.blocks[j].entries.size() * points);
    for (std::size_t s = 0; s < rows_[j].size(); ++s)
      for (std::size_t r = 0; r <= s; ++r)
        for (std::size_t k = 0; k < points; ++k)
          weights[PositiveMatrix::index(rows_[j][r], rows_[j][s]) * points + k] =
              kept[next][PositiveMatrix::index(r, s) * points + k];
    if (!rows_[j].empty()) ++next;
  }
}

}  // namespace autoboot::detail
