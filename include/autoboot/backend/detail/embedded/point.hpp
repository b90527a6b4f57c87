#pragma once

#include <vector>

#include <autoboot/backend/detail/embedded/run.hpp>
#include <autoboot/backend/detail/sdpb/matrices.hpp>

namespace autoboot::detail::embedded {

/// A point as SDPB holds it: x, X, y and Y. The matrices are positive, and the equalities need not hold.
struct Point {
  std::vector<Real> functional{};
  std::vector<std::vector<Real>> weights{};
  std::vector<BlockMatrices> matrices{};
  /// Whether that side meets the equalities of the Run's program, up to rounding.
  bool primal_is_feasible = false;
  bool dual_is_feasible = false;
};

/// x = 0 and y = 0, with X = primal_scale and Y = 1.
Point starting_point(const Program& program, int primal_scale, int bits);

/// Replaces the sides of `point` that the Run has: those of its answer, or if it has none, those of its iterate. A ray
/// is followed until its objective is `far`. The Newton system must be factored in the Run's frames.
void take_point(const Program& program, const Run& run, Newton& newton, double far, Point& point);

/// Sets the solution's vectors, and its objectives and errors as SDPB defines them.
void measure(const Program& program, const Point& point, int bits, int threads, Solution& solution);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/point.ipp>
#endif
