#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include <autoboot/backend/detail/embedded/relaxation.hpp>
#include <autoboot/backend/detail/embedded/solver.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::embedded {
namespace solver {

/// Every so many decades of complementarity without a verdict, the solver looks for components that must vanish.
inline constexpr double face_period = 4;
/// After so many, it takes a program that it may relax to have no strictly positive functional.
inline constexpr double relaxation_depth = 45;
/// The relaxation takes this part of each tolerance. Twice as much is reported, which is still within the tolerance.
inline constexpr double relaxation_share = 0.25;
/// Goals::functional_margin if an objective follows, whose start must be well inside the cones.
inline constexpr double margin_before_objective = 0.02;

/// A Run is given up after this many very short steps in a row. A hot one has a cold one to fall back on.
inline constexpr int cold_patience = 50;
inline constexpr int hot_patience = 4;
/// A saved iterate that allows no first step of this length is too near the old optimum for the new program.
inline constexpr double least_first_step = 0.1;
/// So a state holds several iterates, each with this part of the duality gap of the one before.
inline constexpr std::size_t saved_iterates = 4;
inline constexpr double saved_gap_ratio = 1e-2;
/// States that descend from one another drift to the boundary. One that costs this many more bits is not passed on.
inline constexpr int drift_bits = 64;

/// Watches a Run for a face that it has not been tried on. Components also shrink for a while in a sound program, for
/// longer in a large one, so a face must be seen twice in a row.
class FaceSearch {
 public:
  /// It first looks when the Run has reached that depth.
  FaceSearch(const Program& program, const Face& own, double first_look)
      : program_(program), tried_{own}, next_look_(first_look) {}

  std::optional<Face> next(Run& run) {
    if (run.depth() < next_look_) return {};
    next_look_ = run.depth() + face_period;
    const Face face = without_dead_rows(program_, run.task().face, run.dying_components());
    if (std::exchange(last_seen_, face) != face) return {};
    if (!is_normalizable(program_, face) || std::ranges::count(tried_, face) > 0) return {};
    return tried_.emplace_back(face);
  }

 private:
  const Program& program_;
  std::vector<Face> tried_;
  double next_look_;
  Face last_seen_;
};

/// Gives each block of the program the frames of its model. Returns false if those are not all there.
inline bool add_blocks(Snapshot& snapshot, const Program& program, const std::vector<std::size_t>& models) {
  if (models.size() != program.blocks.size() || std::ranges::max(models) >= models.size()) return false;
  // A block has a cone for each parity, unless it is constant or zero.
  std::vector<std::size_t> cones(std::ranges::max(models) + 1);
  for (std::size_t j = 0; j < models.size(); ++j)
    cones[models[j]] =
        live_rows(program.blocks[j]).empty() ? 0 : std::min<std::size_t>(program.blocks[j].points.size(), 2);
  std::vector<std::size_t> first{0};
  for (const std::size_t count : cones) first.push_back(first.back() + count);
  if (first.back() > snapshot.frames.size()) return false;
  Frames frames;
  const auto copy = [&](std::size_t from, std::size_t to) {
    for (; from < to; ++from) {
      const Frame& frame = snapshot.frames[from];
      frames.push_back({{frame.t_transposed, frame.t_transposed.limbs}, frame.lambda});
    }
  };
  for (const std::size_t model : models) copy(first[model], first[model + 1]);
  // That of the normalization, if there is one.
  copy(first.back(), snapshot.frames.size());
  snapshot.frames = std::move(frames);
  return true;
}

/// Turns the last iterate for an objective b into one for the normalization b: where the optimum is near 0, the two
/// programs have nearly the same equations. The new cone has the weight X = 1 that the objective had.
inline void drop_objective(SavedIterates& saved) {
  saved.snapshots.erase(saved.snapshots.begin(), saved.snapshots.end() - 1);
  saved.optimizes = false;
  Frames& frames = saved.snapshots.back().frames;
  const double lambda = std::sqrt(complementarity(frames));
  Dense t(1);
  t(0, 0) = std::sqrt(lambda);
  frames.push_back({from_doubles(t, 2), {lambda}});
}

inline std::string describe(Status status) {
  if (status == Status::feasible) return "found a positive functional";
  if (status == Status::infeasible) return "found a solution of the equations, so that no functional exists";
  return status == Status::optimal ? "found the optimum" : "the objective has no upper bound";
}

}  // namespace solver

