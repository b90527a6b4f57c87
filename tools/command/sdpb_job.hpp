#pragma once

// One solve with SDPB's options, checkpoints and output files.

#include <functional>
#include <string>

#include <autoboot/backend/detail/embedded/sdpb_solve.hpp>

#include "command.hpp"

namespace autoboot::command {

/// What `solve` and the stand-in for sdpb choose differently.
struct SdpbJob {
  std::string out_directory{};
  /// If empty, there are no checkpoints.
  std::string checkpoint_directory{};
  /// With false, a checkpoint is kept only until there is an answer.
  bool keeps_checkpoint = true;
  int least_bits = 0;
  int threads = 0;
  /// Whether a stall gets one of SDPB's reasons.
  bool only_sdpb_reasons = false;
  /// Shows an iteration, at so many seconds from the start, with the ratio of its mu to the one before.
  std::function<void(const Iteration&, double seconds, double beta)> show{};
};

/// Checks the options and removes an earlier out.txt, and only then calls `read`. From then on SIGTERM ends the solve
/// after its present iteration, with a checkpoint and an output. The Sdp must outlive the call.
detail::embedded::SdpbResult run_sdpb_job(const Arguments& arguments, const SdpbJob& job,
                                          const std::function<const detail::Sdp&()>& read);

}  // namespace autoboot::command
