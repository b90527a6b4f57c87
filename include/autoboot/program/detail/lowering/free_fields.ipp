#pragma once

#include <algorithm>
#include <array>

#include <autoboot/numeric/detail/real/small_matrix.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/free_fields.hpp>
#include <autoboot/program/detail/lowering/superblocks.hpp>
#include <autoboot/program/detail/problem/chiral.hpp>

namespace autoboot::detail {

namespace free_fields {

/// The weights are simple fractions, and an error in them changes only the size of a navigator.
inline constexpr int weight_bits = 127;

/// An operator this little above a gap is noted too, so that a small move of the problem seldom adds one.
inline Rational margin() { return {1, 8}; }

/// The weight of a spin falls by about a factor of six with each, so those this far past lambda do not count.
inline constexpr int spins_past_lambda = 20;

inline Rational rising(const Rational& x, int count) {
  Rational product = 1;
  for (int k = 0; k < count; ++k) product *= x + k;
  return product;
}

/// A term of the equations for free fields of one dimension, with x = u^Delta and y = v^Delta. The double-twist
/// operators of even and odd spin sum to g = x (1 +- 1/y)/2.
inline Rational crossing_term(const Sector& sector, CrossingSign sign, const Rational& x, const Rational& y) {
  const auto g = [&](const Rational& first, const Rational& second) -> Rational {
    if (sector.kind == Exchanged::Kind::identity) return 1;
    return first * (1 + (sector.spin == SpinParity::even ? 1 : -1) / second) / 2;
  };
  return y * g(x, y) + (sign == CrossingSign::minus ? -1 : 1) * x * g(y, x);
}

}  // namespace free_fields

AUTOBOOT_INLINE Real double_twist_square(const Rational& d, const Rational& a, const Rational& b, int n, int spin,
                                         int bits, bool multiplet) {
  using free_fields::rising;
  const Rational h = d / 2;
  const Rational top = rising(a - h + 1, n) * rising(b - h + 1, n) * rising(a, spin + n) * rising(b, spin + n);
  if (top == 0) return {0, bits};
  const Rational sum = a + b + (multiplet ? 1 : 0);
  const Rational bottom = rising(1, n) * rising(1, spin) * rising(spin + h, n) * rising(sum + n - d + 1, n) *
                          rising(sum + 2 * n + spin - 1, spin) * rising(sum + n + spin - h, n);
  // The formula is for blocks that go as z^(twist/2) zbar^((Delta + spin)/2). On the diagonal they are this times ours.
  const Rational diagonal = spin == 0 ? 1 : 2 * rising(d - 1, spin - 1) / rising(h, spin - 1);
  return to_real(top / bottom * diagonal, bits);
}

// Each equation is a combination of at most two functions of x and y, so two points stand for all.
AUTOBOOT_INLINE FreeFields::FreeFields(const Problem& problem) {
  if (!problem.family().erased().built_in || has_own_multiplets(problem)) return;
  const System& system = problem.system();
  constexpr int bits = free_fields::weight_bits;
  const std::array<std::array<Rational, 2>, 2> points{{{Rational(1, 3), Rational(4, 5)}, {2, Rational(3, 7)}}};
  std::vector<Real> wanted(2 * system.equations().size(), Real(0, bits));
  small::Matrix columns;
  for (std::size_t s = 0; s < system.sectors().size(); ++s) {
    const Sector& sector = system.sectors()[s];
    if (sector.kind == Exchanged::Kind::external) continue;
    const std::size_t first = columns.size();
    for (int row = 0; row < std::ssize(sector.ope); ++row) {
      weights_[{s, row}] = Real();
      columns.emplace_back(wanted.size(), Real(0, bits));
    }
    // Without the terms of the other parity, those of a chiral operator are the plain equations.
    for (const Sector::Entry& entry : sector.entries)
      for (std::size_t k = 0; k < 2 && entry.row == entry.column && entry.superblock != chiral::other_parity; ++k) {
        const Real term = entry.coefficient.to_real(bits) *
                          to_real(free_fields::crossing_term(sector, system.equations()[entry.equation].sign,
                                                             points[k][0], points[k][1]),
                                  bits);
        const std::size_t place = 2 * entry.equation + k;
        if (sector.ope.empty()) {
          wanted[place] -= term;
        } else {
          columns[first + entry.row][place] += term;
        }
      }
  }
  const std::vector<Real> solved = small::least_squares(columns, wanted, bits);
  std::size_t next = 0;
  bool solves = true;
  for (auto& entry : weights_) {
    entry.second = solved[next];
    solves = solves && entry.second > -1e-9;
    for (std::size_t e = 0; e < wanted.size(); ++e) wanted[e] -= solved[next] * columns[next][e];
    ++next;
  }
  for (const Real& residual : wanted) solves = solves && abs(residual) < 1e-9;
  are_known_ = solves;
}

AUTOBOOT_INLINE bool FreeFields::note_removed(const Problem& problem) {
  const std::vector<Rational> deltas = external_dimensions(problem);
  const int last_spin =
      std::min(problem.options().lambda + free_fields::spins_past_lambda, shape_of(problem).greatest_spin);
  const std::size_t before = removed_.size();
  for (const auto& entry : weights_) {
    const auto [s, row] = entry.first;
    const Sector& sector = problem.system().sectors()[s];
    const Rational twist = deltas[sector.ope[row].a] + deltas[sector.ope[row].b];
    for (int spin = sector.spin == SpinParity::even ? 0 : 1; spin <= last_spin; spin += 2) {
      const Rational least = problem.least_dimension(sector.irrep, spin).rational();
      if (least == problem.unitarity_bound(sector.irrep, spin).rational()) continue;
      for (int n = 0; twist + 2 * n + spin < least + free_fields::margin() &&
                      n <= problem.options().lambda + free_fields::spins_past_lambda;
           ++n)
        removed_.insert({s, row, spin, n});
    }
  }
  return removed_.size() > before;
}

AUTOBOOT_INLINE Condition FreeFields::missing(const Problem& problem, const Condition& identity, int bits) const {
  const std::vector<Rational> deltas = external_dimensions(problem);
  Condition result = identity;
  std::erase_if(result.terms, [](const Condition::Term& term) { return term.spin < 0; });
  for (Condition::Term& term : result.terms) term.coefficient = -term.coefficient;
  for (const auto& [s, row, spin, n] : removed_) {
    const Sector& sector = problem.system().sectors()[s];
    const Rational& a = deltas[sector.ope[row].a];
    const Rational& b = deltas[sector.ope[row].b];
    const bool neutral = !problem.multiplets().chiral.empty() && sector.irrep.is_singlet();
    const Real square = weights_.at({s, row}) *
                        double_twist_square(problem.options().dimension.rational(), a, b, n, spin, bits, neutral);
    for (const Sector::Entry& entry : sector.entries)
      if (entry.row == row && entry.column == row)
        result.terms.push_back({0, 0, entry.equation, square * entry.coefficient.to_real(bits), entry.block,
                                a + b + 2 * n + spin, spin, entry.superblock});
  }
  expand_superblocks(result, problem, bits);
  return result;
}

}  // namespace autoboot::detail
