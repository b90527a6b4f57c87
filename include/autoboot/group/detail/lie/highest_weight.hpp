#pragma once

#include <vector>

#include <autoboot/group/detail/lie/dynkin.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/config.hpp>

namespace autoboot::detail {

/// All that the F_i make of the highest-weight vectors in `top`, which come first in the basis. If `swaps`, the
/// element of `top` exchanges the last two nodes of the diagram; else it commutes with the algebra.
Representation<Cyclotomic> lowered_representation(Diagram diagram, Representation<Cyclotomic> top, bool swaps);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/lie/highest_weight.ipp>
#endif
