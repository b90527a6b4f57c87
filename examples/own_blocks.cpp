// A family of blocks of your own: those of d = 2, from their closed form. It is tested, and then solved with.
#include <autoboot/autoboot.hpp>
#include <autoboot/program/block_laws.hpp>

using namespace autoboot;

/// g = (-1)^l [k_h(z) k_hbar(zbar) + k_hbar(z) k_h(zbar)] / 2, where h and hbar are (Delta +- l)/2.
struct PlaneBlock {
  BlockOptions options;

  /// The derivatives of k_h(z) = z^h 2F1(h + a, h + b; 2h; z) at z = 1/2, term by term.
  [[nodiscard]] std::vector<Real> k(const Rational& h) const {
    const int bits = options.precision;
    const Rational a = -options.delta_12.rational() / 2;
    const Rational b = options.delta_34.rational() / 2;
    std::vector<Real> sums(options.lambda + 1, Real(0, bits));
    Real term = pow(Real(2, bits), to_real(-h, bits));
    for (int n = 0; !term.is_zero() && term.exponent() > sums[0].exponent() - bits; ++n) {
      const Real power = to_real(h + n, bits);
      Real derivative = term;
      for (int m = 0; m <= options.lambda; derivative *= 2 * (power - m++)) sums[m] += derivative;
      // At h = 0 the first ratio is a limit, which exists if a or b is 0.
      term *= to_real(h + n == 0 ? (a + b) / 4 : (h + a + n) * (h + b + n) / (2 * (2 * h + n) * (n + 1)), bits);
    }
    return sums;
  }

  [[nodiscard]] std::vector<std::vector<Real>> derivatives(const Number& delta, int spin) const {
    const std::vector<Real> left = k((delta.rational() + spin) / 2);
    const std::vector<Real> right = k((delta.rational() - spin) / 2);
    std::vector<std::vector<Real>> g(options.lambda + 1);
    for (int m = 0; m <= options.lambda; ++m)
      for (int n = 0; m + n <= options.lambda; ++n)
        g[m].push_back((left[m] * right[n] + right[m] * left[n]) / (spin % 2 == 0 ? 2 : -2));
    return g;
  }
};

struct PlaneBlocks {
  static std::string name() { return "plane"; }
  static BlockShape shape(const Number& /*dimension*/) { return {.cross_ratios = 2}; }
  static Rational unitarity_bound(const Number& /*dimension*/, int spin) { return spin; }
  static PlaneBlock blocks(const BlockOptions& options) { return {options}; }

  /// k_h has a pole at 2h = 1 - n, from a null state of level n. For odd n it takes both a and b.
  static std::vector<Rational> poles(const BlockOptions& options, int spin, int level) {
    std::vector<Rational> all;
    for (int n = 1; n <= level; ++n)
      if (n % 2 == 0 || (options.delta_12 != 0 && options.delta_34 != 0))
        all.insert(all.end(), {Rational(1 - n + spin), Rational(1 - n - spin)});
    return all;
  }
};

int main() try {
  const std::vector<BrokenLaw> broken = check_laws(PlaneBlocks{}, {.dimension = 2, .spin = 1, .lambda = 2});
  for (const BrokenLaw& law : broken) fmt::print("{}: {}\n", law.law, law.reason);

  // The Ising model has Delta_sigma = 1/8 and Delta_epsilon = 1.
  using G = Z<2>;
  const Operator<G::vector> sigma{"sigma"};
  Problem problem{crossing_equations(sigma), {.dimension = 2, .lambda = 5}};
  problem.set_family(PlaneBlocks{}).set(sigma, "1/8");
  const Verdict ising = check(problem.gap<G::singlet>(0, 1)).verdict;
  const Verdict above = check(problem.gap<G::singlet>(0, 1.2)).verdict;
  fmt::print("a gap of 1 is {}, and one of 1.2 is {}\n", to_string(ising), to_string(above));
  return broken.empty() && ising == Verdict::allowed && above == Verdict::excluded ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
