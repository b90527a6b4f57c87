#include "sdpb_job.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>

#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>
#include <autoboot/support/outputs.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/stopwatch.hpp>

#include "sdpb_options.hpp"

namespace autoboot::command {
namespace {

namespace fs = std::filesystem;
namespace output = detail::sdpb_output;
namespace outputs = detail::outputs;
using detail::fail;
using detail::Termination;
using detail::embedded::SdpbResult;
using detail::embedded::SdpbStoppingRule;

/// The solver follows a gap or an error no lower.
constexpr double least_threshold = 1e-250;

/// Marks the checkpoint of a solve that had no iterate worth keeping. A script may still name it as a start.
constexpr const char* no_iterate = "none";

std::atomic<bool> was_told_to_end = false;

std::string state_file(const std::string& directory) { return directory + "/autoboot.state"; }

double threshold(const Arguments& arguments, const std::string& name) {
  const double value = magnitude(arguments, name, 1e-30);
  if (value < least_threshold)
    warn({fmt::format("{} {} is taken as {}, the least that can be met", name, arguments.text(name), least_threshold)});
  return std::clamp(value, least_threshold, 1 / least_threshold);
}

SdpbStoppingRule read_rule(const Arguments& arguments) {
  return SdpbStoppingRule({.primal_error_threshold = threshold(arguments, "--primalErrorThreshold"),
                           .dual_error_threshold = threshold(arguments, "--dualErrorThreshold"),
                           .max_complementarity = magnitude(arguments, "--maxComplementarity", 1e100),
                           .find_primal_feasible = arguments.has("--findPrimalFeasible"),
                           .find_dual_feasible = arguments.has("--findDualFeasible"),
                           .detect_primal_feasible_jump = arguments.has("--detectPrimalFeasibleJump"),
                           .detect_dual_feasible_jump = arguments.has("--detectDualFeasibleJump")});
}

backend::Embedded read_limits(const Arguments& arguments, const SdpbJob& job) {
  using Limits = std::numeric_limits<double>;
  constexpr int fewest_bits = 53;
  // To the solver, 0 seconds are no limit.
  return {.precision = job.least_bits == 0 ? 0 : std::max(job.least_bits, fewest_bits),
          .threads = job.threads,
          .max_iterations = static_cast<int>(std::min(magnitude(arguments, "--maxIterations", 500), 1e9)),
          .max_seconds = std::max(magnitude(arguments, "--maxRuntime", Limits::infinity()), Limits::min()),
          .checkpoint_seconds = magnitude(arguments, "--checkpointInterval", 3600)};
}

/// The letters of --writeSolution.
std::string read_wanted(const Arguments& arguments) {
  std::string list = arguments.text("--writeSolution", "x,y");
  if (list.find_first_not_of("xyzXY, ") != std::string::npos)
    fail("--writeSolution {}: give some of x, y, z, X and Y, with commas between", list);
  return list;
}

bool wants(const std::string& list, char letter) { return list.find(letter) != std::string::npos; }

void make_directory(const std::string& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail("cannot make the directory {}: {}; give another path", path, error.message());
}

/// Refuses now what would lose the solve or a file later.
void prepare_outputs(const Arguments& arguments, const SdpbJob& job) {
  if (const std::string& directory = job.checkpoint_directory; !directory.empty()) {
    if (arguments.has("--checkpointDir")) {
      make_directory(directory);
      outputs::require_writable(state_file(directory), outputs::Kind::state);
    } else if (detail::files::exists(state_file(directory))) {
      outputs::require_replaceable(state_file(directory), outputs::Kind::state);
    }
  }
  make_directory(job.out_directory);
  outputs::require_replaceable(state_file(job.out_directory), outputs::Kind::state);
  outputs::require_replaceable(job.out_directory + "/iterations.json", outputs::Kind::iterations);
  output::prepare_directory(job.out_directory);
}

State first_state(const Arguments& arguments, const SdpbJob& job) {
  const std::string directory = arguments.text("--initialCheckpointDir", job.checkpoint_directory);
  if (directory.empty()) return {};
  const auto has = [&](const char* name) { return detail::files::exists(directory + "/" + name); };
  if (detail::files::exists(state_file(directory))) {
    const State state = State::load(state_file(directory));
    return state.backend() == no_iterate ? State() : state;
  }
  if (has("checkpoint.json") || has("checkpoint.0") || has("X_matrix_0.txt")) {
    warn({fmt::format("{} holds a checkpoint of SDPB itself, which is not read; the solve starts cold", directory)});
  } else if (arguments.has("--initialCheckpointDir")) {
    fail("there is no checkpoint in {}; give a directory that has one, or leave out --initialCheckpointDir", directory);
  }
  return {};
}

/// iterations.json, and the job's own display. An iteration is shown when the next has ended, so that the last one can
/// have the numbers of out.txt.
class IterationLog {
 public:
  IterationLog(const SdpbJob& job, const detail::Stopwatch& watch)
      : job_(job), watch_(watch), path_(fs::path(job.out_directory) / "iterations.json"), before_(watch.seconds()) {
    keep_earlier_run();
    file_.open(path_);
    file_ << '[';
  }

