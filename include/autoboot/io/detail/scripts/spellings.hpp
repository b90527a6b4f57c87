#pragma once

#include <string>
#include <vector>

#include <autoboot/group/group.hpp>

// The names of irreps, for an exported program. It has no Group to ask, so it gets them as a table.

namespace autoboot::detail::scripts {

/// For each factor of the group, the names of that factor's irrep. They are in lower case, without blanks, underscores
/// and brackets, as the program makes a name before it looks it up.
using Spellings = std::vector<std::vector<std::string>>;

/// Those that Group::irrep takes for this irrep. A charge of Z(n) is given between -n and n.
Spellings spellings(const Irrep& irrep);

}  // namespace autoboot::detail::scripts

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/scripts/spellings.ipp>
#endif
