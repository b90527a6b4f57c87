#pragma once

#include <array>
#include <string>
#include <vector>

#include <autoboot/study/detail/geometry/region.hpp>
#include <autoboot/study/study.hpp>

namespace autoboot::detail::islands {

struct Refined {
  /// Whether the navigator found the island that the checks show.
  bool holds = false;
  int iterations = 0;
  Boundary boundary{};
  std::vector<std::array<double, 2>> extent{};
  /// The checks that confirm the extent.
  std::vector<Sample> points{};
};

/// Finds the extent of a closed island by the navigator and, in two names, its outline. `checked` are the points that
/// gave the rough boundary. The journal is that of the island, and is open.
Refined refine(const Problem& problem, const std::vector<std::string>& names, const geometry::Search& frame,
               const Boundary& rough, const std::vector<Sample>& checked, const AnyBackend& backend,
               const StudyOptions& options);

}  // namespace autoboot::detail::islands

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/survey/refinement.ipp>
#endif
