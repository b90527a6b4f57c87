#include "sdpb_spectrum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <filesystem>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/outputs.hpp>

#include "drop_in.hpp"
#include "sdpb_options.hpp"
#include "zip.hpp"

namespace autoboot::command {
namespace {

namespace fs = std::filesystem;
namespace pmp_file = detail::pmp_file;
using detail::fail;

/// The minima are located to about 60 digits.
constexpr int zero_digits = 50;

/// pmp_info.json may be named as if its zip were a directory.
pmp_file::Folder folder_of(const fs::path& file) {
  return open_folder(file.has_parent_path() ? file.parent_path().string() : ".");
}

// The functional (1, 1, 1) on these blocks gives c - B y. A constant block is judged by the size of the terms that
// cancel in it, which the files do not have. Components 1 and 2 cancel, so that the threshold is absolute as in SDPB.
Program applied_program(const Arguments& arguments, double threshold, int bits) {
  pmp_file::Builder builder(bits, -1);
  const fs::path info = arguments.text("--pmpInfo");
  const fs::path vectors = arguments.text("--cMinusBy", arguments.text("--solution") + "/c_minus_By/c_minus_By.json");
  const Real one(1, bits);
  Program program{std::vector<Real>(3),
                  {one, Real(), Real()},
                  pmp_file::read_pmp_info(folder_of(info), info.filename().string(), builder)};
  const detail::small::Matrix values =
      pmp_file::read_c_minus_by(pmp_file::directory_folder(""), vectors.string(), program.blocks, builder);
  for (std::size_t j = 0; j < values.size(); ++j) {
    PositiveMatrix& block = program.blocks[j];
    const std::size_t points = block.points.size();
    for (std::size_t p = 0; p < values[j].size(); ++p) {
      if (p % points == 0) block.entries.push_back({.components = {0}});
      block.entries.back().values.push_back(values[j][p] / block.scalings[p % points]);
    }
    // find_zeros doubles each term, and takes the threshold to the power 3/2.
    const Real term = one / Real(4 * std::sqrt(threshold), 64) / block.scalings.front();
    for (int r = 0; points == 1 && r < block.size; ++r) {
      PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
      entry = {{0, 1, 2}, {entry.values.front(), term, -term}};
    }
  }
  return program;
}

Json spectrum_of_vectors(const Arguments& arguments, const ZeroOptions& options, bool with_lambda, int bits) {
  const Program program = applied_program(arguments, options.threshold, bits);
  Solution solution{.functional = std::vector(3, Real(1, bits))};
  for (std::size_t j = 0; with_lambda && j < program.blocks.size(); ++j) {
    const std::string path = fmt::format("{}/x_{}.txt", arguments.text("--solution"), j);
    const std::size_t rows = program.blocks[j].entries.size() * program.blocks[j].points.size();
    solution.weights.push_back(detail::sdpb_output::parse_column(io::read_text_file(path), path, rows, bits));
  }
  return spectrum_json(program, find_zeros(program, solution, options), with_lambda);
}

/// As up to version 3.0, where the input is the program and lambda is not divided by the root of the prefactor.
Json spectrum_of_program(const Arguments& arguments, const ZeroOptions& options, bool with_lambda, int bits) {
  const std::string path = arguments.text("--input", arguments.text("--pmpInfo"));
  SolvedProgram solved = read_solved_program(path, {.precision = bits}, arguments.text("--solution"));
  Solution& solution = solved.output.solution;
  if (!with_lambda) solution.weights.clear();
  if (with_lambda && solution.weights.empty())
    fail("{} has no x of this program; give one that has, or --lambda=false", arguments.text("--solution"));
  std::vector<BlockZeros> blocks = find_zeros(solved.sdp.program, solution, options);
  for (BlockZeros& block : blocks)
    for (Zero& zero : block.zeros) zero.lambdas = zero.vectors;
  return spectrum_json(solved.sdp.program, blocks, with_lambda);
}

/// pmp_info.json is a list, and no program starts as one.
bool names_pmp_info(const std::string& path) {
  char first = '[';
  if (std::error_code error; fs::is_regular_file(path, error)) std::ifstream(path) >> first;
  return first == '[';
}

int run_sdpb_spectrum(const Arguments& arguments, int threads) {
  if (arguments.has("--pmpInfo") == arguments.has("--input")) fail("give one of --pmpInfo and --input; see --help");
  const bool has_info = arguments.has("--pmpInfo") && names_pmp_info(arguments.text("--pmpInfo"));
  const bool with_lambda = parse_switch(arguments.text("--lambda", "true"));
  if (!arguments.has("--solution") && (with_lambda || !has_info || !arguments.has("--cMinusBy")))
    fail("spectrum needs --solution DIR, or else --pmpInfo, --cMinusBy and --lambda=false");
  const ZeroOptions options = zero_options(arguments, threads);
  if (options.threshold == 0) fail("--threshold {}: give a number between 1e-300 and 1", arguments.text("--threshold"));
  prepare_spectrum(arguments.text("--output"));
  constexpr int least_bits = 256;
  const int bits = sdpb_precision(arguments, least_bits);
  write_spectrum((has_info ? spectrum_of_vectors : spectrum_of_program)(arguments, options, with_lambda, bits),
                 arguments.text("--output"));
  return 0;
}

}  // namespace

SolvedProgram read_solved_program(const std::string& path, io::PmpOptions options, const std::string& solution) {
  const auto read = [&] {
    SolvedProgram solved{read_program(path, options)};
    solved.output = detail::sdpb_output::read_output(solved.sdp.program, solution);
    return solved;
  };
  const auto fits = [](const SolvedProgram& s) { return detail::weights_fit(s.sdp.program, s.output.solution); };
  std::optional<SolvedProgram> latest;
  std::exception_ptr fault;
  // A file may be valid for only one of the versions.
  for (const bool before_3_1 : {false, true}) {
    options.before_sdpb_3_1 = before_3_1;
    try {
      SolvedProgram solved = read();
      if (fits(solved)) return solved;
      if (!latest) latest = std::move(solved);
    } catch (const Error&) {
      if (!fault) fault = std::current_exception();
    }
  }
  if (!latest) std::rethrow_exception(fault);
  warn({fmt::format("the x in {} does not obey this program's equations, so it gives no OPE coefficients", solution)});
  latest->output.solution.weights.clear();
  return std::move(*latest);
}

ZeroOptions zero_options(const Arguments& arguments, int threads) {
  return {.threshold = magnitude(arguments, "--threshold", 0),
          .max_x = std::min(magnitude(arguments, "--maxZero", 0), std::numeric_limits<double>::max()),
          .threads = threads};
}

Json spectrum_json(const Program& program, const std::vector<BlockZeros>& blocks, bool has_weights) {
  Json list = Json::array();
  for (std::size_t j = 0; j < blocks.size(); ++j) {
    Json zeros = Json::array();
    for (const Zero& zero : blocks[j].zeros) {
      // As in SDPB, a zero whose weight is fitted below 0 gets a coefficient of 0.
      const std::vector<Real> none(has_weights ? program.blocks[j].size : 0);
      for (const std::vector<Real>& vector :
           zero.lambdas.empty() ? std::vector<std::vector<Real>>{none} : zero.lambdas) {
        Json lambda = Json::array();
        for (const Real& value : vector) lambda.push_back(value.text(zero_digits));
        zeros.push_back({{"zero", zero.x.text(zero_digits)}, {"lambda", lambda}});
      }
    }
    list.push_back({{"block_path", program.blocks[j].label}, {"zeros", zeros}, {"error", blocks[j].error.text(6)}});
  }
  return list;
}

void prepare_spectrum(const std::string& path) {
  std::error_code reported_below;
  fs::create_directories(fs::path(path).parent_path(), reported_below);
  detail::outputs::require_writable(path, detail::outputs::Kind::spectrum);
  detail::outputs::remove(path, detail::outputs::Kind::spectrum);
}

void write_spectrum(const Json& spectrum, const std::string& path) {
  io::write_text_file(path, spectrum.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
}

DropIn spectrum_drop_in() {
  return {.name = "spectrum",
          .help = "Finds the zeros of a solution of sdpb, and their OPE coefficients.",
          .options = {{"-i,--pmpInfo", "FILE", "pmp_info.json in the directory or zip that pmp2sdp wrote"},
                      {"--input", "FILE", "In its place the program itself, as up to SDPB 3.0"},
                      {"--solution", "DIR", "The output of sdpb"},
                      {"--cMinusBy", "FILE", "By default c_minus_By/c_minus_By.json in the solution"},
                      {"--threshold", "DEPTH", "How deep a minimum must be to count as a zero", true},
                      {"-o,--output", "FILE", "The file to write", true},
                      {"--precision", "BITS", "The precision of the numbers", true},
                      {"-m,--maxZero", "X", "Leaves out zeros past this x"},
                      {"--lambda", "BOOL", "Whether to give the OPE coefficients (true)"},
                      {"--verbosity", "LEVEL", "Accepted from SDPB, with no effect"},
                      {"--meshThreshold", "VALUE", "Accepted from SDPB, with no effect"},
                      {"--format", "VALUE", "Accepted from SDPB, with no effect"}},
          .positions = {"--precision", "--pmpInfo", "--solution", "--output", "--threshold", "--maxZero"},
          .output = [](const Arguments& arguments) { return arguments.text("--output"); },
          .run = run_sdpb_spectrum};
}

}  // namespace autoboot::command
