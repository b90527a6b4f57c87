#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <autoboot/study/detail/navigation/polytope.hpp>
#include <autoboot/study/detail/navigation/vectors.hpp>

namespace autoboot::detail::geometry {

namespace polytope {

using vectors::Vector;

/// Newton's method ends with a step this short, in the norm of the Hessian.
inline constexpr double centred = 0.01;
inline constexpr int most_newton_steps = 500;
/// The pull on a centre grows by this factor from one to the next.
inline constexpr double pull_growth = 1.5;
inline constexpr int most_centres = 150;
/// The top is found to this part of its height.
inline constexpr double top_accuracy = 0.02;

inline Vector solve_upper(const std::vector<Vector>& r, Vector v) {
  for (std::size_t i = v.size(); i-- > 0;) {
    for (std::size_t j = i + 1; j < v.size(); ++j) v[i] -= r[i][j] * v[j];
    v[i] /= r[i][i];
  }
  return v;
}

inline Vector solve_transposed(const std::vector<Vector>& r, Vector v) {
  for (std::size_t i = 0; i < v.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) v[i] -= r[j][i] * v[j];
    v[i] /= r[i][i];
  }
  return v;
}

}  // namespace polytope

AUTOBOOT_INLINE std::size_t Polytope::add(Vector normal, double slack) {
  normals_.push_back(std::move(normal));
  slacks_.push_back(slack);
  return slacks_.size() - 1;
}

// A Newton step that is shortened by 1 + its length stays inside (Nesterov and Nemirovskii).
AUTOBOOT_INLINE std::vector<Polytope::Vector> Polytope::centre(Vector& y, const Vector& pull) const {
  for (int steps = 0;; ++steps) {
    std::vector<Vector> columns(y.size(), Vector(normals_.size()));
    Vector force = pull;
    for (std::size_t k = 0; k < normals_.size(); ++k) {
      const double slack = slacks_[k] - vectors::dot(normals_[k], y);
      for (std::size_t i = 0; i < y.size(); ++i) force[i] -= columns[i][k] = normals_[k][i] / slack;
    }
    std::vector<Vector> r = vectors::triangle(std::move(columns));
    const Vector half = polytope::solve_transposed(r, std::move(force));
    const double length = std::sqrt(vectors::dot(half, half));
    if (!(length > polytope::centred) || steps == polytope::most_newton_steps) return r;
    y = vectors::along(std::move(y), 1 / (1 + length), polytope::solve_upper(r, half));
  }
}

// These centres are the central path of the linear program. At a pull of tau, the top is at most faces/tau above one.
AUTOBOOT_INLINE Polytope::Spine Polytope::spine(const Vector& c, double size) const {
  Spine result;
  Vector y(c.size());
  const auto faces = static_cast<double>(normals_.size());
  double tau = 1 / size;
  for (int count = 0; count < polytope::most_centres; ++count) {
    centre(y, vectors::scaled(tau *= polytope::pull_growth, c));
    result.centres.push_back(y);
    result.heights.push_back(vectors::dot(c, y));
    if (faces / tau < polytope::top_accuracy * result.heights.back()) break;
  }
  result.top = result.heights.back() + faces / tau;
  for (std::size_t k = 0; k < normals_.size(); ++k)
    result.prices.push_back(1 / (tau * (slacks_[k] - vectors::dot(normals_[k], y))));
  return result;
}

AUTOBOOT_INLINE Polytope::Vector Polytope::Spine::at(double height) const {
  const auto k = static_cast<std::size_t>(std::ranges::find_if(heights, [&](double own) { return own >= height; }) -
                                          heights.begin());
  if (k == 0 || k == heights.size()) return k == 0 ? centres.front() : centres.back();
  const double part = (height - heights[k - 1]) / (heights[k] - heights[k - 1]);
  return vectors::along(vectors::scaled(1 - part, centres[k - 1]), part, centres[k]);
}

AUTOBOOT_INLINE Polytope::Ellipsoid Polytope::ellipsoid() const {
  const Vector zero(normals_.front().size());
  Ellipsoid result{zero, {}};
  const std::vector<Vector> r = centre(result.centre, zero);
  for (std::size_t i = 0; i < zero.size(); ++i) {
    Vector unit = zero;
    unit[i] = 1;
    result.axes.push_back(polytope::solve_upper(r, std::move(unit)));
  }
  return result;
}

}  // namespace autoboot::detail::geometry
