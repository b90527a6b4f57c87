#pragma once

#include <array>
#include <string_view>
#include <vector>

#include <autoboot/io/detail/plot/panel.hpp>
#include <autoboot/io/results.hpp>

namespace autoboot::detail::plotting {

/// The points that the picture of a navigation must hold: its extremes if they span an island, and else its route.
inline std::vector<Point> route_frame(const io::Results& results, bool whole) {
  std::vector<Point> points = whole || results.edges.size() < 3 ? results.route : std::vector<Point>();
  for (const Edge& edge : results.edges) points.push_back(edge.allowed);
  return points;
}

/// The steps that lie within the panel, the box of the ranges, and the extremes.
inline void draw_route(Panel& panel, const io::Results& results, std::array<std::size_t, 2> pair,
                       std::string_view colour) {
  const auto project = [&](const Point& at) { return Xy{at.at(pair[0]).to_double(), at.at(pair[1]).to_double()}; };
  std::vector<std::vector<Xy>> lines(1);
  for (const Point& at : results.route) {
    if (panel.shows(project(at))) {
      lines.back().push_back(project(at));
    } else if (!lines.back().empty()) {
      lines.emplace_back();
    }
  }
  panel.path(lines, false, fmt::format(R"(fill="none" stroke="{}" stroke-opacity="0.45" stroke-width="1.5")", colour));
  for (const std::vector<Xy>& line : lines)
    for (const Xy& p : line) panel.dot(p, 2.5, fmt::format(R"(fill="white" stroke="{}")", colour));

  std::vector<Xy> tips;
  for (const Edge& edge : results.edges)
    if (edge.excluded && (edge.name == pair[0] || edge.name == pair[1])) tips.push_back(project(edge.allowed));
  if (tips.size() == 4) {
    std::array<PlotAxis, 2> box;
    for (const Xy& p : tips)
      for (std::size_t k = 0; k < 2; ++k) box.at(k).include(p.at(k));
    const auto& [x, y] = box;
    panel.path({{{x.least, y.least}, {x.greatest, y.least}, {x.greatest, y.greatest}, {x.least, y.greatest}}}, true,
               fmt::format(R"(fill="none" stroke="{}" stroke-dasharray="6 5" stroke-width="1.5")", colour));
  }
  for (const Xy& p : tips) panel.dot(p, 7, fmt::format(R"(fill="{}" stroke="white" stroke-width="1.5")", colour));
}

}  // namespace autoboot::detail::plotting
