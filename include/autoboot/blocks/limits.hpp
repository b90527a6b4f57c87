#pragma once

#include <string_view>

#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rational.hpp>

namespace autoboot {

/// The greatest values that are accepted. docs/conventions.md lists them.
namespace limits {
inline constexpr int lambda = 99;
inline constexpr int spin = 10000;
inline constexpr int spin_count = 1000;
inline constexpr int poles = 200;
inline constexpr int least_precision = 53;
inline constexpr int precision = 8192;
inline constexpr int spacetime_dimension = 100;
inline constexpr int external_dimension = 200;
inline constexpr int exchanged_dimension = 100000;
}  // namespace limits

namespace detail {

inline void require_range(std::string_view what, long value, long least, long greatest) {
  if (value < least || value > greatest)
    fail("{} is {}, past the limit; give a value from {} to {}", what, value, least, greatest);
}

inline void require_spacetime(const Number& dimension) {
  if (dimension < 2 || dimension > limits::spacetime_dimension)
    fail("the spacetime dimension is {}; give a real number from 2 to {}", dimension.text(),
         limits::spacetime_dimension);
}

}  // namespace detail
}  // namespace autoboot
