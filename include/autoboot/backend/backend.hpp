#pragma once

#include <concepts>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <autoboot/program/pmp.hpp>

namespace autoboot {

/// Where a solver stood, for a hot start. Copies share the bytes. A backend declines a state that is not its own.
class State {
 public:
  State() = default;
  State(std::string backend, std::string bytes)
      : backend_(std::move(backend)), bytes_(std::make_shared<const std::string>(std::move(bytes))) {}

  [[nodiscard]] bool empty() const { return bytes_ == nullptr; }
  [[nodiscard]] const std::string& backend() const { return backend_; }
  [[nodiscard]] std::string_view bytes() const { return empty() ? std::string_view() : *bytes_; }

  /// Replaces the file in one step, so that a kill leaves the old state or the new. Throws Error if it cannot.
  void save(const std::string& path) const;
  /// Throws Error if the file is missing, damaged or no state.
  static State load(const std::string& path);

 private:
  std::string backend_;
  std::shared_ptr<const std::string> bytes_;
};

/// One iteration of a solver, in the symbols of arXiv:1502.02033.
struct Iteration {
  int number = 0;
  int precision = 0;
  double mu = 0;
  double primal_objective = 0;
  double dual_objective = 0;
  double duality_gap = 0;
  double primal_error = 0;
  double dual_error = 0;
  double primal_step = 0;
  double dual_step = 0;
};

/// What a caller asks of any backend, beside the program.
struct Request {
  /// A state from a nearby program. Empty for a cold start.
  State start{};
  /// The relative duality gap at which a program with an objective is solved.
  double duality_gap = 1e-12;
  /// Called after each iteration. Returning false cancels the solve, which ends undecided.
  std::function<bool(const Iteration&)> progress{};
};

enum class Status {
  /// A functional was found, for a program with no objective.
  feasible,
  /// No functional exists.
  infeasible,
  /// The best functional was found.
  optimal,
  /// The objective has no upper bound.
  unbounded,
  undecided
};

/// Why a solver stopped. Programs branch on this; Solution::reason says it in words.
enum class Stop {
  /// The backend does not say.
  unknown,
  /// It reached the answer in Solution::status.
  answered,
  /// The program is on the edge of feasibility, within the rounding of its own numbers.
  on_the_edge,
  too_few_bits,
  stalled,
  iteration_limit,
  time_limit,
  cancelled,
  /// The solver could not be run, or what it gave proves nothing.
  failed,
  diverged,
  unproved
};

struct Solution {
  Status status = Status::undecided;
  /// Why the solver stopped.
  std::string reason{};
  /// z, with normalization . z = 1. It makes the blocks positive if the status is feasible or optimal.
  std::vector<Real> functional{};
  /// SDPB's x: weights[j][PositiveMatrix::index(r, s) * points.size() + k], or empty if the backend has none.
  /// If the status is optimal, sum weights * scalings[k] * M^{rs}_n(x_k) = primal_objective * normalization_n -
  /// objective_n. If it is infeasible, that sum is a negative multiple of the normalization.
  std::vector<std::vector<Real>> weights{};
  /// objective . z, and the upper bound on it that the weights give.
  Real objective{};
  Real primal_objective{};
  /// The last residuals, as SDPB defines them.
  Real primal_error{};
  Real dual_error{};
  int iterations = 0;
  /// The bits of working precision at the end.
  int precision = 0;
  /// What the user should know, such as that a state was declined.
  std::vector<std::string> notes{};
  /// A good start for a nearby program. It may be empty.
  State state{};
  /// Time by phase.
  std::map<std::string, double> seconds{};
  Stop stop = Stop::unknown;
};

/// A solver of polynomial matrix programs. A failure to solve is a Solution that is undecided, not an exception.
template <class B>
concept Backend = requires(const B& backend, const Program& program, const Request& request) {
  { backend.solve(program, request) } -> std::convertible_to<Solution>;
};

/// What a backend takes of this machine. It may say so with a member `BackendNeeds needs() const`, and a study then
/// refuses a problem that would not fit before it computes anything.
struct BackendNeeds {
  /// It solves in this machine's memory, of which it takes about as much as the embedded solver.
  bool local_memory = false;
  /// The bits of its numbers. With 0, what the embedded solver usually needs at the problem's lambda.
  int precision = 0;
};

/// Any backend, behind one type, so that studies are compiled once. It refers to a named backend, which must outlive
/// it, and owns a temporary one.
class AnyBackend {
 public:
  template <class B>
    requires(!std::same_as<std::remove_cvref_t<B>, AnyBackend>) && Backend<std::remove_cvref_t<B>>
  AnyBackend(B&& backend) {  // NOLINT(bugprone-forwarding-reference-overload): the constraint excludes AnyBackend.
    if constexpr (requires {
                    { backend.needs() } -> std::same_as<BackendNeeds>;
                  })
      needs_ = backend.needs();
    if constexpr (std::is_lvalue_reference_v<B>) {
      solve_ = [held = &backend](const Program& p, const Request& r) -> Solution { return held->solve(p, r); };
    } else {
      solve_ = [held = std::make_shared<const B>(std::forward<B>(backend))](
                   const Program& p, const Request& r) -> Solution { return held->solve(p, r); };
    }
  }

  [[nodiscard]] Solution solve(const Program& program, const Request& request = {}) const {
    return solve_(program, request);
  }
  [[nodiscard]] BackendNeeds needs() const { return needs_; }

 private:
  std::function<Solution(const Program&, const Request&)> solve_;
  BackendNeeds needs_;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/state/state.ipp>
#endif
