// True theories that a truncation or the rounding of blocks could exclude.
#include <cmath>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/program/lower.hpp>
#include <autoboot/study/ope_bound.hpp>
#include <autoboot/study/verify.hpp>

#include "catch.hpp"
#include "typed_problems.hpp"

using namespace autoboot;
using typed::verdict;

namespace {

const std::string free_twists = typed::gap("all", R"(twist = "2*a")");

/// The square of the field is isolated, and all other operators are where generalized free fields have them.
Problem tight(const std::string& d, const std::string& delta, int lambda) {
  return typed::scalar(d, delta, lambda,
                       fmt::format(R"(
isolated = [{{ irrep = "singlet", spin = 0, delta = "2*a", name = "O" }}]
gaps = [{{ irrep = "singlet", spin = 0, delta = "2*a + 2" }}{}])",
                                   d == "1" ? "" : R"(, { irrep = "singlet", spin = "2..", twist = "2*a" })"));
}

void require_near_free_fields(const std::string& d, const std::string& height, int lambda) {
  CAPTURE(d, height, lambda);
  const std::string delta = fmt::format("max({} - 2, 0)/2 + {}", d, height);
  CHECK(verdict(typed::scalar(d, delta, lambda)) == "allowed");
  CHECK(verdict(tight(d, delta, lambda)) == "allowed");
  const OpeBound bound = ope_bound(tight(d, delta, lambda), {"a", "a", "O"});
  REQUIRE(bound.verdict == Verdict::allowed);
  CHECK(bound.lower * bound.lower <= 2);
  CHECK((!bound.upper || *bound.upper * *bound.upper >= 2));
  if (d == "1") return;
  Problem chiral = typed::problem(fmt::format(R"x(group = "U(1)"
dimension = {}
chiral = "a"
operators.a = {{ irrep = "v[1]", delta = "{}" }}
{})x",
                                              d, delta, free_twists));
  // A chiral operator that is all but the identity may get no verdict.
  const bool is_identity = chiral.delta("a") < Number("1e-30");
  CHECK_THAT(verdict(chiral.set_lambda(lambda)),
             Catch::Matchers::Matches(is_identity ? "allowed|undecided" : "allowed"));
}

}  // namespace

TEST_CASE("A generalized free field just above the unitarity bound is allowed, and bounds hold its coefficient") {
  using Case = std::tuple<const char*, const char*, int>;
  const auto [d, height, lambda] = GENERATE(Case{"3", "1e-40", 9}, Case{"2", "1e-13", 9}, Case{"2", "1e-10", 9},
                                            Case{"1", "1e-20", 15}, Case{"4", "1e-60", 5}, Case{"3", "1e-3", 5});
  require_near_free_fields(d, height, lambda);
}

TEST_CASE("Generalized free fields are allowed at every distance from the bound", "[.near-free]") {
  const char* d = GENERATE("1", "2", "3");
  require_near_free_fields(d, GENERATE("1e-3", "1e-7", "1e-13", "1e-25", "1e-40", "1e-60"), 11);
}

TEST_CASE("Generalized free fields near the bound are allowed at lambda = 19 and 29", "[.near-free]") {
  using Case = std::tuple<const char*, const char*, int>;
  const auto [d, height, lambda] =
      GENERATE(Case{"1", "1e-3", 29}, Case{"1", "1e-60", 29}, Case{"2", "1e-25", 19}, Case{"3", "1e-7", 19},
               Case{"3", "1e-60", 19}, Case{"3", "1e-40", 29}, Case{"2", "1e-13", 29});
  require_near_free_fields(d, height, lambda);
}

TEST_CASE("A dimension on an irrational unitarity bound is a free field") {
  CHECK(verdict(typed::scalar("sqrt(8)", "(sqrt(8) - 2)/2", 5)) == "allowed");
  CHECK(verdict(typed::scalar("sqrt(8)", "sqrt(2) - 1", 5, typed::gap("0", "delta = 1"))) == "excluded");
  CHECK_THROWS_WITH(typed::scalar("sqrt(8)", "sqrt(2) - 1 - 1e-100", 5), ContainsSubstring("unitarity bound"));
}

