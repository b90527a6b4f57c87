#include <autoboot/study/check.hpp>
#include <autoboot/study/verify.hpp>

#include "catch.hpp"
#include "named_problems.hpp"

using namespace autoboot;

namespace {

Problem o3(int lambda) {
  const Problem bare =
      named::problem("O(3)", {{"phi", "vector", 0.518936}, {"s", "singlet", 1.59488}}, {.lambda = lambda});
  return named::with_gap(named::with_gap(named::with_gap(bare, "singlet", 3), "vector", 3), "sym[2]", 1);
}

}  // namespace

TEST_CASE("the search finds a ratio for the Ising and O(3) models, which is allowed alone") {
  Problem problem = GENERATE(named::ising(0.5181489, 1.412625, {.lambda = 5}), o3(7));
  const CheckResult found = check(problem.search_ope_ratio());
  INFO(found.reason);
  REQUIRE(found.verdict == Verdict::allowed);
  REQUIRE(found.ope_ratio.size() == 2);
  CHECK(check(problem.search_ope_ratio(false).ope_ratio(found.ope_ratio)).verdict == Verdict::allowed);
}

TEST_CASE("a point that only a mixture of ratios allows is excluded by functionals that verify") {
  Problem problem = named::ising(0.525, 1.43, {.lambda = 7});
  REQUIRE(check(problem).verdict == Verdict::allowed);
  const CheckResult result = check(problem.search_ope_ratio());
  INFO(result.reason);
  REQUIRE(result.verdict == Verdict::excluded);
  REQUIRE(result.functionals.size() > 1);
  CHECK(verify(problem, result.functionals, {.every_spin_to = 30}).valid);
  CHECK(!verify(problem, {result.functionals.front()}, {.every_spin_to = 30}).valid);
}

TEST_CASE("a functional has a mirror image, which verifies too, where the sign of a ratio is a convention") {
  Problem problem =
      named::problem("O(2)", {{"phi", "v[1]", 0.52}, {"s", "singlet", 2.3}, {"t", "v[2]", 1.236}}, {.lambda = 3});
  for (const char* irrep : {"singlet", "v[1]", "v[2]"}) problem = named::with_gap(problem, irrep, 3);
  const CheckResult result = check(problem.search_ope_ratio());
  INFO(result.reason);
  REQUIRE(result.verdict == Verdict::excluded);
  REQUIRE(result.functionals.size() % 2 == 0);
  CHECK(!std::ranges::equal(result.functionals[0].terms, result.functionals[1].terms, {}, &Functional::Term::value,
                            &Functional::Term::value));
  CHECK(verify(problem, result.functionals, {.every_spin_to = 10}).valid);
}
