#pragma once

#include <algorithm>

#include <autoboot/study/detail/navigation/contour.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>
#include <autoboot/study/detail/survey/refinement.hpp>
#include <autoboot/study/navigate.hpp>

namespace autoboot::detail::islands {
namespace refining {

/// The outline is found to this part of the island's tolerance, and no verdict may contradict it by more than that.
inline constexpr double outline_share = 0.05;
inline constexpr double contradiction_share = 0.25;
/// For each name, the search takes about a tenth of so many points.
inline constexpr std::size_t most_points = 400;

/// Lets a navigation keep its route and its verdicts in the journal of an island.
class GuestJournal : public Journal {
 public:
  explicit GuestJournal(Journal* host) : host_(host) {}

  void open(const Heading& /*heading*/, const Problem& /*problem*/) override {}
  std::optional<Sample> find(const Point& at) override { return host_->find(at); }
  void record(const Sample& sample) override {
    if (sample.verdict != Verdict::undecided) host_->record(sample);
  }
  void record(const Boundary& /*boundary*/) override {}
  RouteLog recall_route() override { return host_->recall_route(); }
  void keep_route(const RouteLog& route) override { host_->keep_route(route); }

 private:
  Journal* host_;
};

inline bool contradicts(const Refined& refined, const Sample& sample, double tolerance) {
  std::vector<double> x;
  for (const Number& value : sample.at) x.push_back(value.to_double());
  if (x.size() == 2) {
    const double distance = geometry::distance_outside(refined.boundary.front(), x);
    return sample.verdict == Verdict::allowed ? distance > tolerance
                                              : sample.verdict == Verdict::excluded && distance < -tolerance;
  }
  for (std::size_t i = 0; i < x.size() && sample.verdict == Verdict::allowed; ++i) {
    const auto [least, greatest] = refined.extent[i];
    if (std::max(least - x[i], x[i] - greatest) > outline_share * tolerance * (greatest - least)) return true;
  }
  return false;
}

}  // namespace refining

AUTOBOOT_INLINE Refined refine(const Problem& problem, const std::vector<std::string>& names,
                               const geometry::Search& frame, const Boundary& rough, const std::vector<Sample>& checked,
                               const AnyBackend& backend, const StudyOptions& options) {
  const std::size_t n = names.size();
  // A free OPE ratio would be one more dimension, and a hole a second curve. The Sigma navigator is too flat inside.
  if (navigated_names(problem, names) != names || (n == 2 && rough.size() != 1) || !FreeFields(problem).are_known())
    return {};
  geometry::Curve corners;
  for (const auto& piece : rough) corners.insert(corners.end(), piece.begin(), piece.end());
  const geometry::Polytope::Ellipsoid shape = geometry::ellipsoid_of(corners);
  Route start;
  start.names = names;
  start.shape = {shape.centre, shape.axes};
  if (n > 2) corners.clear();

  refining::GuestJournal guest(options.journal);
  StudyOptions own{options.hot, {}, options.journal != nullptr ? &guest : nullptr, options.threads};
  if (options.progress) {
    own.progress = [&](Progress progress) {
      progress.done += checked.size();
      progress.total += checked.size();
      return options.progress(progress);
    };
  }
  const Route route = navigate_and_trace(
      problem, {.names = names, .to = Destination::extremes, .max_points = refining::most_points * n, .from = &start},
      backend, own, refining::outline_share * frame.tolerance, corners);
  Refined refined{.iterations = route.iterations};
  if (!route.complete) return refined;

  refined.boundary = n == 2 ? Boundary{corners} : rough;
  for (std::size_t i = 0; i < n; ++i) {
    const double least = route.extremes[i][0][i].to_double();
    const double greatest = route.extremes[i][1][i].to_double();
    if (least < frame.lower[i] || greatest > frame.upper[i]) return refined;
    refined.extent.push_back({least, greatest});
    for (auto& piece : refined.boundary)
      for (std::vector<double>& x : piece) x[i] = std::clamp(x[i], least, greatest);
  }
  for (const Sample& sample : route.points)
    if (sample.verdict != Verdict::undecided) refined.points.push_back(sample);
  refined.holds = std::ranges::none_of(checked, [&](const Sample& sample) {
    return refining::contradicts(refined, sample, refining::contradiction_share * frame.tolerance);
  });
  return refined;
}

}  // namespace autoboot::detail::islands
