#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <optional>

#include <autoboot/io/detail/results/result_tables.hpp>
#include <autoboot/io/detail/text/csv.hpp>
#include <autoboot/study/scan.hpp>

namespace autoboot::detail::result_tables {

inline constexpr std::string_view coordinate_prefix = "delta_";
inline constexpr std::string_view warning_separator = " | ";

inline std::string decimal(const Number& number) {
  const std::string text = number.text();
  return text.find('/') == std::string::npos ? text : Number(to_real(number.rational(), 200).text(40)).text();
}

inline std::string coordinate_header(const std::vector<std::string>& names) {
  std::vector<std::string> fields;
  fields.reserve(names.size());
  for (const std::string& name : names) fields.push_back(csv::field(std::string(coordinate_prefix) + name));
  return fmt::format("{}", fmt::join(fields, ","));
}

inline std::vector<std::string> split(std::string_view row, std::size_t count, char separator = ',') {
  std::vector<std::string> fields = csv::split(row, separator);
  if (fields.size() != count) {
    fail("the row has {} fields for {} columns; write numbers with a decimal point, or remove the row", fields.size(),
         count);
  }
  return fields;
}

inline double bounded(const std::string& text, double limit) {
  const double value = Number(text).to_double();
  if (!(std::abs(value) <= limit)) fail("{:.80} is too large for its column; remove the row", text);
  return value;
}

inline Sample parse_sample(std::string_view row, std::size_t n) {
  const std::vector<std::string> fields = split(row, n + 9);
  const auto optional = [&](std::size_t k) {
    return fields[n + k].empty() ? std::nullopt : std::optional(Number(fields[n + k]));
  };
  Sample sample{.lower = optional(1),
                .upper = optional(2),
                .value = optional(3),
                .iterations = static_cast<int>(bounded(fields[n + 4], 2e9)),
                .precision = static_cast<int>(bounded(fields[n + 5], 2e9)),
                .seconds = bounded(fields[n + 6], 2e9),
                .reason = fields[n + 7]};
  for (std::size_t i = 0; i < n; ++i) sample.at.emplace_back(fields[i]);
  for (const Verdict verdict : {Verdict::allowed, Verdict::excluded})
    if (fields[n] == to_string(verdict)) sample.verdict = verdict;
  if (fields[n] != to_string(sample.verdict)) fail("\"{:.80}\" is not a verdict; remove the row", fields[n]);
  for (std::string_view rest = fields[n + 8]; !rest.empty();) {
    const std::string& warning = sample.warnings.emplace_back(rest.substr(0, rest.find(warning_separator)));
    rest.remove_prefix(std::min(rest.size(), warning.size() + warning_separator.size()));
  }
  return sample;
}

AUTOBOOT_INLINE std::string format_point(const Point& at) {
  std::string text;
  for (const Number& value : at) text += (text.empty() ? "" : ",") + decimal(value);
  return text;
}

AUTOBOOT_INLINE std::string samples_header(const std::vector<std::string>& names) {
  return coordinate_header(names) + ",verdict,lower,upper,value,iterations,precision,seconds,reason,warnings\n";
}

AUTOBOOT_INLINE std::string format_sample(const Sample& sample) {
  const auto optional = [](const std::optional<Number>& number) { return number ? decimal(*number) : ""; };
  return fmt::format("{},{},{},{},{},{},{},{:.3f},{},{}\n", format_point(sample.at), to_string(sample.verdict),
                     optional(sample.lower), optional(sample.upper), optional(sample.value), sample.iterations,
                     sample.precision, sample.seconds, csv::field(sample.reason),
                     csv::field(fmt::format("{}", fmt::join(sample.warnings, warning_separator))));
}

AUTOBOOT_INLINE std::vector<Sample> parse_samples(std::string_view text, const std::string& file,
                                                  const std::vector<std::string>& names, std::size_t& lines) {
  if (lines == 0 && text.starts_with("\uFEFF")) text.remove_prefix(3);
  std::vector<Sample> samples;
  csv::for_each_row(text, file, lines, [&](std::string_view row) {
    if (lines > 1) return samples.push_back(parse_sample(row, names.size()));
    std::string header = samples_header(names);
    header.pop_back();
    if (csv::split(row) != csv::split(header))
      fail("these are not the columns of this study; restore the line {}", header);
  });
  return samples;
}

AUTOBOOT_INLINE std::string format_boundary(const Boundary& boundary, const std::vector<std::string>& names) {
  std::string text = "piece," + coordinate_header(names) + '\n';
  for (std::size_t piece = 0; piece < boundary.size(); ++piece)
    for (const std::vector<double>& x : boundary[piece]) text += fmt::format("{},{:.12g}\n", piece, fmt::join(x, ","));
  return text;
}

AUTOBOOT_INLINE Boundary parse_boundary(std::string_view text, const std::string& file, std::size_t dimensions) {
  Boundary boundary;
  std::string piece;
  std::size_t lines = 0;
  csv::for_each_row(text, file, lines, [&](std::string_view row) {
    const std::vector<std::string> fields = split(row, dimensions + 1);
    if (lines == 1) return;
    if (boundary.empty() || fields[0] != piece) boundary.emplace_back();
    piece = fields[0];
    std::vector<double>& x = boundary.back().emplace_back();
    for (std::size_t i = 1; i <= dimensions; ++i) x.push_back(bounded(fields[i], 1e9));
  });
  return boundary;
}

AUTOBOOT_INLINE PointList parse_points(std::string_view text, const std::string& file) {
  PointList list;
  std::vector<std::string> header;
  char separator = ',';
  std::size_t columns = 0;
  std::size_t lines = 0;
  csv::for_each_row(text, file, lines, [&](std::string_view row) {
    // With no space after it, # may start a spreadsheet's error value.
    if (row.starts_with("# ") || (header.empty() && (row.starts_with('#') || row.starts_with("sep=")))) return;
    if (header.empty()) {
      for (const char other : {';', '\t'})
        if (csv::split(row, other).size() > csv::split(row, separator).size()) separator = other;
      header = csv::split(row, separator);
      columns = static_cast<std::size_t>(std::ranges::find(header, "verdict") - header.begin());
      list.names.assign(header.begin(), header.begin() + static_cast<std::ptrdiff_t>(columns));
      for (std::string& name : list.names)
        if (columns < header.size() && name.starts_with(coordinate_prefix)) name.erase(0, coordinate_prefix.size());
      std::erase(list.names, "");
      return;
    }
    if (list.points.size() == limits::scan_points)
      fail("there are too many points; give at most {}", limits::scan_points);
    const std::vector<std::string> fields = split(row, header.size(), separator);
    Point& point = list.points.emplace_back();
    for (std::size_t i = 0; i < columns; ++i) {
      if (header[i].empty() && !fields[i].empty())
        fail("{:.80} is in a column with no name; name or remove it", fields[i]);
      try {
        if (!header[i].empty()) point.emplace_back(fields[i]);
      } catch (const Error& error) {
        fail("{}, or remove the column \"{:.80}\"", error.what(), header[i]);
      }
    }
  });
  if (list.points.empty()) fail("{} has no points; give a line of names and then a line for each point", file);
  return list;
}

}  // namespace autoboot::detail::result_tables
