#pragma once

#include <map>
#include <numeric>
#include <optional>
#include <vector>

#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/cyclotomic.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/floating.hpp>

namespace autoboot {

namespace detail::radicals {

struct Root {
  Cyclotomic factor;
  Cyclotomic radicand;
};

/// Sums of roots are compared with zero at this precision, of which Floating lets 5/8 cancel.
inline constexpr int deciding_bits = 1024;

/// Squares are taken out of a root by trial division up to here. One that is missed only leaves the root untidy.
inline constexpr unsigned trial_divisors = 20000;

/// One rational root loses only its rounding. Anything else is a sum, which may cancel.
inline constexpr int guard_bits_of_root = 16;
inline constexpr int guard_bits_of_sum = 512;

inline Real real_part(const Cyclotomic& x, int bits) { return Floating(x, bits).re(); }
inline int sign_of(const Cyclotomic& x) {
  return x.is_rational() ? x.rational().sign() : real_part(x, deciding_bits).sign();
}

/// The rational a with x = a + sqrt(rational), if there is one.
inline std::optional<Cyclotomic> quadratic_centre(const Cyclotomic& x) {
  for (int k = 2; k < x.conductor(); ++k) {
    if (std::gcd(k, x.conductor()) != 1 || x.galois(k) == x) continue;
    const Cyclotomic centre = (x + x.galois(k)) / 2;
    if (centre.is_rational() && ((x - centre) * (x - centre)).is_rational()) return centre;
    break;
  }
  return {};
}

/// Adds a root to a sum, with rational factors and square-free integer radicands wherever the numbers allow.
inline void add(std::vector<Root>& sum, Root root) {
  if (root.factor.is_zero() || root.radicand.is_zero()) return;
  if (!root.factor.is_rational() || !root.radicand.is_rational()) {
    const Cyclotomic square = root.factor * root.factor * root.radicand;
    if (square.is_rational() || !root.radicand.is_rational()) {
      root = {sign_of(root.factor), square};
    } else if (const std::optional<Cyclotomic> centre = quadratic_centre(root.factor)) {
      add(sum, {*centre, root.radicand});
      return add(sum, {root.factor - *centre, root.radicand});
    }
  }
  if (root.radicand.is_rational()) {
    const Rational value = root.radicand.rational();
    Integer rest = numerator(value) * denominator(value);
    Integer inside = 1;
    Integer outside = 1;
    for (unsigned p = 2; p < trial_divisors && mpz_perfect_square_p(rest.backend().data()) == 0; ++p) {
      for (bool odd = true; mpz_divisible_ui_p(rest.backend().data(), p) != 0; odd = !odd) {
        rest /= p;
        inside = odd ? inside * p : inside / p;
        if (!odd) outside *= p;
      }
    }
    if (mpz_perfect_square_p(rest.backend().data()) != 0) {
      outside *= boost::multiprecision::sqrt(rest);
    } else {
      inside *= rest;
    }
    root = {root.factor * (Rational(outside) / Rational(denominator(value))), Rational(inside)};
  }
  for (auto like = sum.begin(); like != sum.end(); ++like) {
    if (like->radicand != root.radicand) continue;
    like->factor += root.factor;
    if (like->factor.is_zero()) sum.erase(like);
    return;
  }
  sum.push_back(std::move(root));
}

/// factor x symbol, with its sign in front even if that is a plus.
inline std::string signed_term(const Rational& factor, const std::string& symbol, bool tex) {
  std::string top = Integer(abs(numerator(factor))).str();
  if (!symbol.empty()) top = top == "1" ? symbol : top + (tex ? "" : "*") + symbol;
  const std::string bottom = Integer(denominator(factor)).str();
  if (bottom != "1") top = tex ? "\\frac{" + top + "}{" + bottom + "}" : top + "/" + bottom;
  return (factor < 0 ? "-" : "+") + top;
}

inline std::string joined(const std::vector<std::string>& terms) {
  std::string text;
  for (const std::string& term : terms) text += term;
  return text.front() == '+' ? text.substr(1) : text;
}

inline std::string bracketed(const std::string& text, bool tex) {
  return tex ? "\\left(" + text + "\\right)" : "(" + text + ")";
}

inline std::vector<std::string> signed_terms(const std::vector<Root>& sum, bool tex);

/// A real number as a sum of square roots or of cosines.
inline std::string write(const Cyclotomic& x, bool tex) {
  if (x.is_rational()) return joined({signed_term(x.rational(), "", tex)});
  if (quadratic_centre(x)) {
    std::vector<Root> sum;
    add(sum, {x, 1});
    return joined(signed_terms(sum, tex));
  }
  const int n = x.conductor();
  std::map<int, Rational> cosines;
  for (const auto& [k, factor] : x.expansion()) cosines[std::min(k, n - k)] += factor;
  std::vector<std::string> terms;
  for (const auto& [k, factor] : cosines) {
    const std::string angle = signed_term(Rational(2 * k) / n, tex ? "\\pi" : "pi", tex).substr(1);
    if (factor != 0)
      terms.push_back(signed_term(factor, k == 0 ? "" : (tex ? "\\cos" : "cos") + bracketed(angle, tex), tex));
  }
  return joined(terms);
}

inline std::vector<std::string> signed_terms(const std::vector<Root>& sum, bool tex) {
  std::vector<std::string> terms;
  for (const Root& root : sum) {
    std::string symbol;
    if (root.radicand != 1)
      symbol = tex ? "\\sqrt{" + write(root.radicand, tex) + "}" : "sqrt(" + write(root.radicand, tex) + ")";
    if (root.factor.is_rational()) {
      terms.push_back(signed_term(root.factor.rational(), symbol, tex));
    } else {
      terms.push_back("+" + bracketed(write(root.factor, tex), tex) + (tex || symbol.empty() ? "" : "*") + symbol);
    }
  }
  return terms;
}

}  // namespace detail::radicals

struct Coefficient::Data {
  std::vector<detail::radicals::Root> roots = {};
  /// Not zero only if there are no roots.
  Real inexact = {};
};

AUTOBOOT_INLINE void Coefficient::assign(Data data) {
  // Nested roots have no unique form, so a sum of several is zero if it cancels to 640 bits.
  Floating sum;
  if (data.roots.size() > 1) {
    for (const auto& [factor, radicand] : data.roots) {
      constexpr int bits = detail::radicals::deciding_bits;
      sum += Floating(factor, bits) * Floating(pow(detail::radicals::real_part(radicand, bits), Real(0.5, 64)));
    }
  }
  const bool zero = data.inexact.is_zero() && data.roots.size() != 1 && sum.is_zero();
  data_ = zero ? nullptr : std::make_shared<const Data>(std::move(data));
}

AUTOBOOT_INLINE Coefficient::Coefficient(const Rational& value) {
  if (value != 0) assign({.roots = {{value, 1}}});
}

AUTOBOOT_INLINE Coefficient::Coefficient(const Real& value) {
  if (!value.is_finite()) detail::fail("the coefficient {} is not finite", value.text());
  assign({.inexact = value});
}

AUTOBOOT_INLINE Coefficient::Coefficient(const Cyclotomic& factor, const Cyclotomic& radicand) {
  if (factor != factor.conj() || radicand != radicand.conj()) detail::fail("a coefficient must be real");
  if (detail::radicals::sign_of(radicand) < 0) {
    detail::fail("a coefficient must be real, and the root of {} is not", detail::radicals::write(radicand, false));
  }
  Data data;
  detail::radicals::add(data.roots, {factor, radicand});
  assign(std::move(data));
}

AUTOBOOT_INLINE Coefficient Coefficient::sqrt(const Number& radicand) { return {1, radicand.rational()}; }

AUTOBOOT_INLINE bool Coefficient::is_exact() const { return is_zero() || !data_->roots.empty(); }

AUTOBOOT_INLINE bool Coefficient::can_divide() const { return !is_zero() && data_->roots.size() <= 1; }

AUTOBOOT_INLINE int Coefficient::bits() const { return is_exact() ? 0 : data_->inexact.bits(); }

AUTOBOOT_INLINE int Coefficient::sign() const { return to_real(256).sign(); }

AUTOBOOT_INLINE Real Coefficient::to_real(int bits) const {
  if (is_zero()) return {0, bits};
  Real sum = data_->inexact;
  for (const auto& [factor, radicand] : data_->roots) {
    const bool single = factor.is_rational() && radicand.is_rational() && data_->roots.size() == 1;
    const int working = bits + (single ? detail::radicals::guard_bits_of_root : detail::radicals::guard_bits_of_sum);
    Real root = detail::radicals::real_part(radicand, working);
    mpfr_sqrt(root.get(), root.get(), MPFR_RNDN);
    sum += detail::radicals::real_part(factor, working) * root;
  }
  return {sum, bits};
}

AUTOBOOT_INLINE std::string Coefficient::write(bool tex) const {
  if (is_zero()) return "0";
  if (!is_exact()) {
    std::string text = data_->inexact.text(std::max(2, bits() * 3 / 10));
    const std::size_t e = text.find('e');
    if (tex && e != std::string::npos)
      text = fmt::format("{}\\cdot10^{{{}}}", text.substr(0, e), std::stoi(text.substr(e + 1)));
    return text;
  }
  if (sign() < 0) return "-" + (-*this).write(tex);
  const std::string text = detail::radicals::joined(detail::radicals::signed_terms(data_->roots, tex));
  return data_->roots.size() > 1 ? detail::radicals::bracketed(text, tex) : text;
}

AUTOBOOT_INLINE std::string Coefficient::text() const { return write(false); }

AUTOBOOT_INLINE std::string Coefficient::tex() const { return write(true); }

AUTOBOOT_INLINE Coefficient& Coefficient::operator+=(const Coefficient& b) {
  if (b.is_zero()) return *this;
  if (is_zero()) return *this = b;
  if (const int precision = std::max(bits(), b.bits()); precision > 0) {
    return *this = to_real(precision) + b.to_real(precision);
  }
  Data sum = *data_;
  for (const detail::radicals::Root& root : b.data_->roots) detail::radicals::add(sum.roots, root);
  assign(std::move(sum));
  return *this;
}

AUTOBOOT_INLINE Coefficient& Coefficient::operator*=(const Coefficient& b) {
  if (is_zero() || b.is_zero()) return *this = {};
  if (const int precision = std::max(bits(), b.bits()); precision > 0) {
    return *this = to_real(precision) * b.to_real(precision);
  }
  Data product;
  for (const detail::radicals::Root& x : data_->roots) {
    for (const detail::radicals::Root& y : b.data_->roots) {
      detail::radicals::add(product.roots, {x.factor * y.factor, x.radicand * y.radicand});
    }
  }
  assign(std::move(product));
  return *this;
}

AUTOBOOT_INLINE Coefficient& Coefficient::operator/=(const Coefficient& b) {
  if (b.is_zero()) detail::fail("division of a coefficient by zero");
  if (const int precision = std::max(bits(), b.bits()); precision > 0) {
    return *this = to_real(precision) / b.to_real(precision);
  }
  if (b.data_->roots.size() > 1) detail::fail("cannot divide exactly by the sum {}: multiply by its inverse", b.text());
  const detail::radicals::Root& root = b.data_->roots.front();
  return *this *= Coefficient(root.factor.inverse(), root.radicand.inverse());
}

}  // namespace autoboot
