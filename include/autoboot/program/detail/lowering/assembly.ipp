#pragma once

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>
#include <utility>

#include <autoboot/blocks/limits.hpp>
#include <autoboot/program/detail/lowering/assembly.hpp>
#include <autoboot/program/detail/lowering/memory.hpp>
#include <autoboot/program/detail/problem/truncation.hpp>
#include <autoboot/support/stopwatch.hpp>

namespace autoboot::detail {
namespace assembling {

/// Scales rows and columns so that the diagonal entries, with the prefactor, have a mean square of 1 at the points.
inline std::vector<Real> equilibrate(PositiveMatrix& block, int bits) {
  const std::size_t points = block.points.size();
  std::vector<Real> scales;
  for (int r = 0; r < block.size; ++r) {
    const std::vector<Real>& values = block.entries[PositiveMatrix::index(r, r)].values;
    std::vector<Real> squares(points, Real(0, 63));
    Real square(0, 63);
    for (std::size_t i = 0; i < values.size(); ++i) {
      mpfr_set(square.get(), values[i].get(), MPFR_RNDN);
      squares[i % points] += square *= square;
    }
    Real sum(0, bits);
    for (std::size_t k = 0; k < points; ++k) sum += squares[k] * block.scalings[k] * block.scalings[k];
    scales.push_back(sum.is_zero() ? Real(1, bits) : 1 / sqrt(sqrt(sum / points)));
  }
  for (int s = 0; s < block.size; ++s)
    for (int r = 0; r <= s; ++r) {
      const Real factor = scales[r] * scales[s];
      for (Real& value : block.entries[PositiveMatrix::index(r, s)].values) value *= factor;
    }
  return scales;
}

/// The mean over blocks and points of the trace.
inline std::vector<Real> mean_trace(const Program& program, std::size_t components) {
  std::vector<Real> sigma(components);
  for (const PositiveMatrix& block : program.blocks) {
    const std::size_t points = block.points.size();
    std::vector<Real> weights = block.scalings;
    for (Real& weight : weights) weight /= points * program.blocks.size();
    for (int r = 0; r < block.size; ++r) {
      const PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
      for (std::size_t i = 0; i < entry.values.size(); ++i)
        sigma[entry.components[i / points]] += entry.values[i] * weights[i % points];
    }
  }
  return sigma;
}

inline void subtract_target(Assembly& assembly, const Formulation& formulation) {
  PositiveMatrix& block = assembly.program.blocks[formulation.target - 1];
  const std::vector<Real>& scales = assembly.row_scales[formulation.target - 1];
  for (int s = 0; s < block.size; ++s)
    for (int r = 0; r <= s; ++r) {
      Real value = -formulation.sign * formulation.u[r] * formulation.u[s] * scales[r] * scales[s];
      if (value.is_zero()) continue;
      PolynomialVector& entry = block.entries[PositiveMatrix::index(r, s)];
      entry.components.push_back(static_cast<int>(assembly.components.size()));
      entry.values.push_back(std::move(value));
    }
}

}  // namespace assembling

AUTOBOOT_INLINE Formulation central_charge_formulation(const std::vector<Condition>& discrete) {
  const auto found = std::ranges::find(discrete, Condition::Kind::stress_tensor, &Condition::kind);
  return {.kind = Formulation::Kind::coefficient,
          .target = static_cast<std::size_t>(found - discrete.begin()),
          .u = {{1, 64}}};
}

AUTOBOOT_INLINE Problem with_stress_tensor(Problem problem) {
  if (const std::optional<Number>& fixed = problem.assumptions().central_charge)
    fail("the problem fixes c_T = {}, so there is nothing to bound; leave that value out", fixed->text());
  problem.stress_tensor();
  return problem;
}

AUTOBOOT_INLINE SamplingOptions sampling_options(const Problem& problem, int bits, int threads,
                                                 const Workspace* workspace) {
  if (bits != 0) require_range("the precision of the blocks", bits, limits::least_precision, limits::precision);
  return {.poles = problem.poles(),
          .bits = bits > 0 ? bits : default_block_precision(problem.options().lambda),
          .threads = threads,
          .cache = workspace != nullptr ? workspace->contents.cache.get() : nullptr};
}

AUTOBOOT_INLINE std::vector<int> spins_in_use(const Problem& problem, const Workspace* workspace) {
  std::vector<int> spins = problem.spins();
  if (workspace == nullptr || !problem.options().spins.empty()) return spins;
  spins.insert(spins.end(), workspace->contents.added_spins.begin(), workspace->contents.added_spins.end());
  return Problem(problem).set_spins(std::move(spins)).spins();
}

AUTOBOOT_INLINE Assembly assemble(const Problem& problem, std::vector<Condition> discrete,
                                  const std::vector<int>& spins, const Formulation& formulation,
                                  const SamplingOptions& options) {
  const Stopwatch watch;
  Assembly result{.program = {}, .components = Components(problem, options.bits), .conditions = std::move(discrete)};
  require_memory(problem, result.components, spins, options);
  std::vector<Condition>& conditions = result.conditions;
  std::ranges::move(continuum_conditions(problem, spins, options.bits), std::back_inserter(conditions));

  Program& program = result.program;
  program.blocks.resize(conditions.size() - 1);
  result.row_scales.resize(conditions.size() - 1);
  std::vector<Real> identity(result.components.size(), Real(0, options.bits));
  const double share =
      sample(problem, result.components, conditions, options, [&](std::size_t j, PositiveMatrix block) {
        if (j == 0) {
          const PolynomialVector& entry = block.entries[0];
          for (std::size_t i = 0; i < entry.values.size(); ++i) identity[entry.components[i]] = entry.values[i];
          return;
        }
        result.row_scales[j - 1] = assembling::equilibrate(block, options.bits);
        program.blocks[j - 1] = std::move(block);
      });
  conditions.erase(conditions.begin());

  const std::vector<Real> zero(identity.size(), Real(0, options.bits));
  program.objective = formulation.kind == Formulation::Kind::exclusion ? zero : identity;
  program.normalization = formulation.kind == Formulation::Kind::exclusion ? identity : zero;
  if (formulation.kind == Formulation::Kind::navigator)
    program.normalization = assembling::mean_trace(program, identity.size());
  if (formulation.kind == Formulation::Kind::coefficient) {
    program.objective.emplace_back(0, options.bits);
    program.normalization.emplace_back(1, options.bits);
    assembling::subtract_target(result, formulation);
  }
  result.block_seconds = share * watch.seconds();
  result.other_seconds = watch.seconds() - result.block_seconds;
  return result;
}

}  // namespace autoboot::detail
