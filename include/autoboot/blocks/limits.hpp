#pragma once

#include <string_view>

#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rational.hpp>

namespace autoboot {

/// The greatest values that are accepted. A greater one throws Error. See docs/limits.md.
namespace limits {
/// The order of derivatives.
inline constexpr int lambda = 99;
/// One spin.
inline constexpr int spin = 10000;
/// The number of spins in a truncation.
inline constexpr int spin_count = 1000;
/// The level of the poles.
inline constexpr int poles = 200;
/// The least precision of blocks, in bits.
inline constexpr int least_precision = 53;
/// The greatest precision of blocks, in bits.
inline constexpr int precision = 8192;
/// The dimension d of spacetime.
inline constexpr int spacetime_dimension = 100;
/// The scaling dimension of an external operator.
inline constexpr int external_dimension = 200;
/// Any other scaling dimension, such as a gap.
inline constexpr int exchanged_dimension = 100000;
/// A shift of the dimension or the spin in a superblock, up or down.
inline constexpr int shift = 16;
/// The number of blocks in one superblock.
inline constexpr int shifted_blocks = 100;
}  // namespace limits

namespace detail {

inline void require_range(std::string_view what, long value, long least, long greatest) {
  if (value < least || value > greatest)
    fail("{} is {}, past the limit; give a value from {} to {}", what, value, least, greatest);
}

inline void require_spacetime(const Number& dimension) {
  if ((dimension < 2 && dimension != 1) || dimension > limits::spacetime_dimension)
    fail("the spacetime dimension is {}; give 1, or a real number from 2 to {}", dimension.text(),
         limits::spacetime_dimension);
}

}  // namespace detail
}  // namespace autoboot
