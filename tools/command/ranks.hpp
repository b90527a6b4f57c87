#pragma once

// Under mpirun or srun a program is started many times, and autoboot has no MPI. So rank 0 works, on threads, and the
// others wait for it. They meet in the directory OUTPUT.ranks: rank 0 keeps changing the file 0 there, and each other
// rank makes a file of its number, which rank 0 removes when it has finished.

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <string>
#include <thread>

namespace autoboot::command {

/// This process's place among those that a launcher started.
struct Launch {
  int rank = 0;
  /// 0 if the launcher does not say.
  int size = 1;
  /// The cores that the launcher gave to the ranks on this machine; 0 if it does not say.
  int cores = 0;

  static Launch from_environment();
};

/// Takes back the cores that the launcher gave to the waiting ranks, and returns their number. With no launcher, 0.
int claim_cores(const Launch& launch);

/// Returns when rank 0 has finished, or has given no sign of life for a while. False if it never gave one.
bool wait_for_first_rank(const Launch& launch, const std::string& output);

/// Keeps the other ranks waiting while it lives.
class FirstRank {
 public:
  FirstRank(const Launch& launch, const std::string& output);
  FirstRank(const FirstRank&) = delete;
  FirstRank& operator=(const FirstRank&) = delete;
  ~FirstRank();

 private:
  void give_signs();

  Launch launch_;
  std::filesystem::path directory_;
  std::mutex mutex_;
  std::condition_variable changed_;
  bool finished_ = false;
  std::thread signs_;
};

}  // namespace autoboot::command
