#include <nlohmann/json.hpp>

#include <autoboot/study/ope_bound.hpp>

#include "problem_options.hpp"

namespace autoboot::command {
namespace {

Exit run_central_charge(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  const CentralChargeBound bound = central_charge_bound(problem, choose_backend(arguments), check_options(arguments));
  const bool found = bound.verdict == Verdict::allowed;
  return print_report(arguments, bound, bound.verdict, {{"value", found ? to_json(bound.value, 10) : Json()}},
                      found ? "c_T >= " + bound.value.text(10) : "excluded, whatever the central charge");
}

const Register central_charge_command(Command{
    .name = "bound",
    .mode = "--central-charge",
    .help = "Bounds a gap, a central charge or an OPE coefficient",
    .options = problem_options() +
               Options{{"--central-charge", "", "The least c_T, in units of one free real scalar"}} + solver_options(),
    .run = run_central_charge});

}  // namespace
}  // namespace autoboot::command
