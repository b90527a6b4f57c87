#include <autoboot/io/certificate.hpp>
#include <autoboot/io/equations.hpp>
#include <autoboot/io/scripts.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/study/ope_bound.hpp>

#include "catch.hpp"
#include "named_problems.hpp"

using namespace autoboot;

namespace {

const std::string stored = AUTOBOOT_SOURCE_DIR "/tests/stored/1.1/blocks/";

Problem changed(const std::string& name, const std::string& from, const std::string& to) {
  std::string text = io::read_text_file(stored + name + ".toml", 1 << 20);
  return io::parse_problem(text.replace(text.find(from), from.size(), to), "p.toml");
}

struct Renamed : ScalarBlocks {
  static std::string name() { return "mine"; }
};

}  // namespace

TEST_CASE("Problems with other blocks or windows read back, verify, and are refused by cboot and qboot") {
  const std::string name = GENERATE("line", "window", "chiral", "superblocks");
  CAPTURE(name);
  const Problem problem = io::read_problem(stored + name + ".toml");
  const std::string text = io::format_problem(problem);
  CHECK(text.starts_with("version = 3\n"));
  CHECK(io::parse_problem(text, "written").fingerprint() == problem.fingerprint());
  CHECK_NOTHROW(io::read_system(stored + name + ".toml"));

  const io::Certificate certificate = io::load_certificate(stored + name + ".json");
  CHECK(certificate.problem.fingerprint() == problem.fingerprint());
  const Verification verification = verify(certificate.problem, certificate.functionals, {.every_spin_to = 0});
  CHECK(verification.valid);
  CHECK(verification.warnings.size() == (name == "superblocks" ? 2 : 0));
  CHECK_THROWS_WITH(io::to_cboot(problem), ContainsSubstring("cboot cannot hold"));
  CHECK_THROWS_WITH(io::to_qboot(problem), ContainsSubstring("qboot cannot hold"));
}

TEST_CASE("A problem without them is still written as version 2, and a user's family is not read as the built-in") {
  Problem problem = named::scalar(0.52, {});
  CHECK(io::format_problem(problem).starts_with("version = 2\n"));
  problem.set_family(Renamed{});
  CHECK_THROWS_WITH(io::parse_problem(io::format_problem(problem), "p.toml"), ContainsSubstring("\"mine\""));
  CHECK_THROWS_WITH(io::to_cboot(problem), ContainsSubstring("your own family"));
}

TEST_CASE("The published superblocks of d = 4, written by hand, bound as the built-in ones do") {
  const auto bound = [](const std::string& name) {
    Problem problem = io::read_problem(stored + name + ".toml", {.deltas = {{"singlet:0", 2.2}}});
    problem.isolated(named::irrep(problem, "v[2]"), 0, Expression("2*phi"), "square");
    const OpeBound found = ope_bound(problem, {"phi", "phi", "square"});
    REQUIRE(found.upper);
    return std::pair(found.lower.to_double(), found.upper->to_double());
  };
  const auto [lower, upper] = bound("chiral");
  const auto [own_lower, own_upper] = bound("superblocks");
  // Generalized free fields have the square 2.
  CHECK((0.5 < lower && lower < std::sqrt(2) && std::sqrt(2) < upper));
  CHECK(own_lower == Approx(lower).epsilon(1e-6));
  CHECK(own_upper == Approx(upper).epsilon(1e-6));
}

TEST_CASE("Equations show their superblocks") {
  const System system = io::read_system(stored + "superblocks.toml");
  CHECK_THAT(fmt::format("{}", system), ContainsSubstring("F-[G](phi,phi,phi,phi; O)"));
  CHECK_THAT(fmt::format("{:align}", system), ContainsSubstring("[{G}]"));
  CHECK_THAT(fmt::format("{:json}", system),
             ContainsSubstring("\"version\": 2") && ContainsSubstring("\"superblock\": \"G\""));
}

TEST_CASE("Mistakes in windows and multiplets are placed, and each of their numbers counts in the fingerprint") {
  using Case = std::array<std::string, 4>;
  const auto [name, from, to, message] = GENERATE(values<Case>({
      {"window", "upper = ", "uper = ", "unknown key"},
      {"window", "lower = 1.8", "lower = 2.8", "is empty"},
      {"window", "lower = 1.8", "lower = 0.1", "unitarity"},
      {"window", "lower = 1.8", "lower = 1.7", ""},
      {"window", "1.8 + width", "1.9 + width", ""},
      {"line", "spin = 0", "spin = 2", "at most 1"},
      {"chiral", "chiral = \"phi\"", "chiral = \"psi\"", "psi"},
      {"chiral", "dimension = 4", "dimension = 1", "from 2 to 4"},
      {"chiral", "chiral = \"phi\"", "", ""},
      {"superblocks", "superblock = \"G\"", "superblock = \"g\"", "no superblock \"g\""},
      {"superblocks", "superblock = \"G\"", "superblock = \"H\"", ""},
      {"superblocks", "[1, 1]", "[1, 0.5]", "whole number"},
      {"superblocks", "[1, 1]", "[2, 1]", ""},
      {"superblocks", "(l + 2)", "(k + 2)", "\"k\""},
      {"superblocks", "(l + 2)", "(l + 3)", ""},
      {"superblocks", "\"l + 2\"", "\"l + 2.1\"", ""},
      {"superblocks", "\"2*phi + l\"", "\"2*phi + l + 0.1\"", ""},
      {"superblocks", "dimension = 4", "dimension = 4\nchiral = \"phi\"", "hand-written"},
      {"superblocks", "dimension = 4", "dimension = 4\nstress_tensor = true", "Ward identity"},
  }));
  CAPTURE(name, to);
  if (message.empty()) {
    CHECK(changed(name, from, to).fingerprint() != changed(name, from, from).fingerprint());
  } else {
    CHECK_THROWS_WITH(changed(name, from, to), ContainsSubstring("p.toml:") && ContainsSubstring(message));
  }
}
