#pragma once

#include <map>
#include <string>
#include <vector>

#include <autoboot/program/detail/lowering/components.hpp>
#include <autoboot/program/detail/lowering/conditions.hpp>
#include <autoboot/program/pmp.hpp>

namespace autoboot::detail {

/// Where a continuum is sampled, in x = Delta - its least dimension, and what makes polynomials of its blocks.
///
/// At the unitarity bound only some rows may have a pole. Multiplying all by x would then leave no strictly positive
/// functional, so the singular entries C/x become C/(x + 2^-40). That takes away a positive matrix: a functional that
/// is positive afterwards was positive before.
class Grid {
 public:
  /// With the poles up to that level.
  Grid(const Problem& problem, const Condition& condition, const Components& components, int level, int bits);

  [[nodiscard]] const std::vector<double>& nodes() const { return nodes_; }
  /// The dimension at which a node is evaluated: on a pole, a little above.
  [[nodiscard]] Rational dimension(std::size_t node) const;
  /// Equal for grids with the same dimensions.
  [[nodiscard]] std::string key() const;
  /// For each node, what turns g/(4r)^Delta into the polynomial of this entry.
  [[nodiscard]] std::vector<Real> multipliers(int row, int column) const;
  /// (4r)^Delta over the multiplier, which turns the polynomial back. Infinite on a pole.
  [[nodiscard]] Real weight(const Real& x) const;
  /// The weight that the nodes follow. It is 1 at x = 0, has no pole close to that, and falls more slowly at high spin.
  [[nodiscard]] const Prefactor& prefactor() const { return prefactor_; }

 private:
  /// Moves the nearest nodes onto the only dimensions that a product with a free field can hold. The blocks are then
  /// exact there, as they must be for a solution that has no room.
  void pin_free_towers(const Problem& problem, const Condition& condition);

  int bits_;
  Rational start_;
  /// start_ less the unitarity bound.
  Rational clearance_;
  /// The order of the pole at the unitarity bound in each row, and the greatest.
  std::vector<int> orders_;
  int order_ = 0;
  /// The other poles, in x.
  std::vector<Real> poles_;
  Prefactor prefactor_;
  std::vector<double> nodes_;
  /// The exact dimensions of the nodes that were moved.
  std::map<double, Rational> pinned_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/grid.ipp>
#endif
