#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/block_cache.hpp>
#include <autoboot/program/detail/lowering/memory.hpp>
#include <autoboot/program/detail/positivity/trial.hpp>
#include <autoboot/program/detail/problem/truncation.hpp>
#include <autoboot/study/detail/point/point_solver.hpp>
#include <autoboot/support/stopwatch.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail {

/// Free fields are the only solution at the unitarity bound, so there every program is on the edge of feasibility.
inline std::string advice_on_free_fields(const Problem& problem) {
  const Rational bound = unitarity_bound(problem.options().dimension, 0);
  for (const External& external : problem.system().externals())
    if (problem.delta(external.name).rational() == bound)
      return fmt::format("; {} is a free field, on the very edge of the allowed region, so try {} = {}", external.name,
                         external.name, Number(bound + Rational(1, 10000)).text());
  return "";
}

AUTOBOOT_INLINE void warn_of_unused_search(const Problem& problem, Report& report) {
  if (problem.assumptions().search_ope_ratio)
    report.warnings.emplace_back("only check searches over the OPE ratio; this result does not use that assumption");
}

AUTOBOOT_INLINE PointSolver::PointSolver(const Problem& problem, const AnyBackend& backend, const CheckOptions& options,
                                         Report& report, bool repeats)
    : problem_(problem),
      backend_(backend),
      options_(options),
      report_(report),
      own_(repeats ? Workspace() : Workspace(0)),
      sampling_(sampling_options(problem, options.block_precision, options.threads, &workspace())) {
  require_memory(problem, Components(problem, sampling_.bits), spins_in_use(problem, &workspace()), sampling_,
                 backend.needs().local_memory ? std::optional(backend.needs().precision) : std::nullopt);
  sampling_.cache->next_round();
  report.state = options.start;
  for (const std::string& note : problem_notes(problem)) add_once(report.notes, note);
  for (const std::string& warning : problem_warnings(problem)) add_once(report.warnings, warning);
}

AUTOBOOT_INLINE PointSolver::Attempt PointSolver::solve(const std::vector<Condition>& discrete,
                                                        const Formulation& formulation, double duality_gap) {
  for (Request request{report_.state, duality_gap, options_.progress};; request.start = {}) {
    const std::vector<int> spins = spins_in_use(problem_, &workspace());
    Attempt attempt{assemble(problem_, discrete, spins, formulation, sampling_), {}};
    report_.seconds["blocks"] += attempt.assembly.block_seconds;
    report_.seconds["lowering"] += attempt.assembly.other_seconds;

    const Stopwatch solving;
    Solution& solution = attempt.solution = backend_.solve(attempt.assembly.program, request);
    report_.seconds["solver"] += solving.seconds();
    for (const auto& [phase, seconds] : solution.seconds) report_.seconds["solver: " + phase] += seconds;
    for (const std::string& note : solution.notes) add_once(report_.notes, note);
    const bool found = solution.status == Status::feasible || solution.status == Status::optimal;
    if (found && (solution.functional.size() != attempt.assembly.program.normalization.size() ||
                  !std::ranges::all_of(solution.functional, &Real::is_finite))) {
      solution.status = Status::undecided;
      solution.reason = "the backend says that it found a functional, but gave none that fits the program";
    }
    report_.iterations += solution.iterations;
    report_.precision = solution.precision;
    if (solution.status == Status::undecided) solution.reason += advice_on_free_fields(problem_);
    report_.reason = solution.reason;
    report_.state = solution.state;
    if (!found || solution.status == Status::undecided) return attempt;
    // More conditions could only lower a negative navigator. For default spins, see navigating::solve.
    if (formulation.kind == Formulation::Kind::navigator &&
        (solution.objective < 0 || problem_.options().spins.empty()))
      return attempt;

    const Stopwatch trying;
    // An optimal functional touches zero, so only a mere exclusion can be asked to survive a change of the blocks.
    const bool stands = holds_at_other_spins(attempt, spins) &&
                        (formulation.kind != Formulation::Kind::exclusion || holds_with_more_poles(attempt, spins));
    report_.seconds["trial"] += trying.seconds();
    if (stands) return attempt;
    if (sampling_.poles > problem_.poles() + 4 * extra_poles ||
        workspace().contents.added_spins.size() > max_added_spins) {
      solution.status = Status::undecided;
      report_.reason = solution.reason = "each functional fails when spins or poles are added; give both, to see where";
      return attempt;
    }
  }
}

AUTOBOOT_INLINE bool PointSolver::holds_at_other_spins(const Attempt& attempt, const std::vector<int>& spins) {
  const Components& components = attempt.assembly.components;
  const std::vector<Real>& z = attempt.solution.functional;
  if (!problem_.options().spins.empty()) {
    if (const std::optional<Violation> found =
            first_violation(problem_, components, z, trial_spins(problem_, spins, {}), sampling_))
      add_once(report_.warnings, outside_truncation(*found));
    return true;
  }
  std::vector<int>& added = workspace().contents.added_spins;
  // Both parities are added, so that the first hole moves on and the trial with it.
  std::set<int> failed;
  const std::vector<Condition> others =
      continuum_conditions(problem_, trial_spins(problem_, spins, added), sampling_.bits);
  for (const Violation& violation : find_violations(problem_, components, z, others, sampling_))
    failed.insert({violation.spin & ~1, violation.spin | 1});
  if (failed.empty()) return true;
  std::vector<std::string> names;
  for (const int spin : failed) {
    added.push_back(spin);
    names.push_back(std::to_string(spin));
  }
  report_.notes.push_back("a functional was negative outside the truncation, so these spins were added: " +
                          join(names, ", "));
  return false;
}

AUTOBOOT_INLINE bool PointSolver::holds_with_more_poles(const Attempt& attempt, const std::vector<int>& spins) {
  // The weight of a spin in any solution falls exponentially, and with it the effect of an error there.
  std::vector<int> light = spins;
  std::erase_if(light, [&](int spin) { return spin > problem_.options().lambda + 10; });
  SamplingOptions finer = sampling_;
  finer.poles += extra_poles;
  const std::vector<Violation> found =
      find_violations(problem_, attempt.assembly.components, attempt.solution.functional,
                      continuum_conditions(problem_, light, finer.bits), finer);
  if (found.empty()) return true;
  if (problem_.options().poles > 0) {
    add_once(report_.warnings, fmt::format("with more poles than the {} given, the functional is negative at {}; raise "
                                           "poles or leave it to the default",
                                           problem_.poles(), found.front().where));
    return true;
  }
  sampling_ = finer;
  report_.notes.push_back(fmt::format("a functional was negative with finer blocks at {}, so poles was raised to {}",
                                      found.front().where, finer.poles));
  return false;
}

}  // namespace autoboot::detail
