#pragma once

#include <set>
#include <utility>
#include <vector>

#include <autoboot/program/detail/lowering/condition.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot::detail {

/// The combinations of hand-written equations on which a program's components act.
///
/// Some sectors may solve the equations among themselves, as the two tensors of O(N) do at N = 1. Every positive
/// functional may then vanish on them, so that none is strictly positive. The combinations without those sectors have
/// one that is. To find them, the equations are brought to echelon form, with the largest irreps eliminated first.
/// Generated ones stay as they are.
class EquationBasis {
 public:
  EquationBasis(const Problem& problem, int bits);

  /// Whether each combination is just its equation. That is so unless several sectors cancel at once.
  [[nodiscard]] bool is_plain() const { return steps_.empty(); }
  /// Whether a combination has none of the sectors that cancelled together.
  [[nodiscard]] bool is_decoupled(int combination) const;
  /// The conditions with their terms in the combinations.
  [[nodiscard]] std::vector<Condition> operator()(std::vector<Condition> conditions) const;

  /// Weights of the combinations, with one row for each, as weights of the equations.
  void to_equations(std::vector<std::vector<Real>>& weights) const;
  /// The inverse. What only rounding leaves of a weight becomes zero.
  void to_combinations(std::vector<std::vector<Real>>& weights) const;

 private:
  using Sums = std::set<std::pair<Irrep, int>>;

  /// Adds `factor` times the combination `source` to the combination `target`.
  struct Step {
    int target = 0;
    int source = 0;
    Real factor{};
  };

  std::vector<Step> steps_;
  /// For each combination, the irreps and the parities of the spins of its sums.
  std::vector<Sums> sums_;
  Sums decoupled_;
  /// By equation, its factor in each combination.
  std::vector<std::vector<Real>> shares_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/equation_basis.ipp>
#endif
