#pragma once

#include <algorithm>

#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/survey/survey.hpp>
#include <autoboot/study/gap_bound.hpp>

namespace autoboot {
namespace detail {

inline Integer round_down(const Rational& x) { return numerator(x) / denominator(x); }

AUTOBOOT_INLINE Bisection::Bisection(const Problem& problem, const GapSearch& search)
    // A step a little under the tolerance keeps the width within it also after the ends are rounded to doubles.
    : search_(search), step_(search.tolerance.rational() * 4 / 5) {
  if (search.lower >= search.upper)
    fail("the bracket {} to {} is empty; give the lower end first", search.lower.text(), search.upper.text());
  if (search.tolerance < Number("1e-60")) fail("the tolerance is {}; give at least 1e-60", search.tolerance.text());
  Problem(problem).gap(search.irrep, search.spin, search.lower).gap(search.irrep, search.spin, search.upper);
  if (!exchanges(problem.system(), search.irrep, search.spin)) {
    fail("no product of two externals holds {} with spin {}, so its gap has no bound; choose another irrep or spin",
         search.irrep.name(), search.spin);
  }
  last_ = round_down((search.upper.rational() - search.lower.rational()) / step_);
  if (gap(last_) < search.upper) ++last_;
  excluded_ = last_ + 1;
}

AUTOBOOT_INLINE Number Bisection::gap(const Integer& k) const {
  return std::min(search_.upper, Number(search_.lower.rational() + k * step_));
}

/// Checks a lattice point, unless its verdict is known or was not to be had. True if the bracket shrank.
AUTOBOOT_INLINE bool Bisection::test(const Check& check, const Integer& k) {
  if (stopped_ || k <= allowed_ || k >= excluded_ || std::ranges::count(undecided_, k) > 0) return false;
  const std::optional<Verdict> verdict = check(gap(k));
  if (verdict == Verdict::undecided) undecided_.push_back(k);
  if (verdict == Verdict::allowed) allowed_ = k;
  if (verdict == Verdict::excluded) excluded_ = k;
  constexpr std::size_t patience = 6;
  stopped_ = !verdict || undecided_.size() == patience;
  return allowed_ == k || excluded_ == k;
}

AUTOBOOT_INLINE void Bisection::run(const Check& check, std::optional<double> guess, double spread) {
  if (guess) {
    const auto steps = [&](double x) { return round_down(Number(x).rational() / step_); };
    const auto inside = [&](const Integer& k) { return std::clamp(k, Integer(0), last_); };
    const Integer centre = inside(steps(*guess - search_.lower.to_double()));
    test(check, centre);
    for (Integer reach = steps(spread) + 1; reach < last_ && (allowed_ < 0 || excluded_ > last_); reach *= 4)
      test(check, inside(allowed_ < 0 ? centre - reach : centre + reach));
  }
  test(check, 0);
  test(check, last_);
  // Around an undecided point, the quarters of the bracket are tried.
  const auto part = [&](int quarters) {
    return test(check, allowed_ + std::max(Integer(1), (excluded_ - allowed_) * quarters / 4));
  };
  for (bool shrank = true; shrank;) shrank = part(2) || part(1) || part(3);
}

AUTOBOOT_INLINE std::optional<Number> Bisection::lower() const {
  return allowed_ >= 0 ? std::optional(gap(allowed_)) : std::nullopt;
}

AUTOBOOT_INLINE std::optional<Number> Bisection::upper() const {
  return excluded_ <= last_ ? std::optional(gap(excluded_)) : std::nullopt;
}

AUTOBOOT_INLINE std::size_t Bisection::remaining() const {
  const Integer width = std::min(excluded_, last_) - std::max(allowed_, Integer(0));
  return (width > 1 ? msb(width - 1) + 1 : 0) + (lower() ? 0 : 1) + (upper() ? 0 : 1);
}

AUTOBOOT_INLINE std::string Bisection::miss() const {
  if (excluded_ == 0)
    return fmt::format("the lower end of the bracket, {}, is already excluded; give a smaller one",
                       search_.lower.text());
  if (allowed_ == last_)
    return fmt::format("the upper end of the bracket, {}, is still allowed; give a greater one", search_.upper.text());
  return "";
}

}  // namespace detail

AUTOBOOT_INLINE GapBound gap_bound(const Problem& problem, const GapSearch& search, const AnyBackend& backend,
                                   const StudyOptions& options) {
  if (options.journal != nullptr) detail::fail("a gap bound keeps no journal; to record one, scan a single point");
  detail::Bisection bisection(problem, search);
  detail::Survey survey(backend, options);
  std::vector<Sample> points;
  std::string failure;
  bisection.run([&](const Number& gap) -> std::optional<Verdict> {
    survey.expect(bisection.remaining());
    const std::optional<Sample> sample = survey.visit(
        {gap}, [&](Sample& s) { s.verdict = survey.check(Problem(problem).gap(search.irrep, search.spin, gap), s); });
    if (!sample) return std::nullopt;
    if (sample->verdict == Verdict::undecided)
      failure = fmt::format("the gap {} is undecided: {}", gap.text(), sample->reason);
    return points.emplace_back(*sample).verdict;
  });
  if (!bisection.miss().empty()) throw Error(bisection.miss());
  GapBound bound{survey.report(bisection.complete() ? ""
                               : failure.empty()    ? "cancelled"
                                                    : failure),
                 bisection.lower(), bisection.upper(), std::move(points)};
  if (bound.complete && !failure.empty()) bound.warnings.push_back(failure);
  return bound;
}

}  // namespace autoboot
