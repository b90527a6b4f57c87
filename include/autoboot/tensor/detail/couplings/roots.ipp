#pragma once

#include <set>

#include <autoboot/numeric/error.hpp>
#include <autoboot/tensor/detail/couplings/roots.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE RootSystem::RootSystem(const Algebra& algebra) : rank_(algebra.rank()) {
  const std::vector<std::vector<int>>& cartan = algebra.cartan;
  // length_i cartan_ij is symmetric. Starting each part of the diagram at 6 keeps the lengths whole.
  std::vector<int> lengths(rank_);
  for (int start = 0; start < rank_; ++start) {
    if (lengths[start] != 0) continue;
    lengths[start] = 6;
    for (std::vector<int> open = {start}; !open.empty();) {
      const int i = open.back();
      open.pop_back();
      for (int j = 0; j < rank_; ++j) {
        if (lengths[j] != 0 || cartan[j][i] == 0) continue;
        lengths[j] = std::max(1, lengths[i] * cartan[i][j] / cartan[j][i]);
        open.push_back(j);
      }
    }
  }

  Echelon<Cyclotomic> inverse(1);
  for (int i = 0; i < rank_; ++i) {
    Weight weight(rank_ + algebra.moduli.size());
    SparseVector<Cyclotomic> row = {{rank_ + i, 1}};
    for (int j = 0; j < rank_; ++j) {
      weight[j] = cartan[j][i];
      row.emplace_back(j, cartan[i][j]);
    }
    roots_.push_back({weight, lengths[i], i, -1, 0, 1});
    inverse.insert(collected(std::move(row)));
  }
  for (const auto& [i, row] : inverse.reduced()) {
    SparseVector<Cyclotomic>& products = metric_.emplace_back();
    for (std::size_t k = 1; k < row.size() && i < rank_; ++k)
      products.emplace_back(row[k].first - rank_, row[k].second * lengths[i] / 2);
  }

  // Each positive root that is not simple is the mirror image of a lower one.
  std::set<Weight> seen;
  for (const Root& root : roots_) seen.insert(root.weight);
  for (int parent = 0; parent < std::ssize(roots_); ++parent) {
    if (parent > rank_ * rank_ + 60 * rank_) fail("the Cartan matrix is not that of a compact Lie algebra");
    for (int i = 0; i < rank_; ++i) {
      const int steps = -roots_[parent].weight[i];
      if (steps <= 0) continue;
      const Weight weight = algebra.sum(roots_[parent].weight, roots_[i].weight, steps);
      if (!seen.insert(weight).second) continue;
      // Only in G2 can a string of roots go on below the parent.
      const bool inside = seen.contains(algebra.sum(roots_[parent].weight, roots_[i].weight, -1));
      roots_.push_back({weight, roots_[parent].length_squared, i, parent, steps, inside ? 2 : steps == 3 ? 6 : steps});
    }
  }
}

AUTOBOOT_INLINE Cyclotomic RootSystem::casimir(const Weight& mu) const {
  Cyclotomic sum;
  for (int i = 0; i < rank_; ++i) {
    if (mu[i] == 0) continue;
    for (const auto& [j, product] : metric_[i]) sum += product * (std::int64_t{mu[i]} * (mu[j] + 2));
  }
  return sum;
}

AUTOBOOT_INLINE std::vector<std::pair<int, int>> RootSystem::make_dominant(Weight& weight) const {
  std::vector<std::pair<int, int>> steps;
  for (int i = 0; i < rank_; ++i) {
    const int count = -weight[i];
    if (count <= 0) continue;
    for (int j = 0; j < rank_; ++j) weight[j] += count * roots_[i].weight[j];
    steps.emplace_back(i, count);
    i = -1;
  }
  return steps;
}

}  // namespace autoboot::detail
