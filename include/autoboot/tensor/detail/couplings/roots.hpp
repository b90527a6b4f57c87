#pragma once

#include <vector>

#include <autoboot/group/model.hpp>
#include <autoboot/numeric/config.hpp>

namespace autoboot::detail {

/// The positive roots of an algebra, simple roots first.
class RootSystem {
 public:
  /// Its Chevalley generator is (ad E_simple)^steps E_parent / divisor, or E_simple if there is no parent.
  struct Root {
    Weight weight;
    int length_squared;
    int simple;
    int parent;
    int steps;
    int divisor;
  };

  explicit RootSystem(const Algebra& algebra);

  [[nodiscard]] const std::vector<Root>& roots() const { return roots_; }
  /// (mu, mu + 2 rho), in the units of length_squared.
  [[nodiscard]] Cyclotomic casimir(const Weight& mu) const;
  /// Reflects a weight into the dominant chamber, and lists the steps as (i, k): add the simple root i, k times.
  std::vector<std::pair<int, int>> make_dominant(Weight& weight) const;

 private:
  int rank_;
  std::vector<Root> roots_;
  /// Between fundamental weights.
  SparseMatrix<Cyclotomic> metric_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/tensor/detail/couplings/roots.ipp>
#endif
