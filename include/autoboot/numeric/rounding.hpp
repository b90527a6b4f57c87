#pragma once

#include <autoboot/numeric/rational.hpp>

// A bound is printed so that it still holds: a lower one rounded down, and an upper one up.

namespace autoboot {

/// The greatest decimal with so many significant digits that is not above x. Throws Error unless x is finite.
Number round_down(const Real& x, int digits);
/// The least that is not below x.
inline Number round_up(const Real& x, int digits) { return -round_down(-x, digits).rational(); }

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/real/rounding.ipp>
#endif
