// The stand-in for sdpb.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <ctime>
#include <filesystem>

#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>

#include "drop_in.hpp"
#include "sdpb_job.hpp"
#include "sdpb_options.hpp"
#include "zip.hpp"

namespace autoboot::command {
namespace {

using detail::fail;

/// The solver tells dependent components from independent ones by the bits of the program's numbers.
constexpr int least_sdp_bits = 256;

std::string beside_input(const Arguments& arguments, const char* ending) {
  const std::filesystem::path input = arguments.text("--sdpDir");
  return (input.filename() == "." ? input.parent_path() : input).string() + ending;
}

std::string out_directory(const Arguments& arguments) {
  return arguments.text("--outDir", beside_input(arguments, "_out"));
}

std::string now() {
  const std::time_t time = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(), std::strftime(text.data(), text.size(), "%Y-%b-%d %H:%M:%S", localtime_r(&time, &parts))};
}

std::string banner(const Arguments& arguments, const SdpbJob& job) {
  std::string text = fmt::format(
      "{} Start SDPB\nSDPB version: {}\nSDP directory   : \"{}\"\nout directory   : \"{}\"\n\nParameters:\n", now(),
      identity("sdpb"), arguments.text("--sdpDir"), job.out_directory);
  for (const Option& option : sdpb_parameters())
    if (const std::string name = long_name(option); arguments.has(name))
      text += fmt::format("{:<28} = {}\n", name.substr(2), arguments.text(name, "true"));
  return text + '\n';
}

std::string table_head(const Program& program) {
  std::size_t constraints = 0;
  for (const PositiveMatrix& block : program.blocks) constraints += block.entries.size() * block.points.size();
  return fmt::format(
      "Initialize SDP solver\n\tprimal dimension: {}\n\tdual dimension: {}\n\tSDP blocks: {}\n{} Start solver "
      "iterations\n\n{:>14}{:>6}{:>10}{:>12}{:>9}{:>14}{:>12}{:>12}{:>12}{:>9}{:>7}\n{:-<117}",
      constraints, program.objective.size() - 1, program.blocks.size(), now(), "time", "mu", "P-obj", "D-obj", "gap",
      "P-err", "p-err", "D-err", "P-step", "D-step", "beta", "");
}

std::string table_row(const Iteration& i, double seconds, double beta) {
  return fmt::format(
      "{0:<4}  {1:>8} {2:<#8.2g} {3:<+#11.3g} {4:<+#11.3g} {5:<#10.3g} {6:<+#11.3g} {6:<+#11.3g} {7:<+#11.3g} "
      "{8:<#8.3g} {9:<#8.3g} {10:<#4.3g}",
      i.number, static_cast<long>(seconds), i.mu, i.primal_objective, i.dual_objective, i.duality_gap, i.primal_error,
      i.dual_error, i.primal_step, i.dual_step, beta);
}

std::string summary(const Solution& solution, const SdpbJob& job) {
  return fmt::format(
      "-----{}-----\n\nprimalObjective = {}\ndualObjective   = {}\ndualityGap      = {}\nprimalError     = {}\n"
      "dualError       = {}\n\nSaving solution to      : \"{}\"",
      solution.reason, solution.primal_objective.text(), solution.objective.text(),
      detail::sdpb_output::duality_gap(solution).text(), solution.primal_error.text(), solution.dual_error.text(),
      job.out_directory);
}

int run_sdpb(const Arguments& arguments, int threads) {
  const std::string input = arguments.text("--sdpDir");
  if (!detail::files::exists(input)) fail("{} does not exist; give the output of pmp2sdp", input);
  const auto say = [&](const std::string& text) {
    if (!arguments.has("--quiet")) print(text);
  };
  const SdpbJob job{.out_directory = out_directory(arguments),
                    .checkpoint_directory = arguments.text("--checkpointDir", beside_input(arguments, ".ck")),
                    .least_bits = sdpb_precision(arguments, 1),
                    .threads = sdpb_threads(arguments, threads),
                    .only_sdpb_reasons = true,
                    .show = [&](const Iteration& i, double seconds, double beta) { say(table_row(i, seconds, beta)); }};
  say(banner(arguments, job));
  detail::Sdp sdp;
  const detail::embedded::SdpbResult result = run_sdpb_job(arguments, job, [&]() -> const detail::Sdp& {
    detail::pmp_file::Builder builder(sdpb_precision(arguments, least_sdp_bits), -1);
    sdp = detail::pmp_file::read_sdp(open_folder(input), builder);
    say(table_head(sdp.program));
    return sdp;
  });
  warn(result.solution.notes);
  say(summary(result.solution, job));
  if (result.termination == detail::Termination::other)
    fail("{}; raise --precision, for pmp2sdp too", result.solution.reason);
  return result.termination == detail::Termination::sigterm ? SIGTERM : 0;
}

}  // namespace

DropIn sdpb_drop_in() {
  return {.name = "sdpb",
          .help = "Solves an SDP with autoboot's embedded solver, on the threads of one machine.",
          .options = Options{{"-s,--sdpDir", "PATH", "The directory or zip that pmp2sdp wrote", true},
                             {"-p,--paramFile", "FILE", "Options as key=value lines"}} +
                     sdpb_parameters() + unused_sdpb_parameters(),
          .output = out_directory,
          .run = run_sdpb};
}

}  // namespace autoboot::command
