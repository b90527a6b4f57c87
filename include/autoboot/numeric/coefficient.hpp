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
  template <std::integral I>
  Coefficient(I value) : Coefficient(Rational(value)) {}
  Coefficient(const Rational& value);
  Coefficient(const Number& value) : Coefficient(value.rational()) {}
  Coefficient(const Real& value);
  /// factor sqrt(radicand). Throws Error unless both are real and the radicand is not negative.
  Coefficient(const Cyclotomic& factor, const Cyclotomic& radicand);
  /// Throws Error for a negative number.
  static Coefficient sqrt(const Number& radicand);

  [[nodiscard]] bool is_exact() const;
  [[nodiscard]] bool is_zero() const { return data_ == nullptr; }
  [[nodiscard]] int sign() const;
  /// An exact coefficient is good to that precision; one that is not is only padded or rounded.
  [[nodiscard]] Real to_real(int bits) const;
  [[nodiscard]] double to_double() const { return to_real(64).to_double(); }
  /// The precision of a coefficient that is not exact, else 0.
  [[nodiscard]] int bits() const;
  /// As in "-1/2", "3*sqrt(2)/4", "(1+sqrt(5))/2", "(1+2*cos(2*pi/7))" or a decimal. A sum is in brackets, and a
  /// negative coefficient starts with its sign, so the text can stand as a factor.
  [[nodiscard]] std::string text() const;
  /// The same for TeX's math mode.
  [[nodiscard]] std::string tex() const;

  Coefficient& operator+=(const Coefficient& b);
  Coefficient& operator*=(const Coefficient& b);
  /// Throws Error for zero, and for an exact sum of unlike roots.
  Coefficient& operator/=(const Coefficient& b);
  Coefficient& operator-=(const Coefficient& b) { return *this += -b; }
  friend Coefficient operator-(Coefficient a) { return a *= -1; }
  friend Coefficient operator+(Coefficient a, const Coefficient& b) { return a += b; }
  friend Coefficient operator-(Coefficient a, const Coefficient& b) { return a -= b; }
  friend Coefficient operator*(Coefficient a, const Coefficient& b) { return a *= b; }
  friend Coefficient operator/(Coefficient a, const Coefficient& b) { return a /= b; }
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
