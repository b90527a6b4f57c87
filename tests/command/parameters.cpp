#include <filesystem>

#include "run_command.hpp"
#include "scratch.hpp"

using namespace run_command;

namespace {

const Words file{problems + "parameters.toml", "--lambda", "5"};

}  // namespace

TEST_CASE("A scan of a parameter gives the verdicts of the plain problems, and passes over a wall") {
  const Scratch scratch;
  const Words scan = Words{"scan"} + file + Words{"--vary", "extra=-1:1:3", "--out", scratch / "scan"};
  const Json points = result(scan)["points"];
  CHECK(points.at(0)["out_of_range"] == true);
  CHECK(points.at(0)["verdict"] == "undecided");
  for (const auto& [k, gap, verdict] : {std::tuple(1, "1.0363", "allowed"), std::tuple(2, "2.0363", "excluded")}) {
    CHECK(points.at(k)["verdict"] == verdict);
    CHECK(result({"check", problems + "ising_kink.toml", "--lambda", "5", "--set", "sigma=0.51815", "--set",
                  std::string("singlet:0=") + gap})["verdict"] == verdict);
  }
  CHECK(scratch.read("scan/points.csv").starts_with("parameter_extra,verdict"));
  CHECK(result(scan)["iterations"] == 0);
  CHECK_THAT(run(scan + Words{"--set", "eta=0.04"}, 2), ContainsSubstring("parameter eta 0.0363"));
  CHECK_THAT(run(Words{"scan"} + file + Words{"--vary", "extra=-2:-1:2"}, 2), ContainsSubstring("unitarity bound"));
}

TEST_CASE("An island ends at a wall") {
  const Json found = result(Words{"island"} + file + Words{"--vary", "extra=-2:2", "--tolerance", "0.02"});
  // The gap 2 sigma + extra meets the unitarity bound 1/2.
  CHECK(found["extent"]["extra"].at(0).get<double>() == Approx(0.5 - 1.0363).margin(0.03));
  CHECK_THAT(found["warnings"].dump(), ContainsSubstring("out of range"));
}

TEST_CASE("Stored files with parameters open whole") {
  const Scratch stored;
  std::filesystem::copy(AUTOBOOT_SOURCE_DIR "/tests/stored/1.1/parameters", stored.path(),
                        std::filesystem::copy_options::recursive);
  CHECK_THAT(run({"verify", stored / "certificate.json"}, 0), ContainsSubstring("d = 2.5, eta = 0.0363, extra = 1"));
  CHECK(result({"verify", stored / "certificate.json", "--set", "extra=0"}, 3)["valid"] == false);
  const Json scan =
      result({"scan", stored / "scan/study.toml", "--vary", "d=2.5:3:2", "extra=0:1:2", "--out", stored / "scan"});
  CHECK(scan["points"].size() == 4);
  CHECK(scan["iterations"] == 0);
  run({"plot", stored / "scan", "-o", stored / "p.svg"}, 0);
  CHECK_THAT(stored.read("p.svg"), ContainsSubstring(">extra<") && !ContainsSubstring("Δ"));
}
