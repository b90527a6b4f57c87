#pragma once

namespace autoboot::detail {

/// SDPB's rules for stopping, with its defaults. With them, Solution::reason is SDPB's terminateReason.
struct SdpbRules {
  double primal_error_threshold = 1e-30;
  double dual_error_threshold = 1e-30;
  double max_complementarity = 1e100;
  bool find_primal_feasible = false;
  bool find_dual_feasible = false;
  bool detect_primal_feasible_jump = false;
  bool detect_dual_feasible_jump = false;
};

}  // namespace autoboot::detail
