#pragma once

#include <autoboot/backend/backend.hpp>

namespace autoboot::detail {

/// Whether the weights prove that no functional exists (Farkas' lemma): they are positive on every positive matrix of
/// polynomials, and on the program's they give a negative multiple of the normalization.
bool proves_infeasible(const Program& program, const Solution& solution);

/// Whether the weights of an optimum, if there are any, obey every equation of this program.
bool weights_fit(const Program& program, const Solution& solution);

/// The status that SDPB's vectors support. Its termination reason alone decides nothing: after a hot start it may find
/// a primal feasible point although a functional exists (appendix A of arXiv:1903.10522).
Status judge_sdpb_solution(const Program& program, const Solution& solution);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/evidence/evidence.ipp>
#endif
