#pragma once

#include <vector>

// What a truncation at order lambda needs, where the user does not say. docs/conventions.md has the evidence.
namespace autoboot::detail {

/// The greatest spin on which an exclusion is tried.
inline constexpr int highest_trial_spin = 1000;

/// An exclusion is tried again with this many more levels of poles.
inline constexpr int extra_poles = 4;

/// Pairs of an even and an odd spin, each pair about `ratio` times the last, above `after` and up to `last`.
inline std::vector<int> sparse_spins(int after, double ratio, int last) {
  std::vector<int> spins;
  for (int spin = after; (spin = 2 * static_cast<int>(spin * ratio / 2) + 2) <= last;)
    spins.insert(spins.end(), {spin, spin + 1});
  return spins;
}

inline std::vector<int> default_spins(int lambda) {
  std::vector<int> spins;
  for (int spin = 0; spin <= (lambda | 1) + 10; ++spin) spins.push_back(spin);
  for (const int spin : sparse_spins(spins.back(), 1.5, 10 * lambda)) spins.push_back(spin);
  return spins;
}

inline int default_poles(int lambda) { return 2 * (lambda / 4) + 4; }

/// Bits of the blocks. MPFR is fastest just below a multiple of 64.
inline int default_block_precision(int lambda) { return (50 + 7 * lambda) | 63; }

}  // namespace autoboot::detail