  void add(const Iteration& iteration) {
    if (last_) show();
    beta_ = last_ ? iteration.mu / last_->mu : 1;
    last_ = iteration;
    seconds_ = watch_.seconds();
  }

  void finish(const Solution& solution) {
    if (last_) {
      last_->primal_objective = solution.primal_objective.to_double();
      last_->dual_objective = solution.objective.to_double();
      last_->duality_gap = output::duality_gap(solution).to_double();
      last_->primal_error = solution.primal_error.to_double();
      last_->dual_error = solution.dual_error.to_double();
      show();
    }
    if (!(file_ << "\n]\n" << std::flush)) warn({fmt::format("cannot write {}", path_.string())});
  }

  [[nodiscard]] bool primal_step_was_shorter() const { return !last_ || last_->primal_step <= last_->dual_step; }

 private:
  void keep_earlier_run() const {
    const fs::path directory = path_.parent_path();
    std::error_code error;
    for (int run = 0; fs::exists(path_, error); ++run) {
      const fs::path kept = directory / fmt::format("iterations.{}.json", run);
      if (fs::exists(kept, error)) continue;
      fs::rename(path_, kept, error);
      fs::rename(directory / "c_minus_By", directory / fmt::format("c_minus_By.{}", run), error);
      return;
    }
  }

  // The last four keys are there for SDPB's readers: the solver does not measure these.
  void show() {
    const Iteration& i = *last_;
    job_.show(i, seconds_, beta_);
    file_ << fmt::format(
                 R"({0}{{ "iteration":{1}, "total_time": {2:.3f}, "iter_time": {3:.3f}, "mu": "{4}", "P-obj": "{5}", )"
                 R"("D-obj": "{6}", "gap": "{7}", "P-err": "{8}", "p-err": "{8}", "D-err": "{9}", "P-step": "{10}", )"
                 R"("D-step": "{11}", "beta": "{12}", "R-err": "0", "Q_cond_number": "1", )"
                 R"("max_block_cond_number": "1", "block_name": "not measured" }})",
                 i.number == 1 ? "\n" : ",\n", i.number, seconds_, seconds_ - before_, i.mu, i.primal_objective,
                 i.dual_objective, i.duality_gap, i.primal_error, i.dual_error, i.primal_step, i.dual_step, beta_)
          << std::flush;
    before_ = seconds_;
  }

