#pragma once

#include <algorithm>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/check.hpp>
#include <autoboot/study/detail/point/directions.hpp>
#include <autoboot/study/detail/point/point_solver.hpp>

namespace autoboot {
namespace detail {

/// Tries one direction of the externals' coefficients after another, each outside all that were excluded before.
inline Verdict search_directions(const Problem& problem, PointSolver& solver, std::vector<Condition> discrete,
                                 CheckResult& result) {
  const Condition externals = discrete[1];
  const int size = static_cast<int>(externals.rows.size());
  std::vector<double> direction = solver.workspace().contents.ope_direction;
  if (direction.size() != externals.rows.size()) direction.assign(size, 1);
  std::vector<QuadraticForm> forms;
  while (forms.size() < 100 * externals.rows.size()) {
    std::vector<Real> vector;
    vector.reserve(size);
    // No entry is zero, so that the program keeps its shape.
    for (const double x : direction) vector.emplace_back(x == 0 ? 0x1p-60 : x, solver.sampling().bits);
    discrete[1] = restricted(externals, {vector});
    const PointSolver::Attempt attempt = solver.solve(discrete, {});
    const Verdict verdict = verdict_of(attempt.solution.status);
    if (verdict == Verdict::allowed) {
      solver.workspace().contents.ope_direction = direction;
      const std::vector<External>& names = problem.system().externals();
      for (std::size_t i = 0; i < externals.ope.size(); ++i) {
        const OpeCoefficient& ope = externals.ope[i];
        result.ope_ratio.push_back(
            {{names[ope.a].name, names[ope.b].name, names[ope.c].name, ope.index}, discrete[1].rows[0][i].to_double()});
      }
    }
    if (verdict != Verdict::excluded) return verdict;
    const Components& components = attempt.assembly.components;
    result.functionals.push_back(components.functional(attempt.solution.functional));
    forms.push_back(external_form(problem, components, attempt.solution.functional, externals, solver.sampling()));
    const OpenDirection next = find_open_direction(forms, size);
    if (next.kind == OpenDirection::Kind::none) return Verdict::excluded;
    if (next.kind == OpenDirection::Kind::too_hard) break;
    direction = next.direction;
  }
  result.reason =
      fmt::format("after {} directions of the OPE ratio, the search could not exclude the rest", forms.size());
  return Verdict::undecided;
}

}  // namespace detail

AUTOBOOT_INLINE CheckResult check(const Problem& problem, const AnyBackend& backend, const CheckOptions& options) {
  CheckResult result;
  detail::PointSolver solver(problem, backend, options, result, problem.assumptions().search_ope_ratio);
  const std::vector<detail::Condition> discrete = detail::discrete_conditions(problem, solver.sampling().bits);
  if (detail::searches_ratio(problem, discrete)) {
    result.verdict = detail::search_directions(problem, solver, discrete, result);
  } else {
    const detail::PointSolver::Attempt attempt = solver.solve(discrete, {});
    result.verdict = detail::verdict_of(attempt.solution.status);
    if (result.verdict == Verdict::excluded)
      result.functionals = {attempt.assembly.components.functional(attempt.solution.functional)};
  }
  if (result.verdict != Verdict::excluded) result.functionals.clear();
  return result;
}

AUTOBOOT_INLINE CheckResult check(const Problem& problem, const CheckOptions& options) {
  return check(problem, backend::Embedded{.threads = options.threads}, options);
}

}  // namespace autoboot
