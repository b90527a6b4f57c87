#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/blocks/limits.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/navigation/descent.hpp>
#include <autoboot/study/detail/survey/survey.hpp>
#include <autoboot/study/navigate.hpp>
#include <autoboot/study/navigator.hpp>

namespace autoboot {
namespace detail {

/// The navigator function of a family, and the record of where it was evaluated.
class NavigatorSearch {
 public:
  NavigatorSearch(const Problem& problem, const Navigation& navigation, const AnyBackend& backend,
                  const StudyOptions& options)
      : family_(problem, navigation.names), navigation_(navigation), survey_(backend, options) {
    for (std::size_t i = 0; i < navigation.names.size(); ++i)
      if (family_.sector(i))
        fail("the navigator cannot vary the gap {}; name operators, or bound the gap", navigation.names[i]);
  }

  Route run() {
    const std::string failure = search();
    StudyReport& report = route_;
    const bool full = route_.points.size() >= navigation_.max_points;
    report = survey_.report(
        full && !failure.empty() ? fmt::format("the limit of {} points is reached", navigation_.max_points) : failure);
    return route_;
  }

 private:
  /// Returns what went wrong, if anything.
  std::string search() {
    route_.at = family_.origin();
    const std::optional<geometry::Slope> start = evaluate(route_.at);
    if (!start) return route_.points.empty() ? "cancelled" : "the start is undecided: " + route_.points.back().reason;
    // Anomalous dimensions set the scale: an island is far thinner in a dimension near the unitarity bound.
    std::vector<double> scale;
    for (std::size_t i = 0; i < start->at.size(); ++i)
      scale.push_back(0.02 * std::max(start->at[i] - family_.floor()[i].to_double(), 0.05));
    const double tolerance = navigation_.tolerance / std::ranges::max(scale);
    geometry::Descent descent([this](const std::vector<double>& x) { return evaluate(x); }, *start, scale);
    const bool converged = descent.minimize(navigation_.to != Destination::allowed, tolerance);
    if (route_.verdict != Verdict::allowed) {
      return converged ? "the navigator function has a positive minimum here, so this valley has no allowed point; "
                         "start elsewhere"
                       : "the search stalled before an allowed point; start elsewhere";
    }
    if (!converged) return "the search stalled before the minimum; give a greater tolerance";
    for (std::size_t i = 0; i < scale.size() && navigation_.to == Destination::extremes; ++i) {
      std::array<Point, 2> ends;
      for (const std::size_t end : {0U, 1U}) {
        geometry::Descent outward = descent;
        if (!outward.extremize(i, end == 0 ? -1 : 1, tolerance))
          return fmt::format("no {} value of {} was found; the region may be open", end == 0 ? "least" : "greatest",
                             navigation_.names[i]);
        ends.at(end) = decimals(outward.here().at);
      }
      route_.extremes.push_back(std::move(ends));
    }
    return "";
  }

  [[nodiscard]] Point decimals(const std::vector<double>& x) const {
    Point at;
    for (const double value : x) at.push_back(short_decimal(value, 1e-4 * navigation_.tolerance));
    return at;
  }

  std::optional<geometry::Slope> evaluate(const std::vector<double>& x) {
    if (!std::ranges::all_of(x, [](double value) { return value < limits::external_dimension; })) return std::nullopt;
    const Point at = decimals(x);
    for (std::size_t i = 0; i < at.size(); ++i)
      if (at[i] <= family_.floor()[i]) return std::nullopt;
    return route_.points.size() < navigation_.max_points ? evaluate(at) : std::nullopt;
  }

  std::optional<geometry::Slope> evaluate(const Point& at) {
    NavigatorValue found;
    const std::optional<Sample> sample = survey_.visit(at, [&](Sample& s) {
      found = survey_.solve(
          s, [&](const CheckOptions& o) { return navigator(family_.at(at), navigation_.names, survey_.backend(), o); });
      s.verdict = found.verdict;
      if (found.verdict != Verdict::undecided) s.value = Number(found.value);
    });
    if (sample) route_.points.push_back(*sample);
    if (!sample || !sample->value) return std::nullopt;
    if (route_.verdict == Verdict::undecided || found.value < route_.value) {
      route_.at = at;
      route_.verdict = found.verdict;
      route_.value = found.value;
    }
    geometry::Slope slope{{}, found.value, found.gradient};
    for (const Number& value : at) slope.at.push_back(value.to_double());
    return slope;
  }

  Family family_;
  const Navigation& navigation_;
  Survey survey_;
  Route route_;
};

}  // namespace detail

AUTOBOOT_INLINE Route navigate(const Problem& problem, const Navigation& navigation, const AnyBackend& backend,
                               const StudyOptions& options) {
  if (options.journal != nullptr) detail::fail("a navigation keeps no journal; leave it out");
  if (!(navigation.tolerance >= 1e-12 && navigation.tolerance <= 0.1))
    detail::fail("the tolerance is {}; give one from 1e-12 to 0.1", navigation.tolerance);
  return detail::NavigatorSearch(problem, navigation, backend, options).run();
}

}  // namespace autoboot
