#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <autoboot/program/pmp.hpp>

// A row of a symmetric matrix is live unless all its entries are zero. The other rows say nothing about positivity, and
// would make the matrix singular, so whatever factors a matrix or tests its sign leaves them out.
namespace autoboot::detail {

/// The live rows, ascending. is_live(PositiveMatrix::index(r, s)) says whether that entry is not zero.
template <class IsLive>
std::vector<std::size_t> live_rows(int size, const IsLive& is_live) {
  std::vector<std::size_t> rows;
  for (int r = 0; r < size; ++r) {
    bool live = false;
    for (int s = 0; s < size && !live; ++s) live = is_live(PositiveMatrix::index(r, s));
    if (live) rows.push_back(r);
  }
  return rows;
}

/// Whether the polynomial of entry.components[i] is zero.
inline bool vanishes(const PolynomialVector& entry, std::size_t i) {
  const std::size_t points = entry.values.size() / entry.components.size();
  return std::ranges::all_of(std::span(entry.values).subspan(i * points, points), &Real::is_zero);
}

/// Whether the entry is not zero in some component n with counts(n).
template <class Counts>
bool has_component(const PolynomialVector& entry, const Counts& counts) {
  for (std::size_t i = 0; i < entry.components.size(); ++i)
    if (counts(entry.components[i]) && !vanishes(entry, i)) return true;
  return false;
}

/// The rows that are live in some component n with counts(n).
template <class Counts>
std::vector<std::size_t> live_rows(const PositiveMatrix& block, const Counts& counts) {
  return live_rows(block.size, [&](std::size_t entry) { return has_component(block.entries[entry], counts); });
}

inline std::vector<std::size_t> live_rows(const PositiveMatrix& block) {
  return live_rows(block, [](int) { return true; });
}

}  // namespace autoboot::detail
