#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <autoboot/io/detail/plot/panel.hpp>
#include <autoboot/study/study.hpp>

// The picture of a bounded quantity: the band between its least and greatest values.

namespace autoboot::detail::plotting {

/// The least and the greatest value, where there is one.
using Span = std::array<std::optional<double>, 2>;
/// By ascending abscissa.
using Band = std::vector<std::pair<double, Span>>;

/// The first word of the measure.
inline std::string kind_of(const Heading& heading) { return heading.measure.substr(0, heading.measure.find(' ')); }

inline Span span_of(const Heading& heading, const Sample& sample) {
  const auto plain = [](const std::optional<Number>& x) { return x ? std::optional(x->to_double()) : std::nullopt; };
  // A gap has only an upper bound, and `lower` is the other end of its bracket.
  if (const std::string kind = kind_of(heading); kind == "gap" || kind == "twist") return {{{}, plain(sample.upper)}};
  return {plain(sample.value ? sample.value : sample.lower), plain(sample.upper)};
}

inline std::string quantity_label(const Heading& heading) {
  const std::string kind = kind_of(heading);
  if (kind == "central_charge" || kind == "current_charge")
    return subscripted("c", kind == "central_charge" ? "T" : "J", " / ") + subscripted("c", "free");
  std::string rest = heading.measure.substr(std::min(kind.size() + 1, heading.measure.size()));
  if (constexpr std::string_view word = "lambda"; kind == "ope" && rest.starts_with(word))
    return escape::xml(fmt::format("|λ{}|", rest.substr(word.size())));
  rest = rest.substr(0, rest.rfind(" to "));
  const std::size_t colon = rest.rfind(':');
  if (colon == std::string::npos) return escape::xml(heading.measure);
  return subscripted(kind == "twist" ? "τ" : "Δ",
                     fmt::format("{}, spin {}", rest.substr(0, colon), rest.substr(colon + 1)));
}

/// Where a bound is missing, the band reaches the edge of the panel. With no tint it is not filled.
inline void draw_band(Panel& panel, const Band& band, std::string_view colour, std::string_view tint) {
  if (band.empty()) return;
  std::vector<Xy> area;
  for (const auto& [x, span] : band) area.push_back({x, span[0].value_or(panel.y().least)});
  for (auto at = band.rbegin(); at != band.rend(); ++at)
    area.push_back({at->first, at->second[1].value_or(panel.y().greatest)});
  if (!tint.empty()) panel.path({area}, true, fmt::format(R"(fill="{}" fill-opacity="0.7")", tint));
  std::vector<std::vector<Xy>> curves;
  for (std::size_t side = 0; side < 2; ++side)
    for (bool broken = true; const auto& [x, span] : band) {
      if (std::exchange(broken, !span.at(side)) && span.at(side)) curves.emplace_back();
      if (span.at(side)) curves.back().push_back({x, *span.at(side)});
    }
  panel.path(curves, false, fmt::format(R"(fill="none" stroke="{}" stroke-width="3")", colour));
  for (const std::vector<Xy>& curve : curves)
    for (const Xy& p : curve) panel.dot(p, 3.5, fmt::format(R"(fill="{}")", colour));
}

}  // namespace autoboot::detail::plotting
