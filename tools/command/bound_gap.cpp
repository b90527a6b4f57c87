#include <nlohmann/json.hpp>

#include <autoboot/io/certificate.hpp>
#include <autoboot/numeric/error.hpp>

#include "extremal_options.hpp"
#include "study_options.hpp"

namespace autoboot::command {
namespace {

Exit run_gap_bound(const Arguments& arguments) {
  const Problem problem = load_problem(arguments);
  const std::vector<std::string> names{"gap"};
  const GapSearch search = gap_search(arguments, problem);
  const AnyBackend backend = choose_backend(arguments);
  require_certificate_path(arguments);
  GapBound bound = gap_bound(problem, search, backend, study_options(arguments, names, true));
  if (arguments.has("--certificate") && bound.complete) {
    try {
      const Problem excluded = Problem(problem).gap(search.irrep, search.spin, *bound.upper);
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

const Register gap_bound_command(Command{
    .name = "bound",
    .mode = "--gap",
    .help = "Bounds a gap, a central charge or an OPE coefficient",
    .options = problem_options() + gap_options() + Options{certificate_option()} + solver_options(),
    .run = run_gap_bound});

}  // namespace
}  // namespace autoboot::command
