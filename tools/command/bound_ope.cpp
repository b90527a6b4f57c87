#include <nlohmann/json.hpp>

#include <autoboot/io/certificate.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/ope_bound.hpp>

#include "extremal_options.hpp"
#include "problem_options.hpp"

namespace autoboot::command {
namespace {

constexpr int digits = 10;
constexpr const char* help = "Bounds a gap, a central charge or an OPE coefficient";

Exit print_charge(const Arguments& arguments, const CentralChargeBound& bound, const std::string& symbol) {
  const bool found = bound.verdict == Verdict::allowed;
  return print_report(arguments, bound, bound.verdict, {{"value", found ? to_json(bound.value, digits) : Json()}},
                      found ? symbol + " >= " + bound.value.text(digits) : "excluded, whatever " + symbol + " is");
}

/// The extremal functional touches zero, so the certificate is that of a c_T a little below the bound.
bool certify_central_charge(const Arguments& arguments, Problem problem, const CentralChargeBound& bound) {
  if (bound.verdict == Verdict::undecided || (bound.verdict == Verdict::allowed && bound.value == 0)) return false;
  problem.stress_tensor();
  if (bound.verdict == Verdict::allowed) {
    const Number below((bound.value - bound.value / 1'000'000).text(digits));
    problem.stress_tensor({.central_charge = below});
    note(arguments, "note: the certificate is for c_T = " + below.text());
  }
  const CheckResult result = check(problem, choose_backend(arguments), check_options(arguments));
  if (result.verdict != Verdict::excluded) return false;
  io::save_certificate(arguments.text("--certificate"), problem, result);
  return true;
}

Exit run_central_charge(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  require_certificate_path(arguments);
  const CentralChargeBound bound = central_charge_bound(problem, choose_backend(arguments), check_options(arguments));
  const Exit exit = print_charge(arguments, bound, "c_T");
  if (!arguments.has("--certificate") || certify_central_charge(arguments, problem, bound)) return exit;
  warn({"no exclusion was found, so no certificate was written"});
  return Exit::no_answer;
}

Exit run_current_charge(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  return print_charge(arguments,
                      current_charge_bound(problem, arguments.integer("--factor", 0), choose_backend(arguments),
                                           check_options(arguments)),
                      "c_J");
}

Exit run_ope(const Arguments& arguments) {
  Problem problem = load_problem(arguments);
  const OpeName name = read_ope(arguments, problem);
  const OpeBound bound = ope_bound(problem, name, choose_backend(arguments), check_options(arguments));
  const bool found = bound.verdict == Verdict::allowed;
  const std::string text = fmt::format("{} <= |{}|{}", bound.lower.text(digits), ope_text(name),
                                       bound.upper ? " <= " + bound.upper->text(digits) : ", with no upper bound");
  return print_report(arguments, bound, bound.verdict,
                      {{"lower", found ? to_json(bound.lower, digits) : Json()},
                       {"upper", found && bound.upper ? to_json(*bound.upper, digits) : Json()}},
                      found ? text : "excluded, whatever " + ope_text(name) + " is");
}

const Register central_charge_command(Command{
    .name = "bound",
    .mode = "--central-charge",
    .help = help,
    .options = problem_options() +
               Options{{"--central-charge", "", "The least c_T, in units of one free real scalar"},
                       certificate_option()} +
               solver_options(),
    .run = run_central_charge});

const Register current_charge_command(Command{
    .name = "bound",
    .mode = "--current-charge",
    .help = help,
    .options = problem_options() +
               Options{{"--current-charge", "", "The least c_J, in units of free scalars in the vector irrep"},
                       {"--factor", "N", "Which simple or U(1) factor of the group, from 0"}} +
               solver_options(),
    .run = run_current_charge});

const Register ope_command(Command{
    .name = "bound",
    .mode = "--ope",
    .help = help,
    .options = problem_options() +
               ope_options("Bounds on the OPE coefficient of the externals A, B and the external or isolated C") +
               solver_options(),
    .run = run_ope});

}  // namespace
}  // namespace autoboot::command
