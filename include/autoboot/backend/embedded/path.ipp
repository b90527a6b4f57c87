#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/backend/embedded/path.hpp>
#include <autoboot/numeric/parallel.hpp>

namespace autoboot::detail::embedded {

inline double knob(const char* name, double fallback) {
  const char* v = std::getenv(name);
  return v ? std::atof(v) : fallback;
}

AUTOBOOT_INLINE double complementarity(const Frames& frames) {
  double sum = 0;
  std::size_t dimension = 0;
  for (const Frame& frame : frames) {
    for (const double lambda : frame.lambda) sum += lambda * lambda;
    dimension += frame.lambda.size();
  }
  return sum / static_cast<double>(dimension);
}

AUTOBOOT_INLINE Matrices diagonal(const Frames& frames, double factor, int power) {
  Matrices result;
  for (const Frame& frame : frames) {
    Dense& matrix = result.emplace_back(static_cast<int>(frame.lambda.size()));
    for (int i = 0; i < matrix.size; ++i)
      matrix(i, i) = power > 0 ? factor * frame.lambda[i] : factor / frame.lambda[i];
  }
  return result;
}

AUTOBOOT_INLINE Frames uniform_frames(const std::vector<int>& sizes, double primal, double dual, int limbs) {
  Frames frames;
  for (const int size : sizes) {
    const Dense t = Dense(size).add(std::pow(dual / primal, 0.25), std::vector<double>(size, 1));
    frames.push_back({from_doubles(t, limbs), std::vector<double>(size, std::sqrt(primal * dual))});
  }
  return frames;
}

namespace path {

/// diag(lambda) + length * direction.
inline Dense moved(const Frame& frame, const Dense& direction, double length) {
  return Dense(direction.size).add(length, direction).add(1, frame.lambda);
}

/// Adds factor * E to c, where (diag(lambda) E + E diag(lambda)) / 2 = r.
inline void add_quotient(Dense& c, double factor, const Dense& r, const std::vector<double>& lambda) {
  for (int i = 0; i < c.size; ++i)
    for (int j = 0; j < c.size; ++j) c(i, j) += 2 * factor * r(i, j) / (lambda[i] + lambda[j]);
}

/// The step from eta times the iterate to a Candidate, as long as the cones allow, up to `limit`.
inline Step towards(Candidate candidate, const Frames& frames, double limit, int threads, double eta = 1) {
  Step step{std::move(candidate.primal), std::move(candidate.dual)};
  parallel_for(2, threads, [&](std::size_t side) {
    Matrices& direction = side == 0 ? step.primal : step.dual;
    double length = limit;
    for (std::size_t i = 0; i < frames.size(); ++i)
      length = longest_step(frames[i].lambda, direction[i].add(-eta, frames[i].lambda), length);
    (side == 0 ? step.primal_length : step.dual_length) = length;
  });
  if (knob("EQ", 0)) step.primal_length = step.dual_length = std::min(step.primal_length, step.dual_length);
  return step;
}

/// The complementarity after the step.
inline double outcome(const Frames& frames, const Step& step) {
  double sum = 0;
  std::size_t dimension = 0;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    sum += inner_product(moved(frames[i], step.primal[i], step.primal_length),
                         moved(frames[i], step.dual[i], step.dual_length));
    dimension += frames[i].lambda.size();
  }
  return sum / static_cast<double>(dimension);
}

}  // namespace path

