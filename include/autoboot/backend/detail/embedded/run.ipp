#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/backend/detail/embedded/run.hpp>

namespace autoboot::detail::embedded {

AUTOBOOT_INLINE Run::Run(Task task, Snapshot start, const Options& options, std::map<std::string, double>& seconds)
    : task_(std::move(task)),
      options_(options),
      seconds_(seconds),
      precision_(task_, options.fixed_bits, start.lost_bits, options.threads, seconds),
      now_(std::move(start)) {
  if (now_.frames.empty()) now_.frames = unit_frames(newton().cone_sizes());
}

AUTOBOOT_INLINE bool Run::fits() {
  const std::vector<int> sizes = newton().cone_sizes();
  return std::equal(sizes.begin(), sizes.end(), now_.frames.begin(), now_.frames.end(),
                    [](int size, const Frame& frame) { return size == frame.t_transposed.rows; });
}

AUTOBOOT_INLINE Snapshot Run::snapshot() const {
  Snapshot result{{}, now_.lost_bits};
  for (const Frame& frame : now_.frames)
    result.frames.push_back({{frame.t_transposed, frame.t_transposed.limbs}, frame.lambda});
  return result;
}

// Y is divided by n . z, which is the last Y. X grows until the objective is a small force on the iterate.
AUTOBOOT_INLINE Snapshot Run::start_for_objective() {
  const Frame& last = now_.frames.back();
  const double norm = std::pow(double_at(last.t_transposed, 0, 0), 2) * last.lambda[0];
  const double force = std::max(newton().objective_range(progress_.mu), 1e-10 * norm);
  Frames frames = rescaled(now_.frames, 10 * force / progress_.mu, 1 / norm, newton().arithmetic());
  frames.pop_back();
  return {std::move(frames), now_.lost_bits};
}

AUTOBOOT_INLINE std::vector<bool> Run::dying_components() {
  std::vector<bool> dying(extents_.size());
  if (!earlier_extents_.empty()) {
    std::vector<double> growth(extents_.size());
    for (std::size_t n = 0; n < growth.size(); ++n)
      growth[n] = extents_[n] < -1e8 ? -1e9 : extents_[n] - earlier_extents_[n];
    const double most = *std::max_element(growth.begin(), growth.end());
    for (std::size_t n = 0; n < growth.size(); ++n) dying[n] = growth[n] < most - 0.5 * (depth() - earlier_depth_);
  }
  earlier_extents_ = extents_;
  earlier_depth_ = depth();
  return dying;
}

AUTOBOOT_INLINE bool Run::settles(const Candidate& candidate, bool converged) {
  if (!task_.optimizes) extents_ = newton().extents(candidate, progress_.mu);
  if (!candidate.homogeneous) {
    progress_.primal_objective = candidate.t.to_double();
    progress_.dual_objective = newton().objective(candidate).to_double();
  }
  Goals goals = options_.goals;
  if (!converged) goals.duality_gap = 0;
  Judgement judgement = judge(*task_.program, newton(), candidate, progress_.mu, goals);
  wants_bits_ = wants_bits_ || judgement.wants_bits;
  if (judgement.solution) solution = std::move(*judgement.solution);
  return judgement.solution.has_value();
}

// The optimum is taken on the central path: there the zeros of the functional are off by the order of the duality
// gap, and elsewhere by its square root.
AUTOBOOT_INLINE std::optional<Step> Run::next_step(Outcome& outcome) {
  const Frames& frames = now_.frames;
  outcome = Outcome::settled;
  if (task_.optimizes) {
    double gap = 0;
    for (const Frame& frame : frames) gap += progress_.mu * static_cast<double>(frame.lambda.size());
    const double size = std::min(std::abs(progress_.primal_objective), std::abs(progress_.dual_objective));
    gap = progress_.duality_gap = gap / std::max(1.0, 2 * size);
    if (gap < 0.9 * options_.goals.duality_gap && std::max(progress_.primal_error, progress_.dual_error) < 1e-4) {
      const bool central = eccentricity(frames) < std::max(1e-13, std::sqrt(gap));
      if (!central && !gave_up_centering_ && ++centering_steps_ <= 10) return centering_step(newton(), frames);
      if (settles(newton().split(diagonal(frames, 2), false), true)) return {};
      if (!wants_bits_ && !std::exchange(gave_up_centering_, true)) {
        outcome = Outcome::no_interior;
        return {};
      }
    }
    const bool held_back = progress_.primal_error > 0 && progress_.primal_step < 0.3;
    if (held_back && settles(newton().split(diagonal(frames, 1), true))) return {};
  }
  // The larger the program, the less a corrector costs beside the factorisation.
  const int correctors = task_.kept.size() < 400 ? 2 : 4;
  return choose_step(newton(), frames, correctors, [&](const Candidate& candidate) { return settles(candidate); });
}

AUTOBOOT_INLINE Run::Outcome Run::advance() {
  const double mu = progress_.mu = complementarity(now_.frames);
  if (std::exchange(wants_bits_, false) && !precision_.raise(newton().arithmetic().limbs + 1))
    return Outcome::out_of_bits;
  if (!precision_.factor(now_.frames, mu, options_.may_drop && steps_ == 0)) return Outcome::out_of_bits;
  progress_.precision = precision_.bits();
  now_.lost_bits = newton().lost_bits();
  // S and Q hold squares of the program's numbers.
  if (!task_.optimizes && now_.lost_bits > 2 * std::max(precision_.data_bits(), 100) - 32)
    return Outcome::out_of_digits;

  Outcome outcome = Outcome::going;
  // Step lengths and correctors take the time that the Newton system does not count itself.
  const Stopwatch watch;
  const double counted = seconds_["directions"] + seconds_["verifying"];
  const std::optional<Step> step = next_step(outcome);
  seconds_["steps"] += watch.seconds() + counted - seconds_["directions"] - seconds_["verifying"];
  if (!step) return outcome;
  const PhaseTimer timer(seconds_["steps"]);
  std::optional<Frames> next = take_step(now_.frames, *step, newton().arithmetic());
  if (!next) return Outcome::stalled;
  now_.frames = std::move(*next);
  ++steps_;
  depth_ += std::log10(mu / complementarity(now_.frames));
  progress_.primal_step = step->primal_length;
  progress_.dual_step = step->dual_length;
  progress_.primal_error *= step->primal_length < 1 - 1e-9 ? 1 - step->primal_length : 0;
  progress_.dual_error *= step->dual_length < 1 - 1e-9 ? 1 - step->dual_length : 0;

  const bool crawls = std::min(step->primal_length, step->dual_length) < 0.02;
  short_steps_ = crawls ? short_steps_ + 1 : 0;
  return short_steps_ >= options_.patience || !(mu > 1e-280 && mu < 1e280) ? Outcome::stalled : Outcome::going;
}

}  // namespace autoboot::detail::embedded
