#include <autoboot/numeric/error.hpp>

#include <thread>

#include "catch.hpp"
#include "run_command.hpp"
#include "scratch.hpp"

using namespace autoboot;
using namespace run_command;

namespace {

Words small_scan(const std::string& directory) {
  return {"scan",      problems + "ising_kink.toml",
          "--lambda",  "7",
          "--threads", "1",
          "--vary",    "sigma=0.51:0.54:6",
          "--vary",    "singlet:0=1:2:6",
          "--out",     directory};
}

/// Each row's point and verdict, sorted.
Words rows(const std::string& table) {
  Words all;
  std::istringstream lines(table);
  for (std::string line; std::getline(lines, line);) all.push_back(line.substr(0, line.find(",,")));
  std::ranges::sort(all);
  return all;
}

}  // namespace

TEST_CASE("The paper's problem files have its equations, and their points are allowed") {
  const auto [name, count] =
      GENERATE(table<std::string, std::size_t>({{"ising", 5}, {"d8", 8}, {"o2", 22}, {"ising_kink", 1}, {"o_n", 3}}));
  CAPTURE(name);
  CHECK(result({"equations", problems + name + ".toml"})["equations"].size() == count);
  const Json point = result({"check", problems + name + ".toml"});
  CHECK(point["verdict"] == "allowed");
  CHECK(point["iterations"] > 0);
  CHECK(point["precision"] > 0);
  CHECK(point["warnings"].is_array());
}

TEST_CASE("The exit status tells an answer from bad input and from no answer") {
  const Words check{"check", problems + "ising.toml", "--lambda", "7"};
  CHECK_THAT(run(check + Words{"--set", "sigma=0.53", "--set", "epsilon=1.7"}, 0), ContainsSubstring("excluded"));
  CHECK(result(check + Words{"--max-iterations", "2"}, 3)["verdict"] == "undecided");
  CHECK_THAT(run(check + Words{"--set", "sigma=0,52"}, 2), ContainsSubstring("comma"));
  CHECK_THAT(run(check + Words{"--set", "tau=1"}, 2), ContainsSubstring("sigma, epsilon"));
  CHECK_THAT(run(check + Words{"--backend", "other"}, 2), ContainsSubstring("embedded, sdpb"));
  CHECK_THAT(run(check + Words{"--lamda", "5"}, 2), ContainsSubstring("--lamda"));
  CHECK_THAT(run({"check", "absent.toml"}, 2), ContainsSubstring("absent.toml"));
  CHECK_THAT(run({"bound", problems + "ising.toml"}, 2), ContainsSubstring("--central-charge"));
  CHECK_THAT(run({"bound", problems + "ising.toml", "--central-charge", "--gap", "singlet:0"}, 2),
             ContainsSubstring("does not go with"));
  CHECK_THAT(
      run({"island", problems + "ising.toml", "--lambda", "7", "--set", "epsilon=1.7", "--vary", "sigma", "epsilon"},
          3),
      ContainsSubstring("the start is excluded"));
}

TEST_CASE("A gap bound's certificate verifies") {
  const Scratch scratch;
  const Words bound{"bound", problems + "ising_kink.toml", "--lambda", "7", "--gap", "singlet:0", "--between"};
  const Json found = result(bound + Words{"1", "2", "--tolerance", "0.01", "--certificate", scratch / "c.json"});
  CHECK(found["upper"].get<double>() - found["lower"].get<double>() <= 0.01);
  CHECK(result({"verify", scratch / "c.json"})["valid"] == true);
  CHECK_THAT(run(bound + Words{"1", "1.02"}, 2), ContainsSubstring("upper end"));
}

TEST_CASE("A scan goes on after a kill or a full disk, and beside another") {
  const Scratch scratch;
  CHECK(result(small_scan(scratch / "whole"))["points"].size() == 36);
  const Words expected = rows(scratch.read("whole/points.csv"));
  CHECK(result(small_scan(scratch / "whole"))["iterations"] == 0);
  run({"plot", scratch / "whole", "-o", scratch / "scan.svg"}, 0);
  CHECK_THAT(scratch.read("scan.svg"), ContainsSubstring("excluded"));

  const Words scan = small_scan(scratch / "out");
  SECTION("a signal") {
    // The shell only sends the signal, once the scan has three rows.
    const std::string signal = GENERATE("KILL", "TERM");
    const std::string script =
        R"sh(table=$1; shift; "$@" & until [ "$(cat "$table" 2>/dev/null | wc -l)" -gt 3 ]; do :; done; kill -$0 $!; wait $!)sh";
    const auto outcome =
        detail::process::run(Words{"sh", "-c", script, signal, scratch / "out/points.csv", AUTOBOOT_COMMAND} + scan);
    CAPTURE(outcome.log);
    CHECK((outcome.exit_status == (signal == "KILL" ? 137 : 3) || rows(scratch.read("out/points.csv")) == expected));
  }
  SECTION("a full disk") {
    // Given a temporary directory, the thread sanitizer would itself write a file past the limit.
    const std::string script = R"(ulimit -f 2; TMPDIR=/dev/null "$@" 2>&1 | tail -n 1)";
    const auto outcome = detail::process::run(Words{"sh", "-c", script, "sh", AUTOBOOT_COMMAND} + scan);
    CHECK_THAT(outcome.log, ContainsSubstring("points.csv") && ContainsSubstring("Free some space"));
  }
  SECTION("another run") {
    std::thread other([&] { attempt(scan); });
    run(scan, 0);
    other.join();
  }
  const std::string before = scratch.read("out/points.csv");
  CHECK(rows(before).size() > 3);
  run(scan, 0);
  CHECK(scratch.read("out/points.csv").starts_with(before));
  CHECK(rows(scratch.read("out/points.csv")) == expected);
}
