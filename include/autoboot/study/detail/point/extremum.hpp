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
/// One for each of the first few operators that may sit on the gap of these sectors. They are
/// in its continuum, so they add nothing to the problem.
std::vector<Extremum> gap_extrema(const Problem& problem, const Irrep& irrep, SpinRange spins,
                                  const CheckOptions& options);

/// The externals' coefficients in one direction only. Nothing if the aim vanishes there.
std::optional<Extremum> along(Extremum extremum, const std::vector<double>& direction, int bits);

/// The square (u . y)^2 at which the target weighs about as much in the equations as the identity.
Real natural_square(const Assembly& assembly, const Formulation& formulation);

struct Extreme {
  /// Allowed if the solve gives a bound, or shows that there is none.
  Verdict verdict = Verdict::undecided;
  PointSolver::Attempt attempt;
  /// Of sign (u . y)^2 from above, with the error of the blocks. Nothing if there is none.
  std::optional<Real> limit{};
};

/// A sign of exclusion is confirmed by a solve that asks for just that.
Extreme solve_extremum(PointSolver& solver, const Extremum& extremum, const SolveOptions& how = {});

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/extremum.ipp>
#endif
