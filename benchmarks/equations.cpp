// Exact crossing equations on one thread, each as a whole process that also prints them. The peer is the Mathematica
// autoboot, by the times that its authors publish for a laptop.

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdio>

#include <autoboot/autoboot.hpp>
#include <autoboot/group/catalogue.hpp>

#ifdef __APPLE__
extern char** environ;
constexpr double resident_units_per_megabyte = 1024 * 1024;
#else
constexpr double resident_units_per_megabyte = 1024;
#endif

namespace {

struct Case {
  /// The group, then the irreps.
  std::vector<std::string> words;
  double published_seconds = 0;
};

struct Usage {
  double seconds = 0;
  double megabytes = 0;
};

Usage run(std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  const auto start = std::chrono::steady_clock::now();
  pid_t child = 0;
  int status = 1;
  rusage usage{};
  if (posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0)
    wait4(child, &status, 0, &usage);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  posix_spawn_file_actions_destroy(&actions);
  if (status != 0) throw autoboot::Error("the process for " + words[1] + " failed");
  return {elapsed.count(), static_cast<double>(usage.ru_maxrss) / resident_units_per_megabyte};
}

void print_equations(const std::vector<std::string>& words) {
  const autoboot::Group group = autoboot::find_group(words[0]);
  std::vector<autoboot::External> externals;
  for (std::size_t k = 1; k < words.size(); ++k) externals.push_back({fmt::format("phi{}", k), group.irrep(words[k])});
  fmt::print("{}\n", autoboot::System::generate(externals));
}

}  // namespace

int main(int count, char** words) try {
  if (count > 1) {
    print_equations({words + 1, words + count});
    return 0;
  }
  const std::vector<Case> cases = {{{"SO(12)", "vector"}, 1.07},
                                   {{"SO(5)", "sym[2]"}, 3.08},
                                   {{"SU(4)", "adjoint"}, 2.57},
                                   {{"F4", "vector"}, 37.1},
                                   {{"O(100)", "vector", "singlet"}},
                                   {{"O(20)", "vector", "singlet", "sym[2]"}},
                                   {{"E8", "vector"}},
                                   {{"S(10)", "vector", "singlet", "partition[8,2]"}},
                                   {{"Hypercubic(8)", "vector", "singlet", "partition[6;2]"}}};
  fmt::print("{:<48}{:>10}{:>8}{:>12}{:>8}\n", "median of 5 processes", "ms", "MB", "published", "ratio");
  for (const Case& c : cases) {
    std::vector<std::string> command = c.words;
    command.insert(command.begin(), words[0]);
    std::vector<Usage> runs(5);
    for (Usage& usage : runs) usage = run(command);
    std::sort(runs.begin(), runs.end(), [](const Usage& a, const Usage& b) { return a.seconds < b.seconds; });
    fmt::print("{:<48}{:>10.1f}{:>8.0f}", fmt::format("{}", fmt::join(c.words, " ")), 1000 * runs[2].seconds,
               runs[2].megabytes);
    if (c.published_seconds > 0)
      fmt::print("{:>10} s{:>8.0f}", c.published_seconds, c.published_seconds / runs[2].seconds);
    fmt::print("\n");
  }
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
