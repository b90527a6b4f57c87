#pragma once

#include <algorithm>
#include <cmath>
#include <set>

#include <autoboot/blocks/detail/poles/approximation.hpp>
#include <autoboot/blocks/detail/series/radial_series.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/grid.hpp>

namespace autoboot::detail {

namespace gridding {

/// -log(4r): a block falls as (4r)^x = exp(-decay x).
inline constexpr double decay = 0.376;

/// The nodes spread by the factor 1 + spin / spin_scale.
inline constexpr double spin_scale = 10;

/// The prefactor keeps its poles this far below x = 0, so that it is finite at the first node.
inline constexpr double least_pole_distance = 0.0625;

/// Rows without the pole at the unitarity bound are multiplied by x + pole_shift in place of x, so that they do not
/// vanish at x = 0.
inline constexpr double pole_shift = 0x1p-40;

}  // namespace gridding

AUTOBOOT_INLINE Grid::Grid(const Problem& problem, const Condition& condition, const Components& components, int level,
                           int bits)
    : bits_(bits), start_(condition.delta), orders_(condition.rows.size()) {
  const Rational& d = problem.options().dimension.rational();
  const std::vector<Rational> deltas = external_dimensions(problem);
  clearance_ = start_ - blocks::threshold(d, condition.spin);
  bool unequal = false;
  // At large Delta, the coefficient of x^m t^n grows as Delta^{m+n} (4r)^Delta.
  int growth = 0;
  for (const Condition::Term& term : condition.terms) {
    const Rational delta_12 = deltas[term.block[0]] - deltas[term.block[1]];
    const Rational delta_34 = deltas[term.block[2]] - deltas[term.block[3]];
    unequal = unequal || (delta_12 != 0 && delta_34 != 0);
    const int order = blocks::threshold_order(d, condition.spin, delta_12, delta_34);
    for (const int row : {term.row, term.column}) orders_[row] = std::max(orders_[row], order);
    for (const auto [m, n] : components.monomials(components.sign(term.equation))) growth = std::max(growth, m + n);
  }
  order_ = std::ranges::max(orders_);

  for (const Rational& pole : blocks::poles_below_threshold(d, condition.spin, unequal, level))
    poles_.push_back(to_real(pole - start_, bits));
  // Blocks fall exponentially. But positivity counts as much where they are small, and they change their form up to x
  // of the order of the spin. Nodes that ended before that would leave it to extrapolation.
  const double damping = gridding::decay / (1 + condition.spin / gridding::spin_scale);
  prefactor_ = {.constant = Real(1, bits), .base = exp(Real(-damping, bits)), .poles = poles_};
  prefactor_.poles.insert(prefactor_.poles.begin(), order_, to_real(-clearance_, bits));
  std::vector<double> soft;
  for (Real& pole : prefactor_.poles) {
    pole = std::min(pole, Real(-gridding::least_pole_distance, bits));
    prefactor_.constant *= -pole;
    soft.push_back(pole.to_double());
  }
  nodes_ = blocks::interpolation_nodes(soft, damping, growth + 1 + static_cast<int>(soft.size()));
  pin_free_towers(problem, condition);
  if (!condition.nodes.empty()) nodes_ = condition.nodes;
}

// The equation of motion leaves Delta_a + Delta_b + spin in a x b, and at spin 0 also |Delta_a - Delta_b|.
AUTOBOOT_INLINE void Grid::pin_free_towers(const Problem& problem, const Condition& condition) {
  const std::vector<bool> free = free_externals(problem);
  const std::vector<Rational> deltas = external_dimensions(problem);
  std::set<Rational> towers;
  for (const OpeCoefficient& ope : condition.ope) {
    if (!free[ope.a] && !free[ope.b]) continue;
    towers.insert(deltas[ope.a] + deltas[ope.b] + condition.spin);
    if (condition.spin == 0) towers.insert(abs(deltas[ope.a] - deltas[ope.b]));
  }
  for (const Rational& delta : towers) {
    const double x = Rational(delta - start_).convert_to<double>();
    if (x <= 0 || pinned_.contains(x)) continue;
    const auto distance = [&](double node) {
      return node == 0 || pinned_.contains(node) ? HUGE_VAL : std::abs(node - x);
    };
    const auto nearest = std::ranges::min_element(nodes_, {}, distance);
    if (std::isfinite(distance(*nearest))) pinned_[*nearest = x] = delta;
  }
  std::ranges::sort(nodes_);
}

AUTOBOOT_INLINE Rational Grid::dimension(std::size_t node) const {
  if (node == 0 && order_ > 0 && clearance_ == 0) return start_ + Rational(1, Integer(1) << bits_);
  const auto pinned = pinned_.find(nodes_[node]);
  return pinned != pinned_.end() ? pinned->second : start_ + Rational(nodes_[node]);
}

AUTOBOOT_INLINE std::string Grid::key() const {
  std::string key = fmt::format("{} {} ", start_.str(), order_ > 0);
  key.append(reinterpret_cast<const char*>(nodes_.data()), nodes_.size() * sizeof(double));
  for (const auto& entry : pinned_) key += entry.second.str() + " ";
  return key;
}

AUTOBOOT_INLINE std::vector<Real> Grid::multipliers(int row, int column) const {
  const int order = std::min(orders_[row], orders_[column]);
  const Real moved = std::max(to_real(clearance_, bits_), Real(gridding::pole_shift, bits_));
  std::vector<Real> result;
  for (std::size_t k = 0; k < nodes_.size(); ++k) {
    const Real x(nodes_[k], bits_);
    Real product = pow(x + moved, order_ - order) / prefactor_.constant;
    if (order > 0) product *= pow(to_real(dimension(k) - start_ + clearance_, bits_), order);
    for (const Real& pole : poles_) product *= x - pole;
    result.push_back(std::move(product));
  }
  return result;
}

AUTOBOOT_INLINE Real Grid::weight(const Real& x) const {
  Real result = prefactor_.constant * pow(4 * blocks::crossing_radius(bits_), x + to_real(start_, bits_));
  for (const Real& pole : poles_) result /= x - pole;
  Real clearance = to_real(clearance_, bits_);
  if (std::ranges::min(orders_) < order_) clearance = std::max(clearance, Real(gridding::pole_shift, bits_));
  return result / pow(x + clearance, order_);
}

}  // namespace autoboot::detail
