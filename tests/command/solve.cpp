#include <autoboot/backend/sdpb/output.hpp>

#include "sdpb_command.hpp"

using namespace autoboot;
using namespace small_programs;
using namespace sdpb_command;

namespace {

/// At a duality gap of 1e-30, SDPB's own coefficients of the weakest operators have about nine digits.
void compare_spectra(const Json& ours, const Json& theirs) {
  REQUIRE(ours.size() == theirs.size());
  for (std::size_t j = 0; j < ours.size(); ++j) {
    CAPTURE(j);
    REQUIRE(ours[j]["zeros"].size() == theirs[j]["zeros"].size());
    for (std::size_t i = 0; i < ours[j]["zeros"].size(); ++i) {
      const Json& zero = ours[j]["zeros"][i];
      const Json& expected = theirs[j]["zeros"][i];
      CHECK(distance(real(zero["zero"]), real(expected["zero"])) < 1e-12);
      REQUIRE(zero["lambda"].size() == expected["lambda"].size());
      for (std::size_t r = 0; r < zero["lambda"].size(); ++r)
        CHECK(real(zero["lambda"][r]).to_double() == Approx(real(expected["lambda"][r]).to_double()).epsilon(1e-7));
    }
  }
}

const std::string cases = AUTOBOOT_SDPB_DATA "/cases/";

const std::string parabola = R"({"objective": [0, 1], "PositiveMatrixWithPrefactorArray":
    [{"polynomials": [[[[5, -4, 1], [-1]]]]}]})";

}  // namespace

TEST_CASE("solve gives SDPB's reason, objective and zeros for its own cases") {
  if (!has_sdpb_data()) return;
  int count = 0;
  for (const auto& directory : std::filesystem::directory_iterator(cases)) {
    const std::string recorded = directory.path().string();
    for (const auto& input : std::filesystem::directory_iterator(recorded + "/input")) {
      if (input.is_directory()) continue;
      CAPTURE(input.path());
      ++count;
      const Scratch scratch;
      const Json solved =
          result({"solve", input.path(), "--outDir", scratch / "out", "--spectrum", scratch / "spectrum.json"});
      const std::string reason = statement(recorded + "/out.txt", "terminateReason");
      CHECK(solved["status"].dump() == reason);
      CHECK(statement(scratch / "out/out.txt", "terminateReason") == reason);
      const Real expected(statement(recorded + "/out.txt", "dualObjective"), bits);
      CHECK(distance(real(solved["objective"]) / expected, Real(1, 64)) < 1e-25);
      if (std::filesystem::exists(recorded + "/spectrum.json"))
        compare_spectra(Json::parse(scratch.read("spectrum.json")),
                        Json::parse(std::ifstream(recorded + "/spectrum.json")));
    }
  }
  CHECK(count == 10);
}

TEST_CASE("The spectrum of a solution that SDPB 3 wrote") {
  if (!has_sdpb_data()) return;
  const Scratch scratch;
  const Json solved =
      result({"solve", cases + "1d/input/pmp.json", "--solution", cases + "1d", "--spectrum", scratch / "zeros"});
  compare_spectra(solved["spectrum"], Json::parse(std::ifstream(cases + "1d/spectrum.json")));
}

TEST_CASE("solve takes SDPB's parameter files, and the command line has the last word") {
  const Scratch scratch;
  const std::string pmp = scratch.write("pmp.json", parabola);
  const std::string parameters =
      scratch.write("parameters",
                    "\xEF\xBB\xBF# limits\r\nmaxIterations = 2 # few\r\nwriteSolution=z\r\nfindDualFeasible=false\r\n"
                    "stepLengthReduction=0.7\r\n");
  CHECK(result({"solve", pmp, "-p", parameters}, 3)["status"] == "maxIterations exceeded");
  const Json solved = result({"solve", pmp, "-p", parameters, "--maxIterations=500", "--precision=448"});
  CHECK(distance(real(solved["objective"]), Real(1, 64)) < 1e-28);
  const std::vector<Real> z = detail::sdpb_output::parse_column(scratch.read("pmp_out/z.txt"), "z.txt", 2, bits);
  for (const Real& value : z) CHECK(distance(value, Real(1, 64)) < 1e-28);
  CHECK_FALSE(std::filesystem::exists(scratch / "pmp_out/y.txt"));
  CHECK(result({"solve", pmp, "--findDualFeasible"})["status"] == "found dual feasible solution");
  CHECK(result({"solve", pmp, "--findPrimalFeasible"})["status"] == "found primal feasible solution");

  for (const char* line : {"maxIteration=5", "precision=1,5", "findDualFeasible=perhaps", "precision"}) {
    const detail::process::Outcome outcome =
        attempt({"solve", pmp, "-p", scratch.write("bad", std::string("\n") + line)});
    CHECK(outcome.exit_status == 2);
    CHECK_THAT(outcome.log, ContainsSubstring("bad:2: "));
  }
}

TEST_CASE("solve resumes from a checkpoint") {
  const Scratch scratch;
  const std::string pmp = scratch.write("pmp.json", parabola);
  const int whole = result({"solve", pmp})["iterations"];
  result({"solve", pmp, "-c", scratch / "ck", "--maxIterations", std::to_string(whole / 2)}, 3);
  const std::string saved = scratch.read("ck/autoboot.state");
  for (const char* option : {"--initialCheckpointDir", "--checkpointDir"}) {
    const Json resumed = result({"solve", pmp, option, scratch / "ck", "--noFinalCheckpoint"});
    CHECK(resumed["iterations"] < whole);
    CHECK(distance(real(resumed["objective"]), Real(1, 64)) < 1e-28);
    CHECK(scratch.read("ck/autoboot.state") == saved);
  }
}