AUTOBOOT_INLINE std::optional<Step> choose_step(Newton& newton, const Frames& frames, const Inspector& inspect) {
  const int threads = newton.arithmetic().threads;
  const bool homogeneous = !newton.optimizes();
  const double mu = complementarity(frames);
  const double gamma = knob("GAMMA", 0.85);

  Candidate candidate = newton.split(diagonal(frames, 1), homogeneous);
  if (inspect(candidate)) return {};
  const Step affine = path::towards(std::move(candidate), frames, 1, threads);
  const double ratio = std::clamp(path::outcome(frames, affine) / mu, 0.0, 1.0);
  const double sigma = std::clamp(std::pow(ratio, knob("POW", 2)), knob("SMIN", 0.05), knob("SMAX", 1));
  const double eta = homogeneous && knob("ETA", 1) ? 1 - sigma : 1;
  const double weight = std::pow(std::min(affine.primal_length, affine.dual_length), knob("W", 0));

  Matrices c = diagonal(frames, sigma * mu, -1);
  parallel_for(frames.size(), threads, [&](std::size_t i) {
    c[i].add(2 * eta - 1, frames[i].lambda);
    path::add_quotient(c[i], -weight, jordan_product(affine.primal[i], affine.dual[i]), frames[i].lambda);
  });
  candidate = newton.split(c, homogeneous);
  if (inspect(candidate)) return {};
  Step step = path::towards(std::move(candidate), frames, 1 / gamma, threads, eta);
  if (std::getenv("ABV"))
    fprintf(stderr, "aff %.2f %.2f sig %.2f meh %.2f %.2f ", affine.primal_length, affine.dual_length, sigma,
            step.primal_length, step.dual_length);

  for (int round = 0; round < knob("COR", 0) && std::min(step.primal_length, step.dual_length) < 1; ++round) {
    const double a = std::min(1.0, step.primal_length + knob("DELTA", 0.2));
    const double b = std::min(1.0, step.dual_length + knob("DELTA", 0.2));
    const double target = mu * (1 - std::min(a, b) * (1 - sigma));
    parallel_for(frames.size(), threads, [&](std::size_t i) {
      const Dense product =
          jordan_product(path::moved(frames[i], step.primal[i], a), path::moved(frames[i], step.dual[i], b));
      path::add_quotient(c[i], knob("CW", 1),
                         spectral_correction(product, knob("LO", 0.3) * target, knob("HI", 5) * target),
                         frames[i].lambda);
    });
    candidate = newton.split(c, homogeneous);
    if (inspect(candidate)) return {};
    Step better = path::towards(std::move(candidate), frames, 1 / gamma, threads, eta);
    if (std::getenv("ABV")) fprintf(stderr, "cor %.2f %.2f ", better.primal_length, better.dual_length);
    if (better.primal_length * better.dual_length < step.primal_length * step.dual_length) break;
    step = std::move(better);
  }
  step.primal_length *= gamma;
  step.dual_length *= gamma;
  return step;
}

AUTOBOOT_INLINE Step centering_step(Newton& newton, const Frames& frames) {
  Matrices c = diagonal(frames, complementarity(frames), -1);
  for (std::size_t i = 0; i < frames.size(); ++i) c[i].add(1, frames[i].lambda);
  Step step = path::towards(newton.split(c, false), frames, 1 / 0.8, newton.arithmetic().threads);
  step.primal_length *= 0.8;
  step.dual_length *= 0.8;
  return step;
}

AUTOBOOT_INLINE double eccentricity(const Frames& frames) {
  const double mu = complementarity(frames);
  double most = 0;
  for (const Frame& frame : frames)
    for (const double lambda : frame.lambda) most = std::max(most, std::abs(lambda * lambda / mu - 1));
  return most;
}

AUTOBOOT_INLINE std::optional<Frames> take_step(const Frames& frames, const Step& step, const Arithmetic& arithmetic) {
  const Arithmetic serial{arithmetic.kernel, arithmetic.limbs, 1};
  Frames next(frames.size());
  parallel_for(frames.size(), arithmetic.threads, [&](std::size_t i) {
    std::optional<Scaling> scaling = nesterov_todd(path::moved(frames[i], step.primal[i], step.primal_length),
                                                   path::moved(frames[i], step.dual[i], step.dual_length));
    if (scaling)
      next[i] = {serial.product(from_doubles(scaling->m, 1), frames[i].t_transposed), std::move(scaling->lambda)};
  });
  for (const Frame& frame : next)
    if (frame.lambda.empty()) return {};
  return next;
}

}  // namespace autoboot::detail::embedded