TEST_CASE("Given spins and poles grow, unless they are kept as given") {
  Problem heavy = typed::scalar("3", "50", 9, free_twists + R"(truncation.spins = "0..21")");
  CHECK(verdict(heavy) == "allowed");
  CHECK(Problem(heavy).set_poles(1).poles() == heavy.poles());

  const CheckResult kept = check(heavy.set_as_given());
  CHECK(heavy.spins().size() == 22);
  REQUIRE(kept.verdict == Verdict::excluded);
  REQUIRE(kept.warnings.size() == 2);
  CHECK_THAT(kept.warnings[0], ContainsSubstring("kept as given"));
  CHECK_THAT(kept.warnings[1], ContainsSubstring("negative at spin 22"));
  CHECK_FALSE(verify(heavy, kept.functionals).valid);
  CHECK(typed::problem(io::format_problem(heavy)).fingerprint() == heavy.fingerprint());
}

TEST_CASE("A certificate is not made valid by leaving out the spin at which it fails") {
  const CheckResult result = check(typed::scalar("3", "0.52", 5, typed::gap("0", "delta = 2")));
  REQUIRE(result.verdict == Verdict::excluded);
  Problem forged = typed::scalar("3", "0.52", 5, typed::gap("0", "delta = 1") + R"(truncation.spins = "2..40")");
  const Verification found = verify(forged.set_as_given(GENERATE(false, true)), result.functionals);
  REQUIRE_FALSE(found.valid);
  CHECK_THAT(found.failures.front(), ContainsSubstring("spin 0"));
}

TEST_CASE("The exported program of a heavy free field has no functional") {
  const Program program = lower(typed::scalar("3", GENERATE("20", "60", "200"), 11, free_twists));
  CHECK(backend::Embedded{}.solve(program, {}).status == Status::infeasible);
}

TEST_CASE("The unit of c_J is the vector of its own factor") {
  const std::string t = R"(operators.t = { irrep = "v[2,1] x singlet", delta = 1.21 })"
                        "\n";
  const std::string phi = R"(operators.phi = { irrep = "vector x vector", delta = 0.519 })"
                          "\n";
  const std::string rest = R"x(group = "O(3) x Z(2)"
dimension = 3
currents = [{ gap = 3, central_charge = 0.9065 }]
truncation.lambda = 5)x";
  CHECK(verdict(typed::problem(t + phi + rest)) == "allowed");
  CHECK(verdict(typed::problem(phi + t + rest)) == "allowed");
  const CheckResult with_version = check(typed::problem("version = 3\n" + t + phi + rest));
  CHECK(with_version.verdict == Verdict::allowed);
  CHECK_THAT(with_version.warnings.at(0), ContainsSubstring("multiply it by 5"));

  const auto least = [](const char* group, const char* irrep) {
    const CentralChargeBound bound = current_charge_bound(typed::problem(
        fmt::format("group = '{}'\ndimension = 3\noperators.a = {{ irrep = '{}', delta = 0.6 }}\ntruncation.lambda = 3",
                    group, irrep)));
    CHECK_THAT(bound.notes.at(0), ContainsSubstring("factor 0, SU(4), in units of free scalars in its vector"));
    return bound.value.to_double();
  };
  CHECK(least("SU(4) x Z(2)", "adjoint x singlet") == Approx(least("SU(4)", "adjoint")).epsilon(1e-8));
}

TEST_CASE("An equation that free fields contradict gets a warning") {
  const auto warnings = [](int sign) {
    return check(typed::problem(fmt::format(R"x(group = "O(2)"
dimension = 3
generate = true
operators.p = {{ irrep = "vector", delta = 0.6 }}
truncation.lambda = 3
[[equations]]
F = "-"
terms = [
  {{ exchanged = {{ irrep = "v[2]", spin = "even" }}, ope = [["p", "p", "O"], ["p", "p", "O"]], block = ["p", "p", "p", "p"] }},
  {{ coefficient = {}, exchanged = {{ irrep = "i[-1]", spin = "odd" }}, ope = [["p", "p", "O"], ["p", "p", "O"]], block = ["p", "p", "p", "p"] }},
])x",
                                            sign)))
        .warnings;
  };
  CHECK(warnings(1).empty());
  CHECK_THAT(warnings(-1).at(0), ContainsSubstring("do not solve equation 4"));
}
