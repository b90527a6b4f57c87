#include <autoboot/crossing/algebra.hpp>
#include <autoboot/group/lie.hpp>
#include <autoboot/group/planar.hpp>

#include "catch.hpp"

using namespace autoboot;

TEST_CASE("Hand-written O(2) equations span the generated ones") {
  using G = O<2>;
  const Operator<G::vector> v{"v"};
  const auto minus = [&](const auto& o) { return lambda(v, v, o) * lambda(v, v, o) * F_minus(v, v, v, v, o); };
  const auto plus = [&](const auto& o) { return lambda(v, v, o) * lambda(v, v, o) * F_plus(v, v, v, v, o); };
  const Summed<G::singlet> S{SpinParity::even};
  const Summed<G::i<-1>> A{SpinParity::odd};
  const Summed<G::v<2>> T{SpinParity::even};
  // Section 4.2 of arXiv:1903.10522, whose coefficients are sqrt(dim O) times ours.
  const auto first = 2 * minus(A) + 2 * minus(T);
  const auto second = F_minus(v, v, v, v, unit_operator) + minus(S) / 2 - minus(A) / 2;
  const auto third = F_plus(v, v, v, v, unit_operator) + (plus(S) + plus(A) - 2 * plus(T)) * Number("1/2");
  CHECK(crossing_equations(first, second, third).equations().size() == 3);
  CHECK(crossing_equations(v, first, second, third).equations().size() == 3);
  CHECK(crossing_equations(first, second, third, first, second - first).equations().size() == 3);
  CHECK(crossing_equations(v, 2 * minus(A) - minus(T)).equations().size() == 4);
  CHECK(crossing_equations(v, Numeric{.bits = 192}).equations().size() == 3);
}

TEST_CASE("Mistakes that types cannot see are errors") {
  using G = Z<2>;
  const Operator<G::vector> s{"s"};
  const Summed<G::singlet> even{SpinParity::even};
  const Summed<G::singlet> odd{SpinParity::odd};
  CHECK_THROWS_WITH(crossing_equations(lambda(s, s, even) * lambda(s, s, odd) * F_minus(s, s, s, s, even)),
                    ContainsSubstring("one exchanged operator"));
  const Operator<G::singlet> twin{"s"};
  CHECK_THROWS_WITH(crossing_equations(F_minus(s, s, twin, twin, unit_operator)),
                    ContainsSubstring("two operators are named"));
}
