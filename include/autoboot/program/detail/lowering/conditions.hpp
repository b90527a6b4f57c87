#pragma once

#include <set>
#include <string>
#include <vector>

#include <autoboot/program/detail/lowering/condition.hpp>
#include <autoboot/program/detail/lowering/superblocks.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot::detail {

/// An external this close to the unitarity bound is nearly free.
inline constexpr double nearly_free = 0x1p-7;

/// How far each external is above the unitarity bound. It is infinite unless the blocks are the built-in ones.
std::vector<double> heights_above_bound(const Problem& problem);

/// The dimensions that have nearly all the weight in the products with a nearly free field, among the coefficients of a
/// sector's condition.
std::set<Rational> free_towers(const Problem& problem, const Condition& condition);

/// The form on the span of `vectors`, which become its variables.
Condition restricted(const Condition& condition, const std::vector<std::vector<Real>>& vectors);

/// The identity, with every operator whose coefficients are fixed; then the externals and all other isolated operators.
/// The variable of the stress tensor is 1/sqrt(c_T). Those of currents are sqrt(current_unit / c_J), in their order.
std::vector<Condition> discrete_conditions(const Problem& problem, int bits);

/// Whether the second of the discrete conditions is the externals', with several directions to search over.
inline bool searches_ratio(const Problem& problem, const std::vector<Condition>& discrete) {
  return problem.assumptions().search_ope_ratio && discrete.size() > 1 &&
         discrete[1].kind == Condition::Kind::externals && discrete[1].rows.size() > 1;
}

/// By spin. Each has its continua in the order of the sectors, and then its windows and short multiplets.
std::vector<Condition> continuum_conditions(const Problem& problem, const std::vector<int>& spins, int bits);

/// The square of the variable of System::currents()[factor] in the free theory.
Real current_unit(const Problem& problem, int factor, int bits);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/conditions.ipp>
#endif
