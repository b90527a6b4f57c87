#pragma once

#include <unistd.h>

#include <algorithm>
#include <cmath>

#include <autoboot/backend/embedded/solver.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/parallel.hpp>

namespace autoboot::detail::embedded {
inline double knob2(const char* name, double fallback) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : fallback;
}
namespace solver {

inline Snapshot clone(const Snapshot& snapshot) {
  Snapshot result{{}, snapshot.depth};
  for (const Frame& frame : snapshot.frames)
    result.frames.push_back({{frame.t_transposed, frame.t_transposed.limbs}, frame.lambda});
  return result;
}

}  // namespace solver

AUTOBOOT_INLINE Solver::Solver(const backend::Embedded& options, const SdpbRules* rules, const Program& program,
                               const Request& request)
    : options_(options),
      rules_(rules),
      program_(program),
      request_(request),
      precision_(program, options.precision, thread_count(options.threads), solution_.seconds),
      judge_(program, rules, request.duality_gap) {}

AUTOBOOT_INLINE std::vector<Snapshot> Solver::admit(const State& state, const std::string& name) {
  if (state.empty()) return {};
  std::optional<Saved> saved = decode(state);
  const std::vector<int> sizes = newton().cone_sizes();
  const auto fits = [&](const Snapshot& snapshot) {
    return std::equal(sizes.begin(), sizes.end(), snapshot.frames.begin(), snapshot.frames.end(),
                      [](int size, const Frame& frame) { return size == frame.t_transposed.rows; });
  };
  if (saved && saved->optimizes == newton().optimizes() && saved->components == std::ssize(program_.objective) &&
      std::all_of(saved->snapshots.begin(), saved->snapshots.end(), fits))
    return std::move(saved->snapshots);
  solution_.notes.push_back(
      fmt::format("{} was declined, because it {}; the solve starts cold", name,
                  saved ? "comes from a program of another shape" : "is not one that this solver can read"));
  return {};
}

AUTOBOOT_INLINE State Solver::state_of(std::vector<Snapshot> snapshots) {
  return encode({newton().optimizes(), static_cast<int>(program_.objective.size()), std::move(snapshots)});
}

AUTOBOOT_INLINE void Solver::save_checkpoint() {
  if (options_.checkpoint.empty() || now_.frames.empty()) return;
  last_checkpoint_ = watch_.seconds();
  std::vector<Snapshot> snapshots;
  snapshots.push_back(solver::clone(now_));
  try {
    state_of(std::move(snapshots)).save(options_.checkpoint);
  } catch (const Error& error) {
    const std::string note = fmt::format("no checkpoint was saved: {}", error.what());
    if (std::count(solution_.notes.begin(), solution_.notes.end(), note) == 0) solution_.notes.push_back(note);
  }
}

AUTOBOOT_INLINE bool Solver::inspect(const Candidate& candidate, bool converged) {
  if (!candidate.homogeneous) {
    progress_.primal_objective = candidate.t.to_double();
    progress_.dual_objective = newton().objective(candidate).to_double();
  }
  return judge_.settles(precision_, now_.frames, candidate, solution_, converged);
}

AUTOBOOT_INLINE bool Solver::settles_aside(bool converged) {
  if (converged && inspect(newton().split(diagonal(now_.frames, 2), !newton().optimizes()), true)) return true;
  const bool held_back = (progress_.primal_error > 0 && progress_.primal_step < 0.3) ||
                         (progress_.dual_error > 0 && progress_.dual_step < 0.3);
  return newton().optimizes() && held_back && inspect(newton().split(diagonal(now_.frames, 1), true));
}

// The optimum is taken on the central path: there the zeros of the functional are off by the order of the duality
// gap, and elsewhere by its square root.
AUTOBOOT_INLINE std::optional<Step> Solver::next_step() {
  bool converged = rules_ != nullptr && now_.depth > 60;
  if (newton().optimizes()) {
    double dimension = 0;
    for (const int size : newton().cone_sizes()) dimension += size;
    progress_.duality_gap =
        progress_.mu * dimension / std::max(1.0, std::abs(progress_.primal_objective + progress_.dual_objective));
    converged = progress_.duality_gap < request_.duality_gap;
    if (converged && eccentricity(now_.frames) > std::max(1e-13, std::sqrt(progress_.duality_gap)) &&
        ++centering_steps_ <= 8)
      return centering_step(newton(), now_.frames);
  }
  if (settles_aside(converged)) return {};
  return choose_step(newton(), now_.frames, [&](const Candidate& candidate) { return inspect(candidate); });
}

