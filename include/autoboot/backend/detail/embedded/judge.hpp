#pragma once

#include <optional>

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/detail/embedded/newton.hpp>

namespace autoboot::detail::embedded {

/// What, beside a decision of feasibility or an unbounded ray, ends a run.
struct Goals {
  /// A pair of feasible points within this duality gap.
  double duality_gap = 0;
  /// Any primal feasible point. The status is then undecided.
  bool primal_feasible = false;
  /// A functional counts only if Y~ is at least this times sqrt(mu), so that the iterate is near it.
  double functional_margin = 0;
};

struct Judgement {
  /// The answer, if the Candidate proves one. It has no reason yet.
  std::optional<Solution> solution;
  /// The Candidate was positive, but too inaccurate for a proof.
  bool wants_bits = false;
};

/// Whether a Candidate would prove something if it met its equalities. It may be rough.
bool is_promising(const Newton& newton, const Candidate& candidate, double mu, const Goals& goals);

/// A side of an exact Candidate is proved if its matrices are positive by more than the measured distance to its
/// equalities, so that a point which meets them exactly is positive too.
Judgement judge(const Program& program, const Newton& newton, const Candidate& candidate, double mu,
                const Goals& goals);

/// |p - d| / max(1, |p + d|), as in SDPB.
double duality_gap(const Real& primal, const Real& dual);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/judge.ipp>
#endif
