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

TEST_CASE("the central charges of free fields are bounded by the limit of the bounds next to them") {
  Problem problem = named::problem("O(4)", {{"phi", "vector", 0.5}}, {.lambda = 7});
  const double stress = central_charge_bound(problem).value.to_double();
  const double current = current_charge_bound(problem).value.to_double();
  CHECK((3.9 < stress && stress <= 4));
  CHECK((0.99 < current && current <= 1));
  CHECK(central_charge_bound(problem.set("phi", 0.50000001)).value.to_double() == Approx(stress).epsilon(1e-6));
  CHECK(current_charge_bound(problem).value.to_double() == Approx(current).epsilon(1e-6));
}
