#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

#include <autoboot/study/detail/point/sign_flips.hpp>

namespace autoboot::detail {
namespace flipping {

/// Each doubles the functionals of an exclusion, so the search for more ends here.
inline constexpr std::size_t most_flips = 16;

/// The rows whose change of sign undoes the flip, if there are such.
inline std::optional<std::vector<bool>> turned_rows(const Condition& condition, const SignFlip& flip) {
  std::vector<std::optional<bool>> turned(condition.rows.size());
  for (std::optional<bool>& first : turned) {
    if (first) continue;
    first = false;
    for (bool grew = true; grew;) {
      grew = false;
      for (const Condition::Term& term : condition.terms) {
        std::optional<bool>& row = turned[term.row];
        std::optional<bool>& column = turned[term.column];
        if (row.has_value() == column.has_value()) continue;
        const bool other = row.value_or(column.value_or(false)) != flip[term.equation];
        (row ? column : row) = other;
        grew = true;
      }
    }
  }
  std::vector<bool> rows;
  rows.reserve(turned.size());
  for (const std::optional<bool>& row : turned) rows.push_back(row.value_or(false));
  const auto is_undone = [&](const Condition::Term& term) {
    return (rows[term.row] != rows[term.column]) == flip[term.equation];
  };
  return std::ranges::all_of(condition.terms, is_undone) ? std::optional(rows) : std::nullopt;
}

}  // namespace flipping

AUTOBOOT_INLINE std::vector<SignFlip> sign_flips(const System& system, const std::vector<Condition>& discrete,
                                                 const Assembly& assembly) {
  const Condition& externals = discrete[1];
  const std::vector<bool> unmoved(externals.rows.size());
  std::map<std::vector<bool>, SignFlip> group{{unmoved, SignFlip(system.equations().size())}};
  for (int i = 0; i < std::ssize(system.externals()) && group.size() < flipping::most_flips; ++i) {
    SignFlip flip;
    for (const CrossingEquation& equation : system.equations())
      flip.push_back(std::ranges::count(equation.terms.front().block, i) % 2 == 1);
    const auto allows = [&](const Condition& condition) { return flipping::turned_rows(condition, flip).has_value(); };
    if (!std::ranges::all_of(discrete, allows) ||
        !std::all_of(assembly.conditions.begin() + 1, assembly.conditions.end(), allows))
      continue;
    for (const auto& element : std::map(group)) {
      SignFlip product = element.second;
      std::transform(product.begin(), product.end(), flip.begin(), product.begin(), std::not_equal_to<>{});
      group.try_emplace(flipping::turned_rows(externals, product).value_or(unmoved), product);
    }
  }
  group.erase(unmoved);
  std::vector<SignFlip> flips;
  flips.reserve(group.size());
  for (auto& element : group) flips.push_back(std::move(element.second));
  return flips;
}

AUTOBOOT_INLINE std::vector<Real> flipped(std::vector<Real> z, const SignFlip& flip, const Components& components) {
  for (int equation = 0; equation < std::ssize(flip); ++equation)
    for (std::size_t n = components.offset(equation); flip[equation] && n < components.offset(equation + 1); ++n)
      z[n] = -z[n];
  return z;
}

}  // namespace autoboot::detail