  const SdpbJob& job_;
  const detail::Stopwatch& watch_;
  fs::path path_;
  std::ofstream file_;
  std::optional<Iteration> last_;
  double before_;
  double seconds_ = 0;
  double beta_ = 1;
};

void save_state(const State& state, const std::string& directory) {
  if (directory.empty()) return;
  make_directory(directory);
  state.save(state_file(directory));
}

/// Leaves the checkpoint directory as a later run should find it. The solver has saved `last`, if there was one.
void tidy_checkpoint(const Arguments& arguments, const SdpbJob& job, const State& last, Termination termination) {
  const std::string& directory = job.checkpoint_directory;
  if (directory.empty()) return;
  const bool exists = detail::files::exists(state_file(directory));
  if (!job.keeps_checkpoint) {
    if (exists && detail::is_find(termination) && outputs::remove(state_file(directory), outputs::Kind::state))
      ::rmdir(directory.c_str());
  } else if (last.backend() == no_iterate && !exists && !arguments.has("--noFinalCheckpoint")) {
    try {
      save_state(last, directory);
    } catch (const Error& fault) {
      warn({fmt::format("no checkpoint was saved: {}", fault.what())});
    }
  }
}

void write_matrices(const detail::Sdp& sdp, SdpbResult& result, const std::string& wanted, const SdpbJob& job) {
  detail::parallel_for(sdp.program.blocks.size(), job.threads, [&](std::size_t j) {
    const detail::BlockMatrices matrices = detail::in_bases(sdp.program.blocks[j], std::move(result.matrices[j]),
                                                            sdp.forms[j].bases, result.solution.functional[0].bits());
    for (const char name : {'X', 'Y'})
      for (const int parity : {0, 1})
        if (const auto& matrix = (name == 'X' ? matrices.x : matrices.y)[parity];
            wants(wanted, name) && !matrix.empty())
          output::write_matrix(fmt::format("{}/{}_matrix_{}.txt", job.out_directory, name, 2 * j + parity), matrix);
  });
}

void write_result(const detail::Sdp& sdp, SdpbResult& result, const std::string& wanted, const SdpbJob& job) {
  const Solution& solution = result.solution;
  output::write_vectors(sdp.program, solution, job.out_directory,
                        {.x = wants(wanted, 'x'), .y = wants(wanted, 'y'), .z = wants(wanted, 'z') && !sdp.eliminated});
  if (wants(wanted, 'z') && sdp.eliminated) {
    const std::vector<Real>& z = solution.functional;
    output::write_column(job.out_directory + "/z.txt",
                         detail::Elimination(sdp.normalization, z.front().bits()).to_z({z.begin() + 1, z.end()}));
  }
  if (wants(wanted, 'X') || wants(wanted, 'Y')) write_matrices(sdp, result, wanted, job);
  output::write_summary(solution, solution.reason, job.out_directory);
}

}  // namespace

SdpbResult run_sdpb_job(const Arguments& arguments, const SdpbJob& job,
                        const std::function<const detail::Sdp&()>& read) {
  const detail::Stopwatch watch;
  const SdpbStoppingRule rule = read_rule(arguments);
  backend::Embedded limits = read_limits(arguments, job);
  const std::string wanted = read_wanted(arguments);
  Request request{.duality_gap = threshold(arguments, "--dualityGapThreshold")};
  prepare_outputs(arguments, job);
  std::signal(SIGTERM, [](int /*signal*/) { was_told_to_end = true; });
  request.start = first_state(arguments, job);

  const detail::Sdp& sdp = read();
  if (wants(wanted, 'z') && sdp.eliminated && sdp.normalization.empty())
    fail("the SDP has no normalization.json, so z is not known; leave it out of --writeSolution");
  limits.max_seconds = std::max(limits.max_seconds - watch.seconds(), std::numeric_limits<double>::min());
  IterationLog log(job, watch);
  request.progress = [&](const Iteration& iteration) {
    log.add(iteration);
    return !was_told_to_end;
  };
  State last(no_iterate, "");
  const auto keep = [&](const State& state, bool is_last) {
    if (is_last) last = state;
    if (!is_last || was_told_to_end || (job.keeps_checkpoint && !arguments.has("--noFinalCheckpoint")))
      save_state(state, job.checkpoint_directory);
  };
  SdpbResult result = detail::embedded::solve_as_sdpb(limits, rule, sdp.program, request, keep);
  log.finish(result.solution);
  if (job.only_sdpb_reasons && result.solution.stop == Stop::stalled) {
    result.termination =
        log.primal_step_was_shorter() ? Termination::primal_step_too_small : Termination::dual_step_too_small;
    result.solution.reason = detail::termination_text(result.termination);
  }
  tidy_checkpoint(arguments, job, last, result.termination);
  // To SDPB, an output with both matrices is a checkpoint.
  if (wants(wanted, 'X') && wants(wanted, 'Y')) save_state(last, job.out_directory);
  result.solution.seconds["total"] = watch.seconds();
  write_result(sdp, result, wanted, job);
  return result;
}

}  // namespace autoboot::command
