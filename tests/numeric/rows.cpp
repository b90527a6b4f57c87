#include <random>

#include <autoboot/numeric/detail/kernels/rows.hpp>
#include <autoboot/numeric/error.hpp>

#include "catch.hpp"

using namespace autoboot;
namespace kernels = detail::kernels;

TEST_CASE("A row is inverted to its last bits, on each kernel and at any scale") {
  const int limbs = GENERATE(2, 3, 4, 7, 16, kernels::max_row_limbs);
  const int bits = limbs * kernels::limb_bits;
  std::mt19937 random(limbs);
  std::vector<Real> values{Real(1, bits), Real(-1, bits), Real(3, bits)};
  while (values.size() < 11)
    values.push_back(ldexp(sqrt(Real(random(), bits)) - 30000, static_cast<long>(random() % 6000) - 3000));
  const kernels::Matrix row = kernels::row_of(values, limbs);
  for (const kernels::Kernel* kernel : kernels::available()) {
    CAPTURE(limbs, kernel->name);
    const kernels::Matrix inverse(1, row.columns, limbs);
    invert({kernel, limbs}, inverse, row, kernels::row_of_ones(row.columns, limbs));
    for (int k = 0; k < row.columns; ++k) CHECK((real_at(inverse, 0, k) * values[k] - 1).exponent() < 16 - bits);
  }
}

TEST_CASE("A row gives back its numbers rounded, and refuses those that it cannot hold") {
  const Real third = Real(-1, 200) / 3;
  const Real found = real_at(kernels::row_of({third}, kernels::limbs_like(200)), 0, 0, 100);
  CHECK(found.bits() == 100);
  CHECK(found == Real(third, 100));
  CHECK_THROWS_WITH(kernels::row_of({1 / Real(0, 64)}, 2), ContainsSubstring("raise the precision"));
  CHECK_THROWS_WITH(kernels::row_of({third}, kernels::max_row_limbs + 1), ContainsSubstring("past the limit"));
}
