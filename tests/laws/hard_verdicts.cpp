// Problems whose programs are degenerate or badly scaled, with answers that are known from easier ones.
#include <autoboot/numeric/rounding.hpp>
#include <autoboot/study/ope_bound.hpp>
#include <autoboot/study/scan.hpp>

#include "catch.hpp"
#include "typed_problems.hpp"

using namespace autoboot;
using typed::gap;
using typed::scalar;
using typed::verdict;

TEST_CASE("A huge or infinite gap is excluded, as a smaller one is") {
  CHECK(verdict(scalar("3", "0.6", 3, gap("all", "twist = 100000"))) == "excluded");
  CHECK(verdict(scalar("3", "0.6", 11, gap("0", "delta = 5000"))) == "excluded");
  const Problem empty = scalar("3", "0.6", 7, gap(GENERATE("0", "all"), "delta = inf"));
  CHECK(verdict(empty) == "excluded");
  CHECK(typed::problem(io::format_problem(empty)).fingerprint() == empty.fingerprint());
}

TEST_CASE("A free field needs no continuum of scalars") {
  const std::string square = R"(isolated = [{ irrep = "singlet", spin = 0, delta = 1 }])"
                             "\n";
  CHECK(verdict(scalar("3", "0.5", 5, square + gap("0", "delta = inf"))) == "allowed");
}

TEST_CASE("Many poles change no verdict") {
  const int poles = GENERATE(40, 90);
  CHECK(verdict(scalar("3", "0.5181", 3, gap("0", "delta = 2")).set_poles(poles)) == "excluded");
  CHECK(verdict(scalar("3", "0.5181", 3, gap("0", "delta = 1.4")).set_poles(poles)) == "allowed");
}

TEST_CASE("A positive factor on a superblock changes no verdict") {
  const std::string factor = GENERATE("1/(Delta + 1)^4", "Delta - l - 1", "(Delta - 5)^2");
  const auto at = [&](const std::string& least) {
    return verdict(scalar("3", "0.6", 5,
                          gap("0", "delta = " + least) + "superblocks.G = [{ coefficient = '" + factor + "' }]" +
                              typed::equation("superblock = 'G'")));
  };
  CHECK(at("4") == "excluded");
  CHECK(at("1.2") == "allowed");
}

