#pragma once

#include <vector>

#include <autoboot/program/detail/lowering/components.hpp>
#include <autoboot/program/detail/lowering/condition.hpp>
#include <autoboot/program/detail/problem/rational_function.hpp>

namespace autoboot::detail {

/// The common denominator of the terms of a continuum, as a function of its Delta:
/// (Delta - edge)^order rest(Delta) prod (Delta - pole).
struct Denominator {
  /// With the poles up to that level. Throws Error if it would vanish inside the continuum.
  Denominator(const Problem& problem, const Condition& condition, const Components& components, int level);

  /// The unitarity bound of plain blocks. For others, the start of the continuum.
  Rational edge;
  /// The order of the pole at the edge, in each row.
  std::vector<int> orders;
  /// Whether a block or a coefficient has a pole at the edge, even one that cancels.
  bool singular = false;
  /// Below the edge, descending.
  std::vector<Rational> poles;
  /// From the coefficients of superblocks. It is 1 at the edge, and positive on the continuum.
  ExactPolynomial rest;
  /// At large Delta, the terms grow at most as Delta^growth (4r)^Delta.
  int growth = 0;

 private:
  /// Takes in the poles of one term, and returns its order at the edge.
  int add(const Problem& problem, const Condition& condition, const Condition::Term& term, int level);
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/denominator.ipp>
#endif
