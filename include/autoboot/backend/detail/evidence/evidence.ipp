#pragma once

#include <algorithm>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/detail/faces/faces.hpp>
#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/program/detail/pmp/applied_block.hpp>
#include <autoboot/support/parallel.hpp>

namespace autoboot::detail {
namespace evidence {

/// Weights with few bits, such as doubles, still get a basis that is accurate beside them.
inline constexpr int least_basis_bits = 128;
/// The weights of another program miss an equation by far more than this part of its terms, and those of this one by
/// far less.
inline constexpr double fit_tolerance = 1e-9;
/// The terms of an equation count as at least this many times the primal error, so that a residual of a few such errors
/// passes. That is for a component that meets only blocks whose weights tend to zero.
inline constexpr double least_terms = 1e10;
/// A proof that no functional exists may miss an equation by this part of its terms: a little above SDPB's residual of
/// 1e-30, and far below what a physical change of the program makes.
inline constexpr double proof_tolerance = 1e-25;
/// Its multiple of the normalization must be this many times what it misses, or the sign could be an accident.
inline constexpr double least_signal = 1e15;
/// The objective of this program's functional agrees with the one that SDPB printed to at least this part.
inline constexpr double objective_tolerance = 1e-12;
/// A positive functional with an objective past this, twenty decades above SDPB's initial scale, shows that SDPB
/// diverged for want of a bound.
inline constexpr double unbounded_objective = 1e40;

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
inline Real largest_share(const std::vector<Real>& v, const Sums& sums) {
  Real largest;
  for (std::size_t n = 0; n < v.size(); ++n)
    if (!v[n].is_zero()) largest = std::max(largest, abs(v[n]) / (sums.sizes[n] + abs(v[n])));
  return largest;
}

}  // namespace evidence

AUTOBOOT_INLINE bool is_positive_functional(const Program& program, const std::vector<Real>& z, int threads) {
  if (!std::ranges::all_of(z, &Real::is_finite)) return false;
  std::vector<char> positive(program.blocks.size());
  parallel_for(program.blocks.size(), threads, [&](std::size_t j) {
    positive[j] = static_cast<char>(AppliedBlock(program, program.blocks[j], z).is_positive());
  });
  return std::ranges::count(positive, 0) == 0;
}

AUTOBOOT_INLINE std::vector<Real> positive_on_a_face(const Program& program, const std::vector<Real>& z, int threads) {
  for (const Face& face : faces_near(program, z)) {
    std::vector<Real> on_face = restricted(program, z, face);
    if (on_face.empty() || is_positive_functional(program, on_face, threads)) return on_face;
  }
  return {};
}

AUTOBOOT_INLINE bool has_positive_moments(const PositiveMatrix& block, const std::vector<Real>& weights) {
  const std::vector<std::size_t> rows = live_rows(block);
  const std::size_t points = block.points.size();
  for (const int parity : {0, 1}) {
    const small::Matrix q = bilinear_basis(block, parity, std::max(weights.front().bits(), evidence::least_basis_bits));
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

AUTOBOOT_INLINE bool weights_fit(const Program& program, const Solution& solution) {
  if (solution.weights.empty()) return true;
  evidence::Sums sums = evidence::weighted_sums(program, solution);
  for (std::size_t n = 0; n < sums.values.size(); ++n) {
    const Real normalization = solution.primal_objective * program.normalization[n];
    sums.values[n] += program.objective[n] - normalization;
    sums.sizes[n] +=
        abs(normalization) + abs(program.objective[n]) + Real(evidence::least_terms, 64) * solution.primal_error;
  }
  return evidence::largest_share(sums.values, sums) < evidence::fit_tolerance;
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
  const Real error = std::max(evidence::largest_share(residual, sums), ldexp(Real(1, 64), -multiple.bits()));
  if (error > evidence::proof_tolerance ||
      evidence::largest_share(parallel, sums) < error * Real(evidence::least_signal, 64))
    return false;
  for (std::size_t j = 0; j < program.blocks.size(); ++j)
    if (!has_positive_moments(program.blocks[j], solution.weights[j])) return false;
  return true;
}

AUTOBOOT_INLINE Status judge_sdpb_solution(const Program& program, const Solution& solution, Termination termination) {
  if (proves_infeasible(program, solution)) return Status::infeasible;
  if (solution.functional.empty() || !is_positive_functional(program, solution.functional, 0)) return Status::undecided;
  if (!has_objective(program)) return Status::feasible;
  Real objective;
  for (std::size_t n = 0; n < program.objective.size(); ++n) objective += program.objective[n] * solution.functional[n];
  if (abs(objective - solution.objective) > (1 + abs(objective)) * Real(evidence::objective_tolerance, 64))
    return Status::undecided;
  if (termination == Termination::optimal && weights_fit(program, solution)) return Status::optimal;
  const bool ran_off = termination == Termination::max_complementarity && objective > evidence::unbounded_objective;
  return ran_off ? Status::unbounded : Status::undecided;
}

}  // namespace autoboot::detail
