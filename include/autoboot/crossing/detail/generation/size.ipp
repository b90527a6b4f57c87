#pragma once

#include <map>

#include <autoboot/crossing/detail/generation/size.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE void check_size(const std::vector<External>& externals) {
  constexpr std::int64_t max_dimension = 6000;
  constexpr std::int64_t max_finite_dimension = 128;
  constexpr std::int64_t max_own_invariants = 600;
  constexpr std::int64_t max_invariants = 400'000;
  constexpr std::int64_t max_megabytes = 4000;
  const Group& group = externals.front().irrep.group();
  const bool finite = group.model().order() != 0;
  std::map<Irrep, std::int64_t> fields;
  std::map<Irrep, std::int64_t> finite_parts;
  for (const External& x : externals) {
    const std::int64_t limit = finite ? max_finite_dimension : max_dimension;
    if (x.irrep.dimension() > limit) {
      fail("the irrep {} of {} is too large for an external operator: its dimension is {}, and the limit is {}",
           x.irrep.name(), group.name(), x.irrep.dimension(), limit);
    }
    const std::int64_t part = finite ? x.irrep.dimension() : group.model().highest(x.irrep.label()).dimension();
    if (part > max_finite_dimension) {
      fail(
          "the irrep {} of {} is too large for an external operator: its finite part has dimension {}, and the limit "
          "is {}",
          x.irrep.name(), group.name(), part, max_finite_dimension);
    }
    finite_parts[x.irrep] = finite_parts[x.irrep.conjugate()] = part;
    ++fields[x.irrep];
    if (x.irrep.reality() != Reality::real) ++fields[x.irrep.conjugate()];
  }
  // The invariants of four fields number the sum of the squared multiplicities in the product of two.
  std::map<IrrepLabel, std::int64_t> multiplicities;
  std::int64_t megabytes = 0;
  for (auto a = fields.begin(); a != fields.end(); ++a) {
    for (auto b = a; b != fields.end(); ++b) {
      std::int64_t own = 0;
      for (const auto& [t, count] : group.model().decompose(a->first.label(), b->first.label())) {
        own += std::int64_t{count} * count;
        multiplicities[t] += count * a->second * b->second * (a == b ? 1 : 2);
      }
      // Fitted to S(n), whose couplings are the densest.
      constexpr std::int64_t bytes_per_entry = 30;
      const std::int64_t left = finite_parts[a->first];
      const std::int64_t right = finite_parts[b->first];
      megabytes +=
          bytes_per_entry * std::min(own, max_own_invariants) * left * right * std::max(left, right) / 1'000'000;
      if (own > max_own_invariants) {
        fail(
            "the irreps {} and {} of {} are too large for external operators: their four-point function has {} "
            "invariant tensors, and the limit is {}",
            a->first.name(), b->first.name(), group.name(), own, max_own_invariants);
      }
    }
  }
  if (megabytes > max_megabytes) {
    fail(
        "these irreps of {} are too large for external operators: their couplings need about {} MB, and the limit is "
        "{} MB",
        group.name(), megabytes, max_megabytes);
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
