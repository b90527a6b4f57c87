#pragma once

#include <utility>

#include <autoboot/numeric/polynomial.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE Real evaluate_polynomial(const Polynomial& polynomial, const Real& x) {
  Real value(0, x.bits());
  for (std::size_t i = polynomial.size(); i-- > 0;) {
    value *= x;
    value += polynomial[i];
  }
  return value;
}

namespace interpolation {

/// The change from values to powers cancels up to about four bits for each point. The rest is to spare.
inline int guard_bits(std::size_t points) { return 32 + 4 * static_cast<int>(points); }

/// The same number without its trailing zeros. Sample points are often short, and products with them are then cheap.
inline Real shortest(const Real& x) { return {x, static_cast<int>(mpfr_min_prec(x.get()))}; }

}  // namespace interpolation

AUTOBOOT_INLINE Interpolator::Interpolator(const std::vector<Real>& points, int value_bits)
    : Interpolator(points, value_bits, interpolation::guard_bits(points.size())) {}

AUTOBOOT_INLINE Interpolator::Interpolator(const std::vector<Real>& points, int value_bits, int guard_bits)
    : bits_(value_bits + guard_bits) {
  differences_.reserve(points.size() * points.size() / 2);
  Real difference(0, bits_);
  for (const Real& point : points) {
    const Real x = interpolation::shortest(Real(point, bits_));
    Real& product = products_.emplace_back(1, bits_);
    for (const Real& earlier : points_) {
      mpfr_sub(difference.get(), x.get(), earlier.get(), MPFR_RNDN);
      product *= differences_.emplace_back(interpolation::shortest(difference));
    }
    points_.push_back(x);
  }
}

// Newton's form, sum_k c_k prod_(j<k) (x - x_j), in which c_k makes up what the earlier terms miss at x_k. Then
// Horner's rule on polynomials.
AUTOBOOT_INLINE Polynomial Interpolator::operator()(std::span<const Real> values) const {
  const std::size_t n = points_.size();
  Polynomial c;
  c.reserve(n);
  for (std::size_t k = 0; k < n; ++k) {
    Real earlier(0, bits_);
    for (std::size_t j = k; j-- > 0;) (earlier *= differences_[k * (k - 1) / 2 + j]) += c[j];
    c.push_back((Real(values[k], bits_) - earlier) / products_[k]);
  }
  Real term(0, bits_);
  for (std::size_t j = n; j-- > 0;) {
    for (std::size_t k = j; k + 1 < n; ++k) {
      mpfr_mul(term.get(), points_[j].get(), c[k + 1].get(), MPFR_RNDN);
      c[k] -= term;
    }
  }
  return c;
}

namespace minima {

/// The bisections of an interval. Sixty digits are more than any duality gap resolves.
inline constexpr int depth_limit = 200;

/// The coefficients in Bernstein's basis on [0, end]: b_k = sum_i C(k, i)/C(n, i) a_i end^i.
inline std::vector<Real> bernstein(Polynomial a, const Real& end) {
  const std::size_t n = a.size() - 1;
  Real factor(1, end.bits());
  for (std::size_t i = 1; i <= n; ++i) {
    factor *= end * i / (n + 1 - i);
    a[i] *= factor;
  }
  for (std::size_t j = 1; j <= n; ++j)
    for (std::size_t k = n; k >= j; --k) a[k] += a[k - 1];
  return a;
}

/// Appends the points of [low, high] where `slope`, whose Bernstein coefficients there are b, turns from negative to
/// positive. By Descartes' rule it has no more roots there than b has changes of sign.
inline void isolate(const Polynomial& slope, std::vector<Real> b, Real low, Real high, int depth,
                    std::vector<Real>& found) {
  int changes = 0;
  for (std::size_t k = 1; k < b.size(); ++k) changes += (b[k].sign() < 0) != (b[k - 1].sign() < 0) ? 1 : 0;
  if (changes > 1 && depth < depth_limit) {
    std::vector<Real> left{b.front()};
    for (std::size_t rest = b.size() - 1; rest > 0; --rest) {
      for (std::size_t k = 0; k < rest; ++k) b[k] = ldexp(b[k] + b[k + 1], -1);
      left.push_back(b.front());
    }
    const Real middle = ldexp(low + high, -1);
    isolate(slope, std::move(left), std::move(low), middle, depth + 1, found);
    isolate(slope, std::move(b), middle, std::move(high), depth + 1, found);
  } else if (b.front().sign() < 0 && b.back().sign() >= 0) {
    for (; depth < depth_limit; ++depth) {
      const Real middle = ldexp(low + high, -1);
      (evaluate_polynomial(slope, middle).sign() < 0 ? low : high) = middle;
    }
    found.push_back(high);
  }
}

}  // namespace minima

AUTOBOOT_INLINE std::vector<Real> local_minima(const Polynomial& polynomial, const Real& end) {
  std::vector<Real> found;
  if (polynomial.size() < 3) return found;
  int bits = minima::depth_limit + 64;
  for (const Real& coefficient : polynomial) bits = std::max(bits, coefficient.bits());
  Polynomial slope;
  for (std::size_t i = 1; i < polynomial.size(); ++i) slope.push_back(Real(polynomial[i], bits) * i);
  const Real high(end, bits);
  minima::isolate(slope, minima::bernstein(slope, high), Real(0, bits), high, 0, found);
  return found;
}

}  // namespace autoboot::detail
