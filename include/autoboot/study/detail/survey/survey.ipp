#pragma once

#include <algorithm>
#include <cmath>
#include <map>

#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/blocks/limits.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/survey/survey.hpp>
#include <autoboot/support/stopwatch.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail {

/// The first of each kind of warning, where a kind is the same words with any numbers.
inline std::vector<std::string> condense(const std::vector<std::string>& warnings) {
  std::map<std::string, std::vector<std::string>> kinds;
  for (const std::string& warning : warnings) {
    std::string words = warning;
    std::erase_if(words, [](char c) { return c == '.' || (c >= '0' && c <= '9'); });
    kinds[words].push_back(warning);
  }
  std::vector<std::string> lines;
  lines.reserve(kinds.size());
  for (const auto& [words, all] : kinds)
    lines.push_back(all.front() + (all.size() > 1 ? fmt::format(" (and {} like it)", all.size() - 1) : ""));
  return lines;
}

AUTOBOOT_INLINE std::pair<Irrep, int> parse_sector(const Group& group, const std::string& text) {
  const std::size_t colon = text.rfind(':');
  const std::string spin = colon == std::string::npos ? "" : text.substr(colon + 1);
  if (spin.empty() || spin.size() > 5 || spin.find_first_not_of("0123456789") != std::string::npos)
    fail("\"{}\" is not a sector; write IRREP:SPIN, as in singlet:0", text);
  return {group.irrep(text.substr(0, colon)).representative(), std::stoi(spin)};
}

AUTOBOOT_INLINE Number short_decimal(double x, double slack) {
  for (int digits = 0; digits < 16 && std::isfinite(x); ++digits)
    if (Number rounded(fmt::format("{:.{}e}", x, digits)); std::abs(rounded.to_double() - x) <= slack) return rounded;
  return x;
}

AUTOBOOT_INLINE Family::Family(Problem problem, std::vector<std::string> names)
    : problem_(std::move(problem)), names_(std::move(names)) {
  if (names_.empty()) fail("nothing is varied; name an operator, or a gap as IRREP:SPIN");
  for (const std::string& name : names_) {
    if (std::ranges::count(names_, name) > 1) fail("{} is varied twice; name it once", name);
    const bool gap = name.find(':') != std::string::npos && !problem_.has_delta(name) &&
                     std::ranges::count(problem_.system().externals(), name, &External::name) == 0;
    sectors_.push_back(gap ? std::optional(parse_sector(problem_.system().group(), name)) : std::nullopt);
    if (gap && std::ranges::count(sectors_, sectors_.back()) > 1)
      fail("{} is a gap that is varied already, under another name; name it once", name);
    if (!gap) Problem(problem_).set(name, limits::external_dimension);  // which throws for an unknown name
    int spin = gap ? sectors_.back()->second : 0;
    for (const IsolatedOperator& op : problem_.assumptions().isolated)
      if (op.name == name) spin = op.spin;
    floor_.emplace_back(unitarity_bound(problem_.options().dimension, spin));
  }
}

AUTOBOOT_INLINE Problem Family::at(const Point& point) const {
  if (point.size() != names_.size())
    fail("a point has {} values for {} names; give one for each", point.size(), names_.size());
  Problem problem = problem_;
  for (std::size_t i = 0; i < point.size(); ++i) {
    if (sectors_[i]) {
      problem.gap(sectors_[i]->first, sectors_[i]->second, point[i]);
    } else {
      problem.set(names_[i], point[i]);
    }
  }
  return problem;
}

AUTOBOOT_INLINE Point Family::origin() const {
  Point point;
  for (std::size_t i = 0; i < names_.size(); ++i)
    point.push_back(sectors_[i] ? problem_.least_dimension(sectors_[i]->first, sectors_[i]->second)
                                : problem_.delta(names_[i]));
  return point;
}

AUTOBOOT_INLINE Heading Family::heading(std::string study, std::string measure) const {
  Point standard = floor_;
  for (Number& value : standard) value = value.rational() + 1;
  return {std::move(study), names_, std::move(measure), at(standard).fingerprint()};
}

AUTOBOOT_INLINE void Survey::tell(const Iteration* iteration, const Sample* sample) {
  progress_.total = std::max(progress_.total, progress_.done + (sample == nullptr ? 1 : 0));
  progress_.iteration = iteration;
  progress_.sample = sample;
  if (options_.progress && !options_.progress(progress_)) cancelled_ = true;
}

AUTOBOOT_INLINE std::optional<Sample> Survey::visit(const Point& at, const std::function<void(Sample&)>& measure) {
  if (cancelled_) return std::nullopt;
  std::optional<Sample> sample = options_.journal != nullptr ? options_.journal->find(at) : std::nullopt;
  if (sample) {
    ++progress_.recalled;
    ++progress_.done;
  } else {
    const Stopwatch watch;
    measure(sample.emplace(Sample{.at = at}));
    if (cancelled_ && sample->verdict == Verdict::undecided) return std::nullopt;
    sample->seconds = watch.seconds();
    if (options_.journal != nullptr) options_.journal->record(*sample);
    ++progress_.done;
    tell(nullptr, &*sample);
  }
  report_.warnings.insert(report_.warnings.end(), sample->warnings.begin(), sample->warnings.end());
  return sample;
}

AUTOBOOT_INLINE CheckOptions Survey::check_options() {
  const auto progress = [this](const Iteration& iteration) {
    tell(&iteration, nullptr);
    return !cancelled_;
  };
  return {.start = state_, .progress = progress, .workspace = &workspace_, .threads = options_.threads};
}

/// False if the solve should be tried again cold.
AUTOBOOT_INLINE bool Survey::absorb(const Report& result, Verdict verdict, Sample& sample) {
  sample.iterations += result.iterations;
  report_.iterations += result.iterations;
  sample.precision = std::max(sample.precision, result.precision);
  sample.reason = result.reason;
  for (const std::string& warning : result.warnings) add_once(sample.warnings, warning);
  const bool decided = verdict != Verdict::undecided;
  const bool was_hot = !state_.empty();
  state_ = decided && options_.hot ? result.state : State();
  return decided || !was_hot || cancelled_;
}

AUTOBOOT_INLINE Verdict Survey::check(const Problem& problem, Sample& sample) {
  CheckResult result =
      solve(sample, [&](const CheckOptions& options) { return autoboot::check(problem, backend_, options); });
  if (result.verdict == Verdict::allowed) sample.ope_ratio = std::move(result.ope_ratio);
  return result.verdict;
}

AUTOBOOT_INLINE StudyReport Survey::report(std::string reason) const {
  StudyReport report = report_;
  report.warnings = condense(report_.warnings);
  report.reason = cancelled_ && !reason.empty() ? "cancelled" : std::move(reason);
  report.complete = report.reason.empty();
  return report;
}

}  // namespace autoboot::detail
