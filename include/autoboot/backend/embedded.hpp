#pragma once

#include <string>

#include <autoboot/backend/backend.hpp>

namespace autoboot {
namespace backend {

/// The built-in primal-dual interior-point solver. See docs/solver.md.
struct Embedded {
  /// Bits of working precision. With 0 it starts with few and takes more when they run out.
  int precision = 0;
  /// With 0, all that OpenMP offers. The answer does not depend on it.
  int threads = 0;
  int max_iterations = 1000;
  /// With 0, no limit.
  double max_seconds = 0;
  /// A file that holds the state every checkpoint_seconds and when the solver stops. A solve resumes from it.
  std::string checkpoint{};
  double checkpoint_seconds = 60;

  [[nodiscard]] Solution solve(const Program& program, const Request& request = {}) const;
  [[nodiscard]] BackendNeeds needs() const { return {.local_memory = true, .precision = precision}; }
};

}  // namespace backend

namespace detail::embedded {

class StoppingRule;

/// Embedded::solve, under another rule for stopping.
Solution solve(const backend::Embedded& options, const StoppingRule& rule, const Program& program,
               const Request& request);

}  // namespace detail::embedded
}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/embedded.ipp>
#endif
