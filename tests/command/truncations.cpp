// What the command says of truncations, units and rounding, and how it goes on from the results of earlier releases.
#include <cmath>
#include <filesystem>

#include "run_command.hpp"
#include "scratch.hpp"

using namespace run_command;

namespace {

struct Stored : Scratch {
  explicit Stored(const std::string& folder) {
    std::filesystem::copy(AUTOBOOT_SOURCE_DIR "/tests/stored/" + folder, path(),
                          std::filesystem::copy_options::recursive);
  }

  /// Goes on with the scan in a directory, from the problem that was saved with it.
  [[nodiscard]] Json resume(const std::string& directory, const Words& words) const {
    return result(Words{"scan", *this / (directory + "/study.toml"), "--out", *this / directory} + words);
  }
};

const std::string kink = problems + "ising_kink.toml";

}  // namespace

TEST_CASE("An exclusion that 1.1 stored against its own trial is solved again, and so is half of a range") {
  const Stored stored("1.1");
  CHECK(stored.resume("given-spins", {"--vary", "phi=50:50:1"})["points"].at(0)["verdict"] == "allowed");
  const Json range = stored.resume("half-range", {"--vary", "sigma=0.515:0.515:1", "--central-charge"})["points"].at(0);
  CHECK(range["upper"].get<double>() == Approx(0.98863).epsilon(1e-5));
}

TEST_CASE("A c_J that 1.1 saved for a product of groups is converted") {
  const Stored stored("1.1/units");
  const Json verified = result({"verify", stored / "certificate.json"});
  CHECK(verified["valid"] == true);
  CHECK_THAT(verified["assumptions"].dump(), ContainsSubstring("c_J = 2.5 "));

  const Json fixed = stored.resume("fixed", {"--vary", "t=0.55:0.6:2"});
  CHECK(fixed["iterations"] == 0);
  const std::string typed =
      stored.write("typed.toml", "# The same number, which now has another unit.\n" + stored.read("fixed/study.toml"));
  CHECK_THAT(run({"scan", typed, "--vary", "t=0.55:0.6:2", "--out", stored / "fixed"}, 2),
             ContainsSubstring("different problem"));

  CHECK(stored.resume("formula", {"--vary", "c=0.25:0.5:2"})["iterations"] == 0);

  const Words more{"--vary", "t=0.55:0.65:3", "--current-charge"};
  const Json fresh = result(Words{"scan", stored / "bound/study.toml"} + more);
  for (const bool is_first : {true, false}) {
    const Json resumed = stored.resume("bound", more);
    CHECK((resumed["iterations"] > 0) == is_first);
    for (std::size_t k = 0; k < 3; ++k)
      CHECK(resumed["points"][k]["lower"].get<double>() ==
            Approx(fresh["points"][k]["lower"].get<double>()).epsilon(1e-6));
  }
  run({"plot", stored / "bound", "-o", stored / "p.svg"}, 0);
  CHECK_THAT(stored.read("p.svg"), ContainsSubstring("factor 0, O(3), in units"));
}

TEST_CASE("The files of release 1.2 open whole, with exact points and a truncation that is kept as given") {
  const Stored stored("1.2/formats");
  CHECK(result({"verify", stored / "certificate.json"})["valid"] == true);
  const Json again = stored.resume("scan", {"--points", stored.write("list.csv", "t\n2/3\n0.6\n"), "--current-charge"});
  CHECK(again["iterations"] == 0);
  CHECK_THAT(again["warnings"].dump(), ContainsSubstring("kept as given"));
  run({"plot", stored / "scan", "--title", "Mine", "-o", stored / "p.svg"}, 0);
  CHECK_THAT(stored.read("p.svg"), ContainsSubstring("truncation kept as given"));
}

TEST_CASE("A point with no finite decimal stays exact in points.csv") {
  const Scratch scratch;
  const Words scan{"scan", problems + "chiral.toml", "--lambda", "3", "--points"};
  run(scan + Words{scratch.write("list.csv", "phi\n2/3\n"), "--out", scratch / "first"}, 0);
  run(scan + Words{scratch / "first/points.csv", "--out", scratch / "second"}, 0);
  CHECK_THAT(scratch.read("second/points.csv"), ContainsSubstring("\n2/3,allowed,"));
}

