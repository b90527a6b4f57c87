#pragma once

#include <fmt/format.h>

#include <memory>
#include <string>

#include <autoboot/backend/backend.hpp>
#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

/// A backend that answers with the files of a run of SDPB that has already been made.
struct FinishedRun {
  std::string path;
  /// Whether the files have fitted a program. A study may then ask for another, for which there is no run.
  std::shared_ptr<bool> has_answered = std::make_shared<bool>();

  [[nodiscard]] Solution solve(const Program& program, const Request& /*request*/) const {
    Solution solution;
    try {
      solution = sdpb::read_solution(program, path);
    } catch (const Error& error) {
      if (!*has_answered)
        fail("{}. The run must be of this problem's export, with the same values and --as-given", error.what());
      solution.stop = Stop::failed;
      solution.reason = fmt::format("the study needs a further program, and {} holds only the first", path);
      return solution;
    }
    *has_answered = true;
    if (solution.status == Status::undecided)
      solution.reason =
          fmt::format("{} says \"{}\", and its vectors prove nothing about this program", path, solution.reason);
    return solution;
  }
};

}  // namespace autoboot::detail
