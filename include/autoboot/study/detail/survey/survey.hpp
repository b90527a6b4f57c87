#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <autoboot/program/detail/problem/out_of_range.hpp>
#include <autoboot/study/study.hpp>

namespace autoboot::detail {

/// The shortest decimal within `slack` of x.
Number short_decimal(double x, double slack);

/// A problem as a function of the values of some names.
class Family {
 public:
  /// Throws Error for a name that is unknown, given twice, or an expression in others.
  Family(Problem problem, std::vector<std::string> names);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Of the name at that place, if it stands for a gap. The irrep is a representative.
  [[nodiscard]] const std::optional<std::pair<Irrep, int>>& sector(std::size_t i) const { return sectors_[i]; }
  /// Throws OutOfRange where the problem has no meaning.
  [[nodiscard]] Problem at(const Point& point) const;
  /// Whether `at` has a problem for this point.
  [[nodiscard]] bool admits(const Point& point) const;
  /// The values that the problem came with.
  [[nodiscard]] Point origin() const;
  /// No value can be less: the unitarity bound, which is that of d = 2 if d varies, and `no_floor` for a parameter.
  [[nodiscard]] const Point& floor() const { return floor_; }
  [[nodiscard]] Heading heading(std::string study, std::string measure) const;

  static constexpr int no_floor = -1'000'000'000;

 private:
  [[nodiscard]] std::map<std::string, Number> by_name(const Point& point) const;

  Problem problem_;
  std::vector<std::string> names_;
  std::vector<std::optional<std::pair<Irrep, int>>> sectors_;
  Point floor_;
};

/// The solves of one study, with their hot starts, journal and progress.
class Survey {
 public:
  Survey(const AnyBackend& backend, const StudyOptions& options) : backend_(backend), options_(options) {}

  [[nodiscard]] const AnyBackend& backend() const { return backend_; }
  [[nodiscard]] bool cancelled() const { return cancelled_; }
  /// This many points are planned and not finished.
  void expect(std::size_t count) { progress_.total = progress_.done + count; }

  /// The journal's sample at a point, or else the one that `measure` fills in. Nothing if the study is cancelled.
  /// If `measure` throws OutOfRange, the sample says so, and the report warns.
  std::optional<Sample> visit(const Point& at, const std::function<void(Sample&)>& measure);

  /// Runs a study of one point from the last state, and again cold if that is undecided. Its cost goes to `sample`.
  template <class Study>
  auto solve(Sample& sample, const Study& study) {
    auto result = study(check_options());
    while (!absorb(result, result.verdict, sample)) result = study(check_options());
    return result;
  }
  /// Puts the problem's notes in the report, once. `check` does so itself.
  void note(const Problem& problem);
  Verdict check(const Problem& problem, Sample& sample);

  /// The study is complete unless there is a reason. If it was cancelled, that is the reason.
  [[nodiscard]] StudyReport report(std::string reason) const;

 private:
  CheckOptions check_options();
  bool absorb(const Report& result, Verdict verdict, Sample& sample);
  void tell(const Iteration* iteration, const Sample* sample);

  const AnyBackend& backend_;
  const StudyOptions& options_;
  /// The tables that one point at lambda = 27 shares with the next take about half of this.
  Workspace workspace_{std::size_t{128} << 20};
  State state_;
  Progress progress_;
  StudyReport report_;
  bool cancelled_ = false;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/survey/survey.ipp>
#endif
