#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include <autoboot/backend/detail/embedded/solver.hpp>
#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/pmp/live_rows.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/rounding.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::embedded {
namespace solver {

/// Every so many decades of complementarity without a verdict, the solver looks for components that must vanish.
inline constexpr double face_period = 4;
/// After so many, it takes a program that it may relax to have no strictly positive functional.
inline constexpr double relaxation_depth = 45;
/// The relaxation takes this part of each tolerance. Twice as much is reported, which is still within the tolerance.
inline constexpr double relaxation_share = 0.25;
/// A relaxation adds to the duality gap about as much as there is when it begins. So these parts of the gap are the
/// goals of a relaxed program, and of the embedding that leads to one.
inline constexpr double relaxed_gap_share = 0.25;
inline constexpr double embedded_gap_share = 0.01;
/// The errors at which the embedding may end, if nothing is to be relaxed.
inline constexpr double embedded_error = 1e-4;
/// Goals::functional_margin if an objective follows, whose start must be well inside the cones.
inline constexpr double margin_before_objective = 0.02;

/// A Run is given up after this many very short steps in a row. A hot one has a cold one to fall back on.
inline constexpr int cold_patience = 50;
inline constexpr int hot_patience = 4;
/// A Run is given up too if it chases a primal point that is not there: its duality gap has been below the first
/// number, and mu has since grown by the second.
inline constexpr double converging_gap = 1e-6;
inline constexpr double runaway = 1e8;
/// A saved iterate that allows no first step of this length is too near the old optimum for the new program.
inline constexpr double least_first_step = 0.1;
/// So a state holds several iterates, each with this part of the duality gap of the one before.
inline constexpr std::size_t saved_iterates = 4;
inline constexpr double saved_gap_ratio = 1e-2;
/// The levels of the duality gap at which an optimum in passing saves an iterate: the first, and the ratio of each to
/// the one before. An iterate counts for a level that it is within this factor of.
inline constexpr double top_level = 300;
inline constexpr double level_ratio = 0.03;
inline constexpr double level_slack = 2;
/// A shorter step, on the way back to the central path, shows that the level is too low for the new program.
inline constexpr double least_passing_step = 0.2;
/// A hot Run that has taken so many steps costs more than a cold one, and may hold its level for ever.
inline constexpr int most_passing_steps = 100;
/// After a short step the next level is seldom enough either, and is skipped if it is below this. Those above are far
/// apart in iterations.
inline constexpr double skipped_levels = 1e-3;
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
    Face face = without_dead_rows(program_, run.task().face, run.dying_components());
    if (std::exchange(last_seen_, face) != face) return {};
    if (!is_normalizable(program_, face) || std::ranges::count(tried_, face) > 0) return {};
    tried_.push_back(face);
    if (has_objective(program_) && !is_fixed_by_dead_rows(program_, face)) return {};
    return face;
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

inline std::string describe(const Relaxation& relaxation, Status status) {
  if (status == Status::infeasible)
    return "no proof of infeasibility is strictly positive on the primal side (the weights), so this one holds within "
           "the primal error";
  if (relaxation.primal == 0 || relaxation.of_infeasibility)
    return "the dual side (the functional) has no strictly feasible point, so it is positive only within the dual "
           "error";
  if (relaxation.dual == 0)
    return "the primal side (the weights) has no strictly feasible point, so the optimal functional may be not unique "
           "or "
           "not attained, and the upper bound holds within the primal error";
  return "neither the primal side (the weights) nor the dual side (the functional) has a strictly feasible point, so "
         "the answer holds within the primal and dual errors";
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
  restore_objectives(last);
  if (needs_embedding(last)) last = optimize_in_embedding(std::move(last.run));
  if (last.found(Status::optimal) && last.run->precision().objective_is_free())
    last.run->solution.status = Status::unbounded;
  if (last.is_sound()) save_checkpoint(*last.run, /*is_last=*/true);
  Solution solution = report(last, start);
  last_run_ = std::move(last.run);
  return solution;
}

AUTOBOOT_INLINE Solver::FinishedRun Solver::decide_feasibility(std::unique_ptr<Run> run, Start start) {
  const bool may_use_faces = rule_.allows_faces(program_);
  const double first_look = start == Start::hot ? 0 : std::log2(static_cast<double>(program_.objective.size()));
  solver::FaceSearch faces(program_, run->task().face, first_look);
  Outcome outcome = Outcome::going;
  while ((outcome = advance(*run)) == Outcome::going) {
    if (request_.strictly_positive && run->depth() > solver::relaxation_depth)
      return {std::move(run), Outcome::on_the_edge};
    if (std::unique_ptr<Run> next = relax_feasibility(*run)) run = std::move(next);
    if (!may_use_faces || run->task().relaxation.any()) continue;
    if (std::optional<Face> face = faces.next(*run)) {
      FinishedRun on_face = decide_feasibility(begin_feasibility(std::move(*face)), Start::cold);
      if (on_face.found(Status::feasible)) return on_face;
    }
  }
  return {std::move(run), outcome};
}

AUTOBOOT_INLINE Solver::FinishedRun Solver::optimize(std::unique_ptr<Run> run, Start start) {
  if (request_.passing_gap) return optimize_in_passing(std::move(run), start);
  double next_saved_gap = start == Start::hot ? 0 : solver::saved_gap_ratio;
  double least_mu = std::numeric_limits<double>::infinity();
  for (bool first_hot_step = start == Start::hot;; first_hot_step = false) {
    const Outcome outcome = advance(*run);
    if (outcome != Outcome::going && outcome != Outcome::no_interior) return {std::move(run), outcome};
    const Iteration& now = run->progress();
    if (first_hot_step && std::min(now.primal_step, now.dual_step) < solver::least_first_step)
      return {std::move(run), Outcome::stalled};
    if ((now.duality_gap < next_saved_gap || first_hot_step) && has_all_components(*run) &&
        next_.snapshots.size() < solver::saved_iterates) {
      next_.snapshots.push_back(run->snapshot());
      next_saved_gap = solver::saved_gap_ratio * now.duality_gap;
    }
    if (now.duality_gap < solver::converging_gap) least_mu = std::min(least_mu, now.mu);
    if (now.primal_error > 0 && now.mu / solver::runaway > least_mu) return {std::move(run), Outcome::stalled};
    if (outcome == Outcome::no_interior && run->task().relaxation.primal == 0) run = relax_optimum(*run, start);
  }
}

// The state holds points of the central path, one for each level of the duality gap. The greater the gap, the further a
// program may move before its point is of no use; and from a central point each level down takes only two or three
// iterations. So a Run that crawls is given up for a higher level, and a Run holds its level until it is feasible.
AUTOBOOT_INLINE Solver::FinishedRun Solver::optimize_in_passing(std::unique_ptr<Run> run, Start start) {
  const auto next_level = [&] {
    return next_.snapshots.empty() ? solver::top_level
                                   : solver::level_ratio * duality_gap(next_.snapshots.back().frames);
  };
  const bool has_fallback = start == Start::hot && !next_.snapshots.empty();
  run->least_infeasible_gap = next_level();
  for (int steps = 1;; ++steps) {
    const Outcome outcome = advance(*run);
    if (outcome == Outcome::settled && has_all_components(*run)) next_.snapshots.push_back(run->snapshot());
    if (outcome != Outcome::going) return {std::move(run), outcome};
    const Iteration& now = run->progress();
    if (start == Start::hot && steps == solver::most_passing_steps) return {std::move(run), Outcome::stalled};
    if (has_fallback && !run->is_feasible() && std::min(now.primal_step, now.dual_step) < solver::least_passing_step) {
      if (next_.snapshots.size() > 1 && duality_gap(next_.snapshots.back().frames) < solver::skipped_levels)
        next_.snapshots.pop_back();
      return {std::move(run), Outcome::stalled};
    }
    if (run->is_feasible() && run->gap() < solver::level_slack * next_level() && has_all_components(*run))
      next_.snapshots.push_back(run->snapshot());
  }
}

AUTOBOOT_INLINE Run::Outcome Solver::advance(Run& run) {
  if (const std::optional<Stop> limit = limit_reached(run)) interruption_ = limit;
  if (interruption_) return Outcome::stopped;

  const Outcome outcome = run.advance();
  Iteration progress = run.progress();
  progress.number = ++iterations_;
  if (outcome == Outcome::going && watch_.seconds() - last_checkpoint_ >= settings_.checkpoint_seconds)
    save_checkpoint(run, /*is_last=*/false);
  // The callback may change the mode.
  const DefaultRounding rounding;
  if (request_.progress && !request_.progress(progress)) interruption_ = Stop::cancelled;
  return outcome;
}

AUTOBOOT_INLINE std::optional<Stop> Solver::limit_reached(const Run& run) const {
  if (rule_.has_diverged(run.progress().mu)) return Stop::diverged;
  if (settings_.max_seconds > 0 && watch_.seconds() >= settings_.max_seconds) return Stop::time_limit;
  if (iterations_ >= settings_.max_iterations) return Stop::iteration_limit;
  return {};
}

AUTOBOOT_INLINE Run::Options Solver::run_options(bool may_drop, Start start) const {
  const Goals goals{request_.duality_gap, rule_.stops_at_primal_point(),
                    has_objective(program_) ? solver::margin_before_objective : 0};
  Run::Options options{.fixed_bits = settings_.precision,
                       .threads = thread_count(settings_.threads),
                       .goals = goals,
                       .may_drop = may_drop,
                       .patience = start == Start::hot ? solver::hot_patience : solver::cold_patience,
                       .passing_gap = request_.passing_gap};
  if (std::ranges::any_of(program_.blocks, [](const PositiveMatrix& block) {
        return block.points.size() >= Resampling::least_points;
      })) {
    options.component_sizes = request_.component_sizes;
    options.component_sizes.resize(program_.objective.size());
  }
  // Programs of low degree cost little, and are often degenerate.
  options.precise = options.component_sizes.empty();
  return options;
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::begin(Task task, Snapshot from, bool may_drop, Start start) {
  Run::Options options = run_options(may_drop, start);
  options.precise = options.precise || task.relaxation.any();
  if (task.program == &program_) options.spare = &spare_;
  if (task.relaxation.any()) options.goals.duality_gap *= solver::relaxed_gap_share;
  return std::make_unique<Run>(std::move(task), std::move(from), options, seconds_);
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::begin_feasibility(Face face) {
  return begin({.program = &program_, .face = std::move(face), .optimizes = false}, {}, /*may_drop=*/true);
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::relax(const Run& run, const Relaxation& relaxation, Snapshot from) {
  relaxed_ = relaxed(program_, run.task().face, relaxation);
  return begin({&*relaxed_, run.task().face, run.task().optimizes, relaxation, run.precision().has_dropped()},
               std::move(from), /*may_drop=*/false);
}

AUTOBOOT_INLINE Relaxation Solver::greatest_relaxation() const {
  const auto [primal, dual] = rule_.tolerances();
  return {.dual = solver::relaxation_share * dual,
          .primal = solver::relaxation_share * primal / primal_residual_per_shift(program_)};
}

AUTOBOOT_INLINE std::unique_ptr<Run> Solver::relax_feasibility(const Run& run) {
  if (run.depth() <= solver::relaxation_depth || !rule_.allows_relaxation(program_)) return {};
  const Relaxation& now = run.task().relaxation;
  if (!now.any()) return relax(run, {.dual = greatest_relaxation().dual}, run.snapshot());
  // By this depth a functional within the tolerance would have shown.
  if (now.primal > 0 || !rule_.allows_inexact_infeasibility() || run.depth() < -2 * std::log10(now.dual)) return {};
  return relax(run, {.dual = now.dual, .primal = greatest_relaxation().primal, .of_infeasibility = true}, {});
}

// X is raised by about its own least eigenvalues. More would move the central path out of the iterate's reach.
AUTOBOOT_INLINE std::unique_ptr<Run> Solver::relax_optimum(const Run& run, Start start) {
  const Relaxation greatest = greatest_relaxation();
  Relaxation relaxation = run.task().relaxation;
  Snapshot now = run.snapshot();
  relaxation.primal = std::max(std::min(run.progress().mu / dual_trace(now.frames), greatest.primal),
                               std::numeric_limits<double>::min());
  // A cold start has begun at a functional, and a hot one may never have met one.
  if (start == Start::hot && run.progress().dual_error > 0) relaxation.dual = greatest.dual;
  return relax(run, relaxation, std::move(now));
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
  while (request_.passing_gap && next_.snapshots.size() > 1 &&
         duality_gap(next_.snapshots.back().frames) < solver::level_ratio * request_.duality_gap)
    next_.snapshots.pop_back();
  while (!next_.snapshots.empty()) {
    std::unique_ptr<Run> run = begin({&program_, all_components(program_), saved->optimizes},
                                     std::move(next_.snapshots.back()), /*may_drop=*/false, Start::hot);
    next_.snapshots.pop_back();
    if (!run->fits()) return decline("comes from a program of another shape");
    FinishedRun finished =
        saved->optimizes ? optimize(std::move(run), Start::hot) : decide_feasibility(std::move(run), Start::hot);
    if (finished.is_sound()) return finished;
    Run::retire(std::move(finished.run));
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
  task.has_dependent = run->precision().has_dropped();
  // The Run refers to the relaxed program.
  Run::retire(std::move(run));
  if (task.relaxation.of_infeasibility) {
    task.relaxation = {.dual = task.relaxation.dual};
    relaxed_ = relaxed(program_, task.face, task.relaxation);
  }
  next_.snapshots.clear();
  if (from.frames.empty()) fail("the program has an objective and no block that is not zero; give at least one");
  return optimize(begin(std::move(task), std::move(from), /*may_drop=*/false), Start::cold);
}

AUTOBOOT_INLINE void Solver::restore_objectives(const FinishedRun& finished) const {
  if (!finished.found(Status::optimal) || !finished.run->task().relaxation.any()) return;
  Solution& solution = finished.run->solution;
  std::vector<Real> sums = weighted_sums(program_, solution.weights, settings_.threads).values;
  solution.objective = Real();
  for (std::size_t n = 0; n < sums.size(); ++n) {
    sums[n] += program_.objective[n];
    solution.objective += program_.objective[n] * solution.functional[n];
  }
  solution.primal_objective = Elimination(program_.normalization, solution.objective.bits()).reduce(sums).front();
}

AUTOBOOT_INLINE bool Solver::needs_embedding(const FinishedRun& finished) const {
  const Run& run = *finished.run;
  if (!run.task().optimizes || request_.passing_gap) return false;
  // A relaxation by e can move the optimum by a root of e.
  if (finished.found(Status::optimal))
    return run.task().relaxation.any() &&
           duality_gap(run.solution.primal_objective, run.solution.objective) >= request_.duality_gap;
  if (finished.outcome == Outcome::stopped) return interruption_ == Stop::diverged;
  return finished.outcome == Outcome::stalled ||
         (finished.outcome == Outcome::too_few_bits && settings_.precision == 0);
}

// The embedding finds how little must be relaxed, and an iterate next to that optimum. The usual steps then prove it.
AUTOBOOT_INLINE Solver::FinishedRun Solver::optimize_in_embedding(std::unique_ptr<Run> failed) {
  // A side stays exact if the Run met a strictly feasible point of it.
  const bool relaxes_dual = failed->task().relaxation.dual > 0;
  const bool relaxes_primal = failed->task().relaxation.primal > 0 || failed->progress().primal_error > 0;
  const Relaxation greatest = greatest_relaxation();
  Run::Options options = run_options(/*may_drop=*/true, Start::cold);
  options.goals.duality_gap *= solver::embedded_gap_share;
  // Its errors are multiples of the program's own X = Y = 1.
  options.component_sizes.clear();
  options.precise = true;
  options.self_dual_error =
      std::min({relaxes_dual ? greatest.dual : 1, relaxes_primal ? greatest.primal : 1, solver::embedded_error});
  Task task{&program_, failed->task().face, true};
  failed.reset();
  if (interruption_ == Stop::diverged) interruption_.reset();
  std::unique_ptr<Run> run = std::make_unique<Run>(std::move(task), Snapshot(), options, seconds_);
  Outcome outcome = Outcome::going;
  while (outcome == Outcome::going) outcome = advance(*run);
  if (outcome != Outcome::no_interior) return {std::move(run), outcome};

  const double shift = run->progress().dual_error;
  run = relax(*run, {.dual = relaxes_dual ? shift : 0, .primal = relaxes_primal ? shift : 0}, run->snapshot());
  FinishedRun finished = optimize(std::move(run), Start::cold);
  restore_objectives(finished);
  if (finished.found(Status::optimal) && needs_embedding(finished)) {
    finished.run->solution = {};
    finished.outcome = Outcome::stalled;
  }
  return finished;
}

AUTOBOOT_INLINE void Solver::save_checkpoint(const Run& run, bool is_last) {
  if ((settings_.checkpoint.empty() && !settings_.keep_checkpoint) || !has_all_components(run)) return;
  SavedIterates saved{run.task().optimizes, next_.components, 0, {}};
  saved.snapshots.push_back(run.snapshot());
  try {
    const State state = encode(saved);
    settings_.keep_checkpoint ? settings_.keep_checkpoint(state, is_last) : state.save(settings_.checkpoint);
  } catch (const Error& error) {
    add_once(notes_, fmt::format("no checkpoint was saved: {}", error.what()));
  }
  last_checkpoint_ = watch_.seconds();
}

AUTOBOOT_INLINE State Solver::state_after(const FinishedRun& last, Start start) {
  const Run& run = *last.run;
  next_.optimizes = run.task().optimizes;
  if (!next_.optimizes) next_.snapshots.clear();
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
    case Outcome::diverged:
      return Stop::diverged;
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
    case Stop::diverged:
      return "the iterates grew without end, so the objective may have no upper bound";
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
  if (const Relaxation& relaxation = run.task().relaxation; relaxation.any() && last.outcome == Outcome::settled) {
    solution.primal_error += Real(2 * relaxation.primal * primal_residual_per_shift(program_), 64);
    solution.dual_error += Real(2 * relaxation.dual, 64);
    add_once(notes_, solver::describe(relaxation, solution.status));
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
