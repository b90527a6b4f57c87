#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <autoboot/backend/backend.hpp>

/// How each version of SDPB is called, and what it prints.
namespace autoboot::detail::sdpb_call {

/// The names of the files of one solve, inside its directory.
inline constexpr const char* xml_name = "pmp.xml";
inline constexpr const char* sdp_name = "sdp";
inline constexpr const char* out_name = "out";
/// A directory. Version 1 keeps one file in it.
inline constexpr const char* checkpoint_name = "ck";

/// What a call depends on.
struct Settings {
  std::vector<std::string> launcher{};
  std::string program{};
  std::vector<std::string> options{};
  std::string pmp2sdp{};
  int version = 0;
  int precision = 0;
  int threads = 0;
  int max_iterations = 0;
  double max_seconds = 0;
  bool stop_at_jump = true;
  std::string directory{};
};

/// Throws Error for limits or options with which SDPB cannot run.
void require_valid(const Settings& settings);

/// The version that printed this for --help. Throws Error if it is none that we can run.
int version_from_help(std::string_view help, const std::string& program);

/// The call of pmp2sdp, or nothing if the version needs none.
std::vector<std::string> converter_words(const Settings& settings);

/// The call of sdpb. With a duality gap it optimises; without one it looks for any functional.
std::vector<std::string> solver_words(const Settings& settings, std::optional<double> duality_gap);

/// A line of the log, if it reports an iteration.
std::optional<Iteration> parse_iteration(std::string_view line);

}  // namespace autoboot::detail::sdpb_call

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/command_line.ipp>
#endif