TEST_CASE("A grid between fractions is exact") {
  const Json scan = result({"scan", problems + "chiral.toml", "--lambda", "3", "--vary", "phi=7/12:3/4:3"});
  CHECK_THAT(scan["points"].dump(), ContainsSubstring("2/3"));
}

TEST_CASE("A finished run answers only its own program") {
  const Scratch scratch;
  const Words problem{kink, "--lambda", "5", "--central-charge", "--set", "singlet:2=4"};
  run(Words{"export", "--to", "sdpb-json", "-o", scratch / "p.json"} + problem, 0);
  run({"solve", scratch / "p.json", "--outDir", scratch / "out"}, 0);
  const Words read = Words{"bound", "--backend", "sdpb", "--sdpb-solution", scratch / "out"} + problem;
  CHECK_THAT(run(read, 3), ContainsSubstring("the charge is at least 0.729"));
}

TEST_CASE("Failed solves do not make an island open") {
  const Scratch scratch;
  const std::string file = scratch.write("line.toml", R"x(group = "Z(2)"
dimension = 1
operators = { phi = { irrep = "vector", delta = 1 }, e = { irrep = "singlet", delta = 2 } }
gaps = [{ irrep = "singlet", spin = 0, delta = 3.9 }, { irrep = "vector", spin = 0, delta = 2.9 },
        { irrep = "vector", spin = 1, delta = 3.9 }]
truncation.lambda = 7)x");
  CHECK_THAT(run({"island", file, "--vary", "e", "--max-iterations", "12", "--out", scratch / "out"}, 3),
             ContainsSubstring("undecided") && !ContainsSubstring("is open"));
}

TEST_CASE("A printed bound holds the true value") {
  const Scratch scratch;
  const std::string file = scratch.write("free.toml", R"x(group = "Z(2)"
dimension = 2
operators.a = { irrep = "vector", delta = 1e-10 }
gaps = [{ irrep = "singlet", spin = 0, delta = "2*a + 2" }, { irrep = "singlet", spin = "2..", twist = "2*a" }]
truncation.lambda = 5)x");
  const Words bound{"bound", file, "--ope", "a", "a", "O", "--at", "singlet:0", "2*a"};
  const Json found = result(bound);
  CHECK(found["lower"] == 1.414213562);
  CHECK(found["upper"] == 1.414213563);
  CHECK_THAT(run(bound, 0), ContainsSubstring("1.414213562 <= |lambda(a, a, O)| <= 1.414213563"));
}

TEST_CASE("An isolated operator in a sector with no continuum has bounds") {
  const Json found = result({"bound", kink, "--lambda", "5", "--set", "sigma=0.5", "--set", "singlet:0=inf", "--ope",
                             "sigma", "sigma", "O", "--at", "singlet:0", "1"});
  CHECK(found["lower"].get<double>() < std::sqrt(2.0));
  CHECK(found["upper"].get<double>() > std::sqrt(2.0));
}

TEST_CASE("Two values for one name are refused") {
  const Words check{"check", kink, "--lambda", "3", "--set"};
  CHECK_THAT(run(check + Words{"sigma=0.52", "--set", "sigma=0.53"}, 2), ContainsSubstring("0.52 as well"));
  CHECK_THAT(run(check + Words{"singlet:0=2", "--set", "singlet:0=inf"}, 2), ContainsSubstring("two values"));
  run(check + Words{"sigma=0.52", "--set", "sigma=13/25"}, 0);
}

TEST_CASE("Each export says that a functional still needs its trial") {
  const Scratch scratch;
  const char* format = GENERATE("sdpb-json", "sdpb-dir", "cboot");
  CHECK_THAT(run({"export", kink, "--lambda", "3", "--to", format, "-o", scratch / "out", "--quiet"}, 0),
             ContainsSubstring("--sdpb-solution"));
}
