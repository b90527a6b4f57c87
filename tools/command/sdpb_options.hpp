#pragma once

// SDPB's options and parameter files, for `solve` and for the programs that stand in for SDPB's.

#include <string>

#include "command.hpp"

namespace autoboot::command {

inline constexpr int sdpb_default_bits = 400;

/// What the program of this name says that it is.
std::string identity(const std::string& program);

/// Those that a solve uses.
Options sdpb_parameters();
/// Those that steer SDPB's iterations or its processes. They change no answer, and our solver sets its own.
Options unused_sdpb_parameters();

/// Adds what --paramFile gives, and the --quiet of a --verbosity of 0. As in SDPB, the command line has the last word.
Arguments with_parameter_file(Arguments arguments, const Options& known);

/// Boost's words for true and false. No word is true.
bool parse_switch(std::string value);

/// A value that is not negative. Past the range of doubles it is 0 or infinite.
double magnitude(const Arguments& arguments, const std::string& name, double otherwise);

/// --threads, or else SDPB 1's --maxThreads.
int sdpb_threads(const Arguments& arguments, int otherwise = 0);

}  // namespace autoboot::command
