#pragma once

#include <autoboot/backend/detail/embedded/sdpb_rules.hpp>

namespace autoboot::detail::embedded {

AUTOBOOT_INLINE Termination SdpbStoppingRule::termination(const Solution& solution) const {
  if (solution.stop == Stop::iteration_limit) return Termination::max_iterations;
  if (solution.stop == Stop::time_limit) return Termination::max_runtime;
  if (solution.stop == Stop::cancelled) return Termination::sigterm;
  if (solution.stop == Stop::diverged) return Termination::max_complementarity;
  if (solution.stop != Stop::answered && solution.stop != Stop::unproved) return Termination::other;

  const Status status = solution.status;
  if (status == Status::infeasible || status == Status::undecided) {
    if (options_.find_primal_feasible) return Termination::primal_feasible;
    if (options_.detect_primal_feasible_jump) return Termination::primal_jump;
  } else if (status != Status::optimal) {
    if (options_.find_dual_feasible) return Termination::dual_feasible;
    if (options_.detect_dual_feasible_jump) return Termination::dual_jump;
  }
  // Where there is no optimum, SDPB's iterates run off to infinity.
  return status == Status::optimal || status == Status::feasible ? Termination::optimal
                                                                 : Termination::max_complementarity;
}

}  // namespace autoboot::detail::embedded
