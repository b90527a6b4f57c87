#include <autoboot/program/block_laws.hpp>
#include <autoboot/program/lower.hpp>

#include "catch.hpp"
#include "named_problems.hpp"

using namespace autoboot;

namespace {

using Table = std::vector<std::vector<Real>>;

/// The built-in blocks as a user's family, with one fault or none.
struct Altered {
  enum Fault { none, short_table, lopsided, few_bits, one_sided, sign, false_pole, lost_pole, growth };
  Fault fault = none;

  struct Block {
    Fault fault;
    BlockOptions options;
    ConformalBlock block{options};

    [[nodiscard]] Table derivatives(const Number& delta, int spin) const {
      Table g = block.derivatives(delta, spin);
      if (fault == short_table) g.pop_back();
      if (fault == lopsided) g[1][0] *= 2;
      for (std::vector<Real>& row : g)
        for (Real& value : row) {
          if (fault == few_bits) value = Real(value, options.precision / 4);
          if (fault == one_sided) value *= to_real(1 + options.delta_12.rational(), options.precision);
          if (fault == sign && spin == 1) value = -value;
          if (fault == growth) value *= to_real(1 + delta.rational() * delta.rational(), options.precision);
        }
      return g;
    }
  };

  static std::string name() { return "altered"; }
  static BlockShape shape(const Number& d) { return ScalarBlocks{}.shape(d); }
  static Rational unitarity_bound(const Number& d, int spin) { return autoboot::unitarity_bound(d, spin); }
  [[nodiscard]] Block blocks(const BlockOptions& options) const { return {fault, options}; }
  [[nodiscard]] std::vector<Rational> poles(const BlockOptions& options, int spin, int level) const {
    std::vector<Rational> all = ScalarBlocks{}.poles(options, spin, level);
    if (fault == false_pole) all.push_back(unitarity_bound(options.dimension, spin));
    if (fault == lost_pole) std::erase(all, Rational(-1, 2));
    return all;
  }
};

static_assert(BlockFamily<ScalarBlocks> && BlockFamily<Altered> && !BlockFamily<ConformalBlock>);

}  // namespace

TEST_CASE("The built-in blocks obey the laws of a family") {
  const Number d = GENERATE(as<Number>(), 1, 2, 3, 4.5);
  for (const BrokenLaw& broken : check_laws(ScalarBlocks{}, {.dimension = d})) FAIL_CHECK(broken.reason);
  CHECK(check_laws(Altered{}, {.dimension = d, .differences = {0.5}, .spin = 1, .lambda = 3}).empty());
}

TEST_CASE("Each fault of a family breaks its law") {
  const auto [fault, law] = GENERATE(table<Altered::Fault, std::string>({{Altered::short_table, "shapes"},
                                                                         {Altered::lopsided, "shapes"},
                                                                         {Altered::few_bits, "precision"},
                                                                         {Altered::one_sided, "exchange"},
                                                                         {Altered::sign, "positivity"},
                                                                         {Altered::false_pole, "poles"},
                                                                         {Altered::lost_pole, "approximation"},
                                                                         {Altered::growth, "approximation"}}));
  const std::vector<BrokenLaw> broken = check_laws(Altered{fault}, {.differences = {0.3}, .spin = 1, .lambda = 2});
  CAPTURE(fault);
  REQUIRE(!broken.empty());
  CHECK(broken.front().law == law);
}

TEST_CASE("A user's family with the same blocks gives the same program, and is told apart") {
  const Number d = GENERATE(as<Number>(), 1, 3);
  const Problem built_in = named::ising(0.52, 1.41, {.dimension = d, .lambda = 5, .spins = {0, 1}});
  Problem own = built_in;
  own.set_family(Altered{});
  const Program first = lower(built_in, {.precision = 191});
  const Program second = lower(own, {.precision = 191});
  REQUIRE(first.blocks.size() == second.blocks.size());
  Real error;
  for (std::size_t j = 0; j < first.blocks.size(); ++j)
    for (std::size_t e = 0; e < first.blocks[j].entries.size(); ++e)
      for (std::size_t i = 0; const Real& value : first.blocks[j].entries[e].values) {
        const Real& scaling = first.blocks[j].scalings[i % first.blocks[j].points.size()];
        error = std::max(error, abs(value - second.blocks[j].entries[e].values.at(i++)) * scaling);
      }
  CHECK(error < 1e-40);
  CHECK(own.fingerprint() != built_in.fingerprint());
  CHECK_THROWS_WITH(own.stress_tensor(), ContainsSubstring(d == 1 ? "no stress tensor" : "your own blocks"));
}

TEST_CASE("The blocks of a line are those of closed forms, up to the highest order") {
  // z 2F1(1, 1; 2; z) = -log(1 - z), and z^Delta 2F1(2 Delta, b; 2 Delta; z) = z^Delta (1 - z)^-b.
  const Table logarithm = ConformalBlock({.dimension = 1, .lambda = 99}).derivatives(1, 1);
  const Table power =
      ConformalBlock({.dimension = 1, .delta_12 = -40, .delta_34 = -43, .lambda = 99}).derivatives(40, 0);
  Real factorial(1, 512);
  // z^40 (1 - z)^3 = 2^-43 (1 + 2x)^40 (1 - 2x)^3.
  std::vector<Integer> product(100);
  product[0] = 1;
  for (int k = 0; k < 43; ++k)
    for (int m = 43; m > 0; --m) product[m] += (k < 40 ? 2 : -2) * product[m - 1];
  for (int m = 1; m <= 99; ++m) {
    CAPTURE(m);
    CHECK(abs(logarithm[m].at(0) / ldexp(factorial, m) + 1) < 1e-70);
    factorial *= m;
    CHECK(abs(ldexp(power[m].at(0), 43) / factorial - to_real(product[m], 512)) < ldexp(Real(1e-60, 64), m));
  }
  CHECK(ConformalBlock({.dimension = 1}).derivatives(0, 0)[0][0] == 1.0);
  // sqrt(z) 2F1(-1, 2; 1; z) vanishes at z = 1/2.
  CHECK(ConformalBlock({1, 1.5, 1.5}).derivatives(0.5, 0)[0][0].is_zero());
  CHECK_THROWS_WITH(ConformalBlock({.dimension = 1}).derivatives(3, 2), ContainsSubstring("0 to 1"));
  CHECK_THROWS_WITH(ConformalBlock({1, 0.1, 0.1}).derivatives(0, 0), ContainsSubstring("pole"));
}

TEST_CASE("A line has two spins, and no conserved operators") {
  Problem problem = named::problem("O(3)", {{"phi", "vector", 0.1}}, {.dimension = 1, .lambda = 9});
  CHECK(problem.spins() == std::vector{0, 1});
  CHECK(lower(problem).normalization.size() == 5 + 5 + 5);
  const Irrep singlet = named::irrep(problem, "singlet");
  CHECK_THROWS_WITH(problem.gap(singlet, 2, 3), ContainsSubstring("give at most 1"));
  CHECK_THROWS_WITH(problem.isolated(singlet, 2, 3), ContainsSubstring("give at most 1"));
  CHECK_THROWS_WITH(problem.set_spins({0, 2}), ContainsSubstring("give at most 1"));
  CHECK_THROWS_WITH(problem.gap(singlet, 0, -0.1), ContainsSubstring("unitarity bound 0"));
  CHECK_THROWS_WITH(problem.current(), ContainsSubstring("d = 1"));
  CHECK_THROWS_WITH(named::scalar(1, {}).stress_tensor().set_dimension(1), ContainsSubstring("d = 1"));
}
