#pragma once

#include <boost/multiprecision/gmp.hpp>
#include <concepts>
#include <string>
#include <string_view>
#include <utility>

#include <autoboot/numeric/config.hpp>
#include <autoboot/numeric/real.hpp>

namespace autoboot {

/// An integer of any size.
using Integer = boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
/// An exact fraction of any size.
using Rational = boost::multiprecision::number<boost::multiprecision::gmp_rational, boost::multiprecision::et_off>;

/// A number as a user gives it, held exactly. A double means the shortest decimal that prints as it; a string is a
/// decimal ("0.5181489", "1e-3") or a fraction ("1/8"). Anything else, or a double that is not finite, throws Error.
class Number {
 public:
  /// Zero.
  Number() = default;
  /// This fraction.
  Number(Rational value) : value_(std::move(value)) {}
  /// This integer.
  template <std::integral I>
  Number(I value) : value_(value) {}
  /// The shortest decimal that prints as this double. Throws Error unless it is finite.
  Number(double value);
  /// @name From text
  /// A decimal or a fraction. Anything else throws Error.
  ///@{
  Number(std::string_view text);
  Number(const char* text) : Number(std::string_view(text)) {}
  Number(const std::string& text) : Number(std::string_view(text)) {}
  ///@}

  /// The exact value.
  [[nodiscard]] const Rational& rational() const { return value_; }
  /// The nearest double.
  [[nodiscard]] double to_double() const;
  /// The exact decimal if there is one, else "p/q". Number(text()) is the same number.
  [[nodiscard]] std::string text() const;

  /// Whether the exact values are equal.
  friend bool operator==(const Number& a, const Number& b) { return a.value_ == b.value_; }
  /// Compares the exact values.
  friend std::strong_ordering operator<=>(const Number& a, const Number& b) { return a.value_.compare(b.value_) <=> 0; }

 private:
  Rational value_;
};

/// The fraction, rounded to this many bits.
Real to_real(const Rational& value, int bits);
/// The exact value of a Real. Throws Error unless it is finite.
Rational to_rational(const Real& value);

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/exact/rational.ipp>
#endif
