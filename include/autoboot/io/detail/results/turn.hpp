#pragma once

#include <sys/stat.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <map>
#include <optional>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include <autoboot/support/files.hpp>
#include <autoboot/support/posix_file.hpp>

namespace autoboot::detail::results {

/// One process's turn to change a directory, with no file locks: Lustre may have none, or none between nodes.
///
/// A process makes a claim, which is a file of its own, and has the turn if it then sees no other. A claim that stops
/// changing is removed by whoever waits for it. Its owner may be only slow, so a change is made by renaming the claim
/// itself into place, which fails once it is removed. No clock decides what is safe, then: if a rename succeeds, nobody
/// else had the turn between the claim and the rename.
class Turn {
 public:
  using Clock = std::chrono::steady_clock;

  /// Waits for the turn. A claim that has not changed for `patience` is taken for that of a dead process.
  /// An error names the file that is being `changed`, if that is given, and not the claim.
  Turn(const std::string& directory, Clock::duration patience, const std::string& changed = "")
      : path_(directory + "/autoboot-" + files::random_name() + ".claim") {
    std::minstd_rand random(std::random_device{}());
    // Random waits that double keep rivals from colliding again. The cap keeps a free turn from lying unused.
    constexpr unsigned most_milliseconds = 500;
    for (unsigned longest = 2;; longest = std::min(2 * longest, most_milliseconds)) {
      if (!has_rivals(directory, patience)) {
        file_.emplace(path_, O_WRONLY | O_CREAT | O_EXCL, changed.empty() ? path_ : changed);
        if (claims(directory) == std::vector{path_}) return;
        file_.reset();
        ::unlink(path_.c_str());
      }
      std::this_thread::sleep_for(std::chrono::milliseconds(1 + random() % longest));
    }
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;
  ~Turn() { ::unlink(path_.c_str()); }

  /// Adds to the claim, which also shows the others that its owner lives.
  void write(std::string_view bytes) const {
    unless_lost([&] { file_->write(bytes); });
  }

  [[nodiscard]] bool is_held() const { return ::access(path_.c_str(), F_OK) == 0; }

  /// Ends the turn by putting what was written in place of `target`. False, with nothing changed, if the turn was lost.
  [[nodiscard]] bool commit(const std::string& target) const {
    if (struct stat status{}; ::stat(target.c_str(), &status) == 0)
      ::fchmod(file_->descriptor(), status.st_mode & 0777U);
    unless_lost([&] { file_->sync(); });
    if (::rename(path_.c_str(), target.c_str()) != 0) {
      if (errno == ENOENT || errno == ESTALE) return false;
      posix::fail("write", target);
    }
    posix::File(std::filesystem::path(path_).parent_path().string(), O_RDONLY).sync();
    return true;
  }

 private:
  static std::vector<std::string> claims(const std::string& directory) {
    return files::named(directory, "autoboot-*.claim");
  }

  /// On a network file system, a file that another node has removed cannot be written.
  template <class Action>
  void unless_lost(const Action& action) const {
    try {
      action();
    } catch (const Error&) {
      if (is_held()) throw;
    }
  }

  bool has_rivals(const std::string& directory, Clock::duration patience) {
    bool any = false;
    for (const std::string& rival : claims(directory)) {
      struct stat status {};
      if (::stat(rival.c_str(), &status) != 0) continue;
      const std::pair now(status.st_size, Clock::now());
      auto& [size, since] = seen_.try_emplace(rival, now).first->second;
      if (size != now.first) std::tie(size, since) = now;
      if (now.second - since < patience) {
        any = true;
      } else if (::unlink(rival.c_str()) != 0 && errno != ENOENT) {
        posix::fail("remove", rival);
      }
    }
    return any;
  }

  std::string path_;
  std::optional<posix::File> file_;
  /// The size of each other claim, and since when it has had it.
  std::map<std::string, std::pair<off_t, Clock::time_point>> seen_;
};

}  // namespace autoboot::detail::results
