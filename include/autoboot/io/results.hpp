#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <autoboot/study/study.hpp>

// Result directories, as docs/studies.md describes them. This header needs nlohmann-json and toml++.

namespace autoboot::detail::posix {
class File;
}

namespace autoboot::io {

/// A journal on disk. A sample is safe there once record() returns. Any number of processes may share a directory,
/// also over a network file system that has locks; one object serves one thread.
class ResultDirectory : public Journal {
 public:
  /// Nothing is made until a study opens it.
  explicit ResultDirectory(std::string path) : path_(std::move(path)) {}

  void open(const Heading& heading, const Problem& problem) override;
  std::optional<Sample> find(const Point& at) override;
  void record(const Sample& sample) override;
  void record(const Boundary& boundary) override;

 private:
  void catch_up(const autoboot::detail::posix::File& table);
  void append(const autoboot::detail::posix::File& table, const std::string& row) const;

  std::string path_;
  std::vector<std::string> names_;
  std::map<std::string, Sample> decided_;
  /// How much of points.csv has been read.
  std::size_t bytes_ = 0;
  std::size_t lines_ = 0;
};

/// What a directory holds.
struct Results {
  /// Without its fingerprint.
  Heading heading{};
  /// For each name, the user's TeX or nothing.
  std::vector<std::string> tex{};
  std::string group{};
  std::string dimension{};
  int lambda = 0;
  /// The last sample at each point, in the order of the coordinates.
  std::vector<Sample> points{};
  /// Of an island that is finished.
  Boundary boundary{};
};

Results read_results(const std::string& directory);

}  // namespace autoboot::io

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/results/results.ipp>
#endif
