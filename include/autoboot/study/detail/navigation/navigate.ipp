#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/navigation/contour.hpp>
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

  [[nodiscard]] Landscape& landscape() { return landscape_; }

  /// Short decimals that differ from x by far less than any island is wide.
  [[nodiscard]] static Point decimals(const std::vector<double>& x) {
    Point at;
    for (const double value : x) at.push_back(short_decimal(std::isfinite(value) ? value : 1e300, 1e-11));
    return at;
  }

 private:
  using Descent = geometry::Descent;
  using Vector = std::vector<double>;

  /// The default tolerance, as a part of the island's range. The range is first learned to the second part.
  static constexpr double resolution = 1e-3;
  static constexpr double first_resolution = 0.1;
  /// The default where a check searches over the OPE ratio, which takes the longer the nearer the edge is.
  static constexpr double searching_resolution = 1e-2;
  /// A descent ends when its planes promise less than this part of the depth.
  static constexpr double to_allowed = 3;
  static constexpr double to_minimum = 1e-5;
  /// Nothing is known of the first value, so it is solved for until its sign shows, or to this error.
  static constexpr double first_error = 1e-10;
  /// How often the search for an extreme goes on, after the check beyond it has allowed that point.
  static constexpr int most_rounds = 12;

  /// Returns what went wrong, if anything.
  std::string search() {
    std::optional<Descent> descent = begin();
    if (!descent) return "the start is undecided: " + landscape_.trouble();
    const Destination to = navigation_.to;
    const bool converged = to == Destination::minimum
                               ? descent->minimize(to_minimum, navigation_.tolerance)
                               : descent->minimize(to == Destination::allowed ? to_allowed : HUGE_VAL, 0);
    arrive(descent->lowest());
    if (route_.verdict == Verdict::undecided) return "the best point is undecided: " + landscape_.trouble();
    if (route_.verdict == Verdict::excluded)
      return converged ? "the navigator function has a positive minimum here, so this valley has no allowed point; "
                         "start elsewhere"
                       : "the search stalled before an allowed point; start elsewhere";
    // The check has added spins, or the point is on the very edge.
    if (!descent->lowest().is_inside() &&
        descent->admit(Vector(descent->lowest().at), geometry::Slope(descent->lowest())))
      descent->minimize(HUGE_VAL, 0);
    if (!descent->lowest().is_inside())
      return to == Destination::extremes ? "the navigator function is nowhere negative near the allowed point" : "";
    std::string failure = to == Destination::extremes ? find_edges(*descent) : "";
    auto [centre, axes] = descent->shape();
    route_.shape = {std::move(centre), std::move(axes)};
    return to == Destination::minimum && !converged ? "the search stalled before the minimum; give a greater tolerance"
                                                    : failure;
  }

  /// A ratio is known only near the island. So the search first allows a mixture of ratios, and takes their mean there.
  std::optional<Descent> begin() {
    if (navigation_.from != nullptr && !navigation_.from->shape.centre.empty()) {
      route_.at = decimals(navigation_.from->shape.centre);
      return descent_from(route_.at, navigation_.from->shape.axes);
    }
    const auto from_afar = [&](const Point& at) {
      const Vector scales = landscape_.scales(at);
      Vector x;
      std::vector<Vector> axes;
      for (std::size_t i = 0; i < scales.size(); ++i) {
        // Equal dimensions and free fields change the shape of the program, so the search keeps a hair away from round
        // values.
        x.push_back(at[i].to_double() + 1e-5 * scales[i] * std::sqrt(static_cast<double>(i + 2)));
        axes.emplace_back(scales.size()).at(i) = scales[i];
      }
      return descent_from(decimals(x), std::move(axes));
    };
    route_.at = landscape_.origin();
    std::optional<Descent> descent = from_afar(route_.at);
    if (!descent || route_.at.size() == route_.names.size()) return descent;
    descent->minimize(to_allowed, 0);
    route_.at = landscape_.with_ratio(decimals(descent->lowest().at));
    return from_afar(route_.at);
  }

  std::optional<Descent> descent_from(const Point& at, std::vector<Vector> axes) {
    std::optional<geometry::Slope> start = landscape_.slope(at, nullptr, {first_error, 0});
    if (!start) return std::nullopt;
    const auto function = [this](const Vector& x, const geometry::Slope& near, const geometry::Accuracy& accuracy) {
      return landscape_.slope(decimals(x), &near, accuracy);
    };
    return Descent(function, std::move(*start), std::move(axes));
  }

  void arrive(const geometry::Slope& best) {
    route_.at = decimals(best.at);
    route_.value = std::isinf(best.value) ? best.value : best.value / (1 + best.value);
    route_.verdict = landscape_.check(route_.at, &best, false).value_or(Verdict::undecided);
  }

  std::string find_edges(Descent& descent) {
    std::vector<Edge> wanted;
    for (std::size_t i = 0; i < route_.names.size(); ++i)
      if (navigation_.ranges.empty() || std::ranges::count(navigation_.ranges, route_.names[i]) > 0)
        for (const bool greatest : {false, true}) wanted.push_back({i, greatest, route_.at});
    std::vector<bool> is_bounded;
    is_bounded.reserve(wanted.size());
    for (const Edge& edge : wanted)
      is_bounded.push_back(
          descent.extremize(edge.name, edge.greatest ? 1 : -1, first_resolution, 0).beyond.has_value());
    std::string failure;
    for (std::size_t k = 0; k < wanted.size(); ++k) {
      Edge& edge = route_.edges.emplace_back(wanted[k]);
      const std::string trouble = find_edge(descent, edge, is_bounded[k]);
      landscape_.record(route_.edges);
      if (failure.empty() && !trouble.empty())
        failure = fmt::format("no {} value of {} was found: {}", edge.greatest ? "greatest" : "least",
                              route_.names[edge.name], trouble);
    }
    for (std::size_t k = 0; k < route_.edges.size() && navigation_.ranges.empty() && failure.empty(); k += 2)
      route_.extremes.push_back({route_.edges[k].allowed, route_.edges[k + 1].allowed});
    return failure;
  }

  /// The navigator has only the spins so far. If the check beyond its edge needs more, the edge moves, and the search
  /// goes on. Returns what went wrong, if anything.
  std::string find_edge(Descent& descent, Edge& edge, bool is_bounded) {
    const double sign = edge.greatest ? 1 : -1;
    const bool fixes_ratio = edge.name >= navigation_.names.size();
    const auto confirm = [&](const geometry::Slope& inside) {
      const bool allowed = landscape_.check(decimals(inside.at), &inside, fixes_ratio) == Verdict::allowed;
      if (allowed) edge.allowed = decimals(inside.at);
      return allowed;
    };
    const double part = route_.names.size() > navigation_.names.size() ? searching_resolution : resolution;
    std::string trouble = "the region seems to have no end";
    for (int round = 0; round < most_rounds && is_bounded; ++round) {
      Descent::Tip tip = descent.extremize(edge.name, sign, part, navigation_.tolerance);
      if (!tip.beyond) break;
      std::optional<Verdict> verdict = landscape_.check(decimals(*tip.beyond), &tip.inside, fixes_ratio);
      if (!verdict) {
        // The tip may lie on the wall of another name.
        Vector straight = tip.inside.at;
        straight[edge.name] = (*tip.beyond)[edge.name];
        tip.beyond = straight;
        verdict = landscape_.check(decimals(straight), &tip.inside, fixes_ratio);
      }
      if (verdict == Verdict::allowed && descent.admit(*tip.beyond, tip.inside)) continue;
      if (verdict != Verdict::excluded) {
        trouble =
            (verdict ? "the point beyond it is undecided: " : "the region reaches a wall: ") + landscape_.trouble();
        break;
      }
      if (!confirm(tip.inside))
        return "a check does not allow the furthest point of the search: " + landscape_.trouble();
      edge.excluded = decimals(*tip.beyond);
      return "";
    }
    confirm(descent.furthest(edge.name, sign));
    return trouble;
  }

  const Navigation& navigation_;
  Landscape landscape_;
  Route route_;
};

AUTOBOOT_INLINE Route navigate_and_trace(const Problem& problem, const Navigation& navigation,
                                         const AnyBackend& backend, const StudyOptions& options, double tolerance,
                                         std::vector<std::vector<double>>& outline) {
  NavigatorSearch search(problem, navigation, backend, options);
  Route route = search.run();
  if (!route.complete || outline.empty()) return route;
  geometry::Curve tips;
  for (const Edge& edge : route.edges) tips.push_back({edge.allowed[0].to_double(), edge.allowed[1].to_double()});
  const auto function = [&](const std::vector<double>& x, const geometry::Slope& near,
                            const geometry::Accuracy& accuracy) {
    return search.landscape().slope(NavigatorSearch::decimals(x), &near, accuracy);
  };
  outline = geometry::trace_contour(function, outline, tips, tolerance);
  static_cast<StudyReport&>(route) = search.landscape().report(outline.empty() ? "the outline was lost" : "");
  return route;
}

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
