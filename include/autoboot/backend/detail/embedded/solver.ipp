#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include <autoboot/backend/detail/embedded/faces.hpp>
#include <autoboot/backend/detail/embedded/solver.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::embedded {
namespace solver {

/// Every so many decades of complementarity without a verdict, the solver looks for components that must vanish.
inline constexpr double face_period = 4;
/// After so many, it takes a program that it may relax to have no strictly positive functional.
inline constexpr double relaxation_depth = 45;
/// States that descend from one another drift to the boundary. One that costs this many more bits is not passed on.
inline constexpr int drift_bits = 64;

/// A hot start is given up after this many very short steps in a row.
inline constexpr int hot_patience = 4;

inline std::string own_reason(Status status) {
  if (status == Status::feasible) return "found a positive functional";
  if (status == Status::infeasible) return "found a solution of the equations, so that no functional exists";
  return status == Status::optimal ? "found the optimum" : "the objective has no upper bound";
}

inline std::string sdpb_reason(Status status, const SdpbRules& rules) {
  if (status == Status::infeasible || status == Status::undecided) {
    if (rules.find_primal_feasible) return "found primal feasible solution";
    if (rules.detect_primal_feasible_jump) return "primal feasible jump detected";
  } else if (status != Status::optimal) {
    if (rules.find_dual_feasible) return "found dual feasible solution";
    if (rules.detect_dual_feasible_jump) return "dual feasible jump detected";
  }
  return status == Status::optimal || status == Status::feasible ? "found primal-dual optimal solution"
                                                                 : "maxComplementarity exceeded";
}

}  // namespace solver

