#include <limits>

#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/support/parallel.hpp>

#include "catch.hpp"

using namespace autoboot;

TEST_CASE("A number is the decimal that was typed") {
  CHECK(Number(0.1).rational() == Rational(1, 10));
  CHECK(Number("1/8") == Number(0.125));
  CHECK(Number(" -010.50e-1 ") == Number(-1.05));
  CHECK(Number(3) < Number("3.0000000000000000000000001"));
  for (const char* text : {"0", "-0.005", "1200", "2/3", "0.51814890000000000000000001"})
    CHECK(Number(text).text() == text);
  for (const char* text : {"", "nan", "inf", "1/0", "1e", "1.2.3", "--1", "0x10", "1e99999999999", "."})
    CHECK_THROWS_AS(Number(text), Error);
  CHECK_THROWS_WITH(Number("0,5"), ContainsSubstring("comma"));
  CHECK_THROWS_AS(Number(std::numeric_limits<double>::infinity()), Error);
}

TEST_CASE("Reals carry their own precision") {
  const mpfr_prec_t host = mpfr_get_default_prec();
  for (const int bits : {64, 384, 1000}) {
    const Real root = sqrt(Real(2, bits));
    Real sum;
    sum += root * root;
    CHECK(sum.bits() == bits);
    CHECK(abs(sum - 2) <= ldexp(Real(1, 64), 3 - bits));
    CHECK((Real(1, 20) / root).bits() == bits);
    CHECK(Real(root.text(), bits) == root);
    CHECK(to_real(to_rational(root), bits) == root);
    Real moved = std::move(sum);
    sum = root;
    moved = std::move(sum);
    CHECK(moved == root);
  }
  CHECK(Real("-1500", 64).text() == "-1500");
  CHECK(Real("0.00125", 64).text(5) == "0.00125");
  CHECK(Real("1.5e-30", 64).text(5) == "1.5e-30");
  CHECK_THROWS_AS(Real("1e999999999999999999999", 64), Error);
  CHECK(mpfr_get_default_prec() == host);
}

TEST_CASE("A parallel loop rethrows the first failure") {
  const auto body = [](std::size_t i) {
    if (i >= 3) detail::fail("index {}", i);
  };
  CHECK_THROWS_WITH(detail::parallel_for(10, 2, body), "index 3");
}
