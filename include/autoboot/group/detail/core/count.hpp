#pragma once

#include <bit>
#include <cstdint>

namespace autoboot::detail {

/// A product of ratios that is an integer in the end, such as a dimension, at compile time too. The integer is found
/// exactly modulo 2^64, where odd numbers have inverses, and a rough estimate says whether it is small enough for that.
class ProductOfRatios {
 public:
  static constexpr std::int64_t most = 4'000'000'000'000'000'000;

  /// Both are positive.
  constexpr void multiply(std::uint64_t above, std::uint64_t below) {
    twos_ += std::countr_zero(above) - std::countr_zero(below);
    odd_above_ *= above >> std::countr_zero(above);
    odd_below_ *= below >> std::countr_zero(below);
    estimate_ = estimate_ * static_cast<double>(above) / static_cast<double>(below);
    for (; estimate_ > scale; ++scales_) estimate_ /= scale;
    for (; estimate_ < 1; --scales_) estimate_ *= scale;
  }

  /// `most` if it is more.
  [[nodiscard]] constexpr std::int64_t value() const {
    if (scales_ > 0 || (scales_ == 0 && estimate_ > 2.0 * most)) return most;
    // An odd number is its own inverse modulo 8, and each of Newton's steps doubles the bits that are right.
    std::uint64_t inverse = odd_below_;
    for (int step = 0; step < 5; ++step) inverse *= 2 - odd_below_ * inverse;
    const auto exact = static_cast<std::int64_t>((odd_above_ * inverse) << twos_);
    return exact < most ? exact : most;
  }

 private:
  /// The product is about estimate_ * scale^scales_.
  static constexpr double scale = 0x1p100;
  double estimate_ = 1;
  int scales_ = 0;
  /// It is exactly 2^twos_ times a ratio of odd numbers, of which these are the last 64 bits.
  int twos_ = 0;
  std::uint64_t odd_above_ = 1;
  std::uint64_t odd_below_ = 1;
};

}  // namespace autoboot::detail
