#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include <autoboot/study/detail/navigation/descent.hpp>
#include <autoboot/study/detail/navigation/vectors.hpp>

namespace autoboot::detail::geometry {

namespace descent {

using vectors::Vector;

/// For each coordinate.
inline constexpr std::size_t most_steps = 100;
/// So many walls in a row end a search.
inline constexpr int most_walls = 12;
/// The direction of a wall is a guess, so it may end the search for a tip only from within so many tolerances.
inline constexpr double wall_reach = 4;
/// A step that fails is halved so often.
inline constexpr int most_halvings = 4;
/// A region that is this many first steps long has no end, and a box this small holds nothing new.
inline constexpr double greatest_radius = 1e4;
inline constexpr double least_radius = 1e-9;
/// A region may have no end in one direction and a tip in another. So across the search for a tip, and for its
/// tolerance, the region counts as no more than this many first steps long.
inline constexpr double counted_length = 100;

/// The box of a search reaches this many times as far as its longest good step.
inline constexpr double growth = 2.5;

/// An evaluation may be off by this part of the change that its step is expected to make.
inline constexpr double error_share = 0.1;

/// A step aims at this part of what the planes leave: the first after a gain, and the second after none.
inline constexpr double bold_aim = 0.7;
inline constexpr double careful_aim = 0.4;

/// A positive value is a minimum if the planes promise less than this part of it.
inline constexpr double true_minimum = 0.003;

/// A plane from the far end of the region is moved out by this part of the region's width, and a nearer one with the
/// square of its distance. So only planes from near a tip can end the search for it.
inline constexpr double loosening = 0.5;

/// The slack of a plane at a point where f is below it by `depth`. One that is above f there shows that f is not
/// convex, and is mirrored.
inline double slack(double depth, double scale) { return std::max(std::abs(depth), 1e-12 * scale + 1e-300); }

/// By Gauss and Jordan, transposed.
inline std::vector<Vector> inverse(std::vector<Vector> rows) {
  const std::size_t n = rows.size();
  for (std::size_t i = 0; i < n; ++i) {
    rows[i].resize(2 * n);
    rows[i][n + i] = 1;
  }
  for (std::size_t k = 0; k < n; ++k) {
    std::swap(rows[k],
              *std::max_element(rows.begin() + static_cast<std::ptrdiff_t>(k), rows.end(),
                                [&](const Vector& a, const Vector& b) { return std::abs(a[k]) < std::abs(b[k]); }));
    rows[k] = vectors::scaled(1 / rows[k][k], rows[k]);
    for (std::size_t i = 0; i < n; ++i)
      if (i != k) rows[i] = vectors::along(rows[i], -rows[i][k], rows[k]);
  }
  std::vector<Vector> result(n, Vector(n));
  for (std::size_t i = 0; i < n; ++i)
    for (std::size_t j = 0; j < n; ++j) result[j][i] = rows[i][n + j];
  return result;
}

inline Vector unit(std::size_t size, std::size_t axis, double sign) {
  Vector result(size);
  result[axis] = sign;
  return result;
}

inline double sum_of_sizes(const Vector& v) {
  double sum = 0;
  for (const double x : v) sum += std::abs(x);
  return sum;
}

}  // namespace descent

AUTOBOOT_INLINE double Descent::Plane::operator()(const Vector& x) const {
  return value + vectors::dot(gradient, vectors::along(x, -1, at));
}

AUTOBOOT_INLINE Descent::Descent(Function f, Wall is_wall, Slope start, std::vector<Vector> axes)
    : f_(std::move(f)), is_wall_(std::move(is_wall)), axes_(std::move(axes)), inverse_axes_(descent::inverse(axes_)) {
  keep(std::move(start));
}

AUTOBOOT_INLINE const Slope& Descent::lowest() const { return *std::ranges::min_element(points_, {}, &Slope::upper); }

AUTOBOOT_INLINE const Slope& Descent::furthest(std::size_t axis, double sign) const {
  return *std::ranges::max_element(points_, {},
                                   [&](const Slope& p) { return p.is_inside() ? sign * p.at[axis] : -HUGE_VAL; });
}

AUTOBOOT_INLINE Descent::Vector Descent::coordinates(const Vector& step) const {
  return vectors::times(inverse_axes_, step);
}

AUTOBOOT_INLINE double Descent::distance(const Vector& a, const Vector& b) const {
  double most = 0;
  for (const double y : coordinates(vectors::along(a, -1, b))) most = std::max(most, std::abs(y));
  return most;
}

/// Of the points inside.
AUTOBOOT_INLINE double Descent::range(const Vector& direction) const {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (const Slope& point : points_) {
    if (!point.is_inside()) continue;
    const double height = vectors::dot(direction, point.at);
    least = std::min(least, height);
    greatest = std::max(greatest, height);
  }
  return greatest - least;
}

/// Starts are large, so only those of the lowest and the furthest points stay.
AUTOBOOT_INLINE void Descent::keep(Slope slope) {
  if (!slope.gradient.empty()) planes_.push_back({slope.at, slope.value - slope.error, slope.gradient});
  points_.push_back(std::move(slope));
  std::vector<const Slope*> wanted{&lowest()};
  for (std::size_t i = 0; i < axes_.size() && lowest().is_inside(); ++i)
    wanted.insert(wanted.end(), {&furthest(i, -1), &furthest(i, 1)});
  for (Slope& point : points_)
    if (std::ranges::count(wanted, &point) == 0) point.start.reset();
}

// A wall has no gradient, so its plane is taken square to the step.
AUTOBOOT_INLINE Descent::Plane Descent::wall(const Vector& x, const Vector& from) const {
  return {x, 0, vectors::combination(inverse_axes_, coordinates(vectors::along(x, -1, from))), true};
}

AUTOBOOT_INLINE const Slope* Descent::visit(Vector x, const Slope& near, Accuracy accuracy) {
  for (int halvings = 0; halvings <= descent::most_halvings; ++halvings) {
    if (std::optional<Slope> slope = f_(x, near, accuracy)) {
      keep(std::move(*slope));
      return &points_.back();
    }
    if (is_wall_(x)) {
      planes_.push_back(wall(x, near.at));
      return nullptr;
    }
    x = vectors::scaled(0.5, vectors::along(x, 1, near.at));
    accuracy.error /= 2;
    if (std::isfinite(near.value)) accuracy.expected = (accuracy.expected + near.value) / 2;
  }
  is_stuck_ = true;
  return nullptr;
}

AUTOBOOT_INLINE void Descent::add_box(Polytope& polytope, double radius, std::size_t size) const {
  for (std::size_t i = 0; i < axes_.size(); ++i)
    for (const double sign : {-1, 1}) polytope.add(descent::unit(size, i, sign), radius);
}

AUTOBOOT_INLINE Polytope Descent::graph(const Slope& base, double radius) const {
  Polytope polytope;
  for (const Plane& plane : planes_) {
    Vector normal = vectors::times(axes_, plane.gradient);
    const double scale = radius * descent::sum_of_sizes(normal);
    normal.push_back(plane.is_wall ? 0 : 1);
    polytope.add(std::move(normal), descent::slack((plane.is_wall ? 0 : base.upper()) - plane(base.at), scale));
  }
  add_box(polytope, radius, axes_.size() + 1);
  return polytope;
}

AUTOBOOT_INLINE bool Descent::minimize(double part, double tolerance) {
  const std::size_t n = axes_.size();
  is_stuck_ = false;
  double radius = 1;
  double aim = descent::bold_aim;
  // The value at which the planes last promised nothing. Old ones may be wrong, so that must happen twice.
  double settled = HUGE_VAL;
  int walls = 0;
  for (std::size_t steps = 0; steps < descent::most_steps * n && walls < descent::most_walls; ++steps) {
    const Slope base = lowest();
    if (std::isinf(base.value) || (base.is_inside() && std::isinf(part))) return true;
    const double size = radius * descent::sum_of_sizes(vectors::times(axes_, base.gradient)) + base.error;
    if (!(size > 0)) return true;
    const Polytope::Spine spine = graph(base, radius).spine(descent::unit(n + 1, n, 1), size);
    // Outside, the fall that is wanted is that to the region.
    const double fall =
        base.is_inside() ? aim * spine.top : std::min(aim * spine.top, (1 + descent::error_share) * base.upper());
    const Vector step = vectors::combination(axes_, spine.at(fall));
    const double enough = (base.is_inside() ? part : descent::true_minimum) * std::abs(base.value);
    const auto box = std::span(spine.prices).subspan(planes_.size());
    // For a point that is merely well inside, a deeper one far away is not worth the search.
    const bool is_content = base.is_inside() && part >= 1;
    if (spine.top < enough && !is_content && radius < descent::greatest_radius &&
        2 * radius * std::reduce(box.begin(), box.end()) > spine.top) {
      // It is the box that limits the promise.
      radius *= descent::growth;
      continue;
    }
    if (spine.top < enough ||
        (base.is_inside() && std::ranges::all_of(step, [&](double x) { return std::abs(x) < tolerance; }))) {
      if (settled - base.upper() < std::max(enough, spine.top) || is_content) return true;
      settled = base.upper();
      std::ranges::sort(planes_, {}, [&](const Plane& plane) { return distance(plane.at, base.at); });
      // Outside, a valley may fall too gently to show in this box.
      planes_.resize(base.is_inside() ? std::min(planes_.size(), n) : 1);
      if (!base.is_inside()) radius = std::min(radius * descent::growth * descent::growth, descent::greatest_radius);
      continue;
    }
    const Slope* next =
        visit(vectors::along(base.at, 1, step), base, {descent::error_share * fall, base.upper() - fall});
    if (is_stuck_) return false;
    walls = next != nullptr ? 0 : walls + 1;
    const bool gains = next != nullptr && next->upper() < base.upper();
    aim = gains ? descent::bold_aim : descent::careful_aim;
    if (gains) radius = std::max(radius, descent::growth * distance(next->at, base.at));
    // A plane that passes above the base is from beyond where f is convex.
    if (next != nullptr && !gains && planes_.back()(base.at) > base.upper()) {
      radius = distance(next->at, base.at) / 2;
      planes_.pop_back();
    }
    if (gains)
      std::erase_if(planes_, [&](const Plane& plane) { return !plane.is_wall && plane(next->at) > next->upper(); });
    if (radius > descent::greatest_radius || radius < descent::least_radius) return radius < 1;
  }
  return false;
}

AUTOBOOT_INLINE Polytope Descent::region(const Slope& base, const Vector& outward, double near) const {
  const std::size_t n = axes_.size();
  double radius = 1;
  for (const Slope& point : points_)
    if (point.is_inside()) radius = std::max(radius, 3 * distance(point.at, base.at));
  const double length = range(outward);
  Polytope polytope;
  for (const Plane& plane : planes_) {
    const double apart = std::abs(vectors::dot(outward, plane.at) - vectors::dot(outward, base.at)) - near;
    const double away = length > 0 ? std::clamp(apart / length, 0.0, 1.0) : 0;
    const Vector normal = vectors::times(axes_, plane.gradient);
    polytope.add(normal, descent::slack(plane(base.at), descent::sum_of_sizes(normal)) +
                             descent::loosening * away * away * range(plane.gradient));
  }
  const double own_steps = length > 0 ? length / descent::sum_of_sizes(vectors::times(axes_, outward)) : 0;
  add_box(polytope, std::min(radius, 3 * std::max(descent::counted_length, own_steps)), n);
  return polytope;
}

AUTOBOOT_INLINE bool Descent::forget_far_walls(const Slope& tip, const Vector& outward, double near, double reach) {
  const Vector c = vectors::times(axes_, outward);
  const double first_step = descent::sum_of_sizes(c);
  std::vector<Plane> all = planes_;
  const auto is_far = [&](const Plane& p) { return p.is_wall && distance(p.at, tip.at) * first_step > reach; };
  if (std::erase_if(planes_, is_far) == 0) return false;
  const double size = 10 * std::max(1.0, distance(tip.at, lowest().at)) * first_step;
  if (region(tip, outward, near).spine(c, size).top > reach) return true;
  planes_ = std::move(all);
  return false;
}

AUTOBOOT_INLINE Descent::Tip Descent::extremize(std::size_t axis, double sign, double part, double tolerance) {
  const std::size_t n = axes_.size();
  const Vector outward = descent::unit(n, axis, sign);
  const Vector c = vectors::times(axes_, outward);
  const double first_step = descent::sum_of_sizes(c);
  is_stuck_ = false;
  double aim = descent::careful_aim;
  double near = 0;
  // Where walls were last in doubt. Those that are met again there stand.
  double doubted = -HUGE_VAL;
  double share = descent::error_share;
  int walls = 0;
  for (std::size_t steps = 0; steps < descent::most_steps * n && walls < descent::most_walls; ++steps) {
    const Slope base = furthest(axis, sign);
    const double reach = std::max(1.0, distance(base.at, lowest().at));
    if (sign * (base.at[axis] - lowest().at[axis]) > descent::greatest_radius * first_step) break;
    const Polytope::Spine spine = region(base, outward, near).spine(c, 10 * reach * first_step);
    const double length = std::min(range(outward), descent::counted_length * first_step);
    if (const double wanted = tolerance > 0 ? tolerance : part * length; spine.top < wanted) {
      if (const double height = sign * base.at[axis]; height > doubted + wanted) {
        doubted = height;
        if (forget_far_walls(base, outward, near, descent::wall_reach * wanted)) continue;
      }
      const Vector step = vectors::combination(axes_, spine.centres.back());
      return {base, vectors::along(base.at, wanted / (sign * step[axis]), step)};
    }
    // The top rises by about so much for each unit by which f is less than the planes say.
    double price = 0;
    for (std::size_t k = 0; k < planes_.size(); ++k) price += planes_[k].is_wall ? 0 : spine.prices[k];
    const double error = share * std::min(spine.top / price, -lowest().upper());
    near = spine.top;
    const Slope* next =
        visit(vectors::along(base.at, 1, vectors::combination(axes_, spine.at(aim * spine.top))), base, {error, 0});
    if (is_stuck_) break;
    walls = next != nullptr ? 0 : walls + 1;
    // Far outside, f may level off. The plane from there, once mirrored, would not even cut off its own point.
    if (next != nullptr && next->value > next->error && 2 * planes_.back()(base.at) > planes_.back().value)
      planes_.back() = wall(next->at, base.at);
    // A value that is too rough for its sign has taught nothing.
    const bool is_vague = next != nullptr && std::abs(next->value) <= next->error;
    share = is_vague ? share / 4 : std::min(2 * share, descent::error_share);
    aim = next != nullptr && next->is_inside() ? descent::bold_aim : descent::careful_aim;
  }
  return {furthest(axis, sign)};
}

AUTOBOOT_INLINE void Descent::make_room(const Vector& x) {
  std::erase_if(planes_, [&](const Plane& plane) { return plane(x) > 0; });
}

AUTOBOOT_INLINE bool Descent::admit(const Vector& x, const Slope& near) {
  make_room(x);
  return visit(x, near, {near.error > 0 ? near.error : HUGE_VAL, 0}) != nullptr;
}

AUTOBOOT_INLINE Polytope::Ellipsoid Descent::shape() const {
  const std::size_t n = axes_.size();
  Polytope::Ellipsoid result = region(lowest(), Vector(n), 0).ellipsoid();
  result.centre = vectors::along(lowest().at, 1, vectors::combination(axes_, result.centre));
  for (Vector& axis : result.axes) axis = vectors::combination(axes_, axis);
  double stretch = 1;
  for (std::size_t i = 0; i < n; ++i) {
    const Vector across = vectors::times(result.axes, descent::unit(n, i, 1));
    stretch = std::max(stretch, range(descent::unit(n, i, 1)) / (2 * std::sqrt(vectors::dot(across, across))));
  }
  for (Vector& axis : result.axes) axis = vectors::scaled(stretch, axis);
  return result;
}

}  // namespace autoboot::detail::geometry
