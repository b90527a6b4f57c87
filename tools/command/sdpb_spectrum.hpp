#pragma once

// SDPB's spectrum.json, for `solve` and for the stand-in for spectrum.

#include <string>
#include <vector>

#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/backend/zeros.hpp>
#include <autoboot/io/pmp_file.hpp>

#include "command.hpp"

namespace autoboot::command {

/// A program, and a run of SDPB on it.
struct SolvedProgram {
  detail::Sdp sdp{};
  detail::sdpb_output::Output output{};
};

/// The program gets the default points of the version of SDPB whose weights the run has. If they fit none, they are
/// dropped with a warning.
SolvedProgram read_solved_program(const std::string& path, io::PmpOptions options, const std::string& solution);

/// --threshold and --maxZero.
ZeroOptions zero_options(const Arguments& arguments, int threads);

/// A zero of higher rank is listed once for each of its operators.
Json spectrum_json(const Program& program, const std::vector<BlockZeros>& blocks, bool has_weights);

/// Makes the file's folder, and removes an earlier spectrum, so that no script takes it for the coming one. Throws
/// Error if a spectrum cannot be written there.
void prepare_spectrum(const std::string& path);
void write_spectrum(const Json& spectrum, const std::string& path);

}  // namespace autoboot::command
