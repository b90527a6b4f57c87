#pragma once

#include <algorithm>
#include <optional>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/pmp/applied_block.hpp>
#include <autoboot/program/detail/positivity/positivity.hpp>
#include <autoboot/program/detail/positivity/trial.hpp>
#include <autoboot/study/detail/point/audit.hpp>
#include <autoboot/support/parallel.hpp>

namespace autoboot::detail {

namespace auditing {

/// The part by which an equation may be missed. A solver in doubles meets it, and a wrong answer does not.
inline constexpr double tolerance = 1e-9;

/// The multiple of the normalization in a proof that no functional exists is at least this many times the residual.
inline constexpr double least_signal = 1e3;

/// A solver that relaxes its program misses equations with no terms to speak of by an absolute error below this.
inline constexpr double negligible = 1e-18;

inline std::string place(const Assembly& assembly, std::size_t j, double x) {
  return j < assembly.conditions.size() ? describe_place(assembly.conditions[j], x) : assembly.program.blocks[j].label;
}

/// Whether a . z is the wanted value, to the tolerance.
inline bool gives(const std::vector<Real>& a, const std::vector<Real>& z, const Real& wanted) {
  Real sum;
  for (std::size_t n = 0; n < z.size(); ++n) sum += a[n] * z[n];
  return abs(sum - wanted) <= std::max(abs(wanted), Real(1, 64)) * Real(tolerance, 64);
}

inline std::string functional_fault(const Assembly& assembly, const Solution& solution, int threads) {
  const Program& program = assembly.program;
  const std::vector<Real>& z = solution.functional;
  const bool optimizes = has_objective(program);
  if (z.size() != program.normalization.size() || !std::ranges::all_of(z, &Real::is_finite))
    return "says that it found a functional, but gave none that fits the program";
  if (optimizes) {
    if (!gives(program.normalization, z, Real(1, 64))) return "gave a functional that is not normalized";
    if (!gives(program.objective, z, solution.objective))
      return "gave an optimum that its functional does not have on the identity";
  } else {
    Real identity;
    for (std::size_t n = 0; n < z.size(); ++n) identity += program.normalization[n] * z[n];
    if (!(identity > 0)) return "gave a functional that is not positive at the identity";
  }
  std::vector<std::optional<double>> found(program.blocks.size());
  parallel_for(found.size(), threads, [&](std::size_t j) {
    const PositiveMatrix& block = program.blocks[j];
    found[j] = find_not_positive(contract(block, z), block.size);
    // An optimal functional has zeros, which rounding may push across.
    if (found[j] && optimizes && AppliedBlock(program, block, z).is_positive()) found[j].reset();
  });
  for (std::size_t j = 0; j < found.size(); ++j)
    if (found[j]) return "gave a functional that is not positive at " + place(assembly, j, *found[j]);
  return "";
}

inline bool has_shape(const Program& program, const std::vector<std::vector<Real>>& weights) {
  return std::ranges::equal(program.blocks, weights, [](const PositiveMatrix& block, const std::vector<Real>& own) {
    return own.size() == block.entries.size() * block.points.size() && std::ranges::all_of(own, &Real::is_finite);
  });
}

inline bool bound_the_optimum(const Program& program, const Solution& solution, WeightedSums sums) {
  for (std::size_t n = 0; n < sums.values.size(); ++n) {
    const Real normalization = solution.primal_objective * program.normalization[n];
    sums.values[n] += program.objective[n] - normalization;
    sums.sizes[n] += abs(normalization) + abs(program.objective[n]) + Real(negligible / tolerance, 64);
    // An optimum on a face leaves some equations out. It is still a bound.
    if (solution.functional[n].is_zero()) sums.values[n] = Real();
  }
  return largest_share(sums.values, sums) < tolerance;
}

inline std::string weights_fault(const Assembly& assembly, const Solution& solution, int threads) {
  const Program& program = assembly.program;
  if (!has_shape(program, solution.weights)) return "gave weights that do not fit the program";
  const WeightedSums sums = weighted_sums(program, solution.weights, threads);
  if (solution.status == Status::optimal ? !bound_the_optimum(program, solution, sums)
                                         : !cancel_the_normalization(program, sums, tolerance, least_signal))
    return "gave weights that do not solve the crossing equations";
  std::vector<char> positive(program.blocks.size());
  parallel_for(positive.size(), threads, [&](std::size_t j) {
    positive[j] = static_cast<char>(has_positive_moments(program.blocks[j], solution.weights[j], tolerance));
  });
  const auto first = std::ranges::find(positive, 0);
  return first == positive.end()
             ? ""
             : "gave weights that are not positive at " + program.blocks[first - positive.begin()].label;
}

}  // namespace auditing

AUTOBOOT_INLINE std::string audit(const Assembly& assembly, const Solution& solution, int threads) {
  const bool optimizes = has_objective(assembly.program);
  std::string fault;
  if (solution.status == Status::feasible || solution.status == Status::optimal)
    fault = auditing::functional_fault(assembly, solution, threads);
  const bool rests_on_weights =
      solution.status == Status::infeasible || (solution.status == Status::optimal && optimizes);
  if (fault.empty() && rests_on_weights && !solution.weights.empty())
    fault = auditing::weights_fault(assembly, solution, threads);
  return fault.empty() ? "" : "the backend " + fault;
}

}  // namespace autoboot::detail
