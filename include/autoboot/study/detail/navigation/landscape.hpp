#pragma once

#include <optional>
#include <string>
#include <vector>

#include <autoboot/study/detail/navigation/completion.hpp>
#include <autoboot/study/detail/navigation/descent.hpp>
#include <autoboot/study/detail/survey/survey.hpp>

namespace autoboot::detail {

/// The names and, if the problem searches over the OPE ratio, the ratios of its coefficients to the first.
std::vector<std::string> navigated_names(const Problem& problem, std::vector<std::string> names);

/// The navigator of a family of problems and its plain checks, in those coordinates, with the record of both.
class Landscape {
 public:
  /// It refers to the backend and the options.
  Landscape(const Problem& problem, const std::vector<std::string>& names, const AnyBackend& backend,
            const StudyOptions& options, std::size_t max_points);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The problem's point, without ratios. At such a point the navigator allows a mixture of ratios.
  [[nodiscard]] Point origin() const { return family_.origin(); }
  /// A point at which a slope was taken, with the mean ratios of its solution if it had none.
  [[nodiscard]] Point with_ratio(const Point& at) const;
  /// A good first step in each coordinate.
  [[nodiscard]] std::vector<double> scales(const Point& at) const;

  /// f/(1 - f) for the navigator f, which is then neither flat far away nor steep near free fields. Nothing behind a
  /// wall, if the solve fails, and once the search is over. Where free fields are allowed it is minus infinity, with no
  /// gradient.
  std::optional<geometry::Slope> slope(const Point& at, const geometry::Slope* near, geometry::Accuracy accuracy);

  /// By a plain check, which may add spins. If the problem searches over the OPE ratio, so does the check, unless it
  /// `fixes_ratio` at that of the point. Nothing behind a wall, and once the search is over.
  std::optional<Verdict> check(const Point& at, const geometry::Slope* near, bool fixes_ratio);

  /// For the journal.
  void record(const std::vector<Edge>& edges);

  [[nodiscard]] const std::vector<Sample>& points() const { return points_; }
  /// Why the last point had no answer.
  [[nodiscard]] const std::string& trouble() const { return trouble_; }
  [[nodiscard]] bool is_over() const { return survey_.cancelled() || points_.size() >= max_points_; }
  [[nodiscard]] StudyReport report(const std::string& reason) const;

 private:
  [[nodiscard]] Problem problem_at(const Point& at) const;
  [[nodiscard]] std::vector<double> direction_at(const Point& at) const;
  [[nodiscard]] std::vector<Condition> conditions_at(const Problem& problem, const Point& at, int bits) const;
  /// Takes the point from the journal's route if that has it next, and else measures it and adds it there.
  std::optional<Waypoint> visit(const Point& at, bool is_check,
                                const std::function<void(const Problem&, Waypoint&, Sample&)>& measure);
  void evaluate(const Problem& problem, const CheckOptions& options, const geometry::Accuracy& accuracy,
                HotStart& start, Waypoint& point, CheckResult& report);

  Family family_;
  std::vector<std::string> names_;
  FreeFields free_;
  const StudyOptions& options_;
  StudyOptions unrecorded_;
  Survey survey_;
  Workspace workspace_;
  std::size_t max_points_;
  RouteLog route_;
  std::vector<Sample> points_;
  std::string trouble_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/landscape.ipp>
#endif
