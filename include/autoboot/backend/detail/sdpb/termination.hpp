#pragma once

#include <string_view>

#include <autoboot/backend/backend.hpp>

namespace autoboot::detail {

/// SDPB's terminateReason.
enum class Termination {
  optimal,
  primal_feasible,
  dual_feasible,
  primal_jump,
  dual_jump,
  max_iterations,
  max_runtime,
  max_complementarity,
  primal_step_too_small,
  dual_step_too_small,
  sigterm,
  /// Words that are not SDPB's, or none.
  other
};

Termination parse_termination(std::string_view text);

/// As SDPB writes it. Empty for Termination::other.
std::string_view termination_text(Termination termination);

/// Why SDPB stopped, if its vectors prove no status.
Stop stop_without_proof(Termination termination);

/// Whether SDPB stopped at a point that it was looking for: an optimum, a feasible point or a jump.
inline bool is_find(Termination termination) { return stop_without_proof(termination) == Stop::unproved; }

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/termination.ipp>
#endif
