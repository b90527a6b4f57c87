#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <autoboot/backend/zeros.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/pmp/applied_block.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/rounding.hpp>

namespace autoboot {
namespace detail::zeros {

struct NullSpace {
  Real x{};
  /// The least relative eigenvalue, in magnitude.
  Real depth{};
  small::Matrix vectors{};
};

inline NullSpace null_space(const AppliedBlock& f, const Real& x, double threshold) {
  small::Eigensystem system = f.relative_eigensystem(x);
  NullSpace space{.x = x, .depth = abs(system.values.front())};
  for (std::size_t i = 0; i < system.values.size(); ++i) {
    space.depth = std::min(space.depth, abs(system.values[i]));
    if (abs(system.values[i]) < threshold) space.vectors.push_back(std::move(system.vectors[i]));
  }
  return space;
}

inline std::vector<NullSpace> null_spaces(const AppliedBlock& f, const Real& end, double threshold) {
  std::vector<NullSpace> spaces;
  // Two minima are two zeros only if F rises between them to this many times their depth.
  constexpr int least_ridge = 100;
  const Real rounding = ldexp(Real(1, 64), -f.data_bits() / 2);
  for (const Real& x : f.minima(end)) {
    NullSpace space = null_space(f, x, threshold);
    if (space.vectors.empty()) continue;
    // A zero of higher rank may show as several minima, with no ridge to speak of between them.
    if (!spaces.empty() && null_space(f, (spaces.back().x + x) / 2, threshold).depth <
                               least_ridge * std::max({spaces.back().depth, space.depth, rounding})) {
      if (space.depth < spaces.back().depth) spaces.back() = std::move(space);
    } else {
      spaces.push_back(std::move(space));
    }
  }
  return spaces;
}

/// The weights w_k with sum_k w_k scalings_k p(x_k) = p(x) for every polynomial p. With no x, they give its leading
/// coefficient.
inline std::vector<Real> evaluation(const PositiveMatrix& block, const Real* x, int bits) {
  std::vector<Real> w;
  for (std::size_t k = 0; k < block.points.size(); ++k) {
    Real value = 1 / Real(block.scalings[k], bits);
    for (std::size_t j = 0; j < block.points.size(); ++j) {
      if (j == k) continue;
      if (x != nullptr) value *= *x - block.points[j];
      value /= Real(block.points[k], bits) - block.points[j];
    }
    w.push_back(std::move(value));
  }
  return w;
}

/// The weights that give u^T M v, from the weights w that evaluate a polynomial. u and v are on the live rows.
inline std::vector<Real> pairing(const PositiveMatrix& block, const std::vector<std::size_t>& rows,
                                 const std::vector<Real>& u, const std::vector<Real>& v, const std::vector<Real>& w) {
  std::vector<Real> weights(block.entries.size() * w.size());
  for (std::size_t r = 0; r < rows.size(); ++r)
    for (std::size_t s = 0; s < rows.size(); ++s)
      for (std::size_t k = 0; k < w.size(); ++k)
        weights[PositiveMatrix::index(rows[r], rows[s]) * w.size() + k] += u[r] * v[s] * w[k];
  return weights;
}

/// For each null space N, the matrix N^T C N, with the symmetric C that fit the weights best (appendix A of
/// arXiv:1612.08471, confined to the null spaces). The fit allows for operators at infinity, which would bias it.
inline std::vector<small::Matrix> fit(const PositiveMatrix& block, const AppliedBlock& f,
                                      const std::vector<NullSpace>& spaces, const std::vector<Real>& weights) {
  small::Matrix columns;
  const auto add_columns = [&](const small::Matrix& n, const Real* x) {
    const std::vector<Real> w = evaluation(block, x, f.bits());
    for (std::size_t b = 0; b < n.size(); ++b)
      for (std::size_t a = 0; a <= b; ++a) columns.push_back(pairing(block, f.rows(), n[a], n[b], w));
  };
  for (const NullSpace& space : spaces) add_columns(space.vectors, &space.x);
  if (block.points.size() > 1) {
    small::Matrix identity = small::zero(f.rows().size(), f.rows().size());
    for (std::size_t r = 0; r < identity.size(); ++r) identity[r][r] = Real(1, f.bits());
    add_columns(identity, nullptr);
  }
  const std::vector<Real> solved = small::least_squares(columns, weights, f.bits());
  std::vector<small::Matrix> matrices;
  std::size_t next = 0;
  for (const NullSpace& space : spaces) {
    small::Matrix c = small::zero(space.vectors.size(), space.vectors.size());
    for (std::size_t b = 0; b < c.size(); ++b)
      for (std::size_t a = 0; a <= b; ++a) c[a][b] = c[b][a] = solved[next++] / (a == b ? 1 : 2);
    const small::Matrix n = small::transpose(space.vectors);
    matrices.push_back(small::times_transpose(small::times_transpose(n, c), n));
  }
  return matrices;
}

/// Orthogonal v with sum v v^T = matrix, at most `rank` of them, each with its largest component positive.
inline small::Matrix factor(const small::Matrix& matrix, std::size_t rank, int bits) {
  small::Eigensystem system = small::eigensystem(matrix, bits);
  small::Matrix vectors;
  for (std::size_t i = matrix.size(); i-- > matrix.size() - rank && system.values[i] > 0;) {
    std::vector<Real>& v = system.vectors[i];
    const int sign = std::ranges::max_element(v, [](const Real& a, const Real& b) { return abs(a) < abs(b); })->sign();
    for (Real& value : v) value *= sign * sqrt(system.values[i]);
    vectors.push_back(std::move(v));
  }
  return vectors;
}

inline BlockZeros of_block(const PositiveMatrix& block, const AppliedBlock& f, const std::vector<NullSpace>& spaces,
                           std::vector<Real> weights) {
  BlockZeros result;
  for (const NullSpace& space : spaces)
    result.zeros.push_back({.x = Real(space.x, f.data_bits()), .rank = static_cast<int>(space.vectors.size())});
  if (weights.empty()) return result;
  const std::vector<small::Matrix> matrices = fit(block, f, spaces, weights);
  for (std::size_t i = 0; i < spaces.size(); ++i) {
    const std::vector<Real> w = evaluation(block, &spaces[i].x, f.bits());
    const Real root = sqrt(abs(block.prefactor(spaces[i].x)));
    for (const std::vector<Real>& v : factor(matrices[i], spaces[i].vectors.size(), f.bits())) {
      const std::vector<Real> explained = pairing(block, f.rows(), v, v, w);
      for (std::size_t p = 0; p < weights.size(); ++p) weights[p] -= explained[p];
      std::vector<Real>& vector = result.zeros[i].vectors.emplace_back(block.size);
      std::vector<Real>& lambda = result.zeros[i].lambdas.emplace_back(block.size);
      for (std::size_t r = 0; r < v.size(); ++r) {
        vector[f.rows()[r]] = Real(v[r], f.data_bits());
        lambda[f.rows()[r]] = Real(v[r] / root, f.data_bits());
      }
    }
  }
  for (std::size_t p = 0; p < weights.size(); ++p)
    result.error += pow(weights[p] * block.scalings[p % block.points.size()], 2);
  result.error = Real(sqrt(result.error), 64);
  return result;
}

inline void check_shape(const Program& program, const Solution& solution) {
  validate(program);
  if (solution.functional.size() != program.normalization.size())
    fail("the solution has a functional of {} components and the program {}; give this program's solution",
         solution.functional.size(), program.normalization.size());
  if (solution.weights.empty()) return;
  bool fits = solution.weights.size() == program.blocks.size();
  for (std::size_t j = 0; fits && j < program.blocks.size(); ++j)
    fits = solution.weights[j].size() == program.blocks[j].entries.size() * program.blocks[j].points.size();
  if (!fits) fail("the solution's weights do not fit the program's blocks; give this program's solution");
}

// With a gap g, an operator's zero has a depth of about g over its share in the sum rule, and other minima of about 1.
inline double default_threshold(const Solution& solution) {
  // A shallower minimum may be no zero, and a deeper one is a zero at any gap.
  constexpr double loosest = 1e-4;
  constexpr double tightest = 1e-20;
  if (solution.status != Status::optimal) return loosest;
  const Real scale = std::max(abs(solution.primal_objective) + abs(solution.objective), Real(1, 64));
  const double gap = (abs(solution.primal_objective - solution.objective) / scale).to_double();
  return std::clamp(std::cbrt(gap), tightest, loosest);
}

}  // namespace detail::zeros

AUTOBOOT_INLINE std::vector<BlockZeros> find_zeros(const Program& program, const Solution& solution,
                                                   const ZeroOptions& options) {
  const detail::DefaultRounding rounding;
  namespace zeros = detail::zeros;
  zeros::check_shape(program, solution);
  if (!(options.threshold >= 0 && options.threshold < 1) || !(options.max_x >= 0 && std::isfinite(options.max_x)))
    detail::fail("a threshold of {} and a largest x of {} for zeros; give a threshold below 1, and neither negative",
                 options.threshold, options.max_x);
  const double threshold = options.threshold > 0 ? options.threshold : zeros::default_threshold(solution);
  std::vector<BlockZeros> result(program.blocks.size());
  detail::parallel_for(result.size(), options.threads, [&](std::size_t j) {
    const PositiveMatrix& block = program.blocks[j];
    const detail::AppliedBlock f(program, block, solution.functional);
    // The terms of a constant block cancel in part even where it is not null, so it is held to a stricter standard.
    constexpr double constant_block_power = 1.5;
    const double limit = block.points.size() == 1 ? std::pow(threshold, constant_block_power) : threshold;
    const Real end = options.max_x > 0 ? Real(options.max_x, 64) : f.far_end();
    result[j] = zeros::of_block(block, f, zeros::null_spaces(f, end, limit),
                                solution.weights.empty() ? std::vector<Real>() : solution.weights[j]);
  });
  return result;
}

}  // namespace autoboot
