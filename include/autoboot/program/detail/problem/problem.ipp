#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/blocks/limits.hpp>
#include <autoboot/numeric/detail/exact/brief.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/problem/ope_names.hpp>
#include <autoboot/program/detail/problem/truncation.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot {
namespace detail {

AUTOBOOT_INLINE bool exchanges(const System& system, const Irrep& irrep, SpinRange spins) {
  return std::ranges::any_of(system.sectors(), [&](const Sector& sector) {
    return sector.kind == Exchanged::Kind::sum && sector.irrep == irrep.representative() &&
           (spins.first < spins.last || (spins.first % 2 == 0) == (sector.spin == SpinParity::even));
  });
}

AUTOBOOT_INLINE Rational settled(const Number& x, const Number& exact) {
  // An Expression keeps 330 decimal places, which are 1096 bits.
  constexpr long least_bit = -1060;
  const Rational difference = x.rational() - exact.rational();
  return to_real(difference, 24).exponent() < least_bit ? exact.rational() : x.rational();
}

AUTOBOOT_INLINE std::optional<Rational> continuum_start(const Problem& problem, const Irrep& irrep, int spin) {
  const Irrep representative = irrep.representative();
  const Number bound = problem.unitarity_bound(irrep, spin);
  Rational least = bound.rational();
  bool infinite = false;
  for (const Gap& gap : problem.assumptions().gaps) {
    if (gap.irrep != representative || !gap.spins.contains(spin)) continue;
    const Rational value = settled(gap.value.rational() + (gap.twist ? spin : 0), bound);
    if (gap.spins == spin) return gap.infinite ? std::nullopt : std::optional(value);
    infinite = infinite || gap.infinite;
    least = std::max(least, value);
  }
  return infinite ? std::nullopt : std::optional(least);
}

AUTOBOOT_INLINE bool in_continuum(const Problem& problem, const Irrep& irrep, int spin, const Number& delta) {
  const std::optional<Rational> start = continuum_start(problem, irrep, spin);
  return (start && settled(delta, *start) >= *start) ||
         std::ranges::any_of(problem.assumptions().windows, [&](const Window& window) {
           return window.irrep == irrep.representative() && window.spin == spin && window.lower <= delta &&
                  delta <= window.upper;
         });
}

inline void require_central_charge(const std::optional<Number>& charge) {
  if (charge && *charge <= 0) fail("the central charge is {}; give a positive one", brief(*charge));
}

inline void require_current_charge(const std::optional<Number>& charge, const Number& d) {
  require_central_charge(charge);
  if (charge && d == 2)
    fail("c_J = {} has no meaning in d = 2, where free scalars have no such current; leave it out", brief(*charge));
}

inline void require_spin(const Problem& problem, std::string_view what, int spin) {
  require_range(what, spin, 0, limits::spin);
  if (const int greatest = shape_of(problem).greatest_spin; spin > greatest)
    fail("{} is {}, and the blocks in d = {} have no such spin; give at most {}", what, spin,
         brief(problem.options().dimension), greatest);
}

inline void require_dimension(const Problem& problem, std::string_view what, const Number& delta, const Number& bound,
                              int spin) {
  require_unitary(what, settled(delta, bound), bound, problem.options().dimension, spin);
}

inline void require_external(const Problem& problem, const std::string& name, const Number& delta) {
  const std::string what = "the dimension of " + name;
  const Number& d = problem.options().dimension;
  if (delta > limits::external_dimension)
    fail("{} is {}, past the limit; give at most {}", what, brief(delta), limits::external_dimension);
  require_dimension(problem, what, delta, problem.family().unitarity_bound(d, 0), 0);
  if (settled(delta, 0) == 0) fail("{} is 0, which makes it the identity; give a positive dimension", what);
}

inline void require_isolated(const Problem& problem, const IsolatedOperator& op) {
  require_spin(problem, "the spin of an isolated operator", op.spin);
  for (const Number& delta : dimensions_on(problem, problem.multiplets().short_multiplets, op.irrep, op.spin))
    if (settled(op.delta, delta) == delta) return;
  require_dimension(problem,
                    "the dimension of " + (op.name.empty() ? "the isolated operator in " + op.irrep.name() : op.name),
                    op.delta, problem.unitarity_bound(op.irrep, op.spin), op.spin);
}

inline void require_gap(const Problem& problem, const Gap& gap) {
  const int spin = gap.spins.first;
  require_spin(problem, "the spin of a gap", spin);
  if (gap.spins.last < spin)
    fail("the spins {}..{} of a gap are in the wrong order; give the lesser first", spin, gap.spins.last);
  if (gap.infinite) return;
  const Number bound = problem.unitarity_bound(gap.irrep, spin);
  if (const Number least = bound.rational() - spin; gap.twist && settled(gap.value, least) < least)
    fail("the twist gap of {} is {}, below the unitarity bound {} on the twist at spin {}; give at least {}",
         gap.irrep.name(), brief(gap.value), brief(least), spin, brief(least));
  require_dimension(problem, "the gap of " + gap.irrep.name(), gap.value.rational() + (gap.twist ? spin : 0), bound,
                    spin);
}

inline void require_window(const Problem& problem, const Window& window) {
  require_spin(problem, "the spin of a window", window.spin);
  if (window.upper < window.lower)
    fail("the window of {} from {} to {} is empty; give the lower end first", window.irrep.name(), brief(window.lower),
         brief(window.upper));
  for (const Number& end : {window.lower, window.upper})
    require_dimension(problem, "an end of the window of " + window.irrep.name(), end,
                      problem.unitarity_bound(window.irrep, window.spin), window.spin);
}

inline void require_multiplets(const Problem& problem) {
  const Multiplets& multiplets = problem.multiplets();
  const Number& d = problem.options().dimension;
  if (!multiplets.chiral.empty() && (d < 2 || d > 4))
    fail("there are no chiral operators with four supercharges in d = {}; give a dimension from 2 to 4", brief(d));
  if (!multiplets.chiral.empty() && !problem.family().erased().built_in)
    fail("the superblocks of a chiral operator are not made of the blocks \"{:.80}\"; leave that family out",
         problem.family().name());
  for (const std::vector<Trajectory>* list : {&multiplets.unitarity_bounds, &multiplets.short_multiplets})
    for (const Trajectory& trajectory : *list) {
      require_spin(problem, "the spin of a multiplet", trajectory.spins.first);
      static_cast<void>(dimensions_on(problem, {trajectory}, trajectory.irrep, trajectory.spins.first));
    }
}

// They are known for the built-in blocks in d >= 2, and that of the stress tensor for chiral operators.
AUTOBOOT_INLINE bool has_ward_identities(const Problem& problem) {
  return problem.options().dimension != 1 &&
         (!problem.multiplets().chiral.empty() ||
          (problem.family().erased().built_in && !has_superblocks(problem.system())));
}

inline void require_ward_identity(const Problem& problem, bool current) {
  const char* what = current ? "conserved current" : "stress tensor";
  if (problem.options().dimension == 1) fail("a theory in d = 1 has no {}; leave it out", what);
  if (current && !problem.multiplets().chiral.empty())
    fail("the R-current of a chiral operator is in the multiplet of the stress tensor; use that, and c_T");
  if (!has_ward_identities(problem))
    fail("the Ward identity of a {} is not known for your own blocks; add it as an isolated operator", what);
}

inline void require_ratio(const std::vector<OpeShare>& shares) {
  if (!shares.empty() && std::ranges::all_of(shares, [](const OpeShare& share) { return share.value == 0; }))
    fail("all values of the OPE ratio are 0; give one that is not");
}

}  // namespace detail

