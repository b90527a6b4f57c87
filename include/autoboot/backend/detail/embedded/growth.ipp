#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <autoboot/backend/detail/embedded/growth.hpp>
#include <autoboot/support/ieee.hpp>

namespace autoboot::detail::embedded {
namespace growing {

/// The grid in log x, and how far it goes past the points on each side.
inline constexpr double step = 0.25;
inline constexpr double margin = 14;
/// Points further than this from 1, in log x, would make the grid long.
inline constexpr double furthest = 60;

/// A functional has its zeros, and so needs points, nearer to 0 than the block's size suggests.
inline constexpr double contraction = 0.85;

/// The piecewise linear function through values[0], values[1], ..., which is constant before them and linear after.
inline double between(const std::vector<double>& values, double place) {
  place = std::max(place, 0.0);
  const std::size_t i = std::min(static_cast<std::size_t>(place), values.size() - 2);
  return values[i] + (place - static_cast<double>(i)) * (values[i + 1] - values[i]);
}

}  // namespace growing

// Towards 0 the slope falls as x, and towards infinity it nears the degree as 1/x.
AUTOBOOT_INLINE std::optional<Growth> Growth::fit(const std::vector<double>& points, const std::vector<double>& logs) {
  std::map<double, double> samples;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k] == 0) continue;
    if (!(std::abs(std::log(points[k])) < growing::furthest) || !std::isfinite(logs[k])) return {};
    samples[std::log(points[k])] = logs[k] * std::numbers::ln2;
  }
  if (samples.size() + std::min<std::size_t>(std::ranges::count(points, 0.0), 1) != points.size()) return {};
  Growth growth;
  growth.degree_ = static_cast<int>(points.size()) - 1;
  const auto degree = static_cast<double>(growth.degree_);
  std::vector<double> places;
  std::vector<double> slopes;
  for (auto a = samples.begin(), b = std::next(a); b != samples.end(); ++a, ++b) {
    places.push_back((a->first + b->first) / 2);
    slopes.push_back(
        std::clamp((b->second - a->second) / (b->first - a->first), slopes.empty() ? 0 : slopes.back(), degree));
  }
  growth.first_ = places.front() - growing::margin;
  const int count = static_cast<int>((places.back() + growing::margin - growth.first_) / growing::step);
  for (int i = 0; i < count; ++i) {
    const double t = growth.first_ + i * growing::step;
    const std::size_t k = std::ranges::upper_bound(places, t) - places.begin();
    const double slope = k == 0 ? slopes.front() * std::exp(t - places.front())
                         : k == places.size()
                             ? degree - (degree - slopes.back()) * std::exp(places.back() - t)
                             : std::lerp(slopes[k - 1], slopes[k], (t - places[k - 1]) / (places[k] - places[k - 1]));
    growth.logs_.push_back(
        i == 0 ? 0 : growth.logs_.back() + (growth.slopes_.back() + slope) / 2 * growing::step / std::numbers::ln2);
    growth.slopes_.push_back(slope);
  }
  return growth;
}

AUTOBOOT_INLINE double Growth::operator()(double x) const {
  return x > 0 ? growing::between(logs_, (std::log(x) - first_) / growing::step) : 0;
}

// A factor x + s of the size asks for (2/pi) atan(sqrt(x/s)) nodes below x, as in Chebyshev's interpolation. In
// t = log x, that is its slope x/(x + s) convolved with log(coth(|t|/4)) / pi^2.
AUTOBOOT_INLINE std::vector<double> Growth::nodes() const {
  const int size = static_cast<int>(slopes_.size());
  std::vector<double> below = slopes_;
  for (int distance = 1; distance < size; ++distance) {
    const double weight =
        -std::log(std::tanh(distance * growing::step / 4)) * growing::step / (std::numbers::pi * std::numbers::pi);
    for (int i = 0; i < size; ++i)
      below[i] +=
          weight * (slopes_[std::max(i - distance, 0)] + slopes_[std::min(i + distance, size - 1)] - 2 * slopes_[i]);
  }
  std::vector<double> result{0};
  for (int k = 1, i = 1; k <= degree_; ++k) {
    // The last node stays half a place from infinity.
    const double wanted = std::lerp(below.front(), below.back(), k / (degree_ + 0.5));
    while (below[i] < wanted) ++i;
    const double place = i - (below[i] - wanted) / (below[i] - below[i - 1]);
    result.push_back(growing::contraction * std::exp(first_ + place * growing::step));
  }
  return result;
}

}  // namespace autoboot::detail::embedded
