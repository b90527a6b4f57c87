#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/backend/detail/embedded/run.hpp>
#include <autoboot/backend/detail/evidence/evidence.hpp>

namespace autoboot::detail::embedded {
namespace iterating {

/// At the start for an objective, the complementarity is this many times the objective's range, so that the iterate is
/// still near the central path. The range counts as at least the second number, since an objective may be constant.
inline constexpr double start_above_range = 10;
inline constexpr double least_range = 1e-10;

/// A component is dying if, against the one that grew most, it lost this part of the decades that the complementarity
/// lost. One that must vanish loses about all of them, and the others about none.
inline constexpr double dying_rate = 0.5;

/// The gap is estimated from the complementarity, so it is taken a little below the goal that the proof must meet.
inline constexpr double gap_share = 0.9;
/// That estimate holds only once no more than this part of the first residuals is left.
inline constexpr double residual_share = 1e-4;
/// Doubles show no smaller eccentricity.
inline constexpr double least_eccentricity = 1e-13;
/// Centering converges quadratically if there is a central path. If it takes more steps, there is none.
inline constexpr int max_centering_steps = 10;
/// The first so many are taken like any other step. They mostly suffice, and only later ones need all bits.
inline constexpr int rough_centering_steps = 5;
/// Primal steps shorter than this suggest that no primal point exists, so the solver looks for an unbounded ray.
inline constexpr double held_back_step = 0.3;

/// The gradient of an optimum comes from a pair near the central path, which the first step from afar does not give. So
/// an optimum in passing waits until no more than this part of the first residuals is left.
inline constexpr double passing_residual_share = 0.1;

/// An optimum in passing aims at this part of its duality gap, so that a step which falls short still meets it.
inline constexpr double passing_gap_share = 0.5;

/// Weights should miss no equation by more than this part of its terms, and the identity should stand out by this
/// factor. The precision is raised for that at most so often.
inline constexpr double weights_tolerance = 1e-11;
inline constexpr double least_signal = 1e5;
inline constexpr int most_raises = 2;
/// After so many proofs that their residuals spoiled, Q is factored with all bits.
inline constexpr int most_inexact_splits = 3;

/// The larger the program, the less a corrector costs beside the factorisation.
inline int correctors(std::size_t components) {
  constexpr std::size_t large_program = 400;
  return components < large_program ? 2 : 4;
}

/// The bits that a factorisation can lose before the verdict depends on the rounding of the program's numbers. S and Q
/// hold their squares.
inline int losable_bits(int data_bits) {
  // Numbers with fewer bits, such as doubles and integers, are taken to be exact to so many.
  constexpr int least_data_bits = 100;
  // The last 16 bits of a computed number are not trusted.
  constexpr int margin = 32;
  return 2 * std::max(data_bits, least_data_bits) - margin;
}

/// The part of a residual that a step leaves. A length this near 1 is a full step, up to its own rounding.
inline double left_by(double length) {
  constexpr double full_step = 1 - 1e-9;
  return length < full_step ? 1 - length : 0;
}

/// A step shorter than this makes no headway, and counts against Options::patience.
inline constexpr double very_short_step = 0.02;
/// Outside these, the products of a step would leave the range of doubles.
inline constexpr double least_mu = 1e-280;
inline constexpr double greatest_mu = 1e280;
/// In the self-dual embedding mu grows only as tau falls, and past this there is no optimum within reach.
inline constexpr double diverging_mu = 1e150;

}  // namespace iterating

AUTOBOOT_INLINE Run::Run(Task task, Snapshot start, const Options& options, std::map<std::string, double>& seconds)
    : task_(std::move(task)),
      options_(options),
      seconds_(seconds),
      precision_(task_, options.component_sizes, options.fixed_bits, start.lost_bits, options.threads, seconds,
                 options.spare),
      now_(std::move(start)) {
  const std::vector<int> sizes = newton().cone_sizes();
  if (now_.frames.empty()) {
    now_.frames = unit_frames(sizes);
    return;
  }
  fits_ = std::ranges::equal(sizes, now_.frames, {}, {}, [](const Frame& frame) { return frame.t_transposed.rows; });
  if (fits_) now_.frames = newton().change_basis(now_.frames, false);
}

AUTOBOOT_INLINE Snapshot Run::snapshot() const {
  return {precision_.newton().change_basis(now_.frames, true), now_.lost_bits};
}

// Y is divided by n . z, which is the last Y. X grows until the objective is a small force on the iterate.
AUTOBOOT_INLINE Snapshot Run::start_for_objective() {
  const Frames own = snapshot().frames;
  const double norm = std::pow(double_at(own.back().t_transposed, 0, 0), 2) * own.back().lambda[0];
  const double force = std::max(newton().objective_range(progress_.mu), iterating::least_range * norm);
  Frames frames = rescaled(own, iterating::start_above_range * force / progress_.mu, 1 / norm, newton().arithmetic());
  frames.pop_back();
  return {std::move(frames), now_.lost_bits};
}

AUTOBOOT_INLINE std::vector<bool> Run::dying_components() {
  std::vector<double> extents = newton().extents(last_z_, progress_.mu);
  std::vector<bool> dying(extents.size());
  if (!earlier_extents_.empty()) {
    std::vector<double> growth(extents.size());
    for (std::size_t n = 0; n < growth.size(); ++n)
      growth[n] = extents[n] <= no_extent / 10 ? no_extent : extents[n] - earlier_extents_[n];
    const double most = *std::max_element(growth.begin(), growth.end());
    for (std::size_t n = 0; n < growth.size(); ++n)
      dying[n] = growth[n] < most - iterating::dying_rate * (depth() - earlier_depth_);
  }
  earlier_extents_ = std::move(extents);
  earlier_depth_ = depth();
  return dying;
}

AUTOBOOT_INLINE bool Run::settles(const Candidate& candidate, bool converged) {
  if (!task_.optimizes) last_z_ = {candidate.z, candidate.z.limbs};
  if (!candidate.homogeneous) {
    progress_.primal_objective = candidate.t.to_double();
    progress_.dual_objective = candidate.objective.to_double();
  }
  Goals goals = options_.goals;
  if (options_.passing_gap)
    goals.duality_gap = options_.passing_gap(progress_.dual_objective, progress_.primal_objective);
  if (!converged) goals.duality_gap = 0;
  if (!is_promising(newton(), candidate, progress_.mu, goals) || !sharpen()) return false;
  Matrices c = candidate.sum();
  const Candidate exact = newton().exact_split(c, candidate.homogeneous);
  Judgement judgement = judge(*task_.program, newton(), exact, progress_.mu, goals);
  wants_bits_ = wants_bits_ || judgement.wants_bits;
  // If more bits have not helped, it is the rough factor of Q that has lost a direction.
  if (judgement.wants_bits && ++inexact_splits_ >= iterating::most_inexact_splits) options_.precise = true;
  if (!judgement.solution || lacks_digits(*judgement.solution)) return false;
  solution = std::move(*judgement.solution);
  proof_ = {solution.status, std::move(c)};
  return true;
}

// The identity can have so little weight that it is lost in the rounding of the others. The proof then stands, but
// nobody could check it.
AUTOBOOT_INLINE bool Run::lacks_digits(const Solution& found) {
  if (found.status != Status::infeasible || std::ranges::count(task_.face, false) > 0 || options_.fixed_bits > 0 ||
      raises_for_digits_ == iterating::most_raises ||
      cancel_the_normalization(*task_.program, weighted_sums(*task_.program, found.weights, options_.threads),
                               iterating::weights_tolerance, iterating::least_signal))
    return false;
  raises_for_digits_ += std::exchange(wants_bits_, true) ? 0 : 1;
  return true;
}

AUTOBOOT_INLINE bool Run::sharpen() {
  const bool is_precise = newton().sharpen(now_.frames);
  wants_bits_ = wants_bits_ || !is_precise;
  return is_precise;
}

AUTOBOOT_INLINE Newton* Run::refactor(int bits) {
  precision_.raise(kernels::limbs_for(bits));
  // A product rounds each factor to its own limbs, so T would not be quite the same in each.
  for (int limbs = 0; limbs != newton().arithmetic().limbs;) {
    limbs = newton().arithmetic().limbs;
    for (Frame& frame : now_.frames) frame.t_transposed = {frame.t_transposed, limbs};
    if (!precision_.factor(now_.frames, complementarity(now_.frames), options_.may_drop && steps_ == 0, true))
      return nullptr;
  }
  return &newton();
}

AUTOBOOT_INLINE bool Run::closes_gap() {
  const double gap = duality_gap(now_.frames);
  const double size = std::min(std::abs(progress_.primal_objective), std::abs(progress_.dual_objective));
  progress_.duality_gap = gap / std::max(1.0, 2 * size);
  return progress_.duality_gap < iterating::gap_share * options_.goals.duality_gap &&
         std::max(progress_.primal_error, progress_.dual_error) < iterating::residual_share;
}

AUTOBOOT_INLINE Step Run::step_in_passing() {
  static_cast<void>(closes_gap());
  double wanted = iterating::passing_gap_share *
                  (steps_ == 0 ? options_.goals.duality_gap
                               : options_.passing_gap(progress_.dual_objective, progress_.primal_objective));
  if (!is_feasible()) wanted = std::max(wanted, least_infeasible_gap);
  const bool is_near = std::max(progress_.primal_error, progress_.dual_error) < iterating::passing_residual_share;
  const auto inspect = [&](const Candidate& candidate) {
    settled_in_passing_ = settled_in_passing_ || settles(candidate, is_near);
    return false;
  };
  const bool held_back = progress_.primal_error > 0 && progress_.primal_step < iterating::held_back_step;
  if (held_back) inspect(newton().split(diagonal(now_.frames, 1), true));
  Step step = *choose_step(newton(), now_.frames, iterating::correctors(task_.face.size()), inspect,
                           progress_.mu * wanted / progress_.duality_gap);
  met_primal_ = met_primal_ || step.primal_length >= path::reach;
  met_dual_ = met_dual_ || step.dual_length >= path::reach;
  return step;
}

// The optimum is taken on the central path: there the zeros of the functional are off by the order of the duality
// gap, and elsewhere by its square root.
AUTOBOOT_INLINE std::optional<Step> Run::next_step(Outcome& outcome) {
  const Frames& frames = now_.frames;
  outcome = Outcome::settled;
  if (task_.optimizes) {
    if (options_.passing_gap) return step_in_passing();
    if (closes_gap()) {
      const bool central =
          eccentricity(frames) < std::max(iterating::least_eccentricity, std::sqrt(progress_.duality_gap));
      if (!central && !gave_up_centering_ && ++centering_steps_ <= iterating::max_centering_steps) {
        const bool exact = centering_steps_ > iterating::rough_centering_steps;
        if (!exact || sharpen()) return centering_step(newton(), frames, exact);
      }
      if (settles(newton().split(diagonal(frames, 2), false), true)) return {};
      if (!wants_bits_ && !std::exchange(gave_up_centering_, true)) {
        outcome = Outcome::no_interior;
        return {};
      }
    }
    const bool held_back = progress_.primal_error > 0 && progress_.primal_step < iterating::held_back_step;
    if (held_back && settles(newton().split(diagonal(frames, 1), true))) return {};
  }
  const int correctors = iterating::correctors(task_.face.size());
  return choose_step(newton(), frames, correctors, [&](const Candidate& candidate) { return settles(candidate); });
}

AUTOBOOT_INLINE bool Run::move(const Step& step) {
  const PhaseTimer timer(seconds_["steps"]);
  std::optional<Frames> next = take_step(now_.frames, step, newton().arithmetic());
  if (!next) return false;
  now_.frames = std::move(*next);
  ++steps_;
  progress_.primal_step = step.primal_length;
  progress_.dual_step = step.dual_length;
  short_steps_ = std::min(step.primal_length, step.dual_length) < iterating::very_short_step ? short_steps_ + 1 : 0;
  return true;
}

AUTOBOOT_INLINE bool Run::has_stalled(double mu) const {
  return short_steps_ >= options_.patience || !(mu > iterating::least_mu && mu < iterating::greatest_mu);
}

// After each step everything is divided by tau, so that the iterate is one of the program itself.
AUTOBOOT_INLINE Run::Outcome Run::advance_self_dual() {
  if (settles(newton().split(diagonal(now_.frames, 2), false))) return Outcome::settled;
  if (closes_gap() && progress_.dual_error < options_.self_dual_error) return Outcome::no_interior;
  const SelfDualStep step = self_dual_step(newton(), now_.frames, kappa_, iterating::correctors(task_.face.size()));
  if (!(step.tau > 0 && step.kappa > 0) || !move(step.step)) return Outcome::stalled;
  for (Frame& frame : now_.frames)
    for (double& lambda : frame.lambda) lambda /= step.tau;
  kappa_ = step.kappa / step.tau;
  progress_.primal_error = progress_.dual_error *= step.residual / step.tau;
  if (progress_.mu > iterating::diverging_mu) return Outcome::diverged;
  return has_stalled(progress_.mu) ? Outcome::stalled : Outcome::going;
}

AUTOBOOT_INLINE Run::Outcome Run::advance() {
  const double mu = progress_.mu = complementarity(now_.frames);
  if (std::exchange(wants_bits_, false) && !precision_.raise(newton().arithmetic().limbs + 1))
    return Outcome::too_few_bits;
  if (!precision_.factor(now_.frames, mu, options_.may_drop && steps_ == 0, options_.precise))
    return Outcome::too_few_bits;
  progress_.precision = precision_.bits();
  now_.lost_bits = newton().lost_bits();
  if (!task_.optimizes && now_.lost_bits > iterating::losable_bits(precision_.data_bits())) return Outcome::on_the_edge;
  if (options_.self_dual_error > 0) return advance_self_dual();

  Outcome outcome = Outcome::going;
  // Step lengths and correctors take the time that the Newton system does not count itself.
  const Stopwatch watch;
  const auto counted = [&] { return seconds_["Schur complements"] + seconds_["directions"] + seconds_["verifying"]; };
  const double before = counted();
  const std::optional<Step> step = next_step(outcome);
  seconds_["steps"] += watch.seconds() + before - counted();
  if (!step) return outcome;
  if (!move(*step)) return settled_in_passing_ ? Outcome::settled : Outcome::stalled;
  depth_ += std::log10(mu / complementarity(now_.frames));
  progress_.primal_error *= iterating::left_by(step->primal_length);
  progress_.dual_error *= iterating::left_by(step->dual_length);
  if (settled_in_passing_) return Outcome::settled;
  return has_stalled(mu) ? Outcome::stalled : Outcome::going;
}

}  // namespace autoboot::detail::embedded
