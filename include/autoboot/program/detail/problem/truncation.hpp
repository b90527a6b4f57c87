#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

// What a truncation at order lambda needs, where the user does not say.
namespace autoboot::detail {

/// Past the consecutive spins, functionals are tried at these and at the odd spin after each. They grow by about 3/2.
inline constexpr std::array spin_ladder{4, 8, 14, 22, 34, 52, 80, 122, 184, 278, 418, 628, 944};

/// A functional that needs more than this many spins beside the default ones is given up.
inline constexpr std::size_t max_added_spins = 400;

/// An exclusion is tried again with this many more levels of poles.
inline constexpr int extra_poles = 4;

/// A functional that fails with this many more is given up.
inline constexpr int most_extra_poles = 4 * extra_poles;

/// `verify` has so many more levels of poles and bits than a solve, so that its errors are negligible beside a solve's.
inline constexpr int verified_extra_poles = 3 * extra_poles;
inline constexpr int verified_extra_bits = 128;

/// An exclusion is tried on every spin up to this one, as `verify` does by default.
inline constexpr int every_spin_to = 100;

/// Consecutive spins, and every other rung of the ladder up to the last, without which functionals turn negative there.
/// The derivatives of a heavy external's correlator reach spins of the order of sqrt(lambda Delta). Delta is rounded up
/// to a power of two, so that nearby points have the same spins.
inline std::vector<int> default_spins(int lambda, double heaviest) {
  const double reach = 2 * std::sqrt(lambda * std::exp2(std::ceil(std::log2(std::max(heaviest, 1.0)))));
  std::vector<int> spins;
  for (int spin = 0; spin <= (std::max(lambda + 10, static_cast<int>(reach)) | 1); ++spin) spins.push_back(spin);
  for (std::size_t i = 0; i < spin_ladder.size(); i += 2)
    if (spin_ladder[i] > spins.back()) spins.insert(spins.end(), {spin_ladder[i], spin_ladder[i] + 1});
  return spins;
}

/// With one cross-ratio, lambda is large and so are the degrees. The nodes then make up for all but the nearest poles.
inline int default_poles(int lambda, int cross_ratios) { return cross_ratios == 1 ? 8 : 2 * (lambda / 4) + 4; }

/// Bits of the blocks, for an ordinary problem. MPFR is fastest just below a multiple of 64.
inline int default_block_precision(int lambda, int more = 0) { return (50 + 7 * lambda + more) | 63; }

}  // namespace autoboot::detail
