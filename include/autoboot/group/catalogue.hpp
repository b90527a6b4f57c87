#pragma once

#include <string_view>

#include <autoboot/group/group.hpp>

// Groups by name. This header is opt-in: it brings in the whole table of small groups and the code that runs GAP.

namespace autoboot {

/// The group of that name, as in "SmallGroup(8,3)", "O(2)", "E8" or "SU(2) x Z(3)". Case, spaces and the kind of
/// brackets do not matter. An unknown or ambiguous name, or a group that is too large, throws Error.
Group find_group(std::string_view name);

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/catalogue.ipp>
#endif
