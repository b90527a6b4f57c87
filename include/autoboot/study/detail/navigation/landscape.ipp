#pragma once

#include <algorithm>
#include <cmath>

#include <autoboot/crossing/detail/equations/triples.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/problem/truncation.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>
#include <autoboot/study/detail/point/ratio_ranges.hpp>
#include <autoboot/support/machine.hpp>
#include <autoboot/support/stopwatch.hpp>

namespace autoboot::detail {

namespace landscape {

/// The tables of a point and of its gradient take about this much at lambda = 27.
inline constexpr double cache_bytes = 1 << 30;

/// The value is at most 1, so no rougher one is of use.
inline constexpr double roughest = 0.02;

/// The rounding of the blocks is far below this, and the edge of any island far above.
inline constexpr double finest = 1e-20;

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
      free_(problem.system()),
      options_(options),
      unrecorded_{options.hot, options.progress, nullptr, options.threads},
      survey_(backend, unrecorded_),
      workspace_(static_cast<std::size_t>(std::min(landscape::cache_bytes, machine_memory() / 8))),
      max_points_(max_points) {
  // Too few spins put kinks into the navigator.
  const std::vector<int> spins = problem.spins();
  for (int spin = 0; problem.options().spins.empty() && spin <= (getenv("SPINS") ? atoi(getenv("SPINS")) : 0); ++spin)
    if (!std::ranges::binary_search(spins, spin)) workspace_.contents.added_spins.push_back(spin);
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

AUTOBOOT_INLINE Point Landscape::origin() {
  Point at = family_.origin();
  if (at.size() == names_.size()) return at;
  if (!route_.steps.empty()) return route_.steps.front().at;
  const Problem problem = family_.at(at);
  std::vector<double> direction(names_.size() - at.size() + 1, 1);
  Sample unused;
  survey_.solve(unused, [&](CheckOptions options) {
    options.workspace = &workspace_;
    CheckResult report;
    PointSolver solver(problem, survey_.backend(), options, report);
    free_.note_removed(problem);
    HotStart cold;
    const Completion mixture =
        complete(solver, conditions_at(problem, at, solver.sampling().bits), free_, {1e-3, 0}, cold);
    RatioRanges ranges(static_cast<int>(direction.size()), solver.sampling().bits);
    ranges.turn_to(mixture.attempt);
    if (mixture.value) direction = ranges.direction(cube_faces(static_cast<int>(direction.size())).front().centre);
    return CheckResult{{.iterations = report.iterations}, Verdict::allowed};
  });
  for (std::size_t r = 1; r < direction.size(); ++r)
    at.push_back(short_decimal(std::clamp(direction[r] / direction[0], -1e3, 1e3), 1e-4));
  return at;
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
  } catch (const Error& wall) {
    trouble_ = wall.what();
    return std::nullopt;
  }
  free_.note_removed(*problem);
  const std::size_t step = points_.size();
  const bool recalled =
      step < route_.steps.size() && route_.steps[step].is_check == is_check && route_.steps[step].at == at;
  Waypoint point = recalled ? route_.steps[step] : Waypoint{.at = at, .is_check = is_check};
  survey_.expect(1);
  const std::optional<Sample> sample = survey_.visit(at, [&](Sample& s) {
    if (!recalled) measure(*problem, point, s);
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

AUTOBOOT_INLINE void Landscape::evaluate(const Problem& problem, const CheckOptions& options, const Accuracy& accuracy,
                                         HotStart& start, Waypoint& point, CheckResult& report) {
  PointSolver solver(problem, survey_.backend(), options, report);
  const int bits = solver.sampling().bits;
  const Completion found = complete(solver, conditions_at(problem, point.at, bits), free_, accuracy, start);
  if (!found.value) return;
  // Fewer spins only make the allowed region smaller, so this much is certain.
  if (*found.value + found.error < 0) point.verdict = Verdict::allowed;
  const Stopwatch watch;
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
      } catch (const Error& wall) {
        report.reason = wall.what();
      }
    }
    if (!std::isfinite(slope)) return;
    point.gradient.push_back(slope);
  }
  if (getenv("TRACE")) {
    fmt::print(stderr, "  f {:.4e} +- {:.1e} its {} bits {} low {:.2f} solver {:.2f} trial {:.2f} grad {:.2f} g",
               *found.value, found.error, report.iterations, report.precision,
               report.seconds["blocks"] + report.seconds["lowering"], report.seconds["solver"], report.seconds["trial"],
               watch.seconds());
    for (double g : point.gradient) fmt::print(stderr, " {:.3e}", g);
    fmt::print(stderr, "\n");
  }
  point.value = found.value;
  point.error = found.error;
}

AUTOBOOT_INLINE std::optional<geometry::Slope> Landscape::slope(const Point& at, const geometry::Slope* near,
                                                                double error) {
  const HotStart* known = near != nullptr && options_.hot ? std::any_cast<HotStart>(&near->start) : nullptr;
  HotStart start = known != nullptr ? *known : HotStart();
  // An error in f/(1 - f) is one in f, times (1 - f)^-2.
  const double squeeze =
      near != nullptr && std::isfinite(near->value) ? std::pow(1 + std::max(near->value, 0.0), -2) : 1;
  const double expected =
      near == nullptr || !std::isfinite(near->value) ? 0 : near->value / (1 + std::max(near->value, 0.0));
  error = std::clamp(error * squeeze, landscape::finest, landscape::roughest);
  const std::optional<Waypoint> point = visit(at, false, [&](const Problem& problem, Waypoint& found, Sample& sample) {
    survey_.solve(sample, [&](CheckOptions options) {
      options.workspace = &workspace_;
      CheckResult report;
      evaluate(problem, options, {error, expected}, start, found, report);
      report.state = {};
      return report;
    });
  });
  if (!point || !point->value) return std::nullopt;
  geometry::Slope slope{{}, *point->value, point->gradient, point->error, start};
  for (const Number& x : at) slope.at.push_back(x.to_double());
  // Inside, f itself is the better shape. A value of 1 is known only to its error.
  const double stretch = slope.value > 0 ? 1 / std::max(1 - slope.value, slope.error) : 1;
  slope.value *= stretch;
  slope.error *= stretch * stretch;
  for (double& g : slope.gradient) g *= stretch * stretch;
  return slope;
}

AUTOBOOT_INLINE std::optional<Verdict> Landscape::check(const Point& at, const geometry::Slope* near) {
  const HotStart* known = near != nullptr && options_.hot ? std::any_cast<HotStart>(&near->start) : nullptr;
  const std::optional<Waypoint> point = visit(at, true, [&](const Problem& problem, Waypoint& found, Sample& sample) {
    workspace_.contents.ope_direction = direction_at(at);
    const CheckResult result = survey_.solve(sample, [&](CheckOptions options) {
      options.workspace = &workspace_;
      CheckResult report = check_from(problem, survey_.backend(), options, known != nullptr ? *known : HotStart());
      if (getenv("TRACE"))
        fmt::print(stderr, "  check its {} solver {:.2f} trial {:.2f} spins {}\n", report.iterations,
                   report.seconds["solver"], report.seconds["trial"], added_spins());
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
