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
  const auto [verdict, attempt] = solve_extremum(solver, extremum);
  const Solution& solution = attempt.solution;
  result.verdict = verdict;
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
  const auto optimum = [&](const detail::SolveOptions& how) {
    const detail::Extreme extreme = detail::solve_extremum(solver, extremum, how);
    const Solution& solution = extreme.attempt.solution;
    result.verdict = extreme.verdict;
    return solution.status == Status::optimal ? std::optional(solution.objective) : std::nullopt;
  };
  const std::optional<Real> greatest = optimum({});
  if (result.verdict != Verdict::allowed) return result;
  if (greatest) result.upper = sqrt(-*greatest);
  if (extremum.in_continuum) return result;

  detail::HotStart cold;
  extremum.formulation.sign = -1;
  if (const std::optional<Real> least = optimum({.start = &cold}); least && *least > 0) result.lower = sqrt(*least);
  return result;
}

AUTOBOOT_INLINE OpeBound ope_bound(const Problem& problem, const OpeName& coefficient, const CheckOptions& options) {
  return ope_bound(problem, coefficient, backend::Embedded{.threads = options.threads}, options);
}

}  // namespace autoboot
