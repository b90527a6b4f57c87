#include "problem_options.hpp"

namespace autoboot::command {

Options problem_options() {
  return {{.name = "FILE", .help = "The problem file", .required = true},
          {.name = "--set", .values = "NAME=DELTA", .help = "Replaces an operator's dimension", .repeats = true},
          {"--lambda", "N", "Replaces the number of derivatives"}};
}

}  // namespace autoboot::command
