#pragma once

#include <vector>

#include <autoboot/crossing/terms.hpp>
#include <autoboot/numeric/config.hpp>

// What System needs from the invariant tensors. `bits` is a working precision, or 0 for exact arithmetic.

namespace autoboot::detail {

/// A real OPE coefficient that the symmetry allows.
struct AllowedOpe {
  Exchanged exchanged;
  OpeCoefficient label;
  /// The sign of its coupling under exchange of the two factors; 0 if a and b have one irrep and that is not one sign.
  int sigma;
};

std::vector<CrossingEquation> generate_equations(const std::vector<External>& externals, int bits);
std::vector<AllowedOpe> allowed_opes(const std::vector<External>& externals);
/// For each index of lambda(a, b, O) with a scalar O in the irrep of c, its value where O is c: a combination of the
/// standard coefficients of the three. It is empty where their symmetry makes that one vanish.
std::vector<OpeVector> triple_expansions(const std::vector<External>& externals, int a, int b, int c, int bits);

std::vector<Current> current_couplings(const std::vector<External>& externals, int bits);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/crossing/detail/generation/generator.ipp>
#endif
