#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <autoboot/numeric/error.hpp>
#include <autoboot/program/positivity.hpp>
#include <autoboot/program/trial.hpp>
#include <autoboot/program/truncation.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE std::string outside_truncation(const Violation& violation) {
  return fmt::format(
      "the functional is negative at {}, which is outside the truncation; add spin {} or leave the spins to the "
      "default",
      violation.where, violation.spin);
}

AUTOBOOT_INLINE std::vector<Violation> find_violations(const Problem& problem, const Components& components,
                                                       const std::vector<Real>& z,
                                                       const std::vector<Condition>& conditions,
                                                       const SamplingOptions& options) {
  std::vector<std::optional<double>> found(conditions.size());
  sample(problem, components, conditions, options, [&](std::size_t j, const PositiveMatrix& block) {
    const MatrixPolynomial matrix = contract(block, z);
    found[j] = find_not_positive(matrix, block.size);
    // The contradiction comes from the identity, so there zero will not do.
    if (conditions[j].kind == Condition::Kind::identity && matrix[0][0].is_zero()) found[j] = 0;
  });
  std::vector<Violation> violations;
  for (std::size_t j = 0; j < conditions.size(); ++j) {
    const Condition& condition = conditions[j];
    if (!found[j]) continue;
    const double delta = condition.delta.convert_to<double>() + *found[j];
    const std::string place = std::isinf(delta) ? "at large Delta" : fmt::format("near Delta = {:.6g}", delta);
    violations.push_back(
        {condition.spin, condition.kind == Condition::Kind::continuum
                             ? fmt::format("spin {} in {}, {}", condition.spin, condition.irrep.name(), place)
                             : condition.label()});
  }
  return violations;
}

AUTOBOOT_INLINE std::vector<int> trial_spins(const std::vector<int>& used) {
  int hole = 0;
  while (std::ranges::binary_search(used, hole)) ++hole;
  std::vector<int> spins;
  for (int spin = hole; spin <= (hole | 1) + 4; ++spin) spins.push_back(spin);
  for (const int spin : spin_ladder)
    if (spin > spins.back()) spins.insert(spins.end(), {spin, spin + 1});
  std::erase_if(spins, [&](int spin) { return std::ranges::binary_search(used, spin); });
  return spins;
}

}  // namespace autoboot::detail
