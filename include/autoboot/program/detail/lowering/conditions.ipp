#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <utility>

#include <autoboot/numeric/detail/exact/brief.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/conditions.hpp>
#include <autoboot/program/detail/lowering/current_unit.hpp>
#include <autoboot/program/detail/problem/chiral.hpp>
#include <autoboot/program/detail/problem/ope_names.hpp>
#include <autoboot/program/detail/problem/out_of_range.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE std::string Condition::label() const {
  if (kind == Kind::identity) return "the identity";
  if (kind == Kind::externals) return "the externals";
  if (kind == Kind::stress_tensor) return "the stress tensor";
  if (kind == Kind::current) return "the current in " + irrep.name();
  if (end) return fmt::format("{}, spin {}, {} <= Delta <= {}", irrep.name(), spin, brief(delta), brief(*end));
  return fmt::format("{}, spin {}, Delta {} {}", irrep.name(), spin, kind == Kind::continuum ? ">=" : "=",
                     brief(delta));
}

AUTOBOOT_INLINE std::vector<double> heights_above_bound(const Problem& problem) {
  const Rational bound = unitarity_bound(problem.options().dimension, 0);
  std::vector<double> heights;
  for (const Rational& delta : external_dimensions(problem))
    heights.push_back(problem.family().erased().built_in ? Number(delta - bound).to_double() : HUGE_VAL);
  return heights;
}

// The equation of motion leaves Delta_a + Delta_b + spin in a x b, and at spin 0 also |Delta_a - Delta_b| unless
// that is the identity. The tower two above comes at first order in the height above the bound, and all further ones
// together at the second.
AUTOBOOT_INLINE std::set<Rational> free_towers(const Problem& problem, const Condition& condition) {
  const std::vector<double> heights = heights_above_bound(problem);
  const std::vector<Rational> deltas = external_dimensions(problem);
  std::set<Rational> towers;
  for (const OpeCoefficient& ope : condition.ope) {
    if (std::min(heights[ope.a], heights[ope.b]) >= nearly_free) continue;
    for (const int n : {0, 1}) towers.insert(deltas[ope.a] + deltas[ope.b] + condition.spin + 2 * n);
    if (condition.spin == 0 && deltas[ope.a] != deltas[ope.b]) towers.insert(abs(deltas[ope.a] - deltas[ope.b]));
  }
  return towers;
}

AUTOBOOT_INLINE Condition restricted(const Condition& condition, const std::vector<std::vector<Real>>& vectors) {
  Condition result = condition;
  result.terms.clear();
  result.rows.assign(vectors.size(), std::vector<Real>(condition.ope.size()));
  for (std::size_t p = 0; p < vectors.size(); ++p) {
    for (std::size_t r = 0; r < condition.rows.size(); ++r)
      for (std::size_t i = 0; i < condition.ope.size(); ++i) result.rows[p][i] += vectors[p][r] * condition.rows[r][i];
    for (std::size_t q = p; q < vectors.size(); ++q)
      for (Condition::Term term : condition.terms) {
        Real weight = vectors[p][term.row] * vectors[q][term.column];
        if (term.row != term.column) weight += vectors[p][term.column] * vectors[q][term.row];
        if (weight.is_zero()) continue;
        term.row = static_cast<int>(p);
        term.column = static_cast<int>(q);
        term.coefficient *= weight;
        result.terms.push_back(std::move(term));
      }
  }
  return result;
}

