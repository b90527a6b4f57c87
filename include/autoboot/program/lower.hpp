#pragma once

#include <vector>

#include <autoboot/program/functional.hpp>
#include <autoboot/program/pmp.hpp>
#include <autoboot/program/problem.hpp>
#include <autoboot/program/workspace.hpp>

namespace autoboot {

/// What a program asks.
enum class Goal {
  /// Is there a functional that is 1 on the identity? Then the point is excluded.
  exclusion,
  /// The optimum is -1/c_T, for the least c_T in units of one free real scalar.
  central_charge
};

/// How a Problem becomes a Program.
struct LowerOptions {
  /// What the program asks.
  Goal goal = Goal::exclusion;
  /// Bits of the blocks. With 0 they suit the problem.
  int precision = 0;
  /// The number of threads. With 0, all that OpenMP offers.
  int threads = 0;
  /// Keeps blocks between calls. It is not owned, and may be null.
  Workspace* workspace = nullptr;
};

/// The polynomial matrix program of a problem. Nearby problems give programs of one shape, for hot starts.
/// Throws Error if a dimension is missing, or if the program would need more memory than the machine has.
Program lower(const Problem& problem, const LowerOptions& options = {});

/// The functional that a solution z of lower(problem, options) stands for.
Functional to_functional(const Problem& problem, const std::vector<Real>& z, const LowerOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/lower.ipp>
#endif