AUTOBOOT_INLINE bool Solver::may_go_on(const Step& step) {
  progress_.number = solution_.iterations;
  progress_.precision = precision_.bits();
  progress_.primal_step = step.primal_length;
  progress_.dual_step = step.dual_length;
  progress_.primal_error *= std::max(0.0, 1 - step.primal_length);
  progress_.dual_error *= std::max(0.0, 1 - step.dual_length);
  if (std::getenv("ABV"))
    fprintf(stderr, "| %d bits %d mu %.2e depth %.1f p %.8g d %.8g err %.1e %.1e step %.2f %.2f\n", progress_.number,
            progress_.precision, progress_.mu, now_.depth, progress_.primal_objective, progress_.dual_objective,
            progress_.primal_error, progress_.dual_error, step.primal_length, step.dual_length);
  if (watch_.seconds() - last_checkpoint_ >= options_.checkpoint_seconds) save_checkpoint();
  if (request_.progress && !request_.progress(progress_))
    solution_.reason = "cancelled";
  else if (options_.max_seconds > 0 && watch_.seconds() >= options_.max_seconds)
    solution_.reason = rules_ != nullptr ? "maxRuntime exceeded"
                                         : fmt::format("reached the limit of {} seconds", options_.max_seconds);
  return solution_.reason.empty();
}

AUTOBOOT_INLINE Solver::End Solver::iterate(Snapshot start, bool cold) {
  now_ = std::move(start);
  precision_.raise(now_.frames.front().t_transposed.limbs);
  progress_ = {.primal_error = 1, .dual_error = 1, .primal_step = 1, .dual_step = 1};
  int short_steps = 0;
  centering_steps_ = 0;
  for (bool first = true;; first = false) {
    if (solution_.iterations >= options_.max_iterations) {
      solution_.reason = rules_ != nullptr ? "maxIterations exceeded"
                                           : fmt::format("reached the limit of {} iterations", options_.max_iterations);
      return End::stopped;
    }
    const double mu = progress_.mu = complementarity(now_.frames);
    if (!precision_.factor(now_.frames, mu, cold && first)) return End::out_of_bits;
    ++solution_.iterations;
    const std::optional<Step> step = next_step();
    if (!step) return End::settled;

    std::optional<Frames> next;
    {
      const Stopwatch watch(solution_.seconds["steps"]);
      next = take_step(now_.frames, *step, newton().arithmetic());
    }
    if (!next) return End::stalled;
    const double depth = now_.depth + std::log10(mu / complementarity(*next));
    trail_.push_back(std::exchange(now_, {std::move(*next), depth}));
    if (!may_go_on(*step)) return End::stopped;
    if (judge_.wants_bits() && !precision_.raise(newton().arithmetic().limbs + 1)) return End::out_of_bits;
    short_steps = std::max(step->primal_length, step->dual_length) < 0.02 ? short_steps + 1 : 0;
    if (short_steps >= 8 || !(mu > 1e-280 && mu < 1e280)) return End::stalled;
  }
}

AUTOBOOT_INLINE Solution Solver::run() {
  std::vector<Snapshot> hot;
  if (!options_.checkpoint.empty() && ::access(options_.checkpoint.c_str(), F_OK) == 0)
    hot = admit(State::load(options_.checkpoint), "the checkpoint " + options_.checkpoint);
  if (hot.empty()) hot = admit(request_.start, "the saved state");
  End end = End::stalled;
  if (!hot.empty()) {
    while (hot.size() > 1 && hot.back().depth > knob2("DEPTH", 1e9)) hot.pop_back();
    for (int i = 0; i < knob2("BACK", 0) && hot.size() > 1; ++i) hot.pop_back();
    Snapshot start = std::move(hot.back());
    hot.pop_back();
    trail_ = std::move(hot);
    end = iterate(std::move(start), false);
    if (end == End::stalled || end == End::out_of_bits)
      solution_.notes.emplace_back("the hot start stalled, and the solve began again cold");
  }
  if (end == End::stalled || end == End::out_of_bits) {
    trail_.clear();
    const double scale = newton().optimizes() ? knob2("OMEGA", 1e20) : 1;
    end = iterate({uniform_frames(newton().cone_sizes(), scale, scale, 2), 0}, true);
  }
  if (end == End::stalled) solution_.reason = "the solver stalled";
  if (end == End::out_of_bits) solution_.reason = fmt::format("{} bits of precision are too few", precision_.bits());
  save_checkpoint();
  solution_.precision = precision_.bits();
  trail_.push_back(std::move(now_));
  if (end == End::settled || end == End::stopped) solution_.state = state_of(std::move(trail_));
  return std::move(solution_);
}

}  // namespace autoboot::detail::embedded
