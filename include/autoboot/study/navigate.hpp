#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/study/study.hpp>

namespace autoboot {

enum class Destination {
  /// An allowed point, a few steps past the first that is met.
  allowed,
  /// The minimum of the navigator function.
  minimum,
  /// That, and the least and greatest value of each name on the island.
  extremes
};

struct Navigation {
  /// Of externals or isolated operators.
  std::vector<std::string> names{};
  Destination to = Destination::allowed;
  /// A minimum or an extreme is reached when a step changes no dimension by more than this.
  double tolerance = 1e-6;
  std::size_t max_points = 1000;
};

/// It is complete if `at` is allowed and the destination was reached.
struct Route : StudyReport {
  /// The best point, its verdict, and the navigator function there: negative if the point is allowed.
  Point at{};
  Verdict verdict = Verdict::undecided;
  double value = 0;
  /// For each name, the points of the island's edge where it is least and greatest.
  std::vector<std::array<Point, 2>> extremes{};
  /// Each point that was tried.
  std::vector<Sample> points{};
};

/// Follows the navigator function (arXiv:2104.09518) down from the problem's point. It finds the nearest valley, which
/// need not hold an island, and the extremes that are nearest in it.
Route navigate(const Problem& problem, const Navigation& navigation, const AnyBackend& backend = backend::Embedded{},
               const StudyOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/navigate.ipp>
#endif