AUTOBOOT_INLINE Solver::Solver(Settings settings, const StoppingRule& rule, const Program& program,
                               const Request& request)
    : settings_(std::move(settings)), rule_(rule), program_(program), request_(request) {
  next_.components = static_cast<int>(program.objective.size());
}

AUTOBOOT_INLINE Solution Solver::solve() {
  std::optional<FinishedRun> hot = start_hot();
  const Start start = hot ? Start::hot : Start::cold;
  FinishedRun last = hot ? std::move(*hot) : decide_feasibility(begin_feasibility(all_components(program_)), start);
  if (leads_to_objective(last)) last = optimize_from_functional(std::move(last.run));
  if (last.found(Status::optimal) && last.run->precision().objective_is_free())
    last.run->solution.status = Status::unbounded;
  if (last.is_sound()) save_checkpoint(*last.run);
  return report(last, start);
}

AUTOBOOT_INLINE Solver::FinishedRun Solver::decide_feasibility(std::unique_ptr<Run> run, Start start) {
  const bool may_relax = rule_.allows_relaxation(program_);
  const bool may_use_faces = rule_.allows_faces(program_);
  const double first_look = start == Start::hot ? 0 : std::log2(static_cast<double>(program_.objective.size()));
  solver::FaceSearch faces(program_, run->task().face, first_look);
  Outcome outcome = Outcome::going;
  while ((outcome = advance(*run)) == Outcome::going) {
    if (may_relax && !relaxed_ && run->depth() > solver::relaxation_depth) run = relax(*run);
    if (!may_use_faces || relaxed_) continue;
    if (std::optional<Face> face = faces.next(*run)) {
      FinishedRun on_face = decide_feasibility(begin_feasibility(std::move(*face)), Start::cold);
      if (on_face.found(Status::feasible)) return on_face;
    }
  }
  return {std::move(run), outcome};
}

AUTOBOOT_INLINE Solver::FinishedRun Solver::optimize(std::unique_ptr<Run> run, Start start) {
  double next_saved_gap = start == Start::hot ? 0 : solver::saved_gap_ratio;
  for (bool first_hot_step = start == Start::hot;; first_hot_step = false) {
    const Outcome outcome = advance(*run);
    if (outcome != Outcome::going && outcome != Outcome::no_interior) return {std::move(run), outcome};
    // It needs no earlier iterates: the last one can be inflated.
    if (request_.passing_gap) continue;
    const Iteration& now = run->progress();
    if (first_hot_step && std::min(now.primal_step, now.dual_step) < solver::least_first_step)
      return {std::move(run), Outcome::stalled};
    if ((now.duality_gap < next_saved_gap || first_hot_step) && has_all_components(*run) &&
        next_.snapshots.size() < solver::saved_iterates) {
      next_.snapshots.push_back(run->snapshot());
      next_saved_gap = solver::saved_gap_ratio * now.duality_gap;
    }
    if (outcome == Outcome::no_interior && !relaxed_) run = relax(*run);
  }
}

AUTOBOOT_INLINE Run::Outcome Solver::advance(Run& run) {
  if (const std::optional<Stop> limit = limit_reached(run)) interruption_ = limit;
  if (interruption_) return Outcome::stopped;

  const Outcome outcome = run.advance();
  Iteration progress = run.progress();
  progress.number = ++iterations_;
  if (outcome == Outcome::going && watch_.seconds() - last_checkpoint_ >= settings_.checkpoint_seconds)
    save_checkpoint(run);
  if (request_.progress && !request_.progress(progress)) interruption_ = Stop::cancelled;
  return outcome;
}

