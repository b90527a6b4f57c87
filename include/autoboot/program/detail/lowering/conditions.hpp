#pragma once

#include <string>
#include <vector>

#include <autoboot/program/problem.hpp>

namespace autoboot::detail {

/// The contribution of some operators to the crossing equations, as a quadratic form in their OPE coefficients.
/// A functional that excludes the point makes it positive.
struct Condition {
  enum class Kind { identity, externals, isolated, stress_tensor, current, continuum };

  /// Adds coefficient F^{block}_{delta, spin} to an equation, at (row, column) and (column, row).
  struct Term {
    int row = 0;
    int column = 0;
    int equation = 0;
    Real coefficient{};
    BlockLabel block{};
    /// Unused in a continuum.
    Rational delta{};
    /// -1 for the identity.
    int spin = 0;
  };

  Kind kind = Kind::identity;
  Irrep irrep;
  int spin = 0;
  /// Of the operator, or the least of a continuum.
  Rational delta{};
  /// Of an isolated operator that has one.
  std::string name{};
  std::vector<Term> terms{};
  /// The form's variable y_r stands for the values y_r rows[r][i] of the coefficients ope[i].
  std::vector<OpeCoefficient> ope{};
  std::vector<std::vector<Real>> rows{};
  /// Of a continuum: where it is sampled, if not at the nodes that suit it.
  std::vector<double> nodes{};

  /// Where it comes from, in the user's words.
  [[nodiscard]] std::string label() const;
};

/// The dimensions of the externals, in order. Throws Error if one is missing.
std::vector<Rational> external_dimensions(const Problem& problem);

/// For each external, whether it is a free field: at the unitarity bound.
std::vector<bool> free_externals(const Problem& problem);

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

/// By spin, and then in the order of the sectors.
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
