// The stand-in for pmp2sdp.
#include <fmt/format.h>

#include <filesystem>

#include <autoboot/backend/detail/sdpb/directory.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>
#include <autoboot/support/stopwatch.hpp>
#include <autoboot/support/text.hpp>

#include "drop_in.hpp"
#include "zip.hpp"

namespace autoboot::command {
namespace {

namespace fs = std::filesystem;
namespace input = detail::sdpb_input;

/// Polynomials cancel when they are sampled, and GMP too keeps a word in reserve.
constexpr int guard_bits = 64;

/// Like the directory, the archive appears whole or not at all.
void write_archive(const detail::Sdp& sdp, const input::DirectoryOptions& options, const std::string& path) {
  if (fs::is_directory(path)) input::check_replaceable(path);
  fs::create_directories(fs::absolute(path).parent_path());
  const detail::files::Scratch scratch(path + ".partial-");
  input::write_directory(sdp.program, sdp.forms, options, scratch / "sdp");
  write_zip(scratch / "sdp", scratch / "zip");
  if (fs::is_directory(path)) fs::rename(path, scratch / "old");
  fs::rename(scratch / "zip", path);
}

int run_pmp2sdp(const Arguments& arguments, int threads) {
  const detail::Stopwatch watch;
  const std::string path = arguments.text("--input");
  const std::string output = arguments.text("--output");
  const int bits = sdpb_precision(arguments, 1);
  const bool binary = arguments.choice("--outputFormat", {"bin", "json"}) == "bin";
  if (fs::is_directory(path)) detail::fail("{} is a directory; give a file, or an .nsv list of files", path);
  if (std::error_code error; fs::equivalent(path, output, error))
    detail::fail("{} is both the input and the output; give another --output", path);
  detail::Sdp sdp = detail::pmp_file::read(
      path, {.precision = bits + guard_bits, .max_poles = arguments.integer("--maxNumPoles", -1, -1)});
  const input::DirectoryOptions options{.binary_bits = binary ? bits : 0,
                                        .has_normalization = !sdp.normalization.empty(),
                                        .command = " as " + detail::join(arguments.words, " "),
                                        .threads = threads};
  const bool existed = fs::exists(output);
  arguments.has("--zip") ? write_archive(sdp, options, output)
                         : input::write_directory(sdp.program, sdp.forms, options, output);
  if (existed) warn({fmt::format("{} existed, and was overwritten", output)});
  if (!arguments.has("--quiet"))
    print(fmt::format("Processed {} SDP blocks in {:.3f} seconds, output: {}", sdp.program.blocks.size(),
                      watch.seconds(), output));
  return 0;
}

}  // namespace

DropIn pmp2sdp_drop_in() {
  return {.name = "pmp2sdp",
          .help = "Turns a polynomial matrix program into the input of sdpb.",
          .options = {{"-i,--input", "FILE", "The program in JSON, XML or Mathematica, or an .nsv list", true},
                      {"-o,--output", "PATH", "The directory or zip to write", true},
                      {"-p,--precision", "BITS", "The precision of the numbers", true},
                      {"-n,--maxNumPoles", "N", "Interpolates each block with at most so many poles"},
                      {"-f,--outputFormat", "NAME", "The form of the blocks: bin (the default) or json"},
                      {"-z,--zip", "", "Writes a zip in place of a directory"},
                      {"-v,--verbosity", "LEVEL", "With 0 or none, prints nothing"}},
          .positions = {"--precision", "--input", "--output"},
          .output = [](const Arguments& arguments) { return arguments.text("--output"); },
          .run = run_pmp2sdp};
}

}  // namespace autoboot::command
