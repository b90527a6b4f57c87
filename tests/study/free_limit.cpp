// Free fields, at the unitarity bound.
#include <autoboot/study/ope_bound.hpp>

#include "catch.hpp"
#include "named_problems.hpp"

using namespace autoboot;
using named::with_gap;

TEST_CASE("a free scalar is allowed with its own gap, and not with a greater one") {
  const Number d = GENERATE(Number(3), Number(3.3), Number(4));
  const Rational delta = d.rational() / 2 - 1;
  const Problem problem = named::scalar(delta, {.dimension = d, .lambda = 7});
  CHECK(check(problem).verdict == Verdict::allowed);
  CHECK(check(with_gap(problem, "singlet", Rational(2 * delta))).verdict == Verdict::allowed);
  CHECK(check(with_gap(problem, "singlet", Rational(2 * delta + Rational(1, 1000)))).verdict == Verdict::excluded);
}

TEST_CASE("the free O(3) model is allowed with phi and its square as externals") {
  Problem problem = named::problem("O(3)", {{"phi", "vector", 0.5}, {"s", "singlet", 1}}, {.lambda = 5});
  problem = with_gap(with_gap(with_gap(problem, "singlet", 2), "vector", 1.5), "sym[2]", 1);
  problem.stress_tensor({.gap = 4}).current({.gap = 3});
  CHECK(check(problem).verdict == Verdict::allowed);
  CHECK(check(problem.set("s", 1.01)).verdict == Verdict::excluded);
}

TEST_CASE("free fields have the least central charges") {
  const Problem problem = named::problem("O(4)", {{"phi", "vector", 0.5}}, {.lambda = 7});
  const CentralChargeBound stress = central_charge_bound(problem);
  REQUIRE(stress.verdict == Verdict::allowed);
  CHECK(stress.value.to_double() == Approx(4).epsilon(1e-7));
  CHECK(stress.value <= 4);
  CHECK(current_charge_bound(problem).value.to_double() == Approx(1).epsilon(1e-7));
}
