#pragma once

#include <set>
#include <string>
#include <vector>

#include <autoboot/program/detail/lowering/condition.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot::detail {

/// The dimensions of the externals, in order. Throws Error if one is missing.
std::vector<Rational> external_dimensions(const Problem& problem);

/// For each external, whether it is a free field: at the unitarity bound.
std::vector<bool> free_externals(const Problem& problem);

/// The only dimensions that the products with a free field can hold, among the coefficients of a sector's condition.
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

/// Of coefficients that release 1.0.0 read otherwise.
std::vector<std::string> problem_notes(const Problem& problem);

/// Of gaps that no operator feels, and of numeric equations with too few bits.
std::vector<std::string> problem_warnings(const Problem& problem);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/conditions.ipp>
#endif