namespace posing {

inline std::vector<Real> unit_vector(std::size_t size, std::size_t place, int bits) {
  std::vector<Real> vector(size, Real(0, bits));
  vector[place] = Real(1, bits);
  return vector;
}

inline bool holds(const Sector& sector, const Irrep& irrep, int spin) {
  return sector.kind == Exchanged::Kind::sum && sector.irrep == irrep &&
         (sector.spin == SpinParity::even) == (spin % 2 == 0);
}

/// Adds the sector to the condition as a further diagonal block. `deltas` are needed for the externals' sector.
inline void append(Condition& condition, const Sector& sector, int bits, const std::vector<Rational>& deltas = {}) {
  const int offset = static_cast<int>(condition.ope.size());
  for (const Sector::Entry& entry : sector.entries)
    condition.terms.push_back({entry.row + offset, entry.column + offset, entry.equation,
                               entry.coefficient.to_real(bits), entry.block,
                               sector.kind == Exchanged::Kind::external ? deltas[entry.external] : condition.delta,
                               sector.kind == Exchanged::Kind::identity ? -1 : condition.spin, entry.superblock});
  condition.ope.insert(condition.ope.end(), sector.ope.begin(), sector.ope.end());
  const std::size_t size = std::max<std::size_t>(condition.ope.size(), 1);
  condition.rows.clear();
  for (std::size_t r = 0; r < size; ++r) condition.rows.push_back(unit_vector(size, r, bits));
}

/// A conserved current or a free scalar cannot couple where its block has a pole: those coefficients are zero.
inline std::vector<bool> forbidden_rows(const Condition& condition, const Problem& problem) {
  std::vector<bool> forbidden(condition.rows.size());
  for (const Condition::Term& term : condition.terms) {
    const Rational bound = problem.family().unitarity_bound(problem.options().dimension, term.spin);
    if (term.delta > bound ||
        std::ranges::count(block_poles(problem, term.block, term.spin, term.delta, problem.poles()), term.delta) == 0)
      continue;
    if (term.delta < bound)
      fail_here(
          "the operator at {} has a block of spin {} on its pole at {}; move it, or cancel the pole by a coefficient",
          condition.label(), term.spin, brief(term.delta));
    forbidden[term.row] = forbidden[term.column] = true;
  }
  return forbidden;
}

/// Adds the condition, on the coefficients that may be nonzero, with those of `shares` in their ratio.
inline void add_isolated(std::vector<Condition>& conditions, Condition full, const Problem& problem,
                         const std::vector<OpeShare>& shares, int bits) {
  expand_superblocks(full, problem, bits);
  if (full.terms.empty()) return;
  const std::vector<std::vector<Real>> vectors =
      ratio_basis(problem.system(), shares, forbidden_rows(full, problem), bits);
  if (!vectors.empty()) conditions.push_back(restricted(full, vectors));
}

/// The multiplet of the R-current, in which the stress tensor has the coefficient Delta_Phi/sqrt(c_T).
inline Condition supercurrent(const Problem& problem, const Irrep& singlet, int bits) {
  const Rational& d = problem.options().dimension.rational();
  Condition full{.kind = Condition::Kind::stress_tensor, .irrep = singlet, .spin = 1, .delta = d - 1};
  for (const Sector& sector : problem.system().sectors())
    if (holds(sector, singlet, 1)) append(full, sector, bits);
  expand_superblocks(full, problem, bits);
  return restricted(
      full, {{to_real(external_dimensions(problem)[0], bits) / sqrt(to_real(chiral::stress_tensor_share(d), bits))}});
}

/// The Ward identity makes the stress tensor couple to operator i as the identity does, times Delta_i/sqrt(c_T).
inline Condition stress_tensor(const Problem& problem, const Condition& identity, int bits) {
  if (!problem.multiplets().chiral.empty()) return supercurrent(problem, identity.irrep, bits);
  const Rational& d = problem.options().dimension.rational();
  const std::vector<Rational> deltas = external_dimensions(problem);
  Condition result{.kind = Condition::Kind::stress_tensor, .irrep = identity.irrep, .spin = 2, .delta = d};
  for (Condition::Term term : identity.terms) {
    term.coefficient *= to_real(deltas[term.block[0]] * deltas[term.block[2]], bits);
    term.delta = d;
    term.spin = 2;
    result.terms.push_back(std::move(term));
  }
  result.rows.resize(1);
  for (const auto& [ope, value] : problem.system().identity_coupling()) {
    result.ope.push_back(ope);
    result.rows[0].push_back(value.to_real(bits) * to_real(deltas[ope.a], bits));
  }
  return result;
}

/// The currents in this irrep, and the place of the last in System::currents().
inline std::pair<Condition, int> currents(const Problem& problem, const Irrep& irrep, int bits) {
  Condition full{
      .kind = Condition::Kind::current, .irrep = irrep, .spin = 1, .delta = problem.options().dimension.rational() - 1};
  for (const Sector& sector : problem.system().sectors())
    if (holds(sector, irrep, 1)) append(full, sector, bits);
  const std::vector<Current> all = problem.system().currents();
  std::vector<std::vector<Real>> vectors;
  int last = 0;
  for (std::size_t factor = 0; factor < all.size(); ++factor) {
    if (all[factor].irrep != irrep || all[factor].ope.empty()) continue;
    last = static_cast<int>(factor);
    vectors.emplace_back(full.ope.size());
    for (const auto& [ope, value] : all[factor].ope)
      if (const auto place = std::ranges::find(full.ope, ope); place != full.ope.end())
        vectors.back()[place - full.ope.begin()] = value.to_real(bits);
  }
  return {restricted(full, vectors), last};
}

inline void add_to_identity(Condition& identity, const Condition& fixed, const Real& factor) {
  for (Condition::Term term : fixed.terms) {
    term.coefficient *= factor;
    identity.terms.push_back(std::move(term));
  }
}

/// Adds the operators of a sector and spin that lie apart from the continuum above its gap.
inline void add_below_gap(std::vector<Condition>& conditions, const Problem& problem, const Condition& pattern,
                          int bits) {
  const Irrep& irrep = pattern.irrep;
  const int spin = pattern.spin;
  std::set<Number> points;
  for (const Number& delta : dimensions_on(problem, problem.multiplets().short_multiplets, irrep, spin))
    if (!in_continuum(problem, irrep, spin, delta)) points.insert(delta);
  for (const Window& window : problem.assumptions().windows) {
    if (window.irrep != irrep || window.spin != spin) continue;
    const Rational lower = settled(window.lower, problem.unitarity_bound(irrep, spin));
    // A solution with a free field has no room, so its dimensions are not left to interpolation.
    for (const Rational& delta : free_towers(problem, pattern))
      if (lower <= settled(delta, lower) && settled(delta, window.upper) <= window.upper) points.insert(delta);
    if (window.lower == window.upper) {
      points.insert(lower);
      continue;
    }
    Condition& condition = conditions.emplace_back(pattern);
    condition.delta = lower;
    condition.end = window.upper.rational();
    expand_superblocks(condition, problem, bits);
    if (condition.terms.empty()) conditions.pop_back();
  }
  for (const IsolatedOperator& op : problem.assumptions().isolated)
    if (op.irrep == irrep && op.spin == spin) points.erase(op.delta);
  for (const Number& delta : points) {
    Condition point = pattern;
    point.kind = Condition::Kind::point;
    point.delta = delta.rational();
    for (Condition::Term& term : point.terms) term.delta = point.delta;
    add_isolated(conditions, std::move(point), problem, {}, bits);
  }
}

}  // namespace posing

