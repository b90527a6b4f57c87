#pragma once

#include <algorithm>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/stopwatch.hpp>
#include <autoboot/study/navigator.hpp>
#include <autoboot/study/point_solver.hpp>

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
inline Real lagrangian(const Program& program, const Solution& solution) {
  const std::vector<Real>& z = solution.functional;
  Real sum;
  for (std::size_t n = 0; n < z.size(); ++n)
    sum += z[n] * (program.objective[n] - solution.primal_objective * program.normalization[n]);
  for (std::size_t j = 0; j < program.blocks.size(); ++j) {
    const PositiveMatrix& block = program.blocks[j];
    const std::size_t points = block.points.size();
    for (std::size_t e = 0; e < block.entries.size(); ++e) {
      const std::vector<Real> values = apply_functional(block.entries[e], points, z);
      for (std::size_t k = 0; k < points; ++k)
        sum += solution.weights.at(j).at(e * points + k) * block.scalings[k] * values[k];
    }
  }
  return sum;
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
  const detail::Aim aim{.kind = detail::Aim::Kind::navigator};
  const int bits = solver.sampling().bits;
  const auto [assembly, solution] = solver.solve(detail::discrete_conditions(point, bits), aim);
  if (solution.status == Status::infeasible) result.reason = "no functional is positive, so the navigator has no value";
  if (solution.status != Status::optimal) return result;
  if (!names.empty() && solution.weights.empty()) {
    result.reason = "the backend gives no primal solution, which the gradient needs";
    return result;
  }
  result.value = solution.objective.to_double();
  result.verdict = result.value > 0 ? Verdict::excluded : Verdict::allowed;

  const detail::Stopwatch watch;
  const Real here = names.empty() ? Real() : detail::navigating::lagrangian(assembly.program, solution);
  for (const std::string& name : names) {
    const Problem next = detail::navigating::shifted(point, name, step);
    const detail::Assembly moved =
        detail::assemble(next, detail::discrete_conditions(next, bits), detail::spins_in_use(next, &solver.workspace()),
                         aim, solver.sampling());
    result.gradient.push_back(ldexp(detail::navigating::lagrangian(moved.program, solution) - here, -step).to_double());
  }
  result.seconds["gradient"] = watch.seconds();
  return result;
}

AUTOBOOT_INLINE NavigatorValue navigator(const Problem& problem, const std::vector<std::string>& names,
                                         const CheckOptions& options) {
  return navigator(problem, names, backend::Embedded{.threads = options.threads}, options);
}

}  // namespace autoboot
