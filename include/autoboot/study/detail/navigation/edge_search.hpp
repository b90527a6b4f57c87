#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <autoboot/study/detail/navigation/descent.hpp>
#include <autoboot/study/detail/navigation/landscape.hpp>

namespace autoboot::detail {

/// From inside an island out to the ends of its ranges, until no point that the run has allowed lies outside them.
/// It refers to its arguments.
class EdgeSearch {
 public:
  /// The members of Navigation that matter here.
  struct Wanted {
    std::vector<std::string> names;
    std::vector<std::string> ranges;
    double tolerance = 0;
  };

  EdgeSearch(Landscape& landscape, geometry::Descent& descent, Wanted navigation)
      : landscape_(landscape), descent_(descent), navigation_(std::move(navigation)) {}

  /// Fills in the edges, from a point that a check allows. Returns what went wrong, if anything.
  std::string run(const Point& start, std::vector<Edge>& edges);

 private:
  using Lead = Landscape::Lead;

  /// Each of these two moves the edge out, and returns what went wrong, if anything. Then it has no excluded point.
  std::string find(Edge& edge);
  std::string follow(Edge& edge, const Lead& lead);

  /// The furthest one that is outside the edge's range. A doubtful one must be past its excluded point.
  [[nodiscard]] std::optional<Lead> lead_beyond(const Edge& edge) const;
  std::optional<Waypoint> check(const Edge& edge, const Point& at, const geometry::Slope& near);
  /// Moves the edge out to this point, if that is further. False if a check then does not allow it.
  bool confirm(Edge& edge, const geometry::Slope& inside);

  Landscape& landscape_;
  geometry::Descent& descent_;
  Wanted navigation_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/edge_search.ipp>
#endif
