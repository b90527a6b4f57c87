#pragma once

#include <algorithm>
#include <set>
#include <utility>

#include <autoboot/blocks/conformal_block.hpp>
#include <autoboot/blocks/limits.hpp>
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

inline void require_central_charge(const ConservedOptions& options) {
  if (options.central_charge && *options.central_charge <= 0)
    fail("the central charge is {}; give a positive one", options.central_charge->text());
}

}  // namespace detail

AUTOBOOT_INLINE Problem::Problem(System system, ProblemOptions options)
    : system_(std::make_shared<const System>(std::move(system))), deltas_(system_->externals().size()) {
  remarks = system_->remarks;
  detail::require_spacetime(options.dimension);
  options_.dimension = options.dimension;
  set_lambda(options.lambda).set_spins(std::move(options.spins)).set_poles(options.poles);
}

AUTOBOOT_INLINE Problem& Problem::set_lambda(int lambda) {
  detail::require_range("lambda", lambda, 1, limits::lambda);
  options_.lambda = lambda;
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::set_spins(std::vector<int> spins) {
  for (const int spin : spins) detail::require_range("a spin", spin, 0, limits::spin);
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

AUTOBOOT_INLINE void Problem::require_own(const Irrep& irrep) const {
  if (irrep.group() != system_->group())
    detail::fail("the irrep {} belongs to {}; give one of {}", irrep.name(), irrep.group().name(),
                 system_->group().name());
}

AUTOBOOT_INLINE void Problem::unknown_operator(std::string_view name) const {
  std::string valid;
  for (const External& external : system_->externals()) valid += (valid.empty() ? "" : ", ") + external.name;
  for (const IsolatedOperator& op : assumptions_.isolated)
    if (!op.name.empty()) valid += ", " + op.name;
  detail::fail("there is no operator \"{}\"; choose among {}", name, valid);
}

AUTOBOOT_INLINE Problem& Problem::set(std::string_view name, const Number& delta) {
  const std::string what = fmt::format("the dimension of {}", name);
  for (IsolatedOperator& op : assumptions_.isolated)
    if (!name.empty() && op.name == name) {
      detail::require_unitary(what, delta, options_.dimension, op.spin);
      op.delta = delta;
      return *this;
    }
  const auto external = std::ranges::find(system_->externals(), name, &External::name);
  if (external == system_->externals().end()) unknown_operator(name);
  if (delta > limits::external_dimension)
    detail::fail("{} is {}, past the limit; give at most {}", what, delta.text(), limits::external_dimension);
  detail::require_unitary(what, delta, options_.dimension, 0);
  if (delta == 0) detail::fail("{} is 0, which makes it the identity; give a positive dimension", what);
  deltas_[external - system_->externals().begin()] = delta;
  return *this;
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
  unknown_operator(name);
}

AUTOBOOT_INLINE Problem& Problem::add_gap(Gap gap) {
  require_own(gap.irrep);
  const int spin = gap.spins.first;
  detail::require_range("the spin of a gap", spin, 0, limits::spin);
  if (gap.spins.last < spin)
    detail::fail("the spins {}..{} of a gap are in the wrong order; give the lesser first", spin, gap.spins.last);
  if (const Number least = unitarity_bound(options_.dimension, spin) - spin; gap.twist && gap.value < least)
    detail::fail("the twist gap of {} is {}, below the unitarity bound {} on the twist at spin {}; give at least {}",
                 gap.irrep.name(), gap.value.text(), least.text(), spin, least.text());
  detail::require_unitary("the gap of " + gap.irrep.name(), gap.value.rational() + (gap.twist ? spin : 0),
                          options_.dimension, spin);
  gap.irrep = gap.irrep.representative();
  const auto same = std::ranges::find_if(assumptions_.gaps, [&](const Gap& other) {
    return other.irrep == gap.irrep && other.spins == gap.spins && (other.twist == gap.twist || gap.spins == spin);
  });
  if (same == assumptions_.gaps.end()) {
    assumptions_.gaps.push_back(std::move(gap));
  } else {
    *same = std::move(gap);
  }
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::gap(const Irrep& irrep, SpinRange spins, const Number& delta) {
  return add_gap({irrep, spins, delta, false});
}

AUTOBOOT_INLINE Problem& Problem::twist_gap(const Irrep& irrep, SpinRange spins, const Number& twist) {
  return add_gap({irrep, spins, twist, true});
}

AUTOBOOT_INLINE Number Problem::least_dimension(const Irrep& irrep, int spin) const {
  const Irrep representative = irrep.representative();
  Rational least = unitarity_bound(options_.dimension, spin);
  for (const Gap& gap : assumptions_.gaps) {
    if (gap.irrep != representative || !gap.spins.contains(spin)) continue;
    const Rational value = gap.value.rational() + (gap.twist ? spin : 0);
    if (gap.spins == spin) return value;
    least = std::max(least, value);
  }
  return least;
}

AUTOBOOT_INLINE Problem& Problem::isolated(const Irrep& irrep, int spin, const Number& delta, std::string name) {
  require_own(irrep);
  detail::require_range("the spin of an isolated operator", spin, 0, limits::spin);
  detail::require_unitary("the dimension of the isolated operator in " + irrep.name(), delta, options_.dimension, spin);
  if (!detail::exchanges(*system_, irrep, spin))
    detail::fail("no product of two externals holds an operator in {} with spin {}; choose another irrep or spin",
                 irrep.name(), spin);
  if (has_delta(name) || std::ranges::count(system_->externals(), name, &External::name) > 0)
    detail::fail("two operators are named \"{}\"; rename one", name);
  assumptions_.isolated.push_back({irrep.representative(), spin, delta, std::move(name)});
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::stress_tensor(const ConservedOptions& options) {
  detail::require_central_charge(options);
  const Irrep singlet = system_->group().singlet();
  if (!detail::exchanges(*system_, singlet, 2))
    detail::fail("the equations have no singlets of even spin, so no stress tensor; add that sector");
  if (options.gap) gap(singlet, 2, *options.gap);
  assumptions_.stress_tensor = true;
  assumptions_.central_charge = options.central_charge;
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::current(const Irrep& irrep, const ConservedOptions& options) {
  require_own(irrep);
  detail::require_central_charge(options);
  const std::vector<Current> currents = system_->currents();
  const auto count =
      std::ranges::count_if(currents, [&](const Current& j) { return j.irrep == irrep && !j.ope.empty(); });
  if (count == 0)
    detail::fail(
        "{} has no current in {} that acts on the externals; leave the irrep out, or give the adjoint of a "
        "continuous factor",
        system_->group().name(), irrep.name());
  if (options.central_charge && (count > 1 || options_.dimension == 2))
    detail::fail("c_J = {} has no meaning {}; leave it out", options.central_charge->text(),
                 count > 1 ? "for currents that mix" : "in d = 2, where free scalars have no such current");
  if (options.gap) gap(irrep, 1, *options.gap);
  std::erase_if(assumptions_.currents, [&](const ConservedCurrent& other) { return other.irrep == irrep; });
  assumptions_.currents.push_back({irrep, options.central_charge});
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
  if (!shares.empty() && std::ranges::all_of(shares, [](const OpeShare& share) { return share.value == 0; }))
    detail::fail("all values of the OPE ratio are 0; give one that is not");
  assumptions_.ope_ratio = std::move(shares);
  return *this;
}

AUTOBOOT_INLINE Problem& Problem::search_ope_ratio(bool search) {
  assumptions_.search_ope_ratio = search;
  return *this;
}

AUTOBOOT_INLINE std::vector<int> Problem::spins() const {
  if (!options_.spins.empty()) return options_.spins;
  const std::vector<int> defaults = detail::default_spins(options_.lambda);
  std::set<int> spins(defaults.begin(), defaults.end());
  for (const Gap& gap : assumptions_.gaps)
    if (gap.spins == gap.spins.first) spins.insert(gap.spins.first);
  return {spins.begin(), spins.end()};
}

AUTOBOOT_INLINE int Problem::poles() const {
  return options_.poles > 0 ? options_.poles : detail::default_poles(options_.lambda);
}

}  // namespace autoboot
