#pragma once

#include <autoboot/backend/embedded.hpp>
#include <autoboot/backend/embedded/precision.hpp>

namespace autoboot::detail::embedded {

/// Decides whether a Candidate is an answer. A side of a Candidate is proved if its matrices are positive by more than
/// the measured distance to its equalities, so that a point which meets them exactly is positive too.
class Judge {
 public:
  /// Without rules, a solve ends only with a proof, or for an objective within `tolerance` of one.
  Judge(const Program& program, const SdpbRules* rules, double duality_gap)
      : program_(program), rules_(rules), duality_gap_(duality_gap) {}

  /// Fills the solution and returns true if the Candidate ends the solve. Only a `converged` one can be optimal, and
  /// for programs that have no strictly feasible point its sides also count if they are positive within the error
  /// thresholds.
  bool settles(Precision& precision, const Frames& frames, const Candidate& candidate, Solution& solution,
               bool converged = false);

  /// Whether a Candidate was positive but could not be proved for lack of bits. Asking clears it.
  bool wants_bits() { return std::exchange(wants_bits_, false); }

 private:
  [[nodiscard]] std::string reason(Status status) const;

  const Program& program_;
  const SdpbRules* rules_;
  double duality_gap_;
  bool wants_bits_ = false;
};

/// |p - d| / max(1, |p + d|), as in SDPB.
double duality_gap(const Real& primal, const Real& dual);

/// Puts the numbers of a Candidate into a solution.
void report(const Program& program, const Newton& newton, const Candidate& candidate, Solution& solution);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/embedded/judge.ipp>
#endif