TEST_CASE("A light and a heavy free field on a line are allowed") {
  CHECK(verdict(typed::problem(R"x(group = "Z(2) x Z(2)"
dimension = 1
operators.a = { irrep = "v[1] x v[0]", delta = 0.5 }
operators.b = { irrep = "v[0] x v[1]", delta = 60 }
gaps = [{ irrep = "singlet", spin = 0, delta = "2*a + 1" }, { irrep = "v[1] x v[1]", spin = 0, delta = "a + b + 1" },
        { irrep = "v[1] x v[1]", spin = 1, delta = "a + b" }]
truncation.lambda = 19)x")) == "allowed");
}

TEST_CASE("The bounds on a mixed coefficient of free fields hold its value") {
  const bool on_line = GENERATE(false, true);
  const Problem problem =
      scalar(on_line ? "1" : "3", on_line ? "1" : "0.6", on_line ? 7 : 5,
             fmt::format(R"x(
operators.b = {{ irrep = "singlet", delta = {} }}
isolated = [{{ irrep = "vector", spin = 0, delta = "a + b", name = "O" }}]
gaps = [{{ irrep = "singlet", spin = 0, delta = "2*a" }}, {{ irrep = "vector", spin = 0, delta = "a + b + 2" }}{}])x",
                         on_line ? 40 : 2, on_line ? R"(, { irrep = "vector", spin = 1, delta = "a + b + 1" })" : ""));
  const OpeBound bound = ope_bound(problem, {"a", "b", "O"});
  REQUIRE(bound.verdict == Verdict::allowed);
  CHECK(bound.lower <= 1);
  CHECK((!bound.upper || *bound.upper >= 1));
}

TEST_CASE("A coefficient with no upper bound has a lower one") {
  Problem line = typed::problem(R"x(group = "O(2)"
dimension = 1
operators = { t = { irrep = "v[1]", delta = 1 }, s = { irrep = "singlet", delta = 1.55 } })x");
  for (const char* sector : {"singlet:0", "v[2]:0", "v[1]:0", "v[1]:1", "i[-1]:1"}) line.set({{sector, 2}});
  const OpeBound bound = ope_bound(line, {"s", "s", "s"});
  CHECK(bound.verdict == Verdict::allowed);
  CHECK(bound.lower == 0);
  CHECK_FALSE(bound.upper);
}

TEST_CASE("The equations of O(N) at N = 1 exclude what the Ising equation does") {
  const auto term = [](const std::string& keys, const char* irrep, const char* spin) {
    return fmt::format(
        R"({{ {}, exchanged = {{ irrep = "{}", spin = "{}" }}, ope = [["a", "a", "O"], ["a", "a", "O"]], )"
        R"(block = ["a", "a", "a", "a"] }},)",
        keys, irrep, spin);
  };
  const std::string singlets =
      R"({ exchanged = "1", block = ["a", "a", "a", "a"] },)" + term("coefficient = 1", "singlet", "even");
  Problem problem = typed::problem(fmt::format(
      R"x(group = "O(3)"
dimension = 3
parameters.N = 1
operators.a = {{ irrep = "vector", delta = 0.519 }}
superblocks = {{ Tm = [{{ coefficient = "1 - 2/N" }}], Tp = [{{ coefficient = "-1 - 2/N" }}] }}
equations = [{{ F = "-", terms = [{0} {1}] }}, {{ F = "-", terms = [{2} {3} {4}] }}, {{ F = "+", terms = [{2} {5} {1}] }}])x",
      term("coefficient = 1", "v[2,1]", "even"), term("coefficient = 1", "v[1,1]", "odd"), singlets,
      term("superblock = 'Tm'", "v[2,1]", "even"), term("coefficient = -1", "v[1,1]", "odd"),
      term("superblock = 'Tp'", "v[2,1]", "even")));
  for (const char* least : {"1.42", "1.43", "1.5"})
    CHECK(verdict(problem.set({{"singlet:0", least}})) ==
          verdict(scalar("3", "0.519", 11, gap("0", std::string("delta = ") + least))));
  CHECK(verdict(problem) == "excluded");
}

TEST_CASE("A scan of a ratio goes through the free field") {
  const Problem problem = scalar("3", "0.5181", 3, R"(operators.e = { irrep = "singlet", delta = 1.4127 }
ope.ratio = [{ operators = ["a", "a", "e"], value = 1 }, { operators = ["e", "e", "e"], value = 1.457 }])");
  const ScanResult result = scan(problem, grid({{"a", 0.5, 0.52, 3}}));
  CHECK(result.complete);
  CHECK(result.points.size() == 3);
}

TEST_CASE("In d = 2 a central charge has no bound without a gap, and the result says so") {
  const CentralChargeBound bare = central_charge_bound(scalar("2", "1/8", 5));
  CHECK(bare.value == 0);
  CHECK_THAT(bare.warnings.at(0), ContainsSubstring("assume a gap for singlet:0"));
  const CentralChargeBound gapped = central_charge_bound(scalar("2", "1/8", 5, gap("0", "delta = 1")));
  CHECK(gapped.warnings.empty());
  CHECK(gapped.value > 0.4);
  CHECK(gapped.value < 0.5);
}

TEST_CASE("A range with one half missing is undecided") {
  const Problem problem = scalar("3", "0.515", 9, "stress_tensor.gap = 4");
  const CentralChargeBound whole = central_charge_bound(problem);
  int left = whole.iterations - 3;
  const CentralChargeBound half =
      central_charge_bound(problem, {.progress = [&](const Iteration&) { return --left > 0; }});
  CHECK(half.verdict == Verdict::undecided);
  CHECK_THAT(half.reason, ContainsSubstring("at least 0.92821"));
  CHECK(whole.upper.value().to_double() == Approx(0.98863).epsilon(1e-5));
}

TEST_CASE("Directed rounding keeps a number between its two results") {
  const Real root = sqrt(Real(2, 200));
  CHECK(round_down(root, 10).text() == "1.414213562");
  CHECK(round_up(root, 10).text() == "1.414213563");
  CHECK(round_down(-root, 3).text() == "-1.42");
  CHECK(round_up(Real(2, 200), 10) == 2);
}
