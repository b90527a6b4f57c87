#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/study/study.hpp>

namespace autoboot {

/// The sector whose gap is sought. `lower` must be an allowed gap, and `upper` an excluded one.
struct GapSearch {
  Irrep irrep;
  int spin = 0;
  Number lower{};
  Number upper{};
  /// The greatest width of the answer.
  Number tolerance = "1e-4";
};

struct GapBound : StudyReport {
  /// The greatest gap that was allowed and the least that was excluded. If the bound is complete, both are there.
  std::optional<Number> lower{};
  std::optional<Number> upper{};
  /// Each gap that was tried, undecided ones too.
  std::vector<Sample> points{};
};

/// The largest gap, by bisection. It takes the place of the problem's own gap for that irrep and spin.
/// If the bracket misses the bound, throws an Error that says which end is wrong.
GapBound gap_bound(const Problem& problem, const GapSearch& search, const AnyBackend& backend = backend::Embedded{},
                   const StudyOptions& options = {});

namespace detail {

/// A bisection on the lattice lower + k step, so that its answer does not depend on the path to it.
class Bisection {
 public:
  /// Nothing if the study is cancelled.
  using Check = std::function<std::optional<Verdict>(const Number& gap)>;

  /// Throws Error if the search does not suit the problem.
  Bisection(const Problem& problem, const GapSearch& search);

  /// Starts at the ends of the bracket or, given a guess, within about `spread` of that.
  void run(const Check& check, std::optional<double> guess = {}, double spread = 0);

  [[nodiscard]] std::optional<Number> lower() const;
  [[nodiscard]] std::optional<Number> upper() const;
  /// The most checks that are still to come, if all are decided.
  [[nodiscard]] std::size_t remaining() const;
  /// Which end of the bracket is wrong, or empty.
  [[nodiscard]] std::string miss() const;
  [[nodiscard]] bool complete() const { return allowed_ >= 0 && excluded_ <= last_ && excluded_ - allowed_ == 1; }

 private:
  [[nodiscard]] Number gap(const Integer& k) const;
  bool test(const Check& check, const Integer& k);

  GapSearch search_;
  Rational step_;
  Integer last_;
  /// Lattice points known to be allowed and excluded; just outside 0..last_ until one is.
  Integer allowed_ = -1;
  Integer excluded_;
  std::vector<Integer> undecided_;
  bool stopped_ = false;
};

}  // namespace detail
}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/survey/gap_bound.ipp>
#endif
