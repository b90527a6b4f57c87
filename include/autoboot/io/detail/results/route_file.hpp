#pragma once

#include <optional>
#include <string>
#include <vector>

#include <autoboot/study/study.hpp>

// route.json of a result directory. docs/results.md describes it.

namespace autoboot::detail::results {

/// Version 1 has only the route, and its steps have no reason, warnings or OPE ratio.
struct RouteFile {
  RouteLog route{};
  /// A digest of what study.json says that the directory belongs to.
  std::string problem{};
  /// As in Heading.
  std::vector<std::string> search{};
  /// A digest of boundary.csv, if there is one.
  std::string outline{};
};

std::string format_route(const RouteFile& file, const std::vector<std::string>& names);
/// Nothing if there is no such file. Throws Error if it is damaged.
std::optional<RouteFile> read_route(const std::string& path, const std::vector<std::string>& names);

}  // namespace autoboot::detail::results

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/results/route_file.ipp>
#endif
