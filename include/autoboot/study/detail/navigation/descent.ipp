#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <autoboot/study/detail/navigation/descent.hpp>

namespace autoboot::detail::geometry {

inline constexpr int max_descent_steps = 200;

inline double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// a + t b.
inline std::vector<double> along(std::vector<double> a, double t, const std::vector<double>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] += t * b[i];
  return a;
}

AUTOBOOT_INLINE Descent::Descent(Function f, Slope start, std::vector<double> scale)
    : f_(std::move(f)), here_(std::move(start)), scale_(std::move(scale)) {
  reset_hessian(1);
}

AUTOBOOT_INLINE std::vector<double> Descent::inverse_hessian_times(const Vector& v) const {
  Vector product(v.size());
  for (std::size_t i = 0; i < v.size(); ++i) product[i] = dot(inverse_hessian_[i], v);
  return product;
}

AUTOBOOT_INLINE double Descent::size(const Vector& step) const {
  double largest = 0;
  for (std::size_t i = 0; i < step.size(); ++i) largest = std::max(largest, std::abs(step[i]) / scale_[i]);
  return largest;
}

/// So that the next step is `length` scales long, straight down.
AUTOBOOT_INLINE void Descent::reset_hessian(double length) {
  const std::size_t n = scale_.size();
  double steepness = 1e-300;
  for (std::size_t i = 0; i < n; ++i) steepness = std::hypot(steepness, here_.gradient[i] * scale_[i]);
  inverse_hessian_.assign(n, Vector(n, 0.0));
  for (std::size_t i = 0; i < n; ++i) inverse_hessian_[i][i] = length * scale_[i] * scale_[i] / steepness;
}

/// The BFGS update, which keeps the matrix positive if s.y > 0, and the move to the new point. A navigator function
/// flattens by many orders of magnitude towards its island, so the whole matrix first grows with it (Oren's scaling).
AUTOBOOT_INLINE void Descent::learn(const Slope& next) {
  const Vector s = along(next.at, -1, here_.at);
  const Vector y = along(next.gradient, -1, here_.gradient);
  const Vector hy = inverse_hessian_times(y);
  if (const double sy = dot(s, y); sy > 0) {
    const double growth = std::clamp(sy / dot(y, hy), 1.0, 100.0);
    for (std::size_t i = 0; i < s.size(); ++i) {
      for (std::size_t j = 0; j < s.size(); ++j) {
        double& entry = inverse_hessian_[i][j];
        entry += (dot(y, hy) / sy * s[i] * s[j] - hy[i] * s[j] - s[i] * hy[j]) / sy;
        entry = growth * entry + s[i] * s[j] / sy;
      }
    }
  } else {
    // f is concave along this step, so the model, as learnt at a kink, is too steep.
    for (Vector& row : inverse_hessian_)
      for (double& entry : row) entry *= 4;
  }
  here_ = next;
}

/// A line search on f(x) - tilt.x for Wolfe's conditions: a fall in value, and a slope that has flattened.
AUTOBOOT_INLINE bool Descent::advance(const Vector& step, const Vector& tilt, bool stop_below_zero, double tolerance) {
  const double pull = dot(tilt, step);
  const double first_slope = dot(here_.gradient, step) - pull;
  // Far from its region a navigator function is flat, so a tilted search must not run on, nor any search leap.
  const double longest = std::min(pull == 0 ? 1e6 : 1.0, 8 / size(step));
  double low = 0;
  double low_fall = 0;
  double low_slope = first_slope;
  std::optional<double> high;
  std::optional<Slope> best;
  double t = std::min(1.0, longest);
  for (int tries = 0; tries < 14 && first_slope < 0; ++tries) {
    // Over so short a distance, the noise in f would decide.
    if (high && (t - low) * size(step) < 0.01 * tolerance) break;
    std::optional<Slope> next = f_(along(here_.at, t, step));
    // At a kink of f the tilted function may rise both ways, so a step outward that stays inside always counts.
    const bool gains = pull > 0 && here_.value < 0;
    if (next && next->value < 0 && (stop_below_zero || gains)) {
      best = std::move(next);
      break;
    }
    const double fall = next ? next->value - here_.value - t * pull : 0;
    if (!next || fall > 1e-4 * t * first_slope || fall > low_fall) {
      high = t;
      // The minimum of the parabola through both ends.
      const double width = t - low;
      const double part = next ? -low_slope * width / (2 * (fall - low_fall - low_slope * width)) : 0.3;
      t = low + width * std::clamp(part, 0.1, 0.6);
      continue;
    }
    low = t;
    low_fall = fall;
    low_slope = dot(next->gradient, step) - pull;
    best = std::move(next);
    if (low_slope > 0.3 * first_slope || t >= longest) break;
    t = high ? (low + *high) / 2 : std::min(3 * t, longest);
  }
  if (best) learn(*best);
  return best.has_value();
}

AUTOBOOT_INLINE bool Descent::minimize(bool to_bottom, double tolerance) {
  const Vector zero(scale_.size(), 0.0);
  Vector last_stop;
  bool was_small = false;
  int steps_inside = 0;
  for (int steps = 0; steps < max_descent_steps; ++steps) {
    const bool inside = here_.value < 0;
    // What was learnt outside is far too steep for the inside.
    if (inside && ++steps_inside == 1) reset_hessian(0.03);
    if (!to_bottom && steps_inside > 3) return true;
    const Vector step = along(zero, -1, inverse_hessian_times(here_.gradient));
    const bool small = size(step) < tolerance;
    if (!small && advance(step, zero, !inside, tolerance)) continue;
    if (!to_bottom && inside) return true;
    // A stop may be the model's fault, so it counts only if a fresh model stops there too.
    if (!last_stop.empty() && size(along(here_.at, -1, last_stop)) < 10 * tolerance) return small || was_small;
    was_small = small;
    last_stop = here_.at;
    reset_hessian(std::max(0.01, 10 * tolerance));
  }
  return false;
}

/// In the quadratic model of f, the extreme of f = 0 along n is at the step H (mu n - g), where
/// mu^2 n.H.n = g.H.g - 2 f. That is also the Newton step for the minimum of f - mu n.x, which the line search checks.
AUTOBOOT_INLINE bool Descent::extremize(std::size_t axis, double sign, double tolerance) {
  int small_steps = 0;
  for (int steps = 0; steps < max_descent_steps; ++steps) {
    const double depth = dot(here_.gradient, inverse_hessian_times(here_.gradient)) - 2 * here_.value;
    Vector tilt(scale_.size(), 0.0);
    tilt[axis] = sign * std::sqrt(std::max(depth, 0.0) / inverse_hessian_[axis][axis]);
    const Vector step = inverse_hessian_times(along(tilt, -1, here_.gradient));
    // One small step may only show that the model is too steep in some direction, which the next steps would learn.
    const bool small = depth > 0 && size(step) < tolerance;
    small_steps = small ? small_steps + 1 : 0;
    if (small_steps == 2 || !advance(step, tilt, false, tolerance)) return small;
  }
  return false;
}

}  // namespace autoboot::detail::geometry
