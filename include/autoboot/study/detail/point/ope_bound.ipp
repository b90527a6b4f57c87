#pragma once

#include <autoboot/backend/embedded.hpp>
#include <autoboot/study/detail/point/extremum.hpp>
#include <autoboot/study/ope_bound.hpp>

namespace autoboot {
namespace detail {

inline CentralChargeBound least_charge(const Extremum& extremum, const AnyBackend& backend,
                                       const CheckOptions& options) {
  CentralChargeBound result;
  warn_of_unused_search(extremum.problem, result);
  PointSolver solver(extremum.problem, backend, options, result);
  const Solution solution = solver.solve(extremum.discrete, extremum.formulation).solution;
  result.verdict = extremum_verdict(solver, extremum, solution, result);
  if (result.verdict == Verdict::allowed && solution.status == Status::optimal)
    result.value = -extremum.unit / solution.objective;
  return result;
}

}  // namespace detail

AUTOBOOT_INLINE CentralChargeBound central_charge_bound(const Problem& problem, const AnyBackend& backend,
                                                        const CheckOptions& options) {
  return detail::least_charge(detail::stress_tensor_extremum(problem, options), backend, options);
}

AUTOBOOT_INLINE CentralChargeBound central_charge_bound(const Problem& problem, const CheckOptions& options) {
  return central_charge_bound(problem, backend::Embedded{.threads = options.threads}, options);
}

AUTOBOOT_INLINE CentralChargeBound current_charge_bound(const Problem& problem, int factor, const AnyBackend& backend,
                                                        const CheckOptions& options) {
  return detail::least_charge(detail::current_extremum(problem, factor, options), backend, options);
}

AUTOBOOT_INLINE CentralChargeBound current_charge_bound(const Problem& problem, int factor,
                                                        const CheckOptions& options) {
  return current_charge_bound(problem, factor, backend::Embedded{.threads = options.threads}, options);
}

AUTOBOOT_INLINE OpeBound ope_bound(const Problem& problem, const OpeName& coefficient, const AnyBackend& backend,
                                   const CheckOptions& options) {
  detail::Extremum extremum = detail::ope_extremum(problem, coefficient, options);
  OpeBound result;
  if (extremum.formulation.target == 0) {
    const CheckResult point = check(problem, backend, options);
    static_cast<Report&>(result) = point;
    result.verdict = point.verdict;
    result.notes.emplace_back("the assumptions make this coefficient vanish");
    if (point.verdict == Verdict::allowed) result.upper = Real();
    return result;
  }
  detail::warn_of_unused_search(problem, result);
  detail::PointSolver solver(extremum.problem, backend, options, result, !extremum.in_continuum);
  const Solution greatest = solver.solve(extremum.discrete, extremum.formulation).solution;
  result.verdict = detail::extremum_verdict(solver, extremum, greatest, result);
  if (result.verdict != Verdict::allowed) return result;
  if (greatest.status == Status::optimal) result.upper = sqrt(-greatest.objective);
  if (extremum.in_continuum) return result;

  const State state = std::exchange(result.state, {});
  extremum.formulation.sign = -1;
  const Solution least = solver.solve(extremum.discrete, extremum.formulation).solution;
  result.verdict = detail::extremum_verdict(solver, extremum, least, result);
  if (least.status == Status::optimal && least.objective > 0) result.lower = sqrt(least.objective);
  result.state = state;
  return result;
}

AUTOBOOT_INLINE OpeBound ope_bound(const Problem& problem, const OpeName& coefficient, const CheckOptions& options) {
  return ope_bound(problem, coefficient, backend::Embedded{.threads = options.threads}, options);
}

}  // namespace autoboot
