#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/io/detail/text/escape.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::plotting {

using Xy = std::array<double, 2>;

/// A text element. `markup` is XML already.
inline std::string text(double x, double y, std::string_view style, std::string_view markup) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, style, markup);
}

/// A symbol with a subscript, and text after it, as XML.
inline std::string subscripted(std::string_view symbol, std::string_view subscript, std::string_view after = "") {
  std::string markup = fmt::format(R"({}<tspan dy="6" font-size="75%">{}</tspan>)", symbol, escape::xml(subscript));
  return after.empty() ? markup : markup + fmt::format("<tspan dy=\"-6\">{}</tspan>", after);
}

/// The corners of the convex hull, in order, by Andrew's monotone chain.
inline std::vector<Xy> hull(std::vector<Xy> points) {
  std::ranges::sort(points);
  std::vector<Xy> corners;
  for (int side = 0; side < 2 && points.size() > 2; ++side) {
    const std::size_t base = corners.size();
    for (const Xy& c : points) {
      for (; corners.size() >= base + 2; corners.pop_back()) {
        const Xy& a = corners[corners.size() - 2];
        const Xy& b = corners.back();
        if ((b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])) break;
      }
      corners.push_back(c);
    }
    corners.pop_back();
    std::ranges::reverse(points);
  }
  return corners;
}

/// By the rule of even and odd.
inline bool encloses(const std::vector<Xy>& corners, const Xy& p) {
  bool inside = false;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Xy& a = corners[k];
    const Xy& b = corners[(k + 1) % corners.size()];
    if ((a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0] + (p[1] - a[1]) / (b[1] - a[1]) * (b[0] - a[0])) inside = !inside;
  }
  return inside;
}

struct PlotAxis {
  std::string label{};
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  /// In place of numbers, words for the values 0, 1, ...
  std::vector<std::string> words{};

  void include(double value) {
    least = std::min(least, value);
    greatest = std::max(greatest, value);
  }

  void pad(double fraction) {
    if (least > greatest) include(0);
    const double width = greatest - least;
    const double margin =
        width > 1e-11 * std::max(1.0, std::abs(least)) ? fraction * width : 0.01 * std::max(1.0, std::abs(least));
    least -= margin;
    greatest += margin;
  }

  /// At most `most` multiples of 1, 2 or 5 times a power of ten, with their labels.
  [[nodiscard]] std::vector<std::pair<double, std::string>> ticks(int most) const {
    std::vector<std::pair<double, std::string>> all;
    all.reserve(words.size());
    for (const std::string& word : words) all.emplace_back(static_cast<double>(all.size()), word);
    if (!words.empty()) return all;
    const double rough = (greatest - least) / most;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    const int places = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
    for (int k = 0; k <= most; ++k)
      if (const double value = (std::ceil(least / step) + k) * step; value <= greatest)
        all.emplace_back(value, fmt::format("{:.{}f}", value, places));
    return all;
  }
};

/// One pair of axes, and shapes in their coordinates.
class Panel {
 public:
  static constexpr double left = 130;
  static constexpr double top = 12;
  static constexpr double right = 36;
  static constexpr double bottom = 80;

  /// The size includes the margins above.
  Panel(PlotAxis x, PlotAxis y, Xy size)
      : x_(std::move(x)), y_(std::move(y)), width_(size[0] - left - right), height_(size[1] - top - bottom) {}

  [[nodiscard]] bool shows(const Xy& p) const {
    return p[0] >= x_.least && p[0] <= x_.greatest && p[1] >= y_.least && p[1] <= y_.greatest;
  }
  [[nodiscard]] const PlotAxis& y() const { return y_; }

  /// Each list of points is a line, or if `closed` a polygon.
  void path(const std::vector<std::vector<Xy>>& lines, bool closed, std::string_view style) {
    std::string data;
    for (const std::vector<Xy>& line : lines) {
      for (const Xy& p : line)
        data += fmt::format("{}{:.1f} {:.1f}", &p == line.data() ? 'M' : 'L', across(p[0]), down(p[1]));
      if (closed && !line.empty()) data += 'Z';
    }
    if (!data.empty()) shapes_ += fmt::format("<path d=\"{}\" stroke-linejoin=\"round\" {}/>\n", data, style);
  }

  void dot(const Xy& p, double radius, std::string_view style) {
    if (shows(p))
      shapes_ += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"{:.1f}\" {}/>\n", across(p[0]), down(p[1]),
                             radius, style);
  }

  void caption(const Xy& p, std::string_view words) {
    const bool leftward = across(p[0]) > left + 0.75 * width_;
    shapes_ += text(across(p[0]) + (leftward ? -10 : 10), down(p[1]) + 18, leftward ? "text-anchor=\"end\"" : "",
                    escape::xml(words));
  }

  [[nodiscard]] std::string svg(const Xy& corner) const {
    std::string grid;
    std::string labels;
    const std::size_t digits = x_.ticks(5).empty() ? 1 : x_.ticks(5).back().second.size();
    for (const auto& [value, label] :
         x_.ticks(std::clamp(static_cast<int>(width_ / (11.0 * static_cast<double>(digits) + 20)), 3, 8))) {
      grid += fmt::format("M{:.1f} {}v{}", across(value), top, height_);
      labels += text(across(value), top + height_ + 26, "text-anchor=\"middle\"", label);
    }
    double widest = 0;
    for (const auto& [value, label] : y_.ticks(8)) {
      widest = std::max(widest, 11 * static_cast<double>(label.size()));
      grid += fmt::format("M{} {:.1f}h{}", left, down(value), width_);
      labels += text(left - 9, down(value) + 6, "text-anchor=\"end\"", label);
    }
    labels += text(left + width_ / 2, top + height_ + 62, R"(text-anchor="middle" font-size="24")", x_.label);
    labels += text(-top - height_ / 2, std::max(24.0, left - widest - 30),
                   R"svg(text-anchor="middle" font-size="24" transform="rotate(-90)")svg", y_.label);
    return fmt::format(
        "<g transform=\"translate({} {})\">\n<path d=\"{}\" stroke=\"#e4e4e4\" fill=\"none\"/>\n{}"
        "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"none\" stroke=\"#222\" "
        "stroke-width=\"1.5\"/>\n{}</g>\n",
        corner[0], corner[1], grid, shapes_, left, top, width_, height_, labels);
  }

 private:
  [[nodiscard]] double across(double x) const { return left + width_ * (x - x_.least) / (x_.greatest - x_.least); }
  [[nodiscard]] double down(double y) const { return top + height_ * (y_.greatest - y) / (y_.greatest - y_.least); }

  PlotAxis x_;
  PlotAxis y_;
  double width_;
  double height_;
  std::string shapes_;
};

}  // namespace autoboot::detail::plotting
