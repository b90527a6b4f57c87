#pragma once

#include <vector>

#include <autoboot/crossing/terms.hpp>
#include <autoboot/numeric/config.hpp>

namespace autoboot::detail {

/// Throws Error, with the size and the limit, if the equations are out of reach. It solves for no tensor.
void check_size(const std::vector<External>& externals);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/crossing/detail/generation/size.ipp>
#endif
