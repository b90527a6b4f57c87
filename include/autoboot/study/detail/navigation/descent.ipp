#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <autoboot/study/detail/navigation/descent.hpp>

namespace autoboot::detail::geometry {

namespace descent {

using Vector = std::vector<double>;

inline constexpr int most_steps = 200;
inline constexpr int most_tries = 10;

/// An evaluation may be off by this part of the change that its step is expected to make.
inline constexpr double error_share = 0.05;

/// Far from its region a navigator is flat, so no step is longer than so many first steps.
inline constexpr double longest_step = 8;

inline double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

/// a + t b.
inline Vector along(Vector a, double t, const Vector& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += t * b[i];
  return a;
}

inline Vector scaled(double t, const Vector& a) { return along(Vector(a.size()), t, a); }

inline Metric scaled(double t, Metric a) {
  for (Vector& row : a) row = scaled(t, row);
  return a;
}

inline Vector times(const Metric& a, const Vector& v) {
  Vector product(v.size());
  for (std::size_t i = 0; i < v.size(); ++i) product[i] = dot(a[i], v);
  return product;
}

/// a^-1 v. A positive matrix needs no pivoting.
inline Vector solve(Metric a, Vector v) {
  for (std::size_t k = 0; k < v.size(); ++k)
    for (std::size_t i = 0; i < v.size(); ++i) {
      const double factor = i == k ? 0 : a[i][k] / a[k][k];
      a[i] = along(std::move(a[i]), -factor, Vector(a[k]));
      v[i] -= factor * v[k];
    }
  for (std::size_t k = 0; k < v.size(); ++k) v[k] /= a[k][k];
  return v;
}

/// f(b) - f(a). Where the values are too rough to contradict it, the gradients tell it better.
inline double rise(const Slope& a, const Slope& b) {
  const double by_slopes = dot(along(a.gradient, 1, b.gradient), along(b.at, -1, a.at)) / 2;
  const double by_values = b.value - a.value;
  return std::clamp(by_slopes, by_values - a.error - b.error, by_values + a.error + b.error);
}

}  // namespace descent

AUTOBOOT_INLINE Descent::Descent(Function f, Slope start, Metric shape)
    : f_(std::move(f)), here_(std::move(start)), shape_(std::move(shape)) {
  reset(1);
}

AUTOBOOT_INLINE double Descent::length(const Vector& step) const {
  return std::sqrt(descent::dot(step, descent::solve(shape_, step)));
}

/// So that the next step is that long, straight down.
AUTOBOOT_INLINE void Descent::reset(double length) {
  const double steepness = std::sqrt(descent::dot(here_.gradient, descent::times(shape_, here_.gradient)));
  inverse_hessian_ = descent::scaled(length / std::max(steepness, 1e-100), shape_);
}

AUTOBOOT_INLINE Metric Descent::region() const {
  const double depth = descent::dot(here_.gradient, descent::times(inverse_hessian_, here_.gradient)) - 2 * here_.value;
  return descent::scaled(std::abs(depth), inverse_hessian_);
}

/// The BFGS update, for s.y > 0.
AUTOBOOT_INLINE void Descent::update(const Vector& s, const Vector& y) {
  const Vector hy = descent::times(inverse_hessian_, y);
  const double sy = descent::dot(s, y);
  for (std::size_t i = 0; i < s.size(); ++i)
    for (std::size_t j = 0; j < s.size(); ++j)
      inverse_hessian_[i][j] += ((1 + descent::dot(y, hy) / sy) * s[i] * s[j] - hy[i] * s[j] - s[i] * hy[j]) / sy;
}

// Where f is less convex than the model, the curvature falls to a fifth at most (Powell's damping). A navigator
// flattens by orders of magnitude towards its island, so on the way there the whole matrix grows with it (Oren's
// scaling).
AUTOBOOT_INLINE void Descent::learn(const Slope& next, bool may_grow) {
  using descent::dot;
  const Vector s = descent::along(next.at, -1, here_.at);
  Vector y = descent::along(next.gradient, -1, here_.gradient);
  if (!(dot(s, s) > 0)) return;
  if (may_grow && dot(s, y) > 0)
    inverse_hessian_ = descent::scaled(std::clamp(dot(s, y) / dot(y, descent::times(inverse_hessian_, y)), 1.0, 100.0),
                                       inverse_hessian_);
  const Vector bs = descent::solve(inverse_hessian_, s);
  if (const double model = dot(s, bs); dot(s, y) < 0.2 * model) {
    const double theta = 0.8 * model / (model - dot(s, y));
    y = descent::along(descent::scaled(theta, y), 1 - theta, bs);
  }
  update(s, y);
}

AUTOBOOT_INLINE void Descent::learn_edge(const Slope& edge) {
  const Vector s = descent::along(edge.at, -1, here_.at);
  if (const double slope = descent::dot(s, edge.gradient); slope > 0 && here_.value < 0)
    update(s, descent::scaled(-2 * here_.value / slope, edge.gradient));
}

AUTOBOOT_INLINE bool Descent::refresh(double error) {
  std::optional<Slope> again = f_(here_.at, here_, error);
  if (again) here_ = std::move(*again);
  return again.has_value();
}

/// Backtracks until f falls.
AUTOBOOT_INLINE bool Descent::advance(const Vector& step, double error) {
  const double slope = descent::dot(here_.gradient, step);
  double t = std::min(1.0, descent::longest_step / length(step));
  for (int tries = 0; tries < descent::most_tries; ++tries) {
    std::optional<Slope> next = f_(descent::along(here_.at, t, step), here_, t * error);
    const double rise = next ? descent::rise(here_, *next) : 0;
    if (next && rise < 1e-4 * t * slope) {
      learn(*next, true);
      here_ = std::move(*next);
      return true;
    }
    // The minimum of the parabola through both ends.
    t *= next ? std::clamp(-slope * t / (2 * (rise - slope * t)), 0.1, 0.6) : 0.3;
  }
  return false;
}

AUTOBOOT_INLINE bool Descent::minimize(double part, double tolerance) {
  // One small step may only show that the model is too steep, so it is tried again flatter.
  int small_steps = 0;
  for (int steps = 0; steps < descent::most_steps; ++steps) {
    const Vector step = descent::scaled(-1, descent::times(inverse_hessian_, here_.gradient));
    const double promise = -descent::dot(here_.gradient, step) / 2;
    // Outside, a stop ends the whole search, so it must be a true minimum.
    const double enough = (here_.value < 0 ? part : std::min(part, 1e-5)) * std::abs(here_.value);
    const bool is_small =
        promise < enough || std::ranges::all_of(step, [&](double x) { return std::abs(x) < tolerance; });
    small_steps = is_small ? small_steps + 1 : 0;
    if (small_steps == 3 || !(promise > 0)) return true;
    if (is_small) inverse_hessian_ = descent::scaled(4, inverse_hessian_);
    const double error =
        tune("SHARE", descent::error_share) * std::min(std::max(promise, enough), std::abs(here_.value) + promise / 10);
    if (!advance(descent::scaled(is_small ? 4 : 1, step), error)) return is_small;
  }
  return false;
}

// In the quadratic model of f, the extreme of f = 0 along n is at the step H (mu n - g), where mu^2 n.H.n = g.H.g - 2
// f. A step counts if it gains more along n than twice f/mu costs. If not, the model still learns from it, and the next
// step is shorter. So it finds its way to a tip that is a kink.
AUTOBOOT_INLINE bool Descent::extremize(std::size_t axis, double sign,
                                        const std::function<double(const std::vector<double>&)>& tolerance) {
  using descent::dot;
  double reach = HUGE_VAL;
  int small_steps = 0;
  for (int steps = 0, failures = 0; steps < descent::most_steps && failures < 2 * descent::most_tries; ++steps) {
    const double fall = dot(here_.gradient, descent::times(inverse_hessian_, here_.gradient));
    // If the model has no region, the step is towards its minimum.
    const double mu = std::sqrt(std::max(fall - 2 * here_.value, 0.01 * fall) / inverse_hessian_[axis][axis]);
    Vector pull = descent::scaled(-1, here_.gradient);
    pull[axis] += sign * mu;
    Vector step = descent::times(inverse_hessian_, pull);
    const double bend = dot(step, pull) / 2;
    const double aim = mu * tolerance(descent::along(here_.at, 1, step));
    const double change = std::max({bend, mu * std::abs(step[axis]), std::abs(here_.value)});
    small_steps = change < aim / 2 ? small_steps + 1 : 0;
    if (small_steps == 2 || (small_steps == 1 && failures > 0)) return true;

    const double shrink = std::min({1.0, reach / length(step), descent::longest_step / length(step)});
    step = descent::scaled(shrink, step);
    std::optional<Slope> next =
        f_(descent::along(here_.at, 1, step), here_,
           std::max(tune("SHARE", descent::error_share) * shrink * std::min(change, std::max(bend, change / 10)),
                    aim / 8));
    if (next) learn(*next, false);
    const auto cost = [&](const Slope& slope) { return 2 * std::max(slope.value - slope.error, 0.0); };
    if (next && mu * sign * step[axis] - cost(*next) + cost(here_) > -next->error) {
      here_ = std::move(*next);
      reach *= 3;
      failures = 0;
    } else {
      reach = length(step) * (next ? 0.6 : 0.3);
      ++failures;
    }
  }
  return false;
}

AUTOBOOT_INLINE std::vector<double> Descent::off_edge(std::size_t axis, double distance) const {
  const Vector spine = descent::scaled(1 / inverse_hessian_[axis][axis], inverse_hessian_[axis]);
  const double slope = descent::dot(here_.gradient, spine);
  return descent::along(here_.at, distance - std::clamp(here_.value / slope, -std::abs(distance), std::abs(distance)),
                        spine);
}

}  // namespace autoboot::detail::geometry
