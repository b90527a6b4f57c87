#pragma once

#include <string>
#include <vector>

#include <autoboot/numeric/error.hpp>
#include <autoboot/support/process.hpp>

/// Reports the running test case as skipped; it should then return. The runner names the case and the reason, and ends
/// with status 77 unless something failed. Catch2 2 has no SKIP of its own.
void skip(const std::string& reason);

/// Whether an optional program runs. If not, the test that asks is skipped.
inline bool can_run(const std::vector<std::string>& words) {
  try {
    if (autoboot::detail::process::run(words).succeeded()) return true;
  } catch (const autoboot::Error&) {
  }
  std::string command;
  for (const std::string& word : words) command += (command.empty() ? "" : " ") + word;
  skip("`" + command + "` does not run");
  return false;
}

/// Whether SDPB's schemas and cases are at hand. If not, the test that asks is skipped.
inline bool has_sdpb_data() {
  if (!std::string(AUTOBOOT_SDPB_DATA).empty()) return true;
  skip("AUTOBOOT_SDPB_DATA is not set");
  return false;
}