AUTOBOOT_INLINE Problem::Problem(System system, ProblemOptions options)
    : system_(std::make_shared<const System>(std::move(system))), deltas_(system_->externals().size()) {
  remarks = system_->remarks;
  detail::require_spacetime(options.dimension);
  options_.dimension = options.dimension;
  set_lambda(options.lambda)
      .set_spins(std::move(options.spins))
      .set_poles(options.poles)
      .set_as_given(options.as_given);
}

AUTOBOOT_INLINE Problem& Problem::set_lambda(int lambda) {
  detail::require_range("lambda", lambda, 1, limits::lambda);
  options_.lambda = lambda;
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_spins(std::vector<int> spins) {
  for (const int spin : spins) detail::require_spin(*this, "a spin", spin);
  std::ranges::sort(spins);
  spins.erase(std::unique(spins.begin(), spins.end()), spins.end());
  detail::require_range("the number of spins", static_cast<long>(spins.size()), 0, limits::spin_count);
  options_.spins = std::move(spins);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_poles(int poles) {
  detail::require_range("poles", poles, 0, limits::poles);
  options_.poles = poles;
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_as_given(bool as_given) {
  options_.as_given = as_given;
  return *this;
}

AUTOBOOT_INLINE void Problem::require_own(const Irrep& irrep) const {
  if (irrep.group() != system_->group())
    detail::fail("the irrep {} belongs to {}; give one of {}", irrep.name(), irrep.group().name(),
                 system_->group().name());
}

AUTOBOOT_INLINE void Problem::require_ranges() const {
  const Number& d = options_.dimension;
  Slot slot;
  const auto each = [&](Slot::Kind kind, const auto& list, const auto& require) {
    for (slot = {kind}; slot.index < list.size(); ++slot.index) require(list[slot.index]);
  };
  try {
    detail::require_spacetime(d);
    detail::require_multiplets(*this);
    if (!options_.spins.empty()) detail::require_spin(*this, "a spin", options_.spins.back());
    if (assumptions_.stress_tensor) detail::require_ward_identity(*this, false);
    if (!assumptions_.currents.empty()) detail::require_ward_identity(*this, true);
    each(Slot::external, system_->externals(), [&](const External& external) {
      if (deltas_[slot.index]) detail::require_external(*this, external.name, *deltas_[slot.index]);
    });
    each(Slot::isolated, assumptions_.isolated,
         [&](const IsolatedOperator& op) { detail::require_isolated(*this, op); });
    each(Slot::gap, assumptions_.gaps, [&](const Gap& gap) { detail::require_gap(*this, gap); });
    each(Slot::window_lower, assumptions_.windows,
         [&](const Window& window) { detail::require_window(*this, window); });
    each(Slot::current_charge, assumptions_.currents,
         [&](const ConservedCurrent& j) { detail::require_current_charge(j.central_charge, d); });
    slot = {Slot::central_charge};
    detail::require_central_charge(assumptions_.central_charge);
    slot = {Slot::ratio};
    detail::require_ratio(assumptions_.ope_ratio);
  } catch (const Error& error) {
    if (!formulas_.contains(slot)) throw;
    detail::fail("by \"{:.80}\", {}", formulas_.at(slot).text(), error.what());
  }
}

AUTOBOOT_INLINE bool Problem::has_delta(std::string_view name) const {
  for (std::size_t i = 0; i < deltas_.size(); ++i)
    if (system_->externals()[i].name == name) return deltas_[i].has_value();
  return !name.empty() && std::ranges::count(assumptions_.isolated, name, &IsolatedOperator::name) > 0;
}

AUTOBOOT_INLINE const Number& Problem::delta(std::string_view name) const {
  for (std::size_t i = 0; i < deltas_.size(); ++i) {
    if (system_->externals()[i].name != name) continue;
    if (!deltas_[i]) detail::fail("the dimension of {} is missing; give it a delta", name);
    return *deltas_[i];
  }
  for (const IsolatedOperator& op : assumptions_.isolated)
    if (!name.empty() && op.name == name) return op.delta;
  static_cast<void>(slot_of(name));
  detail::fail("{} is a parameter, and has no dimension; name an operator", name);
}

AUTOBOOT_INLINE detail::Slot Problem::place_gap(Gap gap) {
  std::vector<Gap>& gaps = assumptions_.gaps;
  gap.irrep = gap.irrep.representative();
  const auto same = std::ranges::find_if(gaps, [&](const Gap& other) {
    return other.irrep == gap.irrep && other.spins == gap.spins &&
           (other.twist == gap.twist || gap.spins == gap.spins.first);
  });
  const Slot slot{Slot::gap, static_cast<std::size_t>(same - gaps.begin())};
  if (same == gaps.end()) {
    gaps.push_back(std::move(gap));
  } else {
    *same = std::move(gap);
  }
  return slot;
}

AUTOBOOT_INLINE Problem& Problem::add_gap(Gap gap, const Expression& value) {
  require_own(gap.irrep);
  gap.value = evaluate(value);
  detail::require_gap(*this, gap);
  remember(place_gap(std::move(gap)), value);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::gap(const Irrep& irrep, SpinRange spins, const Number& delta) {
  return gap(irrep, spins, Expression(delta));
}

AUTOBOOT_INLINE Problem& Problem::twist_gap(const Irrep& irrep, SpinRange spins, const Number& twist) {
  return twist_gap(irrep, spins, Expression(twist));
}

AUTOBOOT_INLINE Problem& Problem::no_continuum(const Irrep& irrep, SpinRange spins) {
  return add_gap({.irrep = irrep, .spins = spins, .infinite = true}, 0);
}

AUTOBOOT_INLINE bool Problem::has_continuum(const Irrep& irrep, int spin) const {
  return detail::continuum_start(*this, irrep, spin).has_value();
}

AUTOBOOT_INLINE Number Problem::least_dimension(const Irrep& irrep, int spin) const {
  const std::optional<Rational> start = detail::continuum_start(*this, irrep, spin);
  if (!start) detail::fail("the gap of {} at spin {} is infinite; give it a finite one first", irrep.name(), spin);
  return *start;
}

AUTOBOOT_INLINE Problem& Problem::add_isolated(IsolatedOperator op, const Expression& delta) {
  require_own(op.irrep);
  op.delta = evaluate(delta);
  detail::require_isolated(*this, op);
  if (!detail::exchanges(*system_, op.irrep, op.spin))
    detail::fail("no product of two externals holds an operator in {} with spin {}; choose another irrep or spin",
                 op.irrep.name(), op.spin);
  if (const std::optional<Slot> other = detail::find_slot(*this, op.name))
    detail::fail("{} are named \"{}\"; rename one",
                 other->kind == Slot::parameter ? "a parameter and an operator" : "two operators", op.name);
  op.irrep = op.irrep.representative();
  remember({Slot::isolated, assumptions_.isolated.size()}, delta);
  assumptions_.isolated.push_back(std::move(op));
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::isolated(const Irrep& irrep, int spin, const Number& delta, std::string name) {
  return isolated(irrep, spin, Expression(delta), std::move(name));
}

AUTOBOOT_INLINE Problem& Problem::window(const Irrep& irrep, int spin, const Expression& lower,
                                         const Expression& upper) {
  require_own(irrep);
  Window window{irrep.representative(), spin, evaluate(lower), evaluate(upper)};
  detail::require_window(*this, window);
  if (!detail::exchanges(*system_, irrep, spin))
    detail::fail("no product of two externals holds an operator in {} with spin {}; choose another irrep or spin",
                 irrep.name(), spin);
  remember({Slot::window_lower, assumptions_.windows.size()}, lower);
  remember({Slot::window_upper, assumptions_.windows.size()}, upper);
  assumptions_.windows.push_back(std::move(window));
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::stress_tensor(const ConservedOptions& options) {
  detail::require_ward_identity(*this, false);
  detail::require_central_charge(options.central_charge);
  const Irrep singlet = system_->group().singlet();
  if (!detail::exchanges(*system_, singlet, 2))
    detail::fail("the equations have no singlets of even spin, so no stress tensor; add that sector");
  if (options.gap) gap(singlet, detail::stress_tensor_spin(*this), *options.gap);
  assumptions_.stress_tensor = true;
  if (!options.central_charge) return *this;
  assumptions_.central_charge = options.central_charge;
  formulas_.erase({Slot::central_charge});
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_central_charge(const Expression& charge) {
  stress_tensor({.central_charge = evaluate(charge)}).remember({Slot::central_charge}, charge);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::current(const Irrep& irrep, const ConservedOptions& options) {
  require_own(irrep);
  detail::require_ward_identity(*this, true);
  detail::require_current_charge(options.central_charge, options_.dimension);
  const std::vector<Current> currents = system_->currents();
  const auto count =
      std::ranges::count_if(currents, [&](const Current& j) { return j.irrep == irrep && !j.ope.empty(); });
  if (count == 0)
    detail::fail(
        "{} has no current in {} that acts on the externals; leave the irrep out, or give the adjoint of a "
        "continuous factor",
        system_->group().name(), irrep.name());
  if (options.central_charge && count > 1)
    detail::fail("c_J = {} has no meaning for currents that mix; leave it out", detail::brief(*options.central_charge));
  if (options.gap) gap(irrep, 1, *options.gap);
  std::vector<ConservedCurrent>& assumed = assumptions_.currents;
  const std::size_t place = std::ranges::find(assumed, irrep, &ConservedCurrent::irrep) - assumed.begin();
  if (place == assumed.size()) assumed.push_back({irrep});
  if (!options.central_charge) return *this;
  assumed[place].central_charge = options.central_charge;
  formulas_.erase({Slot::current_charge, place});
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_current_charge(const Irrep& irrep, const Expression& charge) {
  current(irrep, {.central_charge = evaluate(charge)});
  const std::vector<ConservedCurrent>& assumed = assumptions_.currents;
  const std::size_t place = std::ranges::find(assumed, irrep, &ConservedCurrent::irrep) - assumed.begin();
  remember({Slot::current_charge, place}, charge);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::current(const ConservedOptions& options) {
  Problem changed = *this;
  bool any = false;
  for (const Current& j : system_->currents()) {
    if (j.ope.empty()) continue;
    changed.current(j.irrep, options);
    any = true;
  }
  if (!any)
    detail::fail(
        "{} has no current that acts on the externals; a current needs a continuous symmetry and a charged "
        "operator",
        system_->group().name());
  return *this = std::move(changed);
}

AUTOBOOT_INLINE Problem& Problem::ope_ratio(std::vector<OpeShare> shares) {
  const Sector* sector = detail::externals_sector(*system_);
  static_cast<void>(
      detail::ratio_basis(*system_, shares, std::vector<bool>(sector != nullptr ? sector->ope.size() : 0), 128));
  detail::require_ratio(shares);
  assumptions_.ope_ratio = std::move(shares);
  std::erase_if(formulas_, [](const auto& entry) { return entry.first.kind == Slot::ratio; });
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::ope_ratio(const std::vector<OpeName>& coefficients,
                                            const std::vector<Expression>& values) {
  if (values.size() != coefficients.size())
    detail::fail("the OPE ratio has {} values for {} coefficients; give one for each", values.size(),
                 coefficients.size());
  std::vector<OpeShare> shares;
  for (std::size_t i = 0; i < values.size(); ++i) shares.push_back({coefficients[i], evaluate(values[i])});
  ope_ratio(std::move(shares));
  for (std::size_t i = 0; i < values.size(); ++i) remember({Slot::ratio, i}, values[i]);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::search_ope_ratio(bool search) {
  assumptions_.search_ope_ratio = search;
  return *this;
}

AUTOBOOT_INLINE std::vector<int> Problem::spins() const {
  if (detail::fixes_spins(*this)) return options_.spins;
  double heaviest = 0;
  for (const std::optional<Number>& delta : deltas_) heaviest = std::max(heaviest, delta.value_or(0).to_double());
  const std::vector<int> defaults = detail::default_spins(options_.lambda, heaviest);
  std::set<int> spins(defaults.begin(), defaults.end());
  spins.insert(options_.spins.begin(), options_.spins.end());
  for (const Gap& gap : assumptions_.gaps)
    if (gap.spins == gap.spins.first) spins.insert(gap.spins.first);
  for (const Window& window : assumptions_.windows) spins.insert(window.spin);
  for (const Trajectory& trajectory : multiplets_.short_multiplets) spins.insert(trajectory.spins.first);
  return {spins.begin(), spins.upper_bound(detail::shape_of(*this).greatest_spin)};
}

AUTOBOOT_INLINE int Problem::poles() const {
  if (detail::fixes_poles(*this)) return options_.poles;
  return std::max(options_.poles, detail::default_poles(options_.lambda, detail::shape_of(*this).cross_ratios));
}

}  // namespace autoboot
