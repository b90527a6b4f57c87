#pragma once

#include <string>
#include <string_view>

#include <autoboot/io/detail/pmp/builder.hpp>

namespace autoboot::detail::pmp_file {

/// Adds SDP[objective, normalization, {PositiveMatrixWithPrefactor[...], ...}], as Mathematica's Put writes it.
void read_mathematica(std::string_view text, const std::string& path, Builder& builder);

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/mathematica.ipp>
#endif
