#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail::process {

/// How a program ended, and what it printed on both of its streams.
struct Outcome {
  int exit_status = 0;
  int signal = 0;  ///< The signal that killed it, or 0.
  bool cancelled = false;
  std::string log;

  [[nodiscard]] bool succeeded() const { return exit_status == 0 && signal == 0 && !cancelled; }
};

/// Called with the whole log so far, when it grows and several times a second. Returning false stops the program.
using Watcher = std::function<bool(std::string_view log)>;

/// Runs arguments[0], looked up on PATH, with no shell. Throws Error if it cannot be started.
/// The program and its descendants end with this call, and also if this process is killed.
Outcome run(const std::vector<std::string>& arguments, const Watcher& watcher = {});

/// "NAME exited with status 1", or the like, and the last lines of the log.
std::string describe_failure(std::string_view name, const Outcome& outcome);

}  // namespace autoboot::detail::process

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/support/process.ipp>
#endif
