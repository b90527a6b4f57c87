#include <nlohmann/json.hpp>

#include <autoboot/io/certificate.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/current_unit.hpp>

#include "extremal_options.hpp"
#include "quantity_options.hpp"
#include "study_options.hpp"

namespace autoboot::command {
namespace {

Exit run_gap(const Arguments& arguments, const Problem& problem, const GapSearch& search) {
  const std::vector<std::string> names{search.twist_to ? "twist" : "gap"};
  const AnyBackend backend = choose_backend(arguments);
  GapBound bound = gap_bound(problem, search, backend, study_options(arguments, names, true));
  if (arguments.has("--certificate") && bound.complete) {
    try {
      const Problem excluded = detail::with_gap(problem, search, *bound.upper);
      io::save_certificate(arguments.text("--certificate"), excluded,
                           check(excluded, backend, check_options(arguments)));
    } catch (const Error& error) {
      // The bound is still printed.
      bound.complete = false;
      bound.reason = fmt::format("no certificate was written: {}", error.what());
    }
  }
  std::string text;
  if (bound.lower) text += fmt::format("allowed  {}\n", bound.lower->text());
  if (bound.upper) text += fmt::format("excluded {}\n", bound.upper->text());
  return print_study(arguments, bound,
                     {{"lower", bound.lower ? to_json(*bound.lower) : Json()},
                      {"upper", bound.upper ? to_json(*bound.upper) : Json()},
                      {"points", to_json(names, bound.points)}},
                     text);
}

Exit print_range(const Arguments& arguments, const Problem& problem, const Quantity& quantity, const OpeBound& bound) {
  const bool found = bound.verdict == Verdict::allowed;
  const std::string symbol = detail::symbol_of(quantity);
  const Number lower = round_down(bound.lower, detail::bound_digits);
  const Number upper = round_up(bound.upper.value_or(Real()), detail::bound_digits);
  const std::string least = lower.text();
  Json json{{"lower", found ? to_json(lower) : Json()}, {"upper", found && bound.upper ? to_json(upper) : Json()}};
  std::string text = fmt::format("{} <= {}, with no upper bound", least, symbol);
  if (detail::is_charge(quantity)) {
    json["value"] = json.at("lower");
    text = fmt::format("{} >= {}", symbol, least);
  }
  if (bound.upper) text = fmt::format("{} <= {} <= {}", least, symbol, upper.text());
  if (const auto* j = std::get_if<CurrentCharge>(&quantity)) {
    const detail::CurrentUnit unit(problem.system().group(), j->factor);
    json["factor"] = j->factor;
    json["unit"] = {{"group", unit.irrep.group().name()}, {"irrep", unit.irrep.name()}};
    text += '\n' + unit.text();
  }
  return print_report(arguments, bound, bound.verdict, json,
                      found ? text : fmt::format("excluded, whatever {} is", symbol));
}

/// The extremal functional touches zero, so the certificate is that of a c_T a little below the bound.
bool certify_central_charge(const Arguments& arguments, Problem problem, const OpeBound& bound) {
  if (bound.verdict == Verdict::undecided || (bound.verdict == Verdict::allowed && bound.lower == 0)) return false;
  problem.stress_tensor();
  if (bound.verdict == Verdict::allowed) {
    const Number below = round_down(bound.lower - bound.lower / 1'000'000, detail::bound_digits);
    problem.stress_tensor({.central_charge = below});
    note(arguments, "note: the certificate is for c_T = " + below.text());
  }
  // A finished run has only the optimum.
  const CheckResult result = arguments.has("--sdpb-solution")
                                 ? check(problem, check_options(arguments))
                                 : check(problem, choose_backend(arguments), check_options(arguments));
  if (result.verdict != Verdict::excluded) return false;
  io::save_certificate(arguments.text("--certificate"), problem, result);
  return true;
}

Exit run_bound(const Arguments& arguments) {
  Problem problem = load_problem(arguments);
  const Quantity quantity = *read_quantity(arguments, problem);
  require_certificate_path(arguments);
  if (const auto* search = std::get_if<GapSearch>(&quantity)) return run_gap(arguments, problem, *search);
  const OpeBound bound = detail::range_of(problem, quantity, choose_backend(arguments), check_options(arguments));
  const Exit exit = print_range(arguments, problem, quantity, bound);
  if (!arguments.has("--certificate") || certify_central_charge(arguments, problem, bound)) return exit;
  warn({"no exclusion was found, so no certificate was written"});
  return Exit::no_answer;
}

std::vector<Register> register_modes() {
  std::vector<Register> modes;
  for (Options kind : quantity_kinds()) {
    const std::string mode = kind.front().name;
    if (mode != "--current-charge" && mode != "--ope") kind.push_back(certificate_option());
    modes.emplace_back(Command{.name = "bound",
                               .mode = mode,
                               .help = "Bounds a gap, a central charge or an OPE coefficient",
                               .options = problem_options() + kind + solver_options(),
                               .run = run_bound});
  }
  return modes;
}

const std::vector<Register> bound_commands = register_modes();

}  // namespace
}  // namespace autoboot::command
