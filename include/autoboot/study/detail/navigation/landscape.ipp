#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/crossing/detail/equations/triples.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/problem/truncation.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>
#include <autoboot/study/detail/point/ratio_ranges.hpp>
#include <autoboot/support/machine.hpp>

namespace autoboot::detail {

namespace landscape {

/// The tables of a point and of its gradient take about this much at lambda = 27.
inline constexpr double cache_bytes = 1 << 29;

/// The value is at most 1, so no rougher one is of use.
inline constexpr double roughest = 0.02;

/// f/(1 - f) is above -1, whatever a search expects of it.
inline constexpr double deepest = -0.9;

/// A value that is nearer to 1 than this is not told from 1.
inline constexpr double least_headroom = 1e-9;

/// The rounding of the blocks is far below this, and the edge of any island far above.
inline constexpr double finest = 1e-20;

inline bool begins_with(const Point& whole, const Point& part) {
  return std::ranges::mismatch(whole, part).in2 == part.end();
}

/// The first coefficient that a variable of the externals' condition stands for.
inline std::string variable_name(const System& system, const Condition& externals, std::size_t row) {
  const auto first = std::ranges::find_if_not(externals.rows[row], &Real::is_zero);
  std::string name = system.orders().text(externals.ope[first - externals.rows[row].begin()]);
  std::erase(name, ' ');
  return name;
}

}  // namespace landscape

AUTOBOOT_INLINE std::vector<std::string> navigated_names(const Problem& problem, std::vector<std::string> names) {
  const std::vector<Condition> discrete = discrete_conditions(problem, 64);
  for (std::size_t r = 1; searches_ratio(problem, discrete) && r < discrete[1].rows.size(); ++r)
    names.push_back(landscape::variable_name(problem.system(), discrete[1], r) + '/' +
                    landscape::variable_name(problem.system(), discrete[1], 0));
  return names;
}

AUTOBOOT_INLINE Landscape::Landscape(const Problem& problem, const std::vector<std::string>& names,
                                     const AnyBackend& backend, const StudyOptions& options, std::size_t max_points)
    : family_(problem, names),
      names_(navigated_names(problem, names)),
      free_(problem),
      options_(options),
      unrecorded_{options.hot, options.progress, nullptr, options.threads},
      survey_(backend, unrecorded_),
      workspace_(static_cast<std::size_t>(std::min(landscape::cache_bytes, machine_memory() / 8))),
      max_points_(max_points) {
  if (options.journal == nullptr) return;
  Heading heading = family_.heading("navigate", "verdict");
  heading.names = names_;
  options.journal->open(heading, problem);
  route_ = options.journal->recall_route();
}

AUTOBOOT_INLINE Problem Landscape::problem_at(const Point& at) const {
  return family_.at({at.begin(), at.begin() + std::ssize(family_.names())});
}

AUTOBOOT_INLINE std::vector<double> Landscape::direction_at(const Point& at) const {
  std::vector<double> direction{1};
  for (std::size_t i = family_.names().size(); i < at.size(); ++i) direction.push_back(at[i].to_double());
  return direction;
}

AUTOBOOT_INLINE std::vector<Condition> Landscape::conditions_at(const Problem& problem, const Point& at,
                                                                int bits) const {
  std::vector<Condition> discrete = discrete_conditions(problem, bits);
  std::vector<Real> direction{Real(1, bits)};
  for (std::size_t i = family_.names().size(); i < at.size(); ++i) direction.push_back(to_real(at[i].rational(), bits));
  if (direction.size() > 1 && direction.size() == discrete.at(1).rows.size())
    discrete[1] = restricted(discrete[1], {direction});
  return discrete;
}

AUTOBOOT_INLINE Point Landscape::with_ratio(const Point& at) const {
  const auto found =
      std::ranges::find_if(points_, [&](const Sample& sample) { return landscape::begins_with(sample.at, at); });
  return found->at;
}

// Anomalous dimensions set the scale: an island is far thinner in a dimension near the unitarity bound.
AUTOBOOT_INLINE std::vector<double> Landscape::scales(const Point& at) const {
  std::vector<double> result;
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double floor = i < family_.floor().size() ? std::max(family_.floor()[i].to_double(), 0.0) : 0;
    result.push_back(0.02 * std::max(std::abs(at[i].to_double() - floor), 0.05));
  }
  return result;
}

AUTOBOOT_INLINE std::optional<Waypoint> Landscape::visit(
    const Point& at, bool is_check, const std::function<void(const Problem&, Waypoint&, Sample&)>& measure) {
  if (is_over()) return std::nullopt;
  std::optional<Problem> problem;
  try {
    problem = problem_at(at);
  } catch (const OutOfRange& wall) {
    trouble_ = wall.what();
    return std::nullopt;
  }
  if (free_.are_known()) free_.note_removed(*problem);
  const std::size_t step = points_.size();
  const bool recalled = step < route_.steps.size() && route_.steps[step].is_check == is_check &&
                        landscape::begins_with(route_.steps[step].at, at);
  Waypoint point = recalled ? route_.steps[step] : Waypoint{.at = at, .is_check = is_check};
  survey_.expect(1);
  const std::optional<Sample> sample = survey_.visit(at, [&](Sample& s) {
    if (!recalled) measure(*problem, point, s);
    point.at.resize(names_.size());
    s.at = point.at;
    s.verdict = point.verdict;
    if (point.value && std::isfinite(*point.value)) s.value = short_decimal(*point.value, point.error / 10);
    if (point.value && s.verdict == Verdict::undecided) s.reason = "a step of the search, which was not checked";
  });
  if (!sample) return std::nullopt;
  trouble_ = sample->reason;
  points_.push_back(*sample);
  if (recalled) {
    workspace_.contents.added_spins = point.added_spins;
    return point;
  }
  point.added_spins = workspace_.contents.added_spins;
  route_.steps.resize(step);
  route_.steps.push_back(point);
  if (options_.journal != nullptr) {
    options_.journal->record(*sample);
    options_.journal->keep_route(route_);
  }
  return point;
}

