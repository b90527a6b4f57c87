#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <nlohmann/json.hpp>

#include <autoboot/io/detail/results/result_tables.hpp>
#include <autoboot/io/problem_file.hpp>
#include <autoboot/io/results.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/support/files.hpp>
#include <autoboot/support/posix_file.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::results {

using Json = nlohmann::ordered_json;

inline constexpr int format_version = 1;
inline constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

/// points.csv, which is also the lock on its directory. Closing it, or the death of the process, frees the lock.
class LockedTable : public posix::File {
 public:
  LockedTable(const std::string& directory, int flags) : File(directory + "/points.csv", O_RDWR | O_APPEND | flags) {
    while (::flock(descriptor(), LOCK_EX) != 0)
      if (errno != EINTR) posix::fail("lock", directory + "/points.csv");
  }
};

inline std::size_t size_of(const posix::File& file) {
  struct stat status {};
  return ::fstat(file.descriptor(), &status) == 0 ? static_cast<std::size_t>(status.st_size) : 0;
}

/// The lines of a fingerprint, with those of the equations, which may be very many, as one FNV-1a hash.
inline std::vector<std::string> summarize(std::string_view fingerprint) {
  std::vector<std::string> lines;
  std::uint64_t hash = hash_bytes("");
  while (!fingerprint.empty()) {
    const std::string_view line = fingerprint.substr(0, fingerprint.find('\n'));
    fingerprint.remove_prefix(std::min(line.size() + 1, fingerprint.size()));
    if (line.starts_with("F-") || line.starts_with("F+")) {
      hash = hash_bytes(line, hash);
    } else {
      lines.emplace_back(line);
    }
  }
  lines.push_back(fmt::format("equations {:016x}", hash));
  return lines;
}

/// What study.json holds.
struct Description {
  io::Results results;
  std::vector<std::string> fingerprint;
};

inline std::string format_description(const Heading& heading, const Problem& problem) {
  std::vector<std::string> tex;
  for (const std::string& name : heading.names) {
    const auto found = std::ranges::find(problem.system().externals(), name, &External::name);
    tex.push_back(found == problem.system().externals().end() ? "" : found->tex);
  }
  const Json json{{"format", "autoboot results"},
                  {"version", format_version},
                  {"autoboot", version},
                  {"study", heading.study},
                  {"measure", heading.measure},
                  {"names", heading.names},
                  {"tex", tex},
                  {"group", problem.system().group().name()},
                  {"dimension", problem.options().dimension.text()},
                  {"lambda", problem.options().lambda},
                  {"fingerprint", summarize(heading.fingerprint)}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

inline Description parse_description(const std::string& text, const std::string& file) {
  try {
    const Json json = Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
      if (depth > 8)
        fail("{} is nested too deeply to be a study's; give a directory that a scan or an island wrote", file);
      return true;
    });
    if (json.at("format") != "autoboot results" || json.at("version") != format_version)
      fail("{} is not in version {} of the results format; read it with the autoboot that wrote it", file,
           format_version);
    Description found{{.heading = {json.at("study"), json.at("names"), json.at("measure")},
                       .tex = json.at("tex"),
                       .group = json.at("group"),
                       .dimension = json.at("dimension"),
                       .lambda = json.at("lambda")},
                      json.at("fingerprint")};
    if (found.results.tex.empty() || found.results.tex.size() != found.results.heading.names.size())
      fail("{} does not have one tex for each name; restore it, or give another directory", file);
    return found;
  } catch (const Json::exception& error) {
    fail("{} is damaged ({}); restore it, or give another directory", file, error.what());
  }
}

inline void require_same(const Description& theirs, const Description& ours, const std::string& directory) {
  const auto lines = [](const Description& description) {
    const Heading& heading = description.results.heading;
    std::vector<std::string> all{heading.study, fmt::format("varying {}", fmt::join(heading.names, ", ")),
                                 heading.measure};
    all.insert(all.end(), description.fingerprint.begin(), description.fingerprint.end());
    all.emplace_back();
    return all;
  };
  const std::vector<std::string> a = lines(theirs);
  const std::vector<std::string> b = lines(ours);
  if (const auto [there, here] = std::ranges::mismatch(a, b); there != a.end() && here != b.end()) {
    fail(
        "{} holds the results of a different problem or study: it has \"{}\" where this one has \"{}\"; give another "
        "directory",
        directory, *there, *here);
  }
}

/// A row counts once its line is ended. What follows the last line end was cut off by a crash or a full disk.
inline std::string whole_rows(std::string text) { return text.erase(text.rfind('\n') + 1); }

}  // namespace autoboot::detail::results