AUTOBOOT_INLINE std::optional<Stop> Solver::limit_reached(const Run& run) const {
  if (rule_.has_diverged(run.progress().mu)) return Stop::diverged;
  if (settings_.max_seconds > 0 && watch_.seconds() >= settings_.max_seconds) return Stop::time_limit;
  if (iterations_ >= settings_.max_iterations) return Stop::iteration_limit;
  return {};
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::begin(Task task, Snapshot from, bool may_drop, Start start) {
  const Goals goals{request_.duality_gap, rule_.stops_at_primal_point(),
                    has_objective(program_) ? solver::margin_before_objective : 0};
  const Run::Options options{settings_.precision,
                             thread_count(settings_.threads),
                             goals,
                             may_drop,
                             start == Start::hot ? solver::hot_patience : solver::cold_patience,
                             request_.passing_gap};
  return std::make_unique<Run>(std::move(task), std::move(from), options, seconds_);
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::begin_feasibility(Face face) {
  return begin({.program = &program_, .face = std::move(face), .optimizes = false}, {}, /*may_drop=*/true);
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::relax(const Run& run) {
  const auto [primal, dual] = rule_.tolerances();
  relaxed_ = relaxed(program_, solver::relaxation_share * primal, solver::relaxation_share * dual);
  return begin({&*relaxed_, run.task().face, run.task().optimizes}, run.snapshot(), run.precision().has_dropped());
}

AUTOBOOT_INLINE std::optional<Solver::FinishedRun> Solver::start_hot() {
  const bool resumes = !settings_.checkpoint.empty() && ::access(settings_.checkpoint.c_str(), F_OK) == 0;
  const State state = resumes ? State::load(settings_.checkpoint) : request_.start;
  if (state.empty()) return {};
  const auto decline = [&](const char* because) {
    add_once(notes_, fmt::format("{} was declined, because it {}; the solve starts cold",
                                 resumes ? "the checkpoint " + settings_.checkpoint : "the saved state", because));
    return std::nullopt;
  };
  std::optional<SavedIterates> saved = decode(state);
  if (!saved) return decline("is not one that this solver can read");
  if (saved->components != next_.components) return decline("comes from a program of another shape");
  if (saved->optimizes && !has_objective(program_)) solver::drop_objective(*saved);
  for (Snapshot& snapshot : saved->snapshots)
    if (!resumes && !request_.start_blocks.empty() && !solver::add_blocks(snapshot, program_, request_.start_blocks))
      return decline("comes from a program of another shape");
  next_.cold_lost_bits = saved->cold_lost_bits;
  next_.snapshots = std::move(saved->snapshots);
  while (!next_.snapshots.empty()) {
    std::unique_ptr<Run> run = begin({&program_, all_components(program_), saved->optimizes},
                                     std::move(next_.snapshots.back()), /*may_drop=*/false, Start::hot);
    next_.snapshots.pop_back();
    if (!run->fits()) return decline("comes from a program of another shape");
    FinishedRun finished =
        saved->optimizes ? optimize(std::move(run), Start::hot) : decide_feasibility(std::move(run), Start::hot);
    if (finished.is_sound()) return finished;
  }
  add_once(notes_, "the hot start stalled, and the solve began again cold");
  return {};
}

AUTOBOOT_INLINE bool Solver::leads_to_objective(const FinishedRun& finished) const {
  return finished.found(Status::feasible) && !finished.run->task().optimizes && has_objective(program_) &&
         !rule_.stops_at_functional();
}

AUTOBOOT_INLINE Solver::FinishedRun Solver::optimize_from_functional(std::unique_ptr<Run> run) {
  Task task = run->task();
  task.optimizes = true;
  Snapshot from = run->start_for_objective();
  const bool may_drop = run->precision().has_dropped();
  run.reset();
  next_.snapshots.clear();
  if (from.frames.empty()) fail("the program has an objective and no block that is not zero; give at least one");
  return optimize(begin(std::move(task), std::move(from), may_drop), Start::cold);
}

AUTOBOOT_INLINE void Solver::save_checkpoint(const Run& run) {
  if (settings_.checkpoint.empty() || !has_all_components(run)) return;
  SavedIterates saved{run.task().optimizes, next_.components, 0, {}};
  saved.snapshots.push_back(run.snapshot());
  try {
    encode(saved).save(settings_.checkpoint);
  } catch (const Error& error) {
    add_once(notes_, fmt::format("no checkpoint was saved: {}", error.what()));
  }
  last_checkpoint_ = watch_.seconds();
}

AUTOBOOT_INLINE State Solver::state_after(const FinishedRun& last, Start start) {
  const Run& run = *last.run;
  next_.optimizes = run.task().optimizes;
  if (!next_.optimizes || request_.passing_gap) next_.snapshots.clear();
  if (has_all_components(run) && next_.snapshots.empty()) next_.snapshots.push_back(run.snapshot());
  if (next_.snapshots.empty() || !last.is_sound()) return {};
  const int lost_bits = next_.snapshots.back().lost_bits;
  if (start == Start::cold || next_.cold_lost_bits == 0) next_.cold_lost_bits = lost_bits;
  return lost_bits > next_.cold_lost_bits + solver::drift_bits ? request_.start : encode(next_);
}

AUTOBOOT_INLINE Stop Solver::why_stopped(const FinishedRun& last) const {
  switch (last.outcome) {
    case Outcome::settled:
      return last.found(Status::undecided) ? Stop::unproved : Stop::answered;
    case Outcome::stopped:
      return *interruption_;
    case Outcome::too_few_bits:
      return Stop::too_few_bits;
    case Outcome::on_the_edge:
      return Stop::on_the_edge;
    default:
      return Stop::stalled;
  }
}

AUTOBOOT_INLINE std::string Solver::reason(const Solution& solution, const Precision& precision) const {
  if (const std::string_view words = rule_.words_for(solution); !words.empty()) return std::string(words);
  switch (solution.stop) {
    case Stop::answered:
      return solver::describe(solution.status);
    case Stop::iteration_limit:
      return fmt::format("reached the limit of {} iterations", iterations_);
    case Stop::time_limit:
      return fmt::format("reached the limit of {} seconds", settings_.max_seconds);
    case Stop::cancelled:
      return "cancelled";
    case Stop::too_few_bits:
      return fmt::format("{} bits of precision are too few", precision.bits());
    case Stop::on_the_edge:
      return fmt::format("the program is on the edge of feasibility, within the {} bits of its numbers",
                         precision.data_bits());
    default:
      return "the solver stalled";
  }
}

AUTOBOOT_INLINE Solution Solver::report(const FinishedRun& last, Start start) {
  Run& run = *last.run;
  const Stop stop = why_stopped(last);
  Solution solution = std::move(run.solution);
  if (relaxed_ && last.outcome == Outcome::settled) {
    const auto [primal, dual] = rule_.tolerances();
    solution.primal_error += Real(run.task().optimizes ? 2 * solver::relaxation_share * primal : 0, 64);
    solution.dual_error += Real(2 * solver::relaxation_share * dual, 64);
    add_once(notes_,
             "the program has no strictly feasible point, so the answer holds within the primal and dual errors");
  }
  if (!has_all_components(run) && run.task().optimizes)
    add_once(notes_, "some equations do not constrain the optimum, and were left out");

  solution.state = state_after(last, start);
  solution.stop = stop;
  solution.reason = reason(solution, run.precision());
  solution.iterations = iterations_;
  solution.precision = run.precision().bits();
  solution.notes = std::move(notes_);
  solution.seconds = seconds_;
  return solution;
}

}  // namespace autoboot::detail::embedded
