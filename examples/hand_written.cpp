// The five mixed Ising equations, written by hand. They solve like generated ones.
#include <autoboot/autoboot.hpp>

using namespace autoboot;

int main() try {
  using G = Z<2>;
  const Operator<G::vector> s{"sigma"};
  const Operator<G::singlet> e{"epsilon"};
  const Summed<G::singlet> even{SpinParity::even};
  const Summed<G::vector> odd_plus{SpinParity::even};
  const Summed<G::vector> odd_minus{SpinParity::odd};

  // The Z2-even operators of <a a b b>, and the Z2-odd ones of <e s a b>, for F- or F+.
  const auto direct = [&](const auto& F, const auto& a, const auto& b) {
    return F(a, a, b, b, unit_operator) + lambda(a, a, e) * lambda(b, b, e) * F(a, a, b, b, e) +
           lambda(a, a, even) * lambda(b, b, even) * F(a, a, b, b, even);
  };
  const auto mixed = [&](const auto& F, const auto& a, const auto& b) {
    return lambda(e, s, s) * lambda(a, b, s) * F(e, s, a, b, s) +
           lambda(e, s, odd_plus) * lambda(a, b, odd_plus) * F(e, s, a, b, odd_plus) +
           lambda(e, s, odd_minus) * lambda(a, b, odd_minus) * F(e, s, a, b, odd_minus);
  };
  const auto minus = [](const auto&... operators) { return F_minus(operators...); };
  const auto plus = [](const auto&... operators) { return F_plus(operators...); };

  // With operators among the arguments, their equations would be generated, and these added to them.
  const System system =
      crossing_equations(direct(minus, s, s), direct(minus, e, e), mixed(minus, e, s),
                         direct(minus, e, s) + mixed(minus, s, e), direct(plus, e, s) - mixed(plus, s, e));
  fmt::print("{}\n\n", system);

  const auto least_central_charge = [&](const System& equations) {
    Problem problem{equations, {.dimension = 3, .lambda = 7}};
    problem.set(s, 0.5181).set(e, 1.4127).gap<G::singlet>(0, 3).gap<G::vector>(0, 3);
    return central_charge_bound(problem).value.to_double();
  };
  const double by_hand = least_central_charge(system);
  const double generated = least_central_charge(crossing_equations(s, e));
  fmt::print("c_T >= {:.7f} by hand, and {:.7f} generated\n", by_hand, generated);
  return std::abs(by_hand / generated - 1) < 1e-7 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
