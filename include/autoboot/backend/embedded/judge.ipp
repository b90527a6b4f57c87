#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/backend/embedded/judge.hpp>

namespace autoboot::detail::embedded {
namespace judge {

/// Whether one side of a Candidate stays positive if it moves by that distance, and by the rounding of doubles.
inline bool positive(const Candidate& candidate, bool primal, double distance) {
  for (std::size_t i = 0; i < candidate.primal.size(); ++i) {
    const Dense& x = candidate.primal[i];
    const Dense& y = candidate.dual[i];
    const double rounding = double_rounding * std::sqrt(inner_product(x, x) + inner_product(y, y));
    if (!embedded::positive(primal ? x : y, distance + rounding)) return false;
  }
  return true;
}

/// What the sides of a Candidate would show, if they were proved.
inline Status meaning(const Newton& newton, const Candidate& candidate, bool primal, bool dual, double gap) {
  if (!newton.optimizes()) return dual ? Status::feasible : primal ? Status::infeasible : Status::undecided;
  if (candidate.homogeneous) {
    if (primal && candidate.t < 0) return Status::infeasible;
    return dual && newton.objective(candidate) > 0 ? Status::unbounded : Status::undecided;
  }
  return primal && dual && duality_gap(candidate.t, newton.objective(candidate)) < gap ? Status::optimal
                                                                                       : Status::undecided;
}

}  // namespace judge

AUTOBOOT_INLINE double duality_gap(const Real& primal, const Real& dual) {
  return (abs(primal - dual) / std::max(Real(1, 64), abs(primal + dual))).to_double();
}

AUTOBOOT_INLINE void report(const Program& program, const Newton& newton, const Candidate& candidate,
                            Solution& solution) {
  solution.functional = newton.functional(candidate);
  const Real norm = newton.norm(candidate);
  if (!newton.optimizes() && !norm.is_zero())
    for (Real& value : solution.functional) value /= norm;
  solution.weights = newton.weights(candidate);
  for (std::size_t j = 0; j < program.blocks.size(); ++j)
    solution.weights[j].resize(program.blocks[j].entries.size() * program.blocks[j].points.size());
  solution.objective = newton.objective(candidate);
  solution.primal_objective = candidate.t;
}

AUTOBOOT_INLINE std::string Judge::reason(Status status) const {
  if (rules_ == nullptr) {
    if (status == Status::feasible) return "found a positive functional";
    if (status == Status::infeasible) return "found a solution of the equations, so that no functional exists";
    return status == Status::optimal ? "found the optimum" : "the objective has no upper bound";
  }
  if (status == Status::infeasible || status == Status::undecided) {
    // An infeasible program with an objective need not have a primal feasible point.
    const bool primal = status == Status::undecided || !has_objective(program_);
    if (primal && rules_->find_primal_feasible) return "found primal feasible solution";
    if (primal && rules_->detect_primal_feasible_jump) return "primal feasible jump detected";
  } else if (status != Status::optimal) {
    if (rules_->find_dual_feasible) return "found dual feasible solution";
    if (rules_->detect_dual_feasible_jump) return "dual feasible jump detected";
  }
  return status == Status::optimal || status == Status::feasible ? "found primal-dual optimal solution"
                                                                 : "maxComplementarity exceeded";
}

AUTOBOOT_INLINE bool Judge::settles(Precision& precision, const Frames& frames, const Candidate& candidate,
                                    Solution& solution, bool converged) {
  const Newton& newton = precision.newton();
  const SdpbRules rules = rules_ == nullptr ? SdpbRules{} : *rules_;
  const auto outcome = [&](bool primal, bool dual) -> std::optional<Status> {
    const Status status = judge::meaning(newton, candidate, primal, dual, converged ? duality_gap_ : 0);
    if (!candidate.homogeneous && dual && precision.objective_is_free()) return Status::unbounded;
    if (status != Status::undecided) return status;
    if (candidate.homogeneous) return {};
    if (dual && (rules.find_dual_feasible || rules.detect_dual_feasible_jump)) return Status::feasible;
    if (primal && (rules.find_primal_feasible || rules.detect_primal_feasible_jump)) return Status::undecided;
    return {};
  };
  // The cheap tests come first.
  if (!outcome(true, true) && !outcome(true, false)) return false;
  if (!converged && !outcome(judge::positive(candidate, true, 0), judge::positive(candidate, false, 0))) return false;

  Residuals residuals = newton.residuals(candidate);
  bool primal = judge::positive(candidate, true, 2 * residuals.primal_distance);
  bool dual = judge::positive(candidate, false, 2 * residuals.dual_distance);
  const bool proved = outcome(primal, dual).has_value();
  const bool accurate =
      std::max(residuals.primal_distance, residuals.dual_distance) < 1e-4 * frames.front().lambda.front();
  if (!proved && converged && accurate) {
    const Real primal_tolerance(rules.primal_error_threshold / 2, 64);
    const Real dual_tolerance = Real(rules.dual_error_threshold / 2, 64) * newton.norm(candidate);
    if (!primal && !candidate.homogeneous && newton.nearly_positive(candidate, true, frames, primal_tolerance)) {
      primal = true;
      residuals.primal_error += primal_tolerance;
    }
    if (!dual && dual_tolerance > 0 && newton.nearly_positive(candidate, false, frames, dual_tolerance)) {
      dual = true;
      residuals.dual_error += dual_tolerance;
    }
  }
  const std::optional<Status> status = outcome(primal, dual);
  if (!status) {
    wants_bits_ = wants_bits_ || !accurate;
    return false;
  }
  report(program_, newton, candidate, solution);
  solution.status = *status;
  solution.reason = reason(*status);
  solution.primal_error = residuals.primal_error;
  solution.dual_error = residuals.dual_error;
  if (*status == Status::feasible && !newton.optimizes()) {
    // With no objective, x = 0 is the optimal primal point.
    solution.dual_error /= newton.norm(candidate);
    solution.primal_error = Real();
    for (std::vector<Real>& weights : solution.weights) weights.assign(weights.size(), Real());
  }
  if (!proved)
    solution.notes.emplace_back(
        "the program has no strictly feasible point, so the answer holds within the primal and dual errors");
  return true;
}

}  // namespace autoboot::detail::embedded
