#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>
#include <autoboot/study/navigate.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot {

namespace detail {

/// One call of `navigate`: down to the island, and from its middle out to each extreme.
class NavigatorSearch {
 public:
  NavigatorSearch(const Problem& problem, const Navigation& navigation, const AnyBackend& backend,
                  const StudyOptions& options)
      : navigation_(navigation), landscape_(problem, navigation.names, backend, options, navigation.max_points) {
    route_.names = landscape_.names();
    for (const std::string& name : navigation.ranges)
      if (std::ranges::count(route_.names, name) == 0)
        fail("the range of {} is asked for, but it is not varied; choose among {}", name, join(route_.names, ", "));
    if (navigation.from != nullptr && navigation.from->names != route_.names)
      fail("the earlier route varies {}; give one with the same names", join(navigation.from->names, ", "));
  }

  Route run() {
    const std::string failure = search();
    static_cast<StudyReport&>(route_) = landscape_.report(failure);
    route_.points = landscape_.points();
    return route_;
  }

 private:
  using Descent = geometry::Descent;
  using Vector = std::vector<double>;

  /// The default tolerance, as a part of the island's size.
  static constexpr double resolution = 1e-3;
  /// A descent stops when its model promises less than this part of the depth.
  static constexpr double to_allowed = 1;
  static constexpr double to_middle = 0.05;
  static constexpr double to_minimum = resolution * resolution;
  /// The island of a higher lambda is smaller, so first steps are this part of the last one's size.
  static constexpr double shrinkage = 0.2;
  /// How often the search for an extreme goes on, after the check beyond it has allowed that point.
  static constexpr int most_rounds = 12;

  /// Returns what went wrong, if anything.
  std::string search() {
    std::optional<Descent> middle = begin();
    if (!middle) return route_.verdict == Verdict::allowed && navigation_.to == Destination::allowed ? "" : failure_;
    const Destination to = navigation_.to;
    const bool converged = middle->minimize(to == Destination::allowed   ? to_allowed
                                            : to == Destination::minimum ? to_minimum
                                                                         : to_middle,
                                            to == Destination::minimum ? navigation_.tolerance : 0);
    arrive(middle->here());
    if (route_.verdict == Verdict::undecided) return "the best point is undecided: " + landscape_.trouble();
    if (route_.verdict == Verdict::excluded)
      return converged ? "the navigator function has a positive minimum here, so this valley has no allowed point; "
                         "start elsewhere"
                       : "the search stalled before an allowed point; start elsewhere";
    route_.shape = {middle->here().at, middle->region()};
    if (to == Destination::minimum && !converged)
      return "the search stalled before the minimum; give a greater tolerance";
    return to == Destination::extremes ? find_edges(*middle) : "";
  }

  std::optional<Descent> begin() {
    const IslandShape* earlier =
        navigation_.from != nullptr && !navigation_.from->shape.centre.empty() ? &navigation_.from->shape : nullptr;
    route_.at = earlier != nullptr ? decimals(earlier->centre) : landscape_.origin();
    geometry::Metric shape(route_.at.size(), Vector(route_.at.size()));
    const Vector scales = landscape_.scales(route_.at);
    for (std::size_t i = 0; i < shape.size(); ++i)
      for (std::size_t j = 0; j < shape.size(); ++j)
        shape[i][j] = earlier != nullptr ? shrinkage * shrinkage * earlier->matrix[i][j]
                      : i == j           ? scales[i] * scales[i]
                                         : 0;

    // Equal dimensions and free fields change the shape of the program, so the search keeps a hair away from round
    // values.
    Vector x;
    for (std::size_t i = 0; i < shape.size(); ++i)
      x.push_back(route_.at[i].to_double() + 1e-5 * std::sqrt(shape[i][i] * static_cast<double>(i + 2)));
    std::optional<geometry::Slope> start = landscape_.slope(decimals(x), nullptr, 1);
    while (start && std::isfinite(start->value) && start->error > 0.1 * std::abs(start->value) && start->error > 1e-12)
      start = landscape_.slope(decimals(x), &*start, std::max(0.03 * std::abs(start->value), start->error / 100));
    if (!start) {
      failure_ = "the start is undecided: " + landscape_.trouble();
      return std::nullopt;
    }
    if (std::isinf(start->value)) {
      arrive(*start);
      failure_ = "generalized free fields are allowed here, so the navigator has no slope; start at greater gaps";
      return std::nullopt;
    }
    const auto function = [this](const Vector& at, const geometry::Slope& near, double error) {
      std::optional<geometry::Slope> slope = landscape_.slope(decimals(at), &near, error);
      if (!slope || std::isfinite(slope->value)) return slope;
      // The navigator runs off to minus infinity there. Any deep value sends the search on.
      return std::optional(
          geometry::Slope{slope->at, near.value - 2 * std::abs(near.value), near.gradient, near.error, near.start});
    };
    return Descent(function, std::move(*start), std::move(shape));
  }

