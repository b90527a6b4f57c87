#include <array>
#include <vector>

#include <autoboot/group/detail/lie/dynkin.hpp>
#include <autoboot/group/detail/symmetric/tableau.hpp>
#include <autoboot/numeric/rational.hpp>

#include "catch.hpp"

using namespace autoboot;
using detail::ProductOfRatios;

namespace {

std::int64_t capped_binomial(int n, int k, int divisor = 1) {
  Integer exact;
  mpz_bin_uiui(exact.backend().data(), n, k);
  exact /= divisor;
  return exact < ProductOfRatios::most ? exact.convert_to<std::int64_t>() : ProductOfRatios::most;
}

}  // namespace

// The Steinberg weight rho has dimension 2^(positive roots): 2^63 for E7.
static_assert(detail::LieType{{'E', 6}}.dimension(std::array{1, 1, 1, 1, 1, 1}) == std::int64_t{1} << 36);
static_assert(detail::LieType{{'E', 7}}.dimension(std::array{1, 1, 1, 1, 1, 1, 1}) == ProductOfRatios::most);

TEST_CASE("dimensions are exact past the 53 bits of a double, and capped past 4e18") {
  for (const int n : {2, 3, 10, 30, 31, 33, 34, 35, 36, 100}) {
    CAPTURE(n);
    // The symmetric powers of SU(n), and the Catalan numbers of two equal rows.
    const detail::LieType type{{'A', n - 1}};
    CHECK(type.dimension(type.sym(n)) == capped_binomial(2 * n - 1, n));
    CHECK(detail::tableau_count(std::vector{n, n, 0}) == capped_binomial(2 * n, n, n + 1));
  }
  // On the way the product falls far below the range of a double.
  CHECK(detail::tableau_count(std::vector{3000, 0}) == 1);
  CHECK(detail::tableau_count(std::vector{3000, 2, 0}) == 3002 * 2999 / 2);
}
