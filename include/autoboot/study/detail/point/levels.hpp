#pragma once

#include <autoboot/study/detail/point/extremum.hpp>

// An optimum needs a functional that is strictly positive, and some problems have none: those in which a coefficient
// has no bound, for one. Whether the square can pass a given level is a plain exclusion, which does not need that.
namespace autoboot::detail {

/// solve_extremum or, if that fails on a degenerate program, a search over levels. The attempt then has no solution.
Extreme solve_limit(PointSolver& solver, const Extremum& extremum, const SolveOptions& how = {});

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/point/levels.ipp>
#endif