  void arrive(const geometry::Slope& best) {
    route_.at = decimals(best.at);
    route_.value = best.value > 0 ? best.value / (1 + best.value) : best.value;
    route_.verdict = landscape_.check(route_.at, &best).value_or(Verdict::undecided);
  }

  /// Each search starts from the middle or from the last tip, whichever is further its way.
  std::string find_edges(Descent& middle) {
    std::vector<Edge> waiting;
    for (std::size_t i = 0; i < route_.names.size(); ++i)
      if (navigation_.ranges.empty() || std::ranges::count(navigation_.ranges, route_.names[i]) > 0)
        for (const bool greatest : {false, true}) waiting.push_back({i, greatest, route_.at});
    std::string failure;
    for (Descent last = middle; !waiting.empty();) {
      const geometry::Metric region = middle.region();
      const auto lead = [&](const Edge& edge) {
        return (edge.greatest ? 1 : -1) * (last.here().at[edge.name] - middle.here().at[edge.name]) /
               std::sqrt(region[edge.name][edge.name]);
      };
      const auto next = std::ranges::max_element(waiting, {}, lead);
      if (lead(*next) < 0.5) last = middle;
      Edge& edge = route_.edges.emplace_back(*next);
      waiting.erase(next);
      if (find_edge(last, middle.here().at[edge.name], edge)) {
        middle.learn_edge(last.here());
        landscape_.record(route_.edges);
      } else {
        last = middle;
        if (failure.empty())
          failure = fmt::format("no {} value of {} was found; the region may be open. The last point: {}",
                                edge.greatest ? "greatest" : "least", route_.names[edge.name], landscape_.trouble());
      }
    }
    std::ranges::sort(route_.edges, {}, [](const Edge& edge) { return std::pair(edge.name, edge.greatest); });
    route_.shape.matrix = middle.region();
    if (!failure.empty()) return failure;
    for (std::size_t k = 0; k < route_.edges.size() && navigation_.ranges.empty(); k += 2)
      route_.extremes.push_back({route_.edges[k].allowed, route_.edges[k + 1].allowed});
    return "";
  }

  /// The navigator has only the spins so far. If the check beyond its edge needs more, the edge moves, and the search
  /// goes on.
  bool find_edge(Descent& descent, double middle, Edge& edge) {
    const double sign = edge.greatest ? 1 : -1;
    const auto tolerance = [&](const Vector& x) {
      return navigation_.tolerance > 0 ? navigation_.tolerance : 2 * resolution * std::abs(x[edge.name] - middle);
    };
    const auto beyond = [&](double part) {
      return decimals(descent.off_edge(edge.name, sign * part * tolerance(descent.here().at)),
                      1e-3 * tolerance(descent.here().at));
    };
    for (int round = 0; round < most_rounds && descent.extremize(edge.name, sign, tolerance); ++round) {
      const Point outside = beyond(0.49);
      const std::optional<Verdict> verdict = landscape_.check(outside, &descent.here());
      if (verdict == Verdict::allowed && descent.refresh(descent.here().error / 2)) continue;
      if (verdict != Verdict::excluded) break;
      for (const double part : {-0.49, -1.5, -5.0}) {
        if (landscape_.check(beyond(part), &descent.here()) != Verdict::allowed) continue;
        edge.allowed = beyond(part);
        edge.excluded = outside;
        return true;
      }
      break;
    }
    for (const Sample& sample : landscape_.points())
      if (sample.verdict == Verdict::allowed &&
          sign * (sample.at[edge.name].to_double() - edge.allowed[edge.name].to_double()) > 0)
        edge.allowed = sample.at;
    return false;
  }

  /// Short decimals that differ from x by far less than any island is wide.
  [[nodiscard]] static Point decimals(const Vector& x, double slack = 1e-11) {
    Point at;
    for (const double value : x)
      at.push_back(short_decimal(std::isfinite(value) ? value : 1e300, std::min(slack, 1e-9)));
    return at;
  }

  const Navigation& navigation_;
  Landscape landscape_;
  Route route_;
  std::string failure_;
};

}  // namespace detail

AUTOBOOT_INLINE Route navigate(const Problem& problem, const Navigation& navigation, const AnyBackend& backend,
                               const StudyOptions& options) {
  if (navigation.tolerance != 0 && !(navigation.tolerance >= 1e-12 && navigation.tolerance <= 0.1))
    detail::fail("the tolerance is {}; give one from 1e-12 to 0.1", navigation.tolerance);
  if (navigation.names.size() > limits::navigated_names)
    detail::fail("{} names are varied; a navigation takes at most {}", navigation.names.size(),
                 limits::navigated_names);
  return detail::NavigatorSearch(problem, navigation, backend, options).run();
}

}  // namespace autoboot
