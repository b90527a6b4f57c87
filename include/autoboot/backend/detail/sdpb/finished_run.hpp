#pragma once

#include <fmt/format.h>

#include <string>

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/sdpb/output.hpp>

namespace autoboot::detail {

/// A backend that answers with the files of a run of SDPB that has already been made.
struct FinishedRun {
  std::string path;

  [[nodiscard]] Solution solve(const Program& program, const Request& /*request*/) const {
    Solution solution = sdpb::read_solution(program, path);
    if (solution.status == Status::undecided)
      solution.reason =
          fmt::format("{} says \"{}\", and its vectors prove nothing about this program", path, solution.reason);
    return solution;
  }
};

}  // namespace autoboot::detail
