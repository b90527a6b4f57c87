#include <nlohmann/json.hpp>

#include <autoboot/study/check.hpp>

#include "problem_options.hpp"

namespace autoboot::command {
namespace {

Exit run_check(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  const CheckResult result = check(problem, choose_backend(arguments), check_options(arguments));
  return print_report(arguments, result, result.verdict, Json::object(), std::string(to_string(result.verdict)));
}

const Register check_command(Command{.name = "check",
                                     .help = "Tells whether the problem's point is allowed or excluded",
                                     .options = problem_options() + solver_options(),
                                     .run = run_check});

}  // namespace
}  // namespace autoboot::command
