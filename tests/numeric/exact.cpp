#include <cmath>
#include <random>

#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/cyclotomic.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/floating.hpp>

#include "catch.hpp"

using namespace autoboot;

TEST_CASE("cyclotomic numbers form a field, and floating point follows them") {
  std::mt19937 random(7);
  const auto sample = [&random] {
    const int n = std::array{1, 2, 3, 4, 5, 8, 9, 12, 15, 30}[random() % 10];
    Cyclotomic sum;
    for (int k = 0; k < 3; ++k) {
      const Integer scale = Integer(1) << (random() % 4 == 0 ? 62 : 0);
      sum += Cyclotomic::root_of_unity(n, static_cast<int>(random() % 60)) *
             (Rational(scale) * (static_cast<int>(random() % 9) - 4) / (1 + random() % 5));
    }
    return sum;
  };
  for (int trial = 0; trial < 100; ++trial) {
    const Cyclotomic a = sample();
    const Cyclotomic b = sample();
    const Cyclotomic c = sample();
    CHECK((a + b) * c == c * b + a * c);
    CHECK(a + b - a == b);
    CHECK((a * b).conj() == a.conj() * b.conj());
    CHECK(Floating(a * b + c, 512) == Floating(a, 512) * Floating(b, 512) + Floating(c, 512));
    if (!a.is_zero()) CHECK(b / a * a == b);
  }
  CHECK_THROWS_AS(Cyclotomic().inverse(), Error);
}

TEST_CASE("roots of unity and square roots") {
  for (int n = 2; n <= 36; ++n) {
    Cyclotomic sum;
    for (int k = 0; k < n; ++k) sum += Cyclotomic::root_of_unity(n, k);
    CHECK(sum.is_zero());
    const Cyclotomic root = Cyclotomic::sqrt(Rational(n, 3));
    CHECK(root * root == Rational(n, 3));
    CHECK(std::abs(Floating(root, 128).re().to_double() - std::sqrt(n / 3.0)) < 1e-14);
  }
  CHECK(Cyclotomic::root_of_unity(6).conductor() == 3);
  CHECK(Cyclotomic::sqrt(-4) == 2 * Cyclotomic::root_of_unity(4));
}

TEST_CASE("coefficients are exact until a Real enters") {
  const Coefficient two = Coefficient::sqrt(2);
  CHECK(two * two == 2);
  CHECK(Coefficient::sqrt(8) - 2 * two == 0);
  CHECK(Coefficient(Cyclotomic::sqrt(2), 1) == two);
  CHECK((1 / two).text() == "sqrt(2)/2");
  CHECK((-3 * two / 4).tex() == "-\\frac{3\\sqrt{2}}{4}");
  const auto cosine = [](int n) { return Cyclotomic::root_of_unity(n) + Cyclotomic::root_of_unity(n, -1); };
  CHECK(Coefficient(cosine(5), 1).text() == "(-1/2+sqrt(5)/2)");
  CHECK(Coefficient(1, 2 + cosine(8)).text() == "sqrt(2+sqrt(2))");
  CHECK(std::abs(Coefficient(cosine(7), 3).to_double() - 2 * std::cos(2 * M_PI / 7) * std::sqrt(3)) < 1e-12);
  CHECK(Coefficient(1, 3 + 2 * cosine(8)) == 1 + two);
  CHECK(abs(two.to_real(500) - sqrt(Real(2, 600))) < std::ldexp(1.0, -498));

  const Coefficient inexact = two * Real(0.25, 100);
  CHECK(inexact.bits() == 100);
  CHECK(inexact.text().starts_with("0.353553390593273762200422181"));
  CHECK_THROWS_AS(Coefficient::sqrt(-1), Error);
  CHECK_THROWS_AS(two / 0, Error);
  CHECK_THROWS_AS(Coefficient(Cyclotomic::root_of_unity(3), 1), Error);
}
