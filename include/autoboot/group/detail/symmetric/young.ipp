#pragma once

#include <algorithm>

#include <autoboot/group/detail/symmetric/tableau.hpp>
#include <autoboot/group/detail/symmetric/young.hpp>

namespace autoboot::detail::young {

inline bool for_each_partition(int n, int widest, Partition& rows, const std::function<bool()>& visit) {
  if (n == 0) return visit();
  for (int row = std::min(n, widest); row > 0; --row) {
    rows.push_back(row);
    const bool more = for_each_partition(n - row, row, rows, visit);
    rows.pop_back();
    if (!more) return false;
  }
  return true;
}

AUTOBOOT_INLINE Pair to_pair(const IrrepLabel& label) {
  const auto zero = std::find(label.begin(), label.end(), 0);
  return {Partition(label.begin(), zero), Partition(zero + 1, label.end())};
}

AUTOBOOT_INLINE IrrepLabel to_label(const Pair& pair) {
  IrrepLabel label = pair[0];
  label.push_back(0);
  label.insert(label.end(), pair[1].begin(), pair[1].end());
  return label;
}

AUTOBOOT_INLINE Partition transposed(const Partition& rows) {
  Partition columns(rows.empty() ? 0 : rows[0]);
  for (const int row : rows) {
    for (int j = 0; j < row; ++j) ++columns[j];
  }
  return columns;
}

AUTOBOOT_INLINE void for_each_pair(int n, bool both, const std::function<bool(const Pair&)>& visit) {
  for (int first = n; first >= 0; --first) {
    for (int odd = 0; odd <= (both ? n - first : 0); ++odd) {
      Pair pair = {Partition(first > 0 ? 1 : 0, first), {}};
      const auto second = [&] { return for_each_partition(odd, odd, pair[1], [&] { return visit(pair); }); };
      if (!for_each_partition(n - first - odd, first, pair[0], second)) return;
    }
  }
}

AUTOBOOT_INLINE ClassCharacters::ClassCharacters(const Pair& cycles) {
  for (const int side : {0, 1}) {
    for (const int length : cycles[side]) {
      if (length > 1 || side == 1) cycles_.emplace_back(length, 1 - 2 * side);
    }
  }
}

AUTOBOOT_INLINE std::int64_t ClassCharacters::operator()(const Pair& irrep, std::size_t used) {
  if (used == cycles_.size()) return tableau_count(to_label(irrep));
  if (const auto found = kept_.find(irrep); found != kept_.end()) return found->second;
  const auto [length, flip] = cycles_[used];
  std::int64_t sum = 0;
  for (const int side : {0, 1}) {
    for (std::size_t top = 0; top < irrep[side].size(); ++top) {
      // Take a rim hook off one row, and let that row sink to where the rows are in order again.
      Pair rest = irrep;
      Partition& rows = rest[side];
      int sign = side == 1 ? flip : 1;
      std::size_t i = top;
      for (rows[i] -= length; i + 1 < rows.size() && rows[i] + 1 < rows[i + 1]; ++i) {
        rows[i + 1] = std::exchange(rows[i], rows[i + 1] - 1) + 1;
        sign = -sign;
      }
      if (rows[i] < (i + 1 < rows.size() ? rows[i + 1] : 0)) continue;
      std::erase(rows, 0);
      sum += sign * (*this)(rest, used + 1);
    }
  }
  return kept_[irrep] = sum;
}

AUTOBOOT_INLINE Representation<Cyclotomic> seminormal_form(const Pair& irrep, bool signs) {
  // A tableau lists the row of each number; the second diagram's rows follow the first's.
  const int even_rows = static_cast<int>(irrep[0].size());
  std::vector<std::vector<int>> tableaux(1);
  int rows = 0;
  for (const Partition& diagram : irrep) {
    for (const int length : diagram) tableaux[0].insert(tableaux[0].end(), length, rows++);
  }
  const std::size_t n = tableaux[0].size();
  const std::size_t first = signs ? 1 : 0;
  std::map<std::vector<int>, std::int64_t> numbers = {{tableaux[0], 0}};
  Representation<Cyclotomic> result{.norms = {1}, .elements = std::vector<SparseMatrix<Cyclotomic>>(first + n - 1)};
  for (std::int64_t t = 0; t < std::ssize(tableaux); ++t) {
    std::vector<int> tableau = tableaux[t];
    std::vector<int> filled(rows);
    std::vector<int> contents(n);
    for (std::size_t i = 0; i < n; ++i) contents[i] = filled[tableau[i]]++ - tableau[i];
    if (signs) result.elements[0].emplace_back().emplace_back(t, tableau.back() < even_rows ? 1 : -1);
    for (std::size_t i = 0; i + 1 < n; ++i) {
      SparseVector<Cyclotomic>& column = result.elements[first + i].emplace_back();
      const bool one_diagram = (tableau[i] < even_rows) == (tableau[i + 1] < even_rows);
      const Cyclotomic diagonal = one_diagram ? Cyclotomic(contents[i + 1] - contents[i]).inverse() : 0;
      const Cyclotomic rest = 1 - diagonal * diagonal;
      if (one_diagram) column.emplace_back(t, diagonal);
      if (rest.is_zero()) continue;
      std::swap(tableau[i], tableau[i + 1]);
      const auto [other, fresh] = numbers.try_emplace(tableau, std::ssize(tableaux));
      if (fresh) {
        tableaux.push_back(tableau);
        result.norms.push_back(result.norms[t] * rest);
      }
      std::swap(tableau[i], tableau[i + 1]);
      column.emplace(other->second > t ? column.end() : column.begin(), other->second, other->second > t ? 1 : rest);
    }
  }
  result.weights.resize(tableaux.size());
  return result;
}

}  // namespace autoboot::detail::young
