#pragma once

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/detail/sdpb/termination.hpp>

namespace autoboot::detail {

/// Whether z makes every block positive semidefinite, up to rounding, from 0 to a million times its last point.
bool is_positive_functional(const Program& program, const std::vector<Real>& z, int threads);

/// z restricted to the first Face near it on which it is a positive functional. Empty if there is none.
std::vector<Real> positive_on_a_face(const Program& program, const std::vector<Real>& z, int threads);

/// Whether SDPB's X = sum_p x_p A_p is positive definite on the live rows of this block, for these weights of it.
/// It may fall short by `tolerance` times the largest weight.
bool has_positive_moments(const PositiveMatrix& block, const std::vector<Real>& weights, double tolerance = 0);

/// s_n = sum weights scalings M_n, and the same sum of magnitudes.
struct WeightedSums {
  std::vector<Real> values;
  std::vector<Real> sizes;
};
WeightedSums weighted_sums(const Program& program, const std::vector<std::vector<Real>>& weights, int threads);

/// The largest |v_n| as a share of the terms that were summed in component n.
Real largest_share(const std::vector<Real>& v, const WeightedSums& sums);

/// Whether the sums are a negative multiple of the normalization, but for a share `tolerance` of their terms, and that
/// multiple is `least_signal` times what they miss.
bool cancel_the_normalization(const Program& program, const WeightedSums& sums, double tolerance, double least_signal);

/// Whether the weights prove that no functional exists (Farkas' lemma): they are positive on every positive matrix of
/// polynomials, and on the program's they give a negative multiple of the normalization.
bool proves_infeasible(const Program& program, const Solution& solution);

/// Whether the weights of an optimum, if there are any, obey every equation of this program.
bool weights_fit(const Program& program, const Solution& solution);

/// The status that SDPB's vectors support. Its termination reason alone decides nothing: after a hot start it may find
/// a primal feasible point although a functional exists (appendix A of arXiv:1903.10522).
Status judge_sdpb_solution(const Program& program, const Solution& solution, Termination termination);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/evidence/evidence.ipp>
#endif
