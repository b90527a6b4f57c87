#pragma once

#include <vector>

#include <autoboot/program/pmp.hpp>

// Programs in which no functional is strictly positive, or no solution of the equations is. A heavy external operator
// at low lambda makes one: its own equation has a solution without the identity, so every functional vanishes on it.
namespace autoboot::detail::embedded {

/// The kept components, less those of each row whose diagonal entry has only dying or lost ones: a positive matrix
/// with a zero on its diagonal is zero in that row.
std::vector<bool> without_dead_rows(const Program& program, std::vector<bool> kept, const std::vector<bool>& dying);

/// The program with Y and X raised by small multiples of 1, which has strictly feasible points if it has any.
/// Y is raised by `dual`, and X by so little that no component of the objective changes by more than `primal`.
Program relaxed(Program program, double primal, double dual);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/faces.ipp>
#endif
