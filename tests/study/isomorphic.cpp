#include <cmath>

#include <autoboot/group/catalogue.hpp>
#include <autoboot/study/ope_bound.hpp>

#include "catch.hpp"

using namespace autoboot;

namespace {

/// The least c_T with one field of dimension 0.52, and no singlet below 1.3.
double least_central_charge(const std::string& name, const std::string& irrep) {
  const Group group = find_group(name);
  Problem problem(System::generate({{"phi", group.irrep(irrep)}}),
                  {.lambda = 5, .spins = {0, 1, 2, 3, 4, 5, 6, 7}, .poles = 6});
  problem.set("phi", 0.52).gap(group.singlet(), 0, 1.3);
  const CentralChargeBound bound = central_charge_bound(problem);
  REQUIRE(bound.verdict == Verdict::allowed);
  REQUIRE(bound.value > 0.01);
  return bound.value.to_double();
}

}  // namespace

TEST_CASE("Isomorphic descriptions of a symmetry give one bound") {
  for (const auto& names : {std::array{"SO(3)", "v[1]", "SU(2)", "v[1]"},
                            {"SU(4)", "dynkin[0,1,0]", "Spin(6)", "vector"},
                            {"SU(4)", "vector", "Spin(6)", "dynkin[0,0,1]"},
                            {"Dihedral(8)", "vector", "SmallGroup(8,3)", "rep[5]"},
                            {"U(1)", "v[1]", "SO(2)", "v[-3]"},
                            {"Dicyclic(8)", "vector", "SmallGroup(8,4)", "rep[5]"}}) {
    INFO(names[0] << " and " << names[2]);
    CHECK(std::abs(least_central_charge(names[0], names[1]) / least_central_charge(names[2], names[3]) - 1) < 1e-6);
  }
}

TEST_CASE("A subgroup's bound is not the stronger") {
  const double whole = least_central_charge("O(2)", "vector");
  CHECK(least_central_charge("U(1)", "vector") < whole * (1 + 1e-6));
  CHECK(least_central_charge("Z(3)", "vector") < whole * (1 + 1e-6));
}
