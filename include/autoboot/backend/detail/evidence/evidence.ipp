#pragma once

#include <algorithm>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/detail/zeros/applied_block.hpp>
#include <autoboot/backend/zeros.hpp>

namespace autoboot::detail {
namespace evidence {

/// s_n = sum weights scalings M_n, and the same sum of magnitudes.
struct Sums {
  std::vector<Real> values;
  std::vector<Real> sizes;
};

inline Sums weighted_sums(const Program& program, const Solution& solution) {
  Sums sums{std::vector<Real>(program.objective.size()), std::vector<Real>(program.objective.size())};
  for (std::size_t j = 0; j < program.blocks.size(); ++j) {
    const PositiveMatrix& block = program.blocks[j];
    const std::size_t points = block.points.size();
    for (std::size_t p = 0; p < solution.weights[j].size(); ++p) {
      const PolynomialVector& entry = block.entries[p / points];
      const Real weight = solution.weights[j][p] * block.scalings[p % points];
      for (std::size_t i = 0; i < entry.components.size(); ++i) {
        const Real term = weight * entry.values[i * points + p % points];
        sums.values[entry.components[i]] += term;
        sums.sizes[entry.components[i]] += abs(term);
      }
    }
  }
  return sums;
}

/// The largest |v_n| as a share of the terms that were summed in component n.
inline Real share(const std::vector<Real>& v, const Sums& sums) {
  Real largest;
  for (std::size_t n = 0; n < v.size(); ++n)
    if (!v[n].is_zero()) largest = std::max(largest, abs(v[n]) / (sums.sizes[n] + abs(v[n])));
  return largest;
}

/// Whether SDPB's X = sum_p x_p A_p is positive definite for this block.
inline bool has_positive_moments(const PositiveMatrix& block, const std::vector<Real>& weights) {
  const std::vector<std::size_t> rows = live_rows(block);
  const std::size_t points = block.points.size();
  for (const int parity : {0, 1}) {
    const small::Matrix q = bilinear_basis(block, parity, std::max(weights.front().bits(), 128));
    small::Matrix x = small::zero(rows.size() * q.size(), rows.size() * q.size());
    for (std::size_t r = 0; r < rows.size(); ++r) {
      for (std::size_t s = 0; s <= r; ++s) {
        small::Matrix weighted = q;
        for (std::vector<Real>& row : weighted)
          for (std::size_t k = 0; k < points; ++k)
            row[k] *= weights[PositiveMatrix::index(rows[r], rows[s]) * points + k] / (r == s ? 1 : 2);
        const small::Matrix part = small::times_transpose(weighted, q);
        for (std::size_t a = 0; a < q.size(); ++a)
          for (std::size_t b = 0; b < q.size(); ++b)
            x[r * q.size() + a][s * q.size() + b] = x[s * q.size() + b][r * q.size() + a] = part[a][b];
      }
    }
    if (!small::is_positive_definite(x)) return false;
  }
  return true;
}

}  // namespace evidence

AUTOBOOT_INLINE bool weights_fit(const Program& program, const Solution& solution) {
  if (solution.weights.empty()) return true;
  evidence::Sums sums = evidence::weighted_sums(program, solution);
  for (std::size_t n = 0; n < sums.values.size(); ++n) {
    const Real normalization = solution.primal_objective * program.normalization[n];
    sums.values[n] += program.objective[n] - normalization;
    // The floor is for a component that meets only blocks whose weights tend to zero.
    sums.sizes[n] += abs(normalization) + abs(program.objective[n]) + Real(1e10, 64) * solution.primal_error;
  }
  return evidence::share(sums.values, sums) < 1e-9;
}

AUTOBOOT_INLINE bool proves_infeasible(const Program& program, const Solution& solution) {
  if (solution.weights.empty()) return false;
  const evidence::Sums sums = evidence::weighted_sums(program, solution);
  const std::size_t pivot = Elimination(program.normalization, 64).pivot();
  const Real multiple = sums.values[pivot] / program.normalization[pivot];
  if (multiple.sign() >= 0) return false;
  std::vector<Real> parallel;
  std::vector<Real> residual;
  for (std::size_t n = 0; n < sums.values.size(); ++n) {
    parallel.push_back(multiple * program.normalization[n]);
    residual.push_back(sums.values[n] - parallel.back());
  }
  // The proof is then exact for a program that differs from this one by the residual's share.
  const Real error = std::max(evidence::share(residual, sums), ldexp(Real(1, 64), -multiple.bits()));
  if (error > 1e-25 || evidence::share(parallel, sums) < error * Real(1e15, 64)) return false;
  for (std::size_t j = 0; j < program.blocks.size(); ++j)
    if (!evidence::has_positive_moments(program.blocks[j], solution.weights[j])) return false;
  return true;
}

AUTOBOOT_INLINE Status judge_sdpb_solution(const Program& program, const Solution& solution) {
  if (proves_infeasible(program, solution)) return Status::infeasible;
  if (solution.functional.empty() || !is_positive_functional(program, solution.functional, 0)) return Status::undecided;
  if (!has_objective(program)) return Status::feasible;
  Real objective;
  for (std::size_t n = 0; n < program.objective.size(); ++n) objective += program.objective[n] * solution.functional[n];
  if (abs(objective - solution.objective) > (1 + abs(objective)) * Real(1e-12, 64)) return Status::undecided;
  if (solution.reason == "found primal-dual optimal solution" && weights_fit(program, solution)) return Status::optimal;
  return solution.reason == "maxComplementarity exceeded" && objective > 1e40 ? Status::unbounded : Status::undecided;
}

}  // namespace autoboot::detail
