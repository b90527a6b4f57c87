#pragma once

#include <vector>

#include <autoboot/program/detail/lowering/assembly.hpp>
#include <autoboot/study/report.hpp>

namespace autoboot::detail {

/// The solves of one study at one point. It tries each functional on what the program left out, extends the program
/// where the problem allows, and keeps the report. It refers to its arguments.
class PointSolver {
 public:
  struct Attempt {
    Assembly assembly;
    Solution solution;
  };

  /// `repeats` says that several solves will come, so that blocks are worth keeping even without a workspace.
  PointSolver(const Problem& problem, const AnyBackend& backend, const CheckOptions& options, Report& report,
              bool repeats = false);

  /// Starts from the report's state.
  Attempt solve(const std::vector<Condition>& discrete, const Formulation& formulation,
                double duality_gap = Request{}.duality_gap);

  [[nodiscard]] const SamplingOptions& sampling() const { return sampling_; }
  [[nodiscard]] Workspace& workspace() { return options_.workspace != nullptr ? *options_.workspace : own_; }

 private:
  /// Whether the functional stands, if need be with a warning. If not, the truncation has been extended.
  bool holds_at_other_spins(const Attempt& attempt, const std::vector<int>& spins);
  bool holds_with_more_poles(const Attempt& attempt, const std::vector<int>& spins);

  const Problem& problem_;
  const AnyBackend& backend_;
  const CheckOptions& options_;
  Report& report_;
  Workspace own_;
  SamplingOptions sampling_;
};

/// Of a search for an exclusion.
inline Verdict verdict_of(Status status) {
  if (status == Status::feasible || status == Status::optimal) return Verdict::excluded;
  return status == Status::infeasible ? Verdict::allowed : Verdict::undecided;
}

/// For studies that take the coefficients of three externals as a matrix of any rank.
void warn_of_unused_search(const Problem& problem, Report& report);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/point_solver.ipp>
#endif
