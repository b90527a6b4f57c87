#pragma once

#include <chrono>
#include <cstddef>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <autoboot/study/study.hpp>

namespace autoboot::detail::posix {
class File;
}

namespace autoboot::detail::results {

inline constexpr std::size_t max_table_bytes = std::size_t{1} << 30;

/// Whether these are the warnings of an answer that release 1.1 gave against its own trial of the functional, or with
/// half of a range missing.
bool is_outdated(const std::vector<std::string>& warnings);
/// Whether a stored sample counts as decided. If not, its point is solved again.
inline bool is_settled(const Sample& sample) {
  return sample.verdict != Verdict::undecided && !is_outdated(sample.warnings);
}

/// The points of a result directory, which processes on many nodes may share. No file is appended to or locked.
/// A sample is first saved as a file of its own, point-*.row. Whoever has the Turn then replaces points.csv by a copy
/// with all such rows at its end, and removes them. So a sample is always in one place or both, if the rows are read
/// first.
class SharedTable {
 public:
  SharedTable() = default;
  SharedTable(const SharedTable&) = default;
  SharedTable& operator=(const SharedTable&) = default;
  /// Gathers the rows that are left.
  ~SharedTable();

  /// Makes points.csv if there is none, and gathers the rows and clears the temporary files of processes that were
  /// killed.
  void open(const std::string& directory, const std::vector<std::string>& columns);
  /// The decided sample at the point with this key.
  std::optional<Sample> find(const std::string& key);
  void add(const Sample& sample);

 private:
  using Clock = std::chrono::steady_clock;

  [[nodiscard]] std::string path() const { return directory_ + "/points.csv"; }
  void catch_up();
  void catch_up(const posix::File& table);
  void gather();
  bool try_to_gather(Clock::duration patience);

  std::string directory_;
  std::vector<std::string> columns_;
  /// What points.csv holds: the decided samples by their key, and the rows of the others.
  std::map<std::string, Sample> decided_;
  std::set<std::string> undecided_;
  /// How much of it has been read, and the end of that, by which an edit shows.
  std::size_t bytes_ = 0;
  std::size_t lines_ = 0;
  std::string tail_;
  /// Its first line.
  std::string header_;
  /// It has the column ope_ratio, which version 1 lacks.
  bool has_ratio_ = true;
  /// The files of single rows that were there at the last look.
  std::map<std::string, Sample> loose_;
  bool owes_rows_ = false;
  Clock::time_point next_gathering_;
};

/// The samples of a directory in the order in which they count, with nothing written.
std::vector<Sample> read_samples(const std::string& directory, const std::vector<std::string>& columns);

}  // namespace autoboot::detail::results

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/results/shared_table.ipp>
#endif
