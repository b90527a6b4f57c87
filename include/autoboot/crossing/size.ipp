#pragma once

#include <map>

#include <autoboot/crossing/size.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE void check_size(const std::vector<External>& externals) {
  constexpr std::int64_t max_dimension = 6000;
  constexpr std::int64_t max_own_invariants = 1000;
  constexpr std::int64_t max_invariants = 400'000;
  const Group& group = externals.front().irrep.group();
  const std::int64_t limit = group.model().order() == 0 ? max_dimension : 128;
  std::map<Irrep, std::int64_t> fields;
  for (const External& x : externals) {
    if (x.irrep.dimension() > limit) {
      fail("the irrep {} of {} is too large for an external operator: its dimension is {}, and the limit is {}",
           x.irrep.name(), group.name(), x.irrep.dimension(), limit);
    }
    ++fields[x.irrep];
    if (x.irrep.reality() != Reality::real) ++fields[x.irrep.conjugate()];
  }
  // The invariants of four fields number the sum of the squared multiplicities in the product of two.
  std::map<IrrepLabel, std::int64_t> multiplicities;
  for (auto a = fields.begin(); a != fields.end(); ++a) {
    for (auto b = a; b != fields.end(); ++b) {
      std::int64_t own = 0;
      for (const auto& [t, count] : group.model().decompose(a->first.label(), b->first.label())) {
        own += std::int64_t{count} * count;
        multiplicities[t] += count * a->second * b->second * (a == b ? 1 : 2);
      }
      if (own > max_own_invariants) {
        fail(
            "the irreps {} and {} of {} are too large for external operators: their four-point function has {} "
            "invariant tensors, and the limit is {}",
            a->first.name(), b->first.name(), group.name(), own, max_own_invariants);
      }
    }
  }
  std::int64_t all = 0;
  for (const auto& entry : multiplicities) all += entry.second * entry.second;
  if (all > max_invariants) {
    fail(
        "these operators have {} invariant four-point tensors, for about {} crossing equations, and the limit is {}: "
        "take fewer operators",
        all, all / 4, max_invariants);
  }
}

}  // namespace autoboot::detail
