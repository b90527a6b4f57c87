#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include <autoboot/support/process.hpp>

#include "catch.hpp"

namespace run_command {

using Json = nlohmann::json;
using Words = std::vector<std::string>;

inline const std::string problems = AUTOBOOT_SOURCE_DIR "/examples/problems/";

inline Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

inline autoboot::detail::process::Outcome attempt(const Words& words) {
  return autoboot::detail::process::run(Words{AUTOBOOT_COMMAND} + words);
}

/// What the command prints, on both streams.
inline std::string run(const Words& words, int status) {
  const autoboot::detail::process::Outcome outcome = attempt(words);
  CAPTURE(words, outcome.log);
  REQUIRE(outcome.exit_status == status);
  return outcome.log;
}

/// The log has warnings before the JSON, and the reason for no answer after it.
inline Json result(const Words& words, int status = 0) {
  const std::string log = '\n' + run(words + Words{"--json", "--quiet"}, status);
  const std::size_t start = log.find("\n{");
  return Json::parse(log.substr(start, log.rfind('}') + 1 - start));
}

}  // namespace run_command
