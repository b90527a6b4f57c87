#pragma once

#include "run_command.hpp"
#include "scratch.hpp"
#include "small_programs.hpp"

namespace sdpb_command {

using namespace run_command;

inline autoboot::Real real(const Json& number) {
  return {number.is_string() ? number.get<std::string>() : number.dump(), small_programs::bits};
}

/// The right side of a statement in SDPB's output.
inline std::string statement(const std::string& path, const std::string& key) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);)
    if (line.starts_with(key)) return line.substr(line.find("= ") + 2, line.find(';') - line.find("= ") - 2);
  return "missing";
}

/// One Z2-odd scalar, at a truncation that SDPB 1 solves in a second.
inline constexpr const char* single_scalar = R"toml(group = "SmallGroup(2,1)"
dimension = 3
operators.sigma = { irrep = "rep[2]", delta = 0.5181 }
gaps = [{ irrep = "singlet", spin = 0, delta = 1.41 }]
truncation = { lambda = 5, spins = "0..10", poles = 6 }
)toml";

/// The mixed Ising system, whose blocks are matrices.
inline constexpr const char* mixed_ising = R"toml(group = "SmallGroup(2,1)"
dimension = 3
operators.sigma = { irrep = "rep[2]", delta = 0.5181 }
operators.epsilon = { irrep = "singlet", delta = 1.4127 }
gaps = [{ irrep = "singlet", spin = 0, delta = 3 }, { irrep = "rep[2]", spin = 0, delta = 3 }]
truncation = { lambda = 7, spins = "0..11", poles = 4 }
)toml";

}  // namespace sdpb_command
