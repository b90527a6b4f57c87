// A spectrum is that of the problem as it was stated. The values are those of the greatest coefficient on the gap.
#include <autoboot/study/ope_bound.hpp>
#include <autoboot/study/spectrum.hpp>

#include "catch.hpp"
#include "typed_problems.hpp"

using namespace autoboot;

namespace {

Spectrum at_gap(const Problem& problem, int spin, const Number& tolerance) {
  Spectrum found = spectrum(
      problem, {.gap = GapSearch{.irrep = problem.system().group().singlet(), .spin = spin, .tolerance = tolerance}});
  REQUIRE(found.verdict == Verdict::allowed);
  return found;
}

const ExchangedOperator& lightest(const Spectrum& found, int spin) {
  const auto op = std::ranges::find(found.operators, spin, &ExchangedOperator::spin);
  REQUIRE(op != found.operators.end());
  return *op;
}

}  // namespace

TEST_CASE("The spectrum at a gap of spin 2 has no stress tensor below it") {
  const Spectrum found = at_gap(typed::scalar("3", "0.62", 9), 2, "1e-6");
  CHECK_FALSE(found.central_charge);
  CHECK(lightest(found, 2).delta.to_double() == Approx(3.29339).epsilon(1e-5));
  CHECK(lightest(found, 2).ope.at(0).value.to_double() == Approx(0.6083).epsilon(1e-3));
}

TEST_CASE("A solution with no stress tensor has no central charge") {
  const Spectrum found = at_gap(typed::scalar("3", "0.52", 9), 4, GENERATE("1e-8", "1e-10"));
  CHECK_FALSE(found.central_charge);
  CHECK(found.gap.value().to_double() == Approx(5.07931).epsilon(1e-5));
  CHECK(lightest(found, 2).delta.to_double() == Approx(3.0166).epsilon(1e-4));
}

TEST_CASE("A line has a spectrum at its gap") {
  const Spectrum found = at_gap(typed::scalar("1", "0.75", 21), 0, "1e-8");
  CHECK(found.operators.at(0).delta.to_double() == Approx(2.64482).epsilon(1e-5));
  CHECK(found.operators.at(0).ope.at(0).value.to_double() == Approx(1.2497).epsilon(1e-4));
  CHECK(found.operators.at(1).delta.to_double() == Approx(5.113).epsilon(1e-3));
}

TEST_CASE("With a search over the ratio, a spectrum has one epsilon, and none at an excluded point") {
  Problem ising = typed::scalar("3", "0.5181489", 5, R"(operators.e = { irrep = "singlet", delta = 1.412625 }
gaps = [{ irrep = "singlet", spin = 0, delta = 3 }, { irrep = "vector", spin = 0, delta = 3 }]
ope.search = true)");
  const Spectrum found = spectrum(ising);
  REQUIRE(found.verdict == Verdict::allowed);
  CHECK(std::ranges::count(found.operators, "e", &ExchangedOperator::name) == 1);
  const Problem fixed =
      Problem(ising).search_ope_ratio(false).ope_ratio({{{"a", "a", "e"}, 1}, {{"e", "e", "e"}, 1.41}});
  CHECK(found.central_charge.value() <= central_charge_bound(fixed).value);
  REQUIRE(typed::verdict(ising.set("e", 1.6)) == "excluded");
  CHECK(spectrum(ising).verdict == Verdict::excluded);
}
