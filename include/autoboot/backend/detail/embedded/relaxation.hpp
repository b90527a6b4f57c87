#pragma once

#include <autoboot/backend/detail/faces/faces.hpp>

namespace autoboot::detail::embedded {

/// By how much the matrices of each side may fall short of being positive. A side that has any feasible point then has
/// a strictly feasible one.
struct Relaxation {
  /// The multiple of 1 that is added to Y.
  double dual = 0;
  /// The same for X.
  double primal = 0;
  /// X is raised in a proof that no functional exists, and not in a bound on the objective.
  bool of_infeasibility = false;

  [[nodiscard]] bool any() const { return dual > 0 || primal > 0; }
};

/// The greatest residual of the primal equalities that raising X by 1 makes, and at least 1.
double primal_residual_per_shift(const Program& program);

/// The program whose own X and Y are the raised ones. On that face its cones have the same sizes as before.
Program relaxed(Program program, const Face& face, const Relaxation& relaxation);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/relaxation.ipp>
#endif
