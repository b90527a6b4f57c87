#pragma once

#include <string>
#include <vector>

#include <autoboot/study/check.hpp>

namespace autoboot {

/// The answer of `navigator`.
struct NavigatorValue : Report {
  /// Excluded if the value is positive, allowed if it is negative, and undecided if there is no value.
  Verdict verdict = Verdict::undecided;
  /// Only its sign means the same at another truncation.
  double value = 0;
  /// The derivatives by the names, in their order.
  std::vector<double> gradient{};
};

/// The navigator function of arXiv:2104.09518 at the problem's point, and its gradient from the same solve.
/// The names are those of externals, isolated operators and parameters, or "IRREP:SPIN" for a gap. Throws Error for an
/// unknown name, and if the problem searches over the OPE ratio: the function has a value only at each ratio.
NavigatorValue navigator(const Problem& problem, const std::vector<std::string>& names, const AnyBackend& backend,
                         const CheckOptions& options = {});
/// With the embedded solver.
NavigatorValue navigator(const Problem& problem, const std::vector<std::string>& names,
                         const CheckOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/navigator.ipp>
#endif
