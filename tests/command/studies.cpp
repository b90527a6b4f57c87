#include <algorithm>

#include "run_command.hpp"
#include "scratch.hpp"

using namespace run_command;

TEST_CASE("A certificate verifies at its own point, and replaces only another certificate") {
  const Scratch scratch;
  const Words check{"check", problems + "ising.toml", "--lambda", "7", "--set", "epsilon=1.7", "--certificate"};
  for (int times = 0; times < 2; ++times) CHECK(result(check + Words{scratch / "c.json"})["verdict"] == "excluded");
  const Json verified = result({"verify", scratch / "c.json"});
  CHECK(verified["valid"] == true);
  CHECK(verified["version"] == 1);
  CHECK(result({"verify", scratch / "c.json", "--set", "epsilon=1.4127"}, 3)["valid"] == false);
  CHECK_THAT(run({"verify", problems + "ising.toml"}, 2), ContainsSubstring("check --certificate"));
  CHECK_THAT(run(check + Words{scratch.write("notes", "mine")}, 2), ContainsSubstring("holds data of another kind"));
  CHECK(scratch.read("notes") == "mine");
}

TEST_CASE("The bounds on an OPE coefficient and on c_J hold the known values") {
  const Json ope = result({"bound", problems + "ising.toml", "--lambda", "7", "--set", "sigma=0.5181489", "--set",
                           "epsilon=1.412625", "--ope", "sigma", "sigma", "epsilon"});
  CHECK(ope["lower"].get<double>() == Approx(1.0518537).epsilon(0.1));
  CHECK(ope["lower"].get<double>() < 1.0518537);
  CHECK(ope["upper"].get<double>() > 1.0518537);
  const Json current =
      result({"bound", problems + "o_n.toml", "--lambda", "7", "--set", "phi=0.5001", "--current-charge"});
  CHECK(current["value"].get<double>() == Approx(1).epsilon(0.01));
}

TEST_CASE("The spectrum at the gap bound starts at that gap, and has the stress tensor") {
  const Json found =
      result({"spectrum", problems + "ising_kink.toml", "--lambda", "7", "--gap", "singlet:0", "--between", "1", "2"});
  const Json& operators = found["operators"];
  CHECK(operators.at(0)["delta"].get<double>() == Approx(found["gap"].get<double>()).epsilon(1e-6));
  CHECK(std::count_if(operators.begin(), operators.end(),
                      [](const Json& op) { return op["name"] == "T" && op["spin"] == 2 && op["delta"] == 3; }) == 1);
  CHECK(found["central_charge"].get<double>() == Approx(0.9465).epsilon(0.05));
}

TEST_CASE("Options that contradict each other or would lose a file are refused") {
  const std::string file = problems + "ising_kink.toml";
  const auto [words, message] = GENERATE_COPY(table<Words, std::string>({
      {{"scan", file, "--vary", "singlet:0=1:2:2", "--gap", "singlet:0", "--between", "1", "2"}, "varied and sought"},
      {{"scan", file, "--vary", "singlet:0=1:2:2", "v[0]:0=1:2:2"}, "under another name"},
      {{"scan", file, "--vary", "sigma=0.52:0.53:2", "--set", "sigma=0.9"}, "varied as well"},
      {{"scan", file, "--points", "list.csv", "--line"}, "--line goes with --vary"},
      {{"island", file, "--vary", "sigma", "--tolerance", "0"}, "--tolerance 0"},
      {{"navigate", file, "--vary", "sigma", "--range", "epsilon"}, "it is not varied"},
      {{"plot", "results", "-o", "results/points.csv"}, "give a name in .svg"},
  }));
  CHECK_THAT(run(words, 2), ContainsSubstring(message));
}
