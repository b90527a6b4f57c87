// A singlet and a doublet of the dihedral group of order 8: the introduction of arXiv:1903.10522.
#include <autoboot/autoboot.hpp>

using namespace autoboot;

int main() try {
  using G = SmallGroup<8, 3>;
  const Operator<G::singlet> e{"e"};
  const Operator<G::rep<5>> v{"v"};

  const System system = crossing_equations(e, v);
  fmt::print("{}\n\n", system);

  // The point is near the O(2) model, which has this symmetry and more.
  Problem problem{system, {.dimension = 3, .lambda = 7}};
  problem.set(e, 1.511).set(v, 0.5191).gap<G::singlet>(0, 3).gap<G::rep<5>>(0, 2);
  const CheckResult result = check(problem);
  fmt::print("{}\n", to_string(result.verdict));

  const CentralChargeBound bound = central_charge_bound(problem);
  fmt::print("c_T >= {} c_free\n", bound.value.text(6));
  return result.verdict == Verdict::allowed && bound.verdict == Verdict::allowed ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
