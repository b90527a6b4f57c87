// `autoboot solve`: the embedded solver behind SDPB's options, parameter files and output files.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>

#include "sdpb_job.hpp"
#include "sdpb_options.hpp"
#include "sdpb_spectrum.hpp"
#include "zip.hpp"

namespace autoboot::command {
namespace {

namespace fs = std::filesystem;
using detail::fail;

/// A program is read with at least these bits, as the solver's automatic precision is not known yet.
constexpr int least_reading_bits = 768;

/// Options that a parameter file may set too.
Options parameters() {
  return Options{{"-s,--sdpDir", "PATH", "The same as PMP"},
                 {"--maxNumPoles", "N", "Interpolates each block with at most so many poles, as pmp2sdp does"}} +
         sdpb_parameters() + unused_sdpb_parameters();
}

void show(const Arguments& arguments, const Iteration& i) {
  if (i.number == 1)
    note(arguments, "      bits        mu      P-obj      D-obj      gap    P-err    D-err P-step D-step");
  note(arguments, fmt::format("{:4} {:5} {:9.2e} {:+10.3e} {:+10.3e} {:8.1e} {:8.1e} {:8.1e} {:6.3f} {:6.3f}", i.number,
                              i.precision, i.mu, i.primal_objective, i.dual_objective, i.duality_gap, i.primal_error,
                              i.dual_error, i.primal_step, i.dual_step));
}

SolvedProgram solve(const Arguments& arguments, const std::string& path, const io::PmpOptions& options) {
  if (!detail::files::exists(path)) fail("cannot read {}: it does not exist; give the path of a program", path);
  const std::string stem = fs::is_directory(path) ? (fs::path(path) / "x").parent_path().string()
                                                  : fs::path(path).replace_extension().string();
  const SdpbJob job{.out_directory = arguments.text("--outDir", stem + "_out"),
                    .checkpoint_directory = arguments.text("--checkpointDir", stem + ".ck"),
                    .keeps_checkpoint = arguments.has("--checkpointDir"),
                    .least_bits = arguments.integer("--precision", 0, 1),
                    .threads = sdpb_threads(arguments),
                    .show = [&](const Iteration& i, double /*seconds*/, double /*beta*/) { show(arguments, i); }};
  SolvedProgram solved;
  detail::embedded::SdpbResult result =
      run_sdpb_job(arguments, job, [&]() -> const detail::Sdp& { return solved.sdp = read_program(path, options); });
  solved.output = {std::move(result.solution), result.termination};
  note(arguments, "The solution is in " + job.out_directory);
  return solved;
}

Exit run_solve(const Arguments& typed) {
  const Arguments arguments = with_parameter_file(typed, parameters());
  if (!arguments.has("PMP") && !arguments.has("--sdpDir")) fail("solve needs PMP; see autoboot solve --help");
  if (typed.has("PMP") && typed.has("--sdpDir")) fail("--sdpDir and PMP both name the program; keep one");
  if (arguments.has("--spectrum")) prepare_spectrum(arguments.text("--spectrum"));
  for (const Option& option : unused_sdpb_parameters())
    if (arguments.has(option.name)) note(arguments, fmt::format("note: {} has no effect here", option.name));
  const std::string path = arguments.text("PMP", arguments.text("--sdpDir"));
  if (arguments.has("--spectrum") && (is_zip(path) || fs::is_directory(path)))
    fail("--spectrum needs the program that {} was made from; give that, or run libexec/autoboot/spectrum", path);
  const io::PmpOptions options{.precision = std::max(arguments.integer("--precision", 0, 1), least_reading_bits),
                               .max_poles = arguments.integer("--maxNumPoles", -1, -1)};
  const ZeroOptions zeros = zero_options(arguments, sdpb_threads(arguments));
  const bool is_given = arguments.has("--solution");
  const SolvedProgram solved =
      is_given ? read_solved_program(path, options, arguments.text("--solution")) : solve(arguments, path, options);
  const Solution& solution = solved.output.solution;
  if (is_given && solution.status == Status::undecided && !solution.functional.empty())
    warn({"the vectors of this solution prove nothing about this program"});
  warn(solution.notes);

  constexpr int digits = 40;
  Json json{{"status", solution.reason},
            {"objective", to_json(solution.objective, digits)},
            {"primal_objective", to_json(solution.primal_objective, digits)},
            {"duality_gap", to_json(detail::sdpb_output::duality_gap(solution), 3)},
            {"primal_error", to_json(solution.primal_error, 3)},
            {"dual_error", to_json(solution.dual_error, 3)},
            {"iterations", solution.iterations},
            {"precision", solution.precision}};
  const bool answered = detail::is_find(solved.output.termination);
  if (arguments.has("--spectrum") && answered) {
    const Program& program = solved.sdp.program;
    json["spectrum"] = spectrum_json(program, find_zeros(program, solution, zeros), !solution.weights.empty());
    write_spectrum(json["spectrum"], arguments.text("--spectrum"));
  }
  print(arguments, json,
        fmt::format("{}\nprimalObjective = {}\ndualObjective   = {}", solution.reason,
                    solution.primal_objective.text(digits), solution.objective.text(digits)));
  return answered ? Exit::answer : Exit::no_answer;
}

const Register solve_command(Command{
    .name = "solve",
    .help = "Solves a program in one of SDPB's forms",
    .options = Options{{"PMP", "", "The program in JSON, XML or Mathematica, an .nsv list, or the output of pmp2sdp"},
                       {"-p,--paramFile", "FILE", "Options as key=value lines, as for SDPB"},
                       {"--solution", "PATH", "Reads SDPB's output for this program, in place of solving it"},
                       {"--spectrum", "FILE", "Writes the zeros of the solution there, as SDPB's spectrum does"},
                       {"--threshold", "DEPTH", "How deep a minimum must be to count as a zero"},
                       {"--maxZero", "X", "Leaves out zeros past this x"}} +
               parameters(),
    .run = run_solve});

}  // namespace
}  // namespace autoboot::command
