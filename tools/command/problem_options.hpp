#pragma once

#include "command.hpp"

namespace autoboot {
class Problem;
}

namespace autoboot::command {

/// FILE, --set and --lambda.
Options problem_options();
/// The problem of FILE, changed by --set and --lambda.
Problem load_problem(const Arguments& arguments);

}  // namespace autoboot::command
