// `autoboot solve`: the embedded solver behind SDPB's options, parameter files and output files.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <sstream>

#include <autoboot/backend/detail/embedded/sdpb_rules.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/backend/zeros.hpp>
#include <autoboot/io/pmp_file.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/stopwatch.hpp>
#include <autoboot/support/text.hpp>

#include "command.hpp"

namespace autoboot::command {
namespace {

namespace fs = std::filesystem;
using detail::fail;
using detail::trimmed;
using detail::embedded::SdpbStoppingRule;
using detail::sdpb_output::Output;

/// The most that the embedded solver takes.
constexpr int max_threads = 4096;
/// A program is read with at least these bits, as the solver's automatic precision is not known yet.
constexpr int least_reading_bits = 768;

/// Options that a parameter file may set too.
Options parameters() {
  return {{"--precision", "BITS", "Fixes the working precision, which is otherwise automatic"},
          {"--threads", "N", "Threads to use; by default all"},
          {"--maxThreads", "N", "The same as --threads"},
          {"--dualityGapThreshold", "GAP", "The duality gap of an optimum (1e-30)"},
          {"--primalErrorThreshold", "ERROR", "The residual of a primal feasible point (1e-30)"},
          {"--dualErrorThreshold", "ERROR", "The residual of a dual feasible point (1e-30)"},
          {"--maxComplementarity", "MU", "Stops when mu passes this (1e100)"},
          {"--findPrimalFeasible", "", "Stops at a primal feasible point"},
          {"--findDualFeasible", "", "Stops at a dual feasible point"},
          {"--detectPrimalFeasibleJump", "", "Stops at a primal step of 1"},
          {"--detectDualFeasibleJump", "", "Stops at a dual step of 1"},
          {"--maxIterations", "N", "Stops after so many iterations (500)"},
          {"--maxRuntime", "SECONDS", "Stops after so long"},
          {"-o,--outDir", "DIR", "Where out.txt and the vectors go; by default PMP's name with _out"},
          {"--writeSolution", "LIST", "Which of x, y and z to write (x,y)"},
          {"-c,--checkpointDir", "DIR", "Saves the state there, and resumes from it"},
          {"-i,--initialCheckpointDir", "DIR", "Starts from the state saved there"},
          {"--checkpointInterval", "SECONDS", "The time between checkpoints (3600)"},
          {"--noFinalCheckpoint", "", "Leaves the checkpoint as it was, after a solve that ends"},
          {"--maxNumPoles", "N", "Interpolates each block with at most so many poles, as pmp2sdp does"},
          {"--verbosity", "LEVEL", "With 0, as --quiet"}};
}

/// Options of SDPB that steer its iterations or its processes. They change no answer, and our solver sets its own.
Options unused_parameters() {
  Options options;
  for (const char* name : {"initialMatrixScalePrimal", "initialMatrixScaleDual", "feasibleCenteringParameter",
                           "infeasibleCenteringParameter", "stepLengthReduction", "choleskyStabilizeThreshold",
                           "minPrimalStep", "minDualStep", "maxSharedMemory", "procsPerNode", "procGranularity"})
    options.push_back({std::string("--") + name, "VALUE", "Accepted from SDPB, with no effect"});
  return options;
}

bool parse_switch(std::string value) {
  std::ranges::transform(value, value.begin(), [](unsigned char c) { return std::tolower(c); });
  if (value.empty() || value == "true" || value == "1" || value == "yes" || value == "on") return true;
  if (value == "false" || value == "0" || value == "no" || value == "off") return false;
  fail("\"{:.80}\" is neither true nor false; write one of these", value);
}

/// Adds one line, key=value with an optional # comment, to what a parameter file has given.
void read_parameter(const std::string& line, Arguments& file) {
  const std::string statement(trimmed(line.substr(0, line.find('#'))));
  if (statement.empty()) return;
  const std::size_t equals = statement.find('=');
  if (equals == std::string::npos) fail("\"{:.80}\" has no value; write key=value", statement);
  const std::string name = "--" + std::string(trimmed(statement.substr(0, equals)));
  const std::string value(trimmed(statement.substr(equals + 1)));
  const Options known = parameters() + unused_parameters();
  const auto option = std::ranges::find_if(known, [&](const Option& o) { return o.name.ends_with(name); });
  if (option == known.end()) fail("unknown key \"{:.80}\"; see autoboot solve --help", name.substr(2));
  if (file.has(name)) fail("{} is given twice; keep one", name.substr(2));
  if (option->values.empty()) {
    if (parse_switch(value)) file.given[name] = {};
    return;
  }
  const std::vector<std::string> words{"DIR", "LIST", "LEVEL", "VALUE"};
  if (std::ranges::count(words, option->values) == 0) parse_number(name.substr(2), value);
  file.given[name] = {value};
}

/// As in SDPB, the command line has the last word.
Arguments with_parameter_file(Arguments arguments) {
  if (arguments.has("--paramFile")) {
    const std::string path = arguments.text("--paramFile");
    std::istringstream lines(io::read_text_file(path));
    Arguments file;
    int number = 0;
    for (std::string line; std::getline(lines, line);)
      explain(fmt::format("{}:{}", path, ++number), [&] { read_parameter(line, file); });
    arguments.given.merge(file.given);
  }
  if (arguments.text("--verbosity") == "0" || arguments.text("--verbosity") == "none") arguments.given["--quiet"];
  return arguments;
}

double positive(const Arguments& arguments, const std::string& name, double otherwise) {
  const double value = arguments.has(name) ? arguments.number(name).to_double() : otherwise;
  if (arguments.has(name) && !(value > 0 && std::isfinite(value)))
    fail("{} {}: give a number from 1e-300 to 1e300", name, arguments.text(name));
  return value;
}

SdpbStoppingRule::Options read_rules(const Arguments& arguments) {
  const SdpbStoppingRule::Options usual;
  return {.primal_error_threshold = positive(arguments, "--primalErrorThreshold", usual.primal_error_threshold),
          .dual_error_threshold = positive(arguments, "--dualErrorThreshold", usual.dual_error_threshold),
          .max_complementarity = positive(arguments, "--maxComplementarity", usual.max_complementarity),
          .find_primal_feasible = arguments.has("--findPrimalFeasible"),
          .find_dual_feasible = arguments.has("--findDualFeasible"),
          .detect_primal_feasible_jump = arguments.has("--detectPrimalFeasibleJump"),
          .detect_dual_feasible_jump = arguments.has("--detectDualFeasibleJump")};
}

sdpb::SolutionFiles read_solution_files(const Arguments& arguments) {
  const std::string list = arguments.text("--writeSolution", "x,y");
  if (list.find_first_not_of("xyzXY, ") != std::string::npos)
    fail("--writeSolution {}: give some of x, y and z, with commas between", list);
  if (list.find_first_of("XY") != std::string::npos)
    warn({"the matrices X and Y are not written; --checkpointDir saves the solver's state"});
  const auto has = [&](char c) { return list.find(c) != std::string::npos; };
  return {.x = has('x'), .y = has('y'), .z = has('z')};
}

void make_directory(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail("cannot make the directory {}: {}; give another path", path, error.message());
}

Output solve(const Arguments& arguments, const Program& program) {
  constexpr const char* state_name = "/autoboot.state";
  backend::Embedded solver{
      .precision = arguments.integer("--precision", 0, 1),
      .threads = arguments.integer("--threads", arguments.integer("--maxThreads", 0, 1, max_threads), 1, max_threads),
      .max_iterations = static_cast<int>(std::clamp(positive(arguments, "--maxIterations", 500), 1.0, 1e9)),
      .max_seconds = positive(arguments, "--maxRuntime", 0),
      .checkpoint_seconds = positive(arguments, "--checkpointInterval", 3600)};
  Request request{.duality_gap = positive(arguments, "--dualityGapThreshold", 1e-30)};
  if (arguments.has("--initialCheckpointDir"))
    request.start = State::load(arguments.text("--initialCheckpointDir") + state_name);
  State before;
  if (const std::string directory = arguments.text("--checkpointDir"); !directory.empty()) {
    make_directory(directory);
    solver.checkpoint = directory + state_name;
    if (arguments.has("--noFinalCheckpoint") && fs::exists(solver.checkpoint)) before = State::load(solver.checkpoint);
  }
  request.progress = [&](const Iteration& i) {
    if (i.number == 1)
      note(arguments, "      bits        mu      P-obj      D-obj      gap    P-err    D-err P-step D-step");
    note(arguments, fmt::format("{:4} {:5} {:9.2e} {:+10.3e} {:+10.3e} {:8.1e} {:8.1e} {:8.1e} {:6.3f} {:6.3f}",
                                i.number, i.precision, i.mu, i.primal_objective, i.dual_objective, i.duality_gap,
                                i.primal_error, i.dual_error, i.primal_step, i.dual_step));
    return true;
  };
  const detail::Stopwatch watch;
  const SdpbStoppingRule rule(read_rules(arguments));
  Solution solution = detail::embedded::solve(solver, rule, program, request);
  solution.seconds["total"] = watch.seconds();
  if (arguments.has("--noFinalCheckpoint") && !solver.checkpoint.empty()) {
    if (before.empty()) fs::remove(solver.checkpoint);
    if (!before.empty()) before.save(solver.checkpoint);
  }
  const detail::Termination termination = rule.termination(solution);
  return {std::move(solution), termination};
}

/// In the form of SDPB's spectrum.json. A zero of higher rank is listed once for each of its operators.
Json spectrum(const Arguments& arguments, const Program& program, const Solution& solution) {
  const std::vector<BlockZeros> blocks = find_zeros(program, solution,
                                                    {.threshold = positive(arguments, "--threshold", 0),
                                                     .max_x = arguments.number("--maxZero").to_double(),
                                                     .threads = arguments.integer("--threads", 0, 1, max_threads)});
  Json list = Json::array();
  for (std::size_t j = 0; j < blocks.size(); ++j) {
    Json zeros = Json::array();
    for (const Zero& zero : blocks[j].zeros) {
      for (std::size_t i = 0; i < std::max<std::size_t>(zero.lambdas.size(), 1); ++i) {
        Json lambda = Json::array();
        if (i < zero.lambdas.size())
          for (const Real& value : zero.lambdas[i]) lambda.push_back(value.text(50));
        zeros.push_back({{"zero", zero.x.text(50)}, {"lambda", lambda}});
      }
    }
    list.push_back({{"block_path", program.blocks[j].label}, {"zeros", zeros}, {"error", blocks[j].error.text(6)}});
  }
  return list;
}

Exit run_solve(const Arguments& typed) {
  const Arguments arguments = with_parameter_file(typed);
  for (const Option& option : unused_parameters())
    if (arguments.has(option.name)) note(arguments, fmt::format("note: {} has no effect here", option.name));
  const sdpb::SolutionFiles files = read_solution_files(arguments);
  const std::string path = arguments.text("PMP");
  const Program program =
      io::read_pmp(path, {.precision = std::max(arguments.integer("--precision", 0, 1), least_reading_bits),
                          .max_poles = arguments.integer("--maxNumPoles", -1, -1)});
  Output output;
  const Solution& solution = output.solution;
  if (arguments.has("--solution")) {
    output = detail::sdpb_output::read_output(program, arguments.text("--solution"));
    if (solution.status == Status::undecided && !solution.functional.empty())
      warn({"the vectors of this solution prove nothing about this program"});
  } else {
    const std::string directory = arguments.text("--outDir", fs::path(path).replace_extension().string() + "_out");
    make_directory(directory);
    output = solve(arguments, program);
    sdpb::write_solution(program, solution, directory, files);
    note(arguments, "The solution is in " + directory);
  }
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
  const bool answered = detail::is_find(output.termination);
  if (arguments.has("--spectrum") && answered) {
    json["spectrum"] = spectrum(arguments, program, solution);
    io::write_text_file(arguments.text("--spectrum"),
                        json["spectrum"].dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  }
  print(arguments, json,
        fmt::format("{}\nprimalObjective = {}\ndualObjective   = {}", solution.reason,
                    solution.primal_objective.text(digits), solution.objective.text(digits)));
  return answered ? Exit::answer : Exit::no_answer;
}

const Register solve_command(Command{
    .name = "solve",
    .help = "Solves a program in SDPB's JSON, XML or NSV form",
    .options = Options{{"PMP", "", "The program", true},
                       {"-p,--paramFile", "FILE", "Options as key=value lines, as for SDPB"},
                       {"--solution", "PATH", "Reads SDPB's output for this program, in place of solving it"},
                       {"--spectrum", "FILE", "Writes the zeros of the solution there, as SDPB's spectrum does"},
                       {"--threshold", "DEPTH", "How deep a minimum must be to count as a zero"},
                       {"--maxZero", "X", "Leaves out zeros past this x"}} +
               parameters() + unused_parameters(),
    .run = run_solve});

}  // namespace
}  // namespace autoboot::command
