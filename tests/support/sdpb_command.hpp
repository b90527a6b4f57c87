#pragma once

#include "run_command.hpp"
#include "scratch.hpp"
#include "small_programs.hpp"

namespace sdpb_command {

using namespace run_command;
using small_programs::distance;

inline autoboot::Real real(const Json& number) {
  return {number.is_string() ? number.get<std::string>() : number.dump(), small_programs::bits};
}

/// Runs a job script in the directory, with the stand-ins first on PATH, and returns what it printed.
inline std::string script(const Scratch& scratch, const std::string& text, int status = 0,
                          const Words& arguments = {}) {
  const std::string folder = std::filesystem::path(AUTOBOOT_COMMAND).parent_path().string();
  const autoboot::detail::process::Outcome outcome = autoboot::detail::process::run(
      Words{"sh", "-ec", "cd \"$1\"; PATH=\"$2/libexec/autoboot:$2:$PATH\"; shift 2\n" + text, "sh", scratch.path(),
            folder} +
      arguments);
  CAPTURE(text, outcome.log);
  REQUIRE(outcome.exit_status == status);
  return outcome.log;
}

/// The right side of a statement in SDPB's output.
inline std::string statement(const std::string& path, const std::string& key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);)
    if (line.starts_with(key)) return line.substr(line.find("= ") + 2, line.find(';') - line.find("= ") - 2);
  return "missing";
}

inline double number_in(const std::string& path, const std::string& key) { return std::stod(statement(path, key)); }

/// At a duality gap of 1e-30, SDPB's own coefficients of the weakest operators have about nine digits.
inline void compare_spectra(const Json& ours, const Json& theirs) {
  REQUIRE(ours.size() == theirs.size());
  for (std::size_t j = 0; j < ours.size(); ++j) {
    CAPTURE(j);
    REQUIRE(ours[j]["zeros"].size() == theirs[j]["zeros"].size());
    for (std::size_t i = 0; i < ours[j]["zeros"].size(); ++i) {
      const Json& zero = ours[j]["zeros"][i];
      const Json& expected = theirs[j]["zeros"][i];
      CHECK(distance(real(zero["zero"]), real(expected["zero"])) < 1e-12);
      REQUIRE(zero["lambda"].size() == expected["lambda"].size());
      for (std::size_t r = 0; r < zero["lambda"].size(); ++r)
        CHECK(real(zero["lambda"][r]).to_double() == Approx(real(expected["lambda"][r]).to_double()).epsilon(1e-7));
    }
  }
}

inline const std::string cases = AUTOBOOT_SDPB_DATA "/cases/";

/// small_programs::manual_example, with y for the functional.
inline constexpr const char* manual_json = R"({"objective": [0, -12], "normalization": [1, 0],
    "PositiveMatrixWithPrefactorArray": [{"polynomials": [[[[1, 0, 0, 0, 1], [0, 0, 12, 0, 1]]]]}]})";

/// One Z2-odd scalar, at a truncation that SDPB 1 solves in a second.
inline constexpr const char* single_scalar = R"toml(group = "SmallGroup(2,1)"
dimension = 3
operators.sigma = { irrep = "rep[2]", delta = 0.5181 }
gaps = [{ irrep = "singlet", spin = 0, delta = 1.41 }]
truncation = { lambda = 5, spins = "0..10", poles = 6, as_given = true }
)toml";

/// The mixed Ising system, whose blocks are matrices.
inline constexpr const char* mixed_ising = R"toml(group = "SmallGroup(2,1)"
dimension = 3
operators.sigma = { irrep = "rep[2]", delta = 0.5181 }
operators.epsilon = { irrep = "singlet", delta = 1.4127 }
gaps = [{ irrep = "singlet", spin = 0, delta = 3 }, { irrep = "rep[2]", spin = 0, delta = 3 }]
truncation = { lambda = 7, spins = "0..11", poles = 4, as_given = true }
)toml";

}  // namespace sdpb_command
