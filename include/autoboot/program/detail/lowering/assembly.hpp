#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <autoboot/program/detail/lowering/components.hpp>
#include <autoboot/program/detail/lowering/conditions.hpp>
#include <autoboot/program/detail/lowering/sampling.hpp>

namespace autoboot::detail {

/// What a program asks of functionals alpha that are positive on all conditions but the identity's, F_1.
struct Formulation {
  enum class Kind {
    /// Find one with alpha(F_1) = 1. With a `level`, it need only exclude sign (u . y)^2 >= level: it has
    /// alpha(F_target) >= t sign u u^T and alpha(F_1) + t level = 1, for one more component t >= 0.
    exclusion,
    /// Maximise alpha(F_1) with alpha(F_target) >= sign u u^T. Then sign (u . y)^2 <= -alpha(F_1) for the target's
    /// variables y. The program has one more component, which is 1.
    coefficient,
    /// Maximise alpha(F_1) with alpha(Sigma) = 1, where Sigma is a positive sum over all conditions.
    navigator,
    /// Maximise alpha(F_1) with alpha(F_missing) = -1. The optimum is the least multiple of F_missing that must be
    /// added
    /// to the identity for the equations to have a solution.
    completion
  };

  Kind kind = Kind::exclusion;
  /// A place among the discrete conditions.
  std::size_t target = 0;
  std::vector<Real> u{};
  int sign = 1;
  /// Each is a symmetric matrix B on the variables y of the externals, which are assumed to obey y^T B y >= 0. The
  /// program has one more component t >= 0 for each, and asks for alpha(F_externals) >= sum t B.
  std::vector<std::vector<std::vector<Real>>> cuts{};
  /// Of a completion: fixed operators, in the form of the identity's condition.
  std::optional<Condition> missing{};
  /// Of an exclusion.
  std::optional<Real> level{};
  /// The functional has only the components of the decoupled combinations; see EquationBasis.
  bool decoupled = false;
};

/// The least c_T: `discrete` are the conditions of a problem with a stress tensor.
Formulation central_charge_formulation(const std::vector<Condition>& discrete);
/// The problem with a stress tensor of any c_T. Throws Error if it fixes c_T.
Problem with_stress_tensor(Problem problem);

struct Assembly {
  Program program;
  Components components;
  /// Block j of the program is the sampled form of conditions[j], with row and column r times row_scales[j][r]. The
  /// blocks for the multipliers of cuts follow.
  std::vector<Condition> conditions{};
  std::vector<std::vector<Real>> row_scales{};
  double block_seconds = 0;
  double other_seconds = 0;
};

/// The bits of the blocks that suit the problem.
int block_precision(const Problem& problem);

/// The options of the problem, with `bits` replaced if they are positive.
SamplingOptions sampling_options(const Problem& problem, int bits, int threads, const Workspace* workspace);

/// The problem's spins, and unless they are kept as given, those that the workspace adds.
std::vector<int> spins_in_use(const Problem& problem, const Workspace* workspace);

/// For each block, the place of the most similar one in the same program with only these of its spins.
std::vector<std::size_t> nearest_blocks(const Assembly& assembly, const std::vector<int>& spins);

/// The components of a condition with one row and no continuum.
std::vector<Real> sample_vector(const Problem& problem, const Components& components, const Condition& condition,
                                const SamplingOptions& options);

Assembly assemble(const Problem& problem, std::vector<Condition> discrete, const std::vector<int>& spins,
                  const Formulation& formulation, const SamplingOptions& options);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/assembly.ipp>
#endif
