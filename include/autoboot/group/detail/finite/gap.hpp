#pragma once

#include <string>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail {

/// The checked record of a small group, from the cache or else from GAP. Empty strings mean the defaults.
std::string gap_record(int order, int id, std::string program, std::string cache);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/finite/gap.ipp>
#endif