namespace autoboot::io {

AUTOBOOT_INLINE void ResultDirectory::open(const Heading& heading, const Problem& problem) {
  namespace results = autoboot::detail::results;
  const std::string file = path_ + "/study.json";
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (error) autoboot::detail::fail("cannot make the directory {}: {}; give another path", path_, error.message());
  const std::string description = results::format_description(heading, problem);
  const results::LockedTable table(path_, O_CREAT);
  if (autoboot::detail::files::exists(file)) {
    results::require_same(results::parse_description(read_text_file(file), file),
                          results::parse_description(description, file), path_);
  } else if (results::size_of(table) > 0 || autoboot::detail::files::exists(path_ + "/study.toml") ||
             autoboot::detail::files::exists(path_ + "/boundary.csv")) {
    autoboot::detail::fail("{} has results but no study.json to say whose they are; give another directory", path_);
  } else {
    write_text_file(file, description);
  }
  if (!autoboot::detail::files::exists(path_ + "/study.toml"))
    write_text_file(path_ + "/study.toml", format_problem(problem));
  names_ = heading.names;
  decided_.clear();
  bytes_ = lines_ = 0;
  catch_up(table);
  if (lines_ == 0) append(table, autoboot::detail::result_tables::samples_header(names_));
}

/// Reads the rows that were added since the last call, by any process.
AUTOBOOT_INLINE void ResultDirectory::catch_up(const autoboot::detail::posix::File& table) {
  namespace results = autoboot::detail::results;
  namespace tables = autoboot::detail::result_tables;
  const std::string file = path_ + "/points.csv";
  const std::size_t size = results::size_of(table);
  if (size < bytes_) autoboot::detail::fail("{} was shortened during the run; run the same command again", file);
  if (size > results::max_table_bytes)
    autoboot::detail::fail("{} is past the limit of 1 GiB; give another directory", file);
  if (::lseek(table.descriptor(), static_cast<off_t>(bytes_), SEEK_SET) < 0)
    autoboot::detail::posix::fail("read", file);
  const std::string rows = results::whole_rows(table.read(size - bytes_));
  for (const Sample& sample : tables::parse_samples(rows, file, names_, lines_))
    if (sample.verdict != Verdict::undecided) decided_[tables::format_point(sample.at)] = sample;
  bytes_ += rows.size();
}

AUTOBOOT_INLINE void ResultDirectory::append(const autoboot::detail::posix::File& table, const std::string& row) const {
  const auto cut_to_whole_rows = [&] { return ::ftruncate(table.descriptor(), static_cast<off_t>(bytes_)) == 0; };
  if (!cut_to_whole_rows()) autoboot::detail::posix::fail("write", path_ + "/points.csv");
  try {
    table.write(row);
    table.sync();
  } catch (const Error&) {
    cut_to_whole_rows();
    throw;
  }
}

AUTOBOOT_INLINE std::optional<Sample> ResultDirectory::find(const Point& at) {
  const std::string key = autoboot::detail::result_tables::format_point(at);
  if (!decided_.contains(key)) catch_up(autoboot::detail::results::LockedTable(path_, 0));
  if (!decided_.contains(key)) return std::nullopt;
  Sample sample = decided_.at(key);
  sample.at = at;
  return sample;
}

AUTOBOOT_INLINE void ResultDirectory::record(const Sample& sample) {
  namespace tables = autoboot::detail::result_tables;
  const autoboot::detail::results::LockedTable table(path_, 0);
  catch_up(table);
  if (!decided_.contains(tables::format_point(sample.at))) append(table, tables::format_sample(sample));
}

AUTOBOOT_INLINE void ResultDirectory::record(const Boundary& boundary) {
  write_text_file(path_ + "/boundary.csv", autoboot::detail::result_tables::format_boundary(boundary, names_));
}

AUTOBOOT_INLINE Results read_results(const std::string& directory) {
  namespace results = autoboot::detail::results;
  namespace tables = autoboot::detail::result_tables;
  std::string file = directory + "/study.json";
  if (!autoboot::detail::files::exists(file))
    autoboot::detail::fail("{} has no study.json; give a directory that a scan or an island wrote", directory);
  Results found = results::parse_description(read_text_file(file), file).results;
  file = directory + "/points.csv";
  std::size_t lines = 0;
  std::map<Point, Sample> last;
  const std::string rows = results::whole_rows(read_text_file(file, results::max_table_bytes));
  for (const Sample& sample : tables::parse_samples(rows, file, found.heading.names, lines)) last[sample.at] = sample;
  for (auto& entry : last) found.points.push_back(std::move(entry.second));
  file = directory + "/boundary.csv";
  if (autoboot::detail::files::exists(file))
    found.boundary =
        tables::parse_boundary(read_text_file(file, results::max_table_bytes), file, found.heading.names.size());
  return found;
}

}  // namespace autoboot::io
