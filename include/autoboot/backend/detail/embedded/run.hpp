#pragma once

#include <memory>

#include <autoboot/backend/detail/embedded/judge.hpp>
#include <autoboot/backend/detail/embedded/path.hpp>
#include <autoboot/backend/detail/embedded/precision.hpp>
#include <autoboot/backend/detail/embedded/snapshot.hpp>

namespace autoboot::detail::embedded {

/// The iterations on one Task from one start.
class Run {
 public:
  enum class Outcome {
    going,
    /// There is an answer in `solution`.
    settled,
    /// The duality gap is closed, but the iterate is not near feasible points that are strictly positive.
    no_interior,
    stalled,
    /// The iterates of the self-dual embedding grow without end.
    diverged,
    too_few_bits,
    /// The answer would depend on how the program's numbers were rounded.
    on_the_edge,
    /// The caller's limits were reached.
    stopped
  };

  struct Options {
    int fixed_bits = 0;
    int threads = 1;
    Goals goals{};
    /// Whether the first iteration looks for dependent components.
    bool may_drop = false;
    /// So many very short steps in a row are a stall.
    int patience = 0;
    /// As in Request.
    std::function<double(double, double)> passing_gap{};
    /// If positive, the Run is in the self-dual embedding, from X = Y = 1. It ends with Outcome::no_interior once its
    /// duality gap is closed and its errors are below this. They are the multiples of 1 by which X and Y are raised.
    double self_dual_error = 0;
    /// Every step is computed with all bits. Where a side has no interior, no later step removes the error of one.
    bool precise = false;
    /// For Resampling.
    std::vector<double> component_sizes{};
    /// If set, it holds blocks of the Task's program.
    SpareBlocks* spare = nullptr;
  };

  /// What the answer rests on: a Candidate, given by the C whose split it is. Empty if there is no answer.
  struct Proof {
    Status status = Status::undecided;
    Matrices split{};
  };

  /// Without frames, the start is X = Y = 1.
  Run(Task task, Snapshot start, const Options& options, std::map<std::string, double>& seconds);

  /// Ends a Run, and leaves its blocks to the next.
  static void retire(std::unique_ptr<Run> run) {
    if (run->options_.spare != nullptr) run->newton().leave_blocks(*run->options_.spare);
  }

  /// Whether the start has the shape of the Task.
  [[nodiscard]] bool fits() const { return fits_; }
  /// One iteration.
  Outcome advance();

  [[nodiscard]] const Task& task() const { return task_; }
  [[nodiscard]] const Precision& precision() const { return precision_; }
  [[nodiscard]] const Iteration& progress() const { return progress_; }
  /// The decades by which the complementarity has fallen since the start.
  [[nodiscard]] double depth() const { return depth_; }
  [[nodiscard]] const Proof& proof() const { return proof_; }
  /// The Newton system of the iterate with at least so many bits; null if it is singular.
  Newton* refactor(int bits);
  /// The iterate, in the bases of the program's own blocks.
  [[nodiscard]] Snapshot snapshot() const;
  /// After a functional was found: a start for the objective, next to it.
  [[nodiscard]] Snapshot start_for_objective();
  /// The components that have shrunk with the complementarity since the last call.
  std::vector<bool> dying_components();

  /// Of an optimum in passing: whether both sides have been within one step of their equalities.
  [[nodiscard]] bool is_feasible() const { return met_primal_ && met_dual_; }
  [[nodiscard]] double gap() const { return duality_gap(now_.frames); }

  Solution solution;
  /// Until then, it aims at no smaller duality gap than this.
  double least_infeasible_gap = 0;

 private:
  [[nodiscard]] Newton& newton() { return precision_.newton(); }
  /// Whether the exact form of a Candidate proves an answer.
  bool settles(const Candidate& candidate, bool converged = false);
  bool sharpen();
  /// Whether these weights need more bits, which are then asked for.
  bool lacks_digits(const Solution& found);
  /// Sets progress().duality_gap from the complementarity, and returns whether the optimum is near enough.
  bool closes_gap();
  /// The rest of advance(), in the self-dual embedding.
  Outcome advance_self_dual();
  /// Takes the step, and returns false if it cannot.
  bool move(const Step& step);
  /// After a step from this complementarity.
  [[nodiscard]] bool has_stalled(double mu) const;
  /// The step of this iteration; or nothing, and the outcome.
  std::optional<Step> next_step(Outcome& outcome);
  /// A step that stays near the goal's duality gap. It is taken even if it settles, for the next program's sake.
  Step step_in_passing();

  Task task_;
  Options options_;
  std::map<std::string, double>& seconds_;
  Precision precision_;
  /// In the bases of the Newton system.
  Snapshot now_;
  bool fits_ = true;
  Iteration progress_{.primal_error = 1, .dual_error = 1, .primal_step = 1, .dual_step = 1};
  int steps_ = 0;
  double depth_ = 0;
  int centering_steps_ = 0;
  /// Whether the Run has ended once for want of an interior. After that it goes on without centering.
  bool gave_up_centering_ = false;
  int short_steps_ = 0;
  bool wants_bits_ = false;
  int raises_for_digits_ = 0;
  int inexact_splits_ = 0;
  double kappa_ = 1;
  Proof proof_;
  bool settled_in_passing_ = false;
  bool met_primal_ = false;
  bool met_dual_ = false;
  /// Of the last Candidate, without an objective.
  Matrix last_z_;
  /// Newton::extents and the depth at the last dying_components().
  std::vector<double> earlier_extents_;
  double earlier_depth_ = 0;
};

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/run.ipp>
#endif
