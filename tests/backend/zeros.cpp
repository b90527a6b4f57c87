#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/backend/zeros.hpp>

#include "small_programs.hpp"

using namespace autoboot;
using namespace small_programs;

namespace {

/// The largest z_1 such that the blocks are positive, with z_0 = 1.
std::vector<BlockZeros> zeros_at_optimum(const std::vector<PositiveMatrix>& blocks, double gap = 1e-30) {
  const Program program{.objective = reals({0, 1}), .normalization = reals({1, 0}), .blocks = blocks};
  const Solution solution = backend::Embedded{.threads = 1}.solve(program, {.duality_gap = gap});
  REQUIRE(solution.status == Status::optimal);
  return find_zeros(program, solution, {.threads = 1});
}

double square(const std::vector<Real>& v) {
  Real sum;
  for (const Real& value : v) sum += value * value;
  return sum.to_double();
}

}  // namespace

TEST_CASE("Interpolation gives back coefficients, and minima are found where they are") {
  // (x - 1)^2 (x - 3)^2 (x + 2) + 1
  const Polynomial p = reals({19, -39, 20, 6, -6, 1});
  const std::vector<Real> points = reals({0, 0.25, 7, 2, 40, 100});
  std::vector<Real> values;
  values.reserve(points.size());
  for (const Real& x : points) values.push_back(detail::evaluate_polynomial(p, x));
  const Polynomial found = detail::Interpolator(points, bits)(values);
  for (std::size_t i = 0; i < p.size(); ++i) CHECK(distance(found[i], p[i]) < 1e-120);
  const std::vector<Real> minima = detail::local_minima(p, Real(4, 64));
  REQUIRE(minima.size() == 2);
  CHECK(distance(minima[0], Real(1, 64)) < 1e-55);
  CHECK(distance(minima[1], Real(3, 64)) < 1e-55);
}

TEST_CASE("A double zero, with its coefficient, at a tight and a loose gap") {
  // (x - 2)^2 + 1 - z_1. The sum rule for z_1 says that v^2 = 1, and the prefactor is e^-x.
  for (const double gap : {1e-30, 1e-12}) {
    const std::vector<BlockZeros> blocks =
        zeros_at_optimum({scalar_block({{5, -4, 1}, {-1}}), scalar_block({{3, -2, 1}, {-1}})}, gap);
    REQUIRE(blocks[0].zeros.size() == 1);
    const Zero& zero = blocks[0].zeros[0];
    CHECK(zero.x.to_double() == Approx(2).epsilon(1e-10));
    CHECK(zero.vectors.at(0).at(0).to_double() == Approx(1).epsilon(1e-10));
    CHECK(zero.lambdas.at(0).at(0).to_double() == Approx(std::exp(1)).epsilon(1e-10));
    CHECK(blocks[0].error.to_double() / gap < 1e5);
    CHECK(blocks[1].zeros.empty());
  }
}

TEST_CASE("Zeros at the origin and in constant blocks") {
  const std::vector<BlockZeros> edge = zeros_at_optimum({scalar_block({{1, 1, 1}, {-4}}), scalar_block({{1}, {-1}})});
  REQUIRE(edge[0].zeros.size() == 1);
  CHECK(edge[0].zeros[0].x == 0);
  CHECK(square(edge[0].zeros[0].vectors.at(0)) == Approx(0.25));
  CHECK(edge[1].zeros.empty());

  // The matrix (2 - z_1, 1; 1, 2 - z_1), padded by a zero row, becomes singular along (1, -1).
  const Entry none{{}, {}};
  const Entry one{{1}, {}};
  const Entry diagonal{{2}, {-1}};
  const std::vector<BlockZeros> constant =
      zeros_at_optimum({block({{diagonal, none, one}, {none, none, none}, {one, none, diagonal}})});
  REQUIRE(constant[0].zeros.size() == 1);
  const std::vector<Real>& v = constant[0].zeros[0].vectors.at(0);
  CHECK((v[0] * v[2]).to_double() == Approx(-0.5));
  CHECK(v[1] == 0);
}

TEST_CASE("Both operators of a zero of rank 2 are listed") {
  // ((x - 2)^2 + 1) I - (z_1, z_3; z_3, z_2), with the objective 2 z_1 + 2 z_2 + 2 z_3. Its OPE matrix is (2, 1; 1, 2).
  const Entry off{{}, {}, {}, {-1}};
  const Program program{.objective = reals({0, 2, 2, 2}),
                        .normalization = reals({1, 0, 0, 0}),
                        .blocks = {block({{{{5, -4, 1}, {-1}, {}, {}}, off}, {off, {{5, -4, 1}, {}, {-1}, {}}}})}};
  const Solution solution = backend::Embedded{.threads = 1}.solve(program, {.duality_gap = 1e-25});
  const std::vector<Zero> zeros = find_zeros(program, solution).at(0).zeros;
  REQUIRE(zeros.size() == 1);
  CHECK(zeros[0].rank == 2);
  CHECK(zeros[0].x.to_double() == Approx(2));
  REQUIRE(zeros[0].vectors.size() == 2);
  CHECK(square(zeros[0].vectors[0]) == Approx(3));
  CHECK(square(zeros[0].vectors[1]) == Approx(1));
  CHECK((zeros[0].vectors[0][0] * zeros[0].vectors[0][1]).to_double() == Approx(1.5));

  CHECK_THROWS_WITH(find_zeros(manual_example(), solution), ContainsSubstring("this program's solution"));
}

TEST_CASE("A functional that dips below zero between the sample points is not positive") {
  const Program program = manual_example();
  for (const double excess : {-1e-20, 1e-20}) {
    const std::vector<Real> z{(manual_optimum() + Real(excess, bits)) / -12, Real(0.5, bits)};
    CHECK(detail::is_positive_functional(program, z, 1) == (excess < 0));
  }
}

TEST_CASE("A functional may touch zero, but not cross it") {
  const auto is_positive = [](const PositiveMatrix& matrix, int precision = bits) {
    return detail::is_positive_functional({reals({0}), reals({1}), {matrix}}, {Real(1, precision)}, 1);
  };
  // A double zero, a zero at the origin, a leading coefficient of zero, and nothing at all.
  for (const Entry& entry : {Entry{{9, -6, 1}}, Entry{{0, 1}}, Entry{{1, 1, 0, 0}}, Entry{{0, 0}}})
    CHECK(is_positive(scalar_block(entry)));
  for (const Entry& entry : {Entry{{9 - 1e-14, -6, 1}}, Entry{{-1e-30, 1}}, Entry{{1, -1e-5}}, Entry{{-1}}})
    CHECK_FALSE(is_positive(scalar_block(entry)));
  // The sign changes at 1e9, beyond the range of the test.
  CHECK(is_positive(scalar_block({{1, -1e-9}})));

  // A matrix of rank 1, and its neighbour with a negative eigenvalue.
  const Entry one{{1, 1}};
  const Entry more{{1 + 1e-14, 1}};
  CHECK(is_positive(block({{one, one}, {one, one}})));
  CHECK_FALSE(is_positive(block({{one, more}, {more, one}})));
  const Entry zero{{0}};
  const Entry unit{{1}};
  CHECK_FALSE(is_positive(block({{zero, unit}, {unit, zero}})));

  constexpr int many = 2048;
  CHECK(is_positive(sample({.polynomials = {{{reals({9, -6, 1})}}}}, many), many));
}