AUTOBOOT_INLINE Solver::Solver(Settings settings, const Program& program, const Request& request)
    : settings_(std::move(settings)),
      program_(program),
      request_(request),
      rules_(settings_.rules != nullptr ? *settings_.rules : SdpbRules{}) {
  next_.components = static_cast<int>(program.objective.size());
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::begin(Task task, Snapshot start, bool may_drop, int patience) {
  const Goals goals{request_.duality_gap, rules_.find_primal_feasible || rules_.detect_primal_feasible_jump,
                    has_objective(program_) ? 0.02 : 0};
  const Run::Options options{settings_.precision, thread_count(settings_.threads), goals, may_drop, patience};
  return std::make_unique<Run>(std::move(task), std::move(start), options, seconds_);
}

AUTOBOOT_INLINE void Solver::save_checkpoint(const Run& run) {
  if (settings_.checkpoint.empty() || !is_whole(run)) return;
  Saved saved{run.task().optimizes, next_.components, 0, {}};
  saved.snapshots.push_back(run.snapshot());
  try {
    encode(saved).save(settings_.checkpoint);
  } catch (const Error& error) {
    add_once(notes_, fmt::format("no checkpoint was saved: {}", error.what()));
  }
  last_checkpoint_ = watch_.seconds();
}

AUTOBOOT_INLINE Run::Outcome Solver::advance(Run& run) {
  const bool as_sdpb = settings_.rules != nullptr;
  if (iterations_ >= settings_.max_iterations)
    stop_reason_ = as_sdpb ? "maxIterations exceeded" : fmt::format("reached the limit of {} iterations", iterations_);
  if (settings_.max_seconds > 0 && watch_.seconds() >= settings_.max_seconds)
    stop_reason_ =
        as_sdpb ? "maxRuntime exceeded" : fmt::format("reached the limit of {} seconds", settings_.max_seconds);
  if (as_sdpb && run.progress().mu > rules_.max_complementarity) stop_reason_ = "maxComplementarity exceeded";
  if (!stop_reason_.empty()) return Outcome::stopped;

  const Outcome outcome = run.advance();
  Iteration progress = run.progress();
  progress.number = ++iterations_;
  if (outcome == Outcome::going && watch_.seconds() - last_checkpoint_ >= settings_.checkpoint_seconds)
    save_checkpoint(run);
  if (request_.progress && !request_.progress(progress)) stop_reason_ = "cancelled";
  return outcome;
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::relax(const Run& run) {
  relaxed_ = relaxed(program_, rules_.primal_error_threshold / 4, rules_.dual_error_threshold / 4);
  return begin({&*relaxed_, run.task().kept, run.task().optimizes}, run.snapshot(), run.precision().has_dropped());
}

// A functional on a face is one for the whole program, so a wrong guess of the face costs only time. Components also
// shrink for a while in a sound program, for longer in a large one, so a face must be seen twice in a row.
AUTOBOOT_INLINE Solver::Ending Solver::decide_feasibility(std::unique_ptr<Run> run, bool hot) {
  // SDPB's rules ask for a primal point of the whole program, which a face does not give.
  const bool on_faces = settings_.rules == nullptr || !has_objective(program_);
  const bool may_relax = settings_.rules != nullptr || has_objective(program_);
  std::vector<std::vector<bool>> tried{run->task().kept};
  double next_look = hot ? 0 : std::log2(static_cast<double>(program_.objective.size()));
  std::vector<bool> seen;
  Outcome outcome = Outcome::going;
  while ((outcome = advance(*run)) == Outcome::going) {
    if (may_relax && !relaxed_ && run->depth() > solver::relaxation_depth) run = relax(*run);
    if (!on_faces || relaxed_ || run->depth() < next_look) continue;
    next_look = run->depth() + solver::face_period;
    const std::vector<bool> kept = without_dead_rows(program_, run->task().kept, run->dying_components());
    if (std::exchange(seen, kept) != kept) continue;
    bool normalizable = false;
    for (std::size_t n = 0; n < kept.size(); ++n)
      normalizable = normalizable || (kept[n] && !program_.normalization[n].is_zero());
    if (!normalizable || std::find(tried.begin(), tried.end(), kept) != tried.end()) continue;
    tried.push_back(kept);
    Ending face = decide_feasibility(begin({&program_, kept, false}, {}, true), false);
    if (face.is(Status::feasible)) return face;
  }
  return {std::move(run), outcome};
}

// The next program starts from an iterate that is not too near the optimum for it, so several are kept.
AUTOBOOT_INLINE Solver::Ending Solver::optimize(std::unique_ptr<Run> run, bool hot) {
  constexpr double rung = 1e-2;
  double next_rung = hot ? 0 : rung;
  Outcome outcome = Outcome::going;
  for (bool first = true; (outcome = advance(*run)) == Outcome::going || outcome == Outcome::no_interior;
       first = false) {
    const Iteration& now = run->progress();
    if (hot && first && std::min(now.primal_step, now.dual_step) < 0.1) return {std::move(run), Outcome::stalled};
    if ((now.duality_gap < next_rung || (hot && first)) && is_whole(*run) && next_.snapshots.size() < 4) {
      next_.snapshots.push_back(run->snapshot());
      next_rung = rung * now.duality_gap;
    }
    if (outcome == Outcome::no_interior && !relaxed_) run = relax(*run);
  }
  return {std::move(run), outcome};
}

AUTOBOOT_INLINE std::optional<Solver::Ending> Solver::start_hot() {
  const bool resumes = !settings_.checkpoint.empty() && ::access(settings_.checkpoint.c_str(), F_OK) == 0;
  const State state = resumes ? State::load(settings_.checkpoint) : request_.start;
  if (state.empty()) return {};
  const auto decline = [&](const char* because) {
    add_once(notes_, fmt::format("{} was declined, because it {}; the solve starts cold",
                                 resumes ? "the checkpoint " + settings_.checkpoint : "the saved state", because));
    return std::nullopt;
  };
  std::optional<Saved> saved = decode(state);
  if (!saved) return decline("is not one that this solver can read");
  if (saved->components != next_.components || (saved->optimizes && !has_objective(program_)))
    return decline("comes from a program of another shape");
  next_.cold_lost_bits = saved->cold_lost_bits;
  next_.snapshots = std::move(saved->snapshots);
  while (!next_.snapshots.empty()) {
    std::unique_ptr<Run> run =
        begin(whole(saved->optimizes), std::move(next_.snapshots.back()), false, solver::hot_patience);
    next_.snapshots.pop_back();
    if (!run->fits()) return decline("comes from a program of another shape");
    Ending ending = saved->optimizes ? optimize(std::move(run), true) : decide_feasibility(std::move(run), true);
    if (ending.is_sound()) return ending;
  }
  add_once(notes_, "the hot start stalled, and the solve began again cold");
  return {};
}

AUTOBOOT_INLINE Solver::Ending Solver::finish(Ending ending) {
  if (ending.run->task().optimizes || !has_objective(program_) || !ending.is(Status::feasible)) return ending;
  if (rules_.find_dual_feasible || rules_.detect_dual_feasible_jump) return ending;
  Task task = ending.run->task();
  task.optimizes = true;
  Snapshot start = ending.run->start_for_objective();
  const bool may_drop = ending.run->precision().has_dropped();
  ending.run.reset();
  next_.snapshots.clear();
  if (start.frames.empty()) fail("the program has an objective and no block that is not zero; give at least one");
  return optimize(begin(std::move(task), std::move(start), may_drop), false);
}

AUTOBOOT_INLINE std::string Solver::reason(const Ending& ending) const {
  const Status status = ending.run->solution.status;
  switch (ending.outcome) {
    case Outcome::settled:
      return settings_.rules != nullptr ? solver::sdpb_reason(status, rules_) : solver::own_reason(status);
    case Outcome::stopped:
      return stop_reason_;
    case Outcome::out_of_bits:
      return fmt::format("{} bits of precision are too few", ending.run->precision().bits());
    case Outcome::out_of_digits:
      return fmt::format("the program is on the edge of feasibility, within the {} bits of its numbers",
                         ending.run->precision().data_bits());
    default:
      return "the solver stalled";
  }
}

AUTOBOOT_INLINE State Solver::state_after(const Ending& ending, bool hot) {
  const Run& run = *ending.run;
  next_.optimizes = run.task().optimizes;
  if (!next_.optimizes) next_.snapshots.clear();
  if (is_whole(run) && next_.snapshots.empty()) next_.snapshots.push_back(run.snapshot());
  if (next_.snapshots.empty() || !ending.is_sound()) return {};
  const int lost_bits = next_.snapshots.back().lost_bits;
  if (!hot || next_.cold_lost_bits == 0) next_.cold_lost_bits = lost_bits;
  return lost_bits > next_.cold_lost_bits + solver::drift_bits ? request_.start : encode(next_);
}

AUTOBOOT_INLINE Solution Solver::solve() {
  std::optional<Ending> first = start_hot();
  const bool hot = first.has_value();
  if (!hot) first = decide_feasibility(begin(whole(false), {}, true), false);
  const Ending ending = finish(std::move(*first));
  Run& run = *ending.run;
  if (ending.is(Status::optimal) && run.precision().objective_is_free()) run.solution.status = Status::unbounded;
  if (ending.is_sound()) save_checkpoint(run);

  const std::string why = reason(ending);
  Solution solution = std::move(run.solution);
  if (relaxed_ && ending.outcome == Outcome::settled) {
    solution.primal_error += Real(run.task().optimizes ? rules_.primal_error_threshold / 2 : 0, 64);
    solution.dual_error += Real(rules_.dual_error_threshold / 2, 64);
    add_once(notes_,
             "the program has no strictly feasible point, so the answer holds within the primal and dual errors");
  }
  if (!is_whole(run) && run.task().optimizes)
    add_once(notes_, "some equations do not constrain the optimum, and were left out");

  solution.state = state_after(ending, hot);
  solution.reason = why;
  if (ending.outcome == Outcome::out_of_digits) solution.stop = Stop::on_the_edge;
  solution.iterations = iterations_;
  solution.precision = run.precision().bits();
  solution.notes = std::move(notes_);
  solution.seconds = seconds_;
  return solution;
}

}  // namespace autoboot::detail::embedded
