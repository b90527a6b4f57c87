#pragma once

#include <autoboot/program/pmp.hpp>

namespace autoboot::detail::embedded {

/// The program with Y and X raised by small multiples of 1, which has strictly feasible points if it has any.
/// Y is raised by `dual`, and X by so little that no component of the objective changes by more than `primal`.
Program relaxed(Program program, double primal, double dual);

}  // namespace autoboot::detail::embedded

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/embedded/relaxation.ipp>
#endif