AUTOBOOT_INLINE void Landscape::evaluate(const Problem& problem, const CheckOptions& options,
                                         const geometry::Accuracy& accuracy, HotStart& start, Waypoint& point,
                                         CheckResult& report) {
  PointSolver solver(problem, survey_.backend(), options, report);
  const int bits = solver.sampling().bits;
  const Completion found = complete(solver, conditions_at(problem, point.at, bits), free_, accuracy, start);
  if (!found.value) return;
  for (std::size_t i = 0; i < point.at.size() && std::isfinite(*found.value); ++i) {
    // With opposite steps in two externals, their differences and so the blocks are the same. At a wall, the step
    // turns.
    double slope = NAN;
    for (const int sign : {i == 0 ? 1 : -1, i == 0 ? -1 : 1}) {
      const Rational step(sign, Integer(1) << (bits / 3));
      Point next = point.at;
      next[i] = next[i].rational() + step;
      try {
        const Problem moved = problem_at(next);
        if (std::isnan(slope)) slope = slope_of(found, solver, free_, moved, conditions_at(moved, next, bits), step);
      } catch (const OutOfRange& wall) {
        report.reason = wall.what();
      }
    }
    if (!std::isfinite(slope)) return;
    point.gradient.push_back(slope);
  }
  if (point.at.size() < names_.size() && std::isfinite(*found.value)) {
    const std::vector<double> direction = mean_direction(found.attempt);
    for (std::size_t r = 1; r < direction.size(); ++r) point.at.push_back(short_decimal(direction[r], 1e-6));
  }
  point.value = found.value;
  point.error = found.error;
}

AUTOBOOT_INLINE std::optional<geometry::Slope> Landscape::slope(const Point& at, const geometry::Slope* near,
                                                                geometry::Accuracy accuracy) {
  const HotStart* known = near != nullptr && options_.hot ? std::any_cast<HotStart>(&near->start) : nullptr;
  HotStart start = known != nullptr ? *known : HotStart();
  // Back from f/(1 - f) to f.
  const double squeeze = 1 / (1 + std::max(accuracy.expected, landscape::deepest));
  accuracy = {
      std::clamp(accuracy.error * squeeze * squeeze, landscape::finest, landscape::roughest * std::max(squeeze, 1.0)),
      accuracy.expected * squeeze};
  const std::optional<Waypoint> point = visit(at, false, [&](const Problem& problem, Waypoint& found, Sample& sample) {
    survey_.solve(sample, [&](CheckOptions options) {
      options.workspace = &workspace_;
      CheckResult report;
      evaluate(problem, options, accuracy, start, found, report);
      report.state = {};
      return report;
    });
  });
  if (!point || !point->value) return std::nullopt;
  geometry::Slope slope{{}, *point->value, point->gradient, point->error, start};
  for (const Number& x : at) slope.at.push_back(x.to_double());
  if (std::isinf(slope.value)) return slope;
  const auto stretched = [](double f) { return f / std::max(1 - f, landscape::least_headroom); };
  const double lower = stretched(slope.value - slope.error);
  const double upper = stretched(slope.value + slope.error);
  slope.value = (lower + upper) / 2;
  slope.error = (upper - lower) / 2;
  for (double& g : slope.gradient) g *= (1 + lower) * (1 + lower);
  return slope;
}

AUTOBOOT_INLINE std::optional<Verdict> Landscape::check(const Point& at, const geometry::Slope* near,
                                                        bool fixes_ratio) {
  const HotStart* known = near != nullptr && options_.hot ? std::any_cast<HotStart>(&near->start) : nullptr;
  const std::optional<Waypoint> point = visit(at, true, [&](const Problem& problem, Waypoint& found, Sample& sample) {
    workspace_.contents.ope_direction = direction_at(at);
    Problem checked = problem;
    if (fixes_ratio)
      checked.search_ope_ratio(false).ope_ratio(
          shares_of(problem.system(), conditions_at(problem, at, default_block_precision(0)).at(1)));
    const CheckResult result = survey_.solve(sample, [&](CheckOptions options) {
      options.workspace = &workspace_;
      CheckResult report = check_from(checked, survey_.backend(), options, known != nullptr ? *known : HotStart());
      report.state = {};
      return report;
    });
    found.verdict = result.verdict;
    sample.ope_ratio = result.ope_ratio;
  });
  return point ? std::optional(point->verdict) : std::nullopt;
}

AUTOBOOT_INLINE void Landscape::record(const std::vector<Edge>& edges) {
  route_.edges = edges;
  if (options_.journal != nullptr) options_.journal->keep_route(route_);
}

AUTOBOOT_INLINE StudyReport Landscape::report(const std::string& reason) const {
  const bool is_full = !reason.empty() && points_.size() >= max_points_;
  return survey_.report(is_full ? fmt::format("the limit of {} points is reached", max_points_) : reason);
}

}  // namespace autoboot::detail
