#include <nlohmann/json.hpp>

#include <autoboot/numeric/error.hpp>

#include "study_options.hpp"

namespace autoboot::command {
namespace {

Exit run_gap_bound(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  const std::vector<std::string> names{"gap"};
  const GapBound bound = gap_bound(problem, gap_search(arguments, problem), choose_backend(arguments),
                                   study_options(arguments, names, true));
  std::string text;
  if (bound.lower) text += fmt::format("allowed  {}\n", bound.lower->text());
  if (bound.upper) text += fmt::format("excluded {}\n", bound.upper->text());
  return print_study(arguments, bound,
                     {{"lower", bound.lower ? to_json(*bound.lower) : Json()},
                      {"upper", bound.upper ? to_json(*bound.upper) : Json()},
                      {"points", to_json(names, bound.points)}},
                     text);
}

const Register gap_bound_command(Command{.name = "bound",
                                         .mode = "--gap",
                                         .help = "Bounds a gap, a central charge or an OPE coefficient",
                                         .options = problem_options() + gap_options() + solver_options(),
                                         .run = run_gap_bound});

}  // namespace
}  // namespace autoboot::command
