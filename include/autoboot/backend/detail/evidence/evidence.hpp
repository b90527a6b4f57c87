#pragma once

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/detail/sdpb/termination.hpp>

namespace autoboot::detail {

/// Whether z makes every block positive semidefinite, up to rounding, from 0 to a million times its last point.
bool is_positive_functional(const Program& program, const std::vector<Real>& z, int threads);

/// z restricted to the first Face near it on which it is a positive functional. Empty if there is none.
std::vector<Real> positive_on_a_face(const Program& program, const std::vector<Real>& z, int threads);

/// Whether SDPB's X = sum_p x_p A_p is positive definite on the live rows of this block, for these weights of it.
bool has_positive_moments(const PositiveMatrix& block, const std::vector<Real>& weights);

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