// Free real fields have <1234> = (d - 2)/2 (delta_13 delta_24 - delta_14 delta_23) g_{d-1,1} + ..., and the part of
// that along the generators is (d - 2) T^A_12 T^A_34 / norm.
AUTOBOOT_INLINE Real current_unit(const Problem& problem, int factor, int bits) {
  return to_real(problem.options().dimension.rational() - 2, bits) /
         CurrentUnit(problem.system().group(), factor).norm.to_real(bits);
}

AUTOBOOT_INLINE std::vector<Condition> discrete_conditions(const Problem& problem, int bits) {
  using Kind = Condition::Kind;
  const System& system = problem.system();
  const Assumptions& assumed = problem.assumptions();
  const std::vector<Rational> deltas = external_dimensions(problem);
  Condition identity{.irrep = system.group().singlet()};
  posing::append(identity, system.sectors().front(), bits);
  if (identity.terms.empty()) fail("the equations have no term of the identity; add it");
  std::vector<Condition> conditions{identity};

  if (const Sector* sector = externals_sector(system)) {
    Condition full{.kind = Kind::externals, .irrep = identity.irrep};
    posing::append(full, *sector, bits, deltas);
    posing::add_isolated(conditions, full, problem, assumed.ope_ratio, bits);
  }
  for (const IsolatedOperator& op : assumed.isolated)
    for (const Sector& sector : system.sectors()) {
      if (!posing::holds(sector, op.irrep, op.spin)) continue;
      Condition full{Kind::isolated, op.irrep, op.spin, settled(op.delta, problem.unitarity_bound(op.irrep, op.spin)),
                     op.name};
      posing::append(full, sector, bits);
      posing::add_isolated(conditions, full, problem, {}, bits);
    }
  if (assumed.central_charge) {
    posing::add_to_identity(conditions.front(), posing::stress_tensor(problem, identity, bits),
                            to_real(1 / assumed.central_charge->rational(), bits));
  } else if (assumed.stress_tensor) {
    conditions.push_back(posing::stress_tensor(problem, identity, bits));
  }
  for (const ConservedCurrent& current : assumed.currents) {
    auto [condition, factor] = posing::currents(problem, current.irrep, bits);
    if (current.central_charge) {
      posing::add_to_identity(conditions.front(), condition,
                              current_unit(problem, factor, bits) / to_real(current.central_charge->rational(), bits));
    } else if (!condition.terms.empty()) {
      conditions.push_back(std::move(condition));
    }
  }
  return conditions;
}

AUTOBOOT_INLINE std::vector<Condition> continuum_conditions(const Problem& problem, const std::vector<int>& spins,
                                                            int bits) {
  std::vector<Condition> patterns;
  for (const Sector& sector : problem.system().sectors()) {
    if (sector.kind != Exchanged::Kind::sum) continue;
    patterns.push_back({Condition::Kind::continuum, sector.irrep, sector.spin == SpinParity::even ? 0 : 1});
    posing::append(patterns.back(), sector, bits);
  }
  std::vector<Condition> conditions;
  const bool any_below = !problem.assumptions().windows.empty() || !problem.multiplets().short_multiplets.empty();
  for (const int spin : spins) {
    std::vector<Condition> below;
    for (const Condition& pattern : patterns) {
      if (pattern.spin != spin % 2) continue;
      Condition& condition = conditions.emplace_back(pattern);
      condition.spin = spin;
      const std::optional<Rational> start = continuum_start(problem, pattern.irrep, spin);
      condition.delta = start.value_or(0);
      for (Condition::Term& term : condition.terms) term.spin = spin;
      if (any_below) posing::add_below_gap(below, problem, condition, bits);
      if (start) expand_superblocks(condition, problem, bits);
      if (!start || condition.terms.empty()) conditions.pop_back();
    }
    conditions.insert(conditions.end(), below.begin(), below.end());
  }
  return conditions;
}

}  // namespace autoboot::detail
