#pragma once

#include <concepts>
#include <memory>
#include <string>

#include <autoboot/numeric/config.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/numeric/real.hpp>

namespace autoboot {

class Cyclotomic;

/// The real coefficient of a term in a crossing equation. It is exact, a sum of c sqrt(r) with c and r real cyclotomic
/// numbers, until a Real enters it.
class Coefficient {
 public:
  /// Zero.
  Coefficient() = default;
  /// An integer, exactly.
  template <std::integral I>
  Coefficient(I value) : Coefficient(Rational(value)) {}
  /// A fraction, exactly.
  Coefficient(const Rational& value);
  /// A decimal or a fraction, exactly.
  Coefficient(const Number& value) : Coefficient(value.rational()) {}
  /// A coefficient in floating point. Throws Error unless it is finite.
  Coefficient(const Real& value);
  /// factor sqrt(radicand). Throws Error unless both are real and the radicand is not negative.
  Coefficient(const Cyclotomic& factor, const Cyclotomic& radicand);
  /// The exact square root. Throws Error for a negative number.
  static Coefficient sqrt(const Number& radicand);

  /// Whether no Real has entered it.
  [[nodiscard]] bool is_exact() const;
  /// Whether it is zero.
  [[nodiscard]] bool is_zero() const { return data_ == nullptr; }
  /// Whether it is neither zero nor an exact sum of unlike roots.
  [[nodiscard]] bool can_divide() const;
  /// -1, 0 or 1.
  [[nodiscard]] int sign() const;
  /// The value with this many bits. An exact coefficient is good to that precision; one that is not is only padded or
  /// rounded.
  [[nodiscard]] Real to_real(int bits) const;
  /// The value, rounded to a double.
  [[nodiscard]] double to_double() const { return to_real(64).to_double(); }
  /// The precision of a coefficient that is not exact, else 0.
  [[nodiscard]] int bits() const;
  /// As in "-1/2", "3*sqrt(2)/4", "(1+sqrt(5))/2", "(1+2*cos(2*pi/7))" or a decimal. A sum is in brackets, and a
  /// negative coefficient starts with its sign, so the text can stand as a factor.
  [[nodiscard]] std::string text() const;
  /// The same for TeX's math mode.
  [[nodiscard]] std::string tex() const;

  /// @name Arithmetic
  /// The result is exact if both sides are. Division throws Error for zero, and for an exact sum of unlike roots.
  ///@{
  Coefficient& operator+=(const Coefficient& b);
  Coefficient& operator*=(const Coefficient& b);
  Coefficient& operator/=(const Coefficient& b);
  Coefficient& operator-=(const Coefficient& b) { return *this += -b; }
  friend Coefficient operator-(Coefficient a) { return a *= -1; }
  friend Coefficient operator+(Coefficient a, const Coefficient& b) { return a += b; }
  friend Coefficient operator-(Coefficient a, const Coefficient& b) { return a -= b; }
  friend Coefficient operator*(Coefficient a, const Coefficient& b) { return a *= b; }
  friend Coefficient operator/(Coefficient a, const Coefficient& b) { return a /= b; }
  ///@}
  /// Whether the difference is zero.
  friend bool operator==(const Coefficient& a, const Coefficient& b) { return (a - b).is_zero(); }

 private:
  struct Data;
  void assign(Data data);
  [[nodiscard]] std::string write(bool tex) const;

  std::shared_ptr<const Data> data_;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/numeric/detail/exact/coefficient.ipp>
#endif
