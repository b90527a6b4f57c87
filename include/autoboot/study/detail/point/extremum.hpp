#pragma once

#include <vector>

#include <autoboot/study/detail/point/point_solver.hpp>

namespace autoboot::detail {

/// The square of one OPE coefficient, or of a conserved operator's variable, as the aim of a program.
struct Extremum {
  /// With the operator among its assumptions.
  Problem problem;
  std::vector<Condition> discrete{};
  /// Its target is 0 if the assumptions make the coefficient vanish.
  Formulation formulation{};
  /// Whether the operator lies in a continuum, which can take over its whole contribution.
  bool in_continuum = false;
  /// For a conserved operator, its central charge is this over the square.
  std::optional<Real> unit{};
};

Extremum stress_tensor_extremum(const Problem& problem, const CheckOptions& options);
Extremum current_extremum(const Problem& problem, int factor, const CheckOptions& options);
Extremum ope_extremum(const Problem& problem, const OpeName& name, const CheckOptions& options);

struct Extreme {
  /// Allowed if the solve gives a bound, or shows that there is none.
  Verdict verdict = Verdict::undecided;
  PointSolver::Attempt attempt;
};

/// A sign of exclusion is confirmed by a solve that asks for just that.
Extreme solve_extremum(PointSolver& solver, const Extremum& extremum, const SolveOptions& how = {});

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/extremum.ipp>
#endif
