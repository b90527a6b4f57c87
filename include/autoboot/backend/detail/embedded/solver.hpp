#pragma once

#include <memory>

#include <autoboot/backend/detail/embedded/run.hpp>
#include <autoboot/backend/detail/embedded/sdpb_rules.hpp>

namespace autoboot::detail::embedded {

/// backend::Embedded's options, and SDPB's rules if they apply.
struct Settings {
  int precision = 0;
  int threads = 0;
  int max_iterations = 0;
  double max_seconds = 0;
  std::string checkpoint;
  double checkpoint_seconds = 0;
  const SdpbRules* rules = nullptr;
};

/// One solve, as a sequence of Runs: feasibility first and then the objective, hot and then cold, on the whole program
/// and then on a face of it or a relaxation.
class Solver {
 public:
  Solver(Settings settings, const Program& program, const Request& request);

  Solution solve();

 private:
  using Outcome = Run::Outcome;

  /// A Run that has ended.
  struct Ending {
    std::unique_ptr<Run> run;
    Outcome outcome = Outcome::stalled;

    /// Whether its iterate is worth keeping.
    [[nodiscard]] bool is_sound() const { return outcome == Outcome::settled || outcome == Outcome::stopped; }
    [[nodiscard]] bool is(Status status) const { return outcome == Outcome::settled && run->solution.status == status; }
  };

  [[nodiscard]] std::unique_ptr<Run> begin(Task task, Snapshot start, bool may_drop, int patience = 50);
  /// One iteration, with the limits, the progress and the checkpoint.
  Outcome advance(Run& run);
  /// The same Task and iterate, on the relaxed program.
  [[nodiscard]] std::unique_ptr<Run> relax(const Run& run);
  Ending decide_feasibility(std::unique_ptr<Run> run, bool hot);
  Ending optimize(std::unique_ptr<Run> run, bool hot);
  /// Nothing if there is no state, or it is declined or stalls.
  std::optional<Ending> start_hot();
  Ending finish(Ending ending);
  /// The start for a nearby program.
  State state_after(const Ending& ending, bool hot);

  [[nodiscard]] Task whole(bool optimizes) const {
    return {&program_, std::vector<bool>(program_.objective.size(), true), optimizes};
  }
  [[nodiscard]] bool is_whole(const Run& run) const { return run.task().kept == whole(false).kept; }

  void save_checkpoint(const Run& run);
  [[nodiscard]] std::string reason(const Ending& ending) const;

  Settings settings_;
  const Program& program_;
  const Request& request_;
  SdpbRules rules_;
  std::optional<Program> relaxed_;
  Stopwatch watch_;
  double last_checkpoint_ = 0;
  int iterations_ = 0;
  std::string stop_reason_;
  std::vector<std::string> notes_;
  std::map<std::string, double> seconds_;
  /// The start for the next program.
  Saved next_;
};

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/solver.ipp>
#endif
