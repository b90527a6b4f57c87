#pragma once

#include <autoboot/backend/embedded/judge.hpp>
#include <autoboot/backend/embedded/path.hpp>
#include <autoboot/backend/embedded/snapshot.hpp>

namespace autoboot::detail::embedded {

/// One solve: the loop of iterations, with its starts, restarts, limits and checkpoints.
class Solver {
 public:
  Solver(const backend::Embedded& options, const SdpbRules* rules, const Program& program, const Request& request);

  Solution run();

 private:
  /// How a run of iterations from one start ended.
  enum class End { settled, stopped, stalled, out_of_bits };

  [[nodiscard]] Newton& newton() { return precision_.newton(); }
  /// The snapshots of a state, or with a note none, if it does not fit.
  std::vector<Snapshot> admit(const State& state, const std::string& name);
  End iterate(Snapshot start, bool cold);
  bool inspect(const Candidate& candidate, bool converged = false);
  /// Tries the Candidates that lie off the path: the projection of an iterate that has converged, and rays.
  bool settles_aside(bool converged);
  /// The next step, or nothing if a Candidate on the way settles the solve.
  std::optional<Step> next_step();
  /// Reports progress, and returns whether the solve may go on.
  bool may_go_on(const Step& step);
  [[nodiscard]] State state_of(std::vector<Snapshot> snapshots);
  void save_checkpoint();

  const backend::Embedded& options_;
  const SdpbRules* rules_;
  const Program& program_;
  const Request& request_;
  Solution solution_;
  double elapsed_ = 0;
  Stopwatch watch_{elapsed_};
  double last_checkpoint_ = 0;
  Precision precision_;
  Judge judge_;
  Snapshot now_;
  std::vector<Snapshot> trail_;
  Iteration progress_;
  int centering_steps_ = 0;
};

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/embedded/solver.ipp>
#endif
