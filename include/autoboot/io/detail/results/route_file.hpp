#pragma once

#include <string>
#include <vector>

#include <autoboot/study/study.hpp>

// route.json of a result directory. docs/navigator.md describes it.

namespace autoboot::detail::results {

std::string format_route(const RouteLog& route, const std::vector<std::string>& names);
/// An empty route if the directory has none. Throws Error if the file is damaged.
RouteLog read_route(const std::string& directory, const std::vector<std::string>& names);

}  // namespace autoboot::detail::results

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/results/route_file.ipp>
#endif
