#pragma once

#include <algorithm>

#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/components.hpp>
#include <autoboot/program/detail/lowering/conditions.hpp>

namespace autoboot::detail {

// F- is odd in x and F+ is even. At even lambda the highest order is in F+ alone, where the sectors at large dimension
// come with both signs. A positive functional therefore has no term in x^lambda, and if it is positive at all spins,
// no term of that order at all. Such terms would leave the program without an interior.
AUTOBOOT_INLINE Components::Components(const Problem& problem, int bits) : basis_(problem, bits) {
  const int lambda = problem.options().lambda;
  const int order = lambda % 2 == 0 && !fixes_spins(problem) ? lambda - 1 : lambda;
  const int last_n = shape_of(problem).cross_ratios == 1 ? 0 : order / 2;
  for (int n = 0; n <= last_n; ++n)
    for (int m = 0; m + 2 * n <= order; ++m)
      if (m < lambda || lambda % 2 == 1) (m % 2 == 1 ? minus_ : plus_).push_back({m, n});

  const std::vector<Rational> deltas = external_dimensions(problem);
  for (const CrossingEquation& equation : problem.system().equations()) {
    signs_.push_back(equation.sign);
    offsets_.push_back(offsets_.back() + monomials(equation.sign).size());
    // v^{(Delta_j + Delta_k)/2} g is about 2^{-sum of the four dimensions / 2}.
    Real largest(0, 64);
    Rational sum = 0;
    for (const CrossingTerm& term : equation.terms) {
      largest = std::max(largest, abs(term.coefficient.to_real(64)));
      for (const int i : term.block) sum += deltas[i];
    }
    scales_.push_back(pow(Real(2, bits), to_real(sum / (2 * equation.terms.size()), bits)) / largest);
  }
}

// A derivative of order k peaks near 7.5^k, at Delta = k / -log(4r).
AUTOBOOT_INLINE long Components::exponent(Monomial monomial) {
  constexpr double bits_per_order = 2.5;
  return -static_cast<long>(bits_per_order * (monomial.m + 2 * monomial.n));
}

AUTOBOOT_INLINE Functional Components::functional(const std::vector<Real>& z) const {
  if (z.size() < size())
    fail("the functional has {} components and the problem {}; give a solution of this problem's program", z.size(),
         size());
  std::vector<std::vector<Real>> weights(signs_.size());
  for (int equation = 0; equation < std::ssize(signs_); ++equation)
    for (std::size_t n = offset(equation); const Monomial monomial : monomials(sign(equation)))
      weights[equation].push_back(ldexp(z[n++] * scales_[equation], exponent(monomial)));
  basis_.to_equations(weights);
  Functional result;
  for (int equation = 0; equation < std::ssize(signs_); ++equation)
    for (std::size_t i = 0; const Monomial monomial : monomials(sign(equation)))
      result.terms.push_back({equation, monomial.m, monomial.n, weights[equation][i++]});
  return result;
}

AUTOBOOT_INLINE std::vector<Real> Components::vector(const Functional& functional) const {
  std::vector<std::vector<Real>> weights;
  weights.reserve(signs_.size());
  for (const CrossingSign own : signs_) weights.emplace_back(monomials(own).size());
  for (const Functional::Term& term : functional.terms) {
    if (term.equation < 0 || term.equation >= static_cast<int>(signs_.size()))
      fail("the functional has a term in equation {}; the problem has equations 0 to {}", term.equation,
           signs_.size() - 1);
    const std::vector<Monomial>& own = monomials(sign(term.equation));
    const auto found = std::ranges::find_if(own, [&](Monomial x) { return x.m == term.m && x.n == term.n; });
    if (found == own.end() || !term.value.is_finite())
      fail(
          "the functional's term x^{} t^{} of equation {} is not finite or not in this truncation; give a functional "
          "of this problem",
          term.m, term.n, term.equation);
    weights[term.equation][found - own.begin()] += term.value;
  }
  basis_.to_combinations(weights);
  std::vector<Real> z;
  for (int equation = 0; equation < std::ssize(signs_); ++equation)
    for (std::size_t i = 0; const Monomial monomial : monomials(sign(equation)))
      z.push_back(ldexp(weights[equation][i++] / scales_[equation], -exponent(monomial)));
  return z;
}

}  // namespace autoboot::detail
