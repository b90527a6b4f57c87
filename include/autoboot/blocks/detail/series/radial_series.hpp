#pragma once

#include <span>

#include <autoboot/numeric/detail/kernels/matrix.hpp>
#include <autoboot/numeric/rational.hpp>

namespace autoboot::detail::blocks {

/// What a block depends on beside the exchanged operator.
/// With a = -Delta_12/2 and b = Delta_34/2, S = a + b and P = ab.
struct Kinematics {
  Rational d{};
  Rational S{};
  Rational P{};
};

/// r = 3 - 2 sqrt(2), the radial coordinate rho of z = 1/2, where z = 4 rho/(1 + rho)^2.
Real crossing_radius(int bits);

/// The radial series goes in steps of rho^2 if P = 0, else of rho.
inline int radial_step(const Kinematics& k) { return k.P == 0 ? 2 : 1; }

kernels::Matrix dimensions_row(std::span<const Rational> deltas, int limbs);

/// On the diagonal z = zbar, (1 - z)^S g = (-1)^l (4 rho)^Delta h(rho) with h(0) = 1. These are the Taylor coefficients
/// 0..order of h in (rho/r)^step - 1, with a column for each dimension. Where the recursion divides zero by zero they
/// are the limit from above.
kernels::Matrix radial_taylor(const Kinematics& k, std::span<const Rational> deltas, int spin, int order, int bits);

}  // namespace autoboot::detail::blocks

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/blocks/detail/series/radial_series.ipp>
#endif
