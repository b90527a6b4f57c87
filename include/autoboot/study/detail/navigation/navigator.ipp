#pragma once

#include <algorithm>
#include <utility>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/point/point_solver.hpp>
#include <autoboot/study/navigator.hpp>
#include <autoboot/support/stopwatch.hpp>

namespace autoboot {
namespace detail::navigating {

inline Problem shifted(Problem problem, const std::string& name, int exponent) {
  problem.set(name, problem.delta(name).rational() + Rational(1, Integer(1) << -exponent));
  return problem;
}

/// Whether a step in this dimension would add a pole to the blocks, or free a coefficient, and so change the shape of
/// the program.
inline bool is_special(const Problem& problem, const std::string& name) {
  const Rational& delta = problem.delta(name).rational();
  const Number& d = problem.options().dimension;
  for (const IsolatedOperator& op : problem.assumptions().isolated)
    if (op.name == name) return delta == unitarity_bound(d, op.spin);
  const Rational free = unitarity_bound(d, 0);
  return delta == free || std::ranges::any_of(problem.system().externals(), [&](const External& other) {
           const Rational difference = abs(problem.delta(other.name).rational() - delta);
           return other.name != name && (difference == 0 || difference == free);
         });
}

/// The Lagrangian of the program at a fixed solution. By the envelope theorem it moves with the program as the optimum
/// does, to first order.
inline Real lagrangian(const Program& program, const Solution& solution, int threads) {
  const std::vector<Real> sums = weighted_sums(program, solution.weights, threads).values;
  Real sum;
  for (std::size_t n = 0; n < sums.size(); ++n)
    sum += solution.functional[n] *
           (sums[n] + program.objective[n] - solution.primal_objective * program.normalization[n]);
  return sum;
}

inline Formulation formulation() { return {.kind = Formulation::Kind::navigator}; }

/// A solve of the navigator, with the truncation that it had.
struct Solved {
  std::vector<int> spins;
  SamplingOptions sampling;
  PointSolver::Attempt attempt;
};

/// The navigator's functional touches zero at every spin, so it would ask for more spins without end. A positive
/// value therefore stands once a plain exclusion does, and only that adds spins.
inline Solved solve(const Problem& problem, PointSolver& solver, Report& report) {
  const std::vector<Condition> discrete = discrete_conditions(problem, solver.sampling().bits);
  for (;;) {
    Solved solved{spins_in_use(problem, &solver.workspace()), solver.sampling(),
                  solver.solve(discrete, formulation(), {.provisional = true})};
    Solution& solution = solved.attempt.solution;
    if (solution.status != Status::optimal || solution.objective < 0) return solved;
    HotStart cold;
    const Verdict verdict = verdict_of(solver.solve(discrete, {}, {.start = &cold}).solution.status);
    if (verdict == Verdict::excluded) return solved;
    const bool extended =
        solved.spins != spins_in_use(problem, &solver.workspace()) || solved.sampling.poles != solver.sampling().poles;
    if (verdict == Verdict::allowed && extended) continue;
    if (verdict == Verdict::allowed) report.reason = "the point is too near the edge for the navigator to have a sign";
    solution.status = Status::undecided;
    return solved;
  }
}

}  // namespace detail::navigating

AUTOBOOT_INLINE NavigatorValue navigator(const Problem& problem, const std::vector<std::string>& names,
                                         const AnyBackend& backend, const CheckOptions& options) {
  constexpr int step = -32;
  NavigatorValue result;
  Problem point = problem;
  for (const std::string& name : names)
    while (detail::navigating::is_special(point, name)) {
      point = detail::navigating::shifted(point, name, -24);
      result.notes.push_back(
          fmt::format("the blocks have fewer poles at this dimension of {}, so it was raised by 2^-24", name));
    }
  detail::warn_of_unused_search(point, result);
  detail::PointSolver solver(point, backend, options, result, !names.empty());
  const auto [spins, sampling, attempt] = detail::navigating::solve(point, solver, result);
  const auto& [assembly, solution, error] = attempt;
  if (solution.status == Status::infeasible) result.reason = "no functional is positive, so the navigator has no value";
  if (solution.status != Status::optimal) return result;
  if (!names.empty() && solution.weights.empty()) {
    result.reason = "the backend gives no primal solution, which the gradient needs";
    return result;
  }
  result.value = solution.objective.to_double();
  result.verdict = result.value > 0 ? Verdict::excluded : Verdict::allowed;

  const detail::Stopwatch watch;
  const Real here =
      names.empty() ? Real() : detail::navigating::lagrangian(assembly.program, solution, options.threads);
  for (const std::string& name : names) {
    const Problem next = detail::navigating::shifted(point, name, step);
    const detail::Assembly moved = detail::assemble(next, detail::discrete_conditions(next, sampling.bits), spins,
                                                    detail::navigating::formulation(), sampling);
    result.gradient.push_back(
        ldexp(detail::navigating::lagrangian(moved.program, solution, options.threads) - here, -step).to_double());
  }
  result.seconds["gradient"] = watch.seconds();
  return result;
}

AUTOBOOT_INLINE NavigatorValue navigator(const Problem& problem, const std::vector<std::string>& names,
                                         const CheckOptions& options) {
  return navigator(problem, names, backend::Embedded{.threads = options.threads}, options);
}

}  // namespace autoboot
