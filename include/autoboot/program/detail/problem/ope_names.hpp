#pragma once

#include <optional>
#include <string>
#include <vector>

#include <autoboot/crossing/system.hpp>
#include <autoboot/program/assumptions.hpp>

// The coefficients of three externals that a user names, as linear forms on the rows of the externals' sector.
namespace autoboot::detail {

/// The externals' sector, or null.
const Sector* externals_sector(const System& system);

/// Throws Error for a name that is no external's.
OpeCoefficient places_of(const System& system, const OpeName& name);

/// The named coefficient is the sum of these factors times the sector's. Throws Error if the equations do not hold it.
std::vector<Real> external_factors(const System& system, const OpeName& name, int bits);

/// A basis of the sector's coefficients that obey a ratio and vanish on the `forbidden` rows. If there is a ratio, the
/// first has its values, unless one of them is forbidden: their common factor is then 0. Throws Error if the ratio
/// names one coefficient twice.
std::vector<std::vector<Real>> ratio_basis(const System& system, const std::vector<OpeShare>& ratio,
                                           const std::vector<bool>& forbidden, int bits);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/problem/ope_names.ipp>
#endif
