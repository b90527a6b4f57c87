#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <autoboot/crossing/terms.hpp>

namespace autoboot::detail {

struct RationalFunction;

/// The contribution of some operators to the crossing equations, as a quadratic form in their OPE coefficients.
/// A functional that excludes the point makes it positive.
struct Condition {
  /// A point is a short multiplet, or one dimension of a window. Like a continuum, it comes and goes with its spin.
  enum class Kind { identity, externals, isolated, stress_tensor, current, continuum, point };

  /// A window's variable y runs over the half line, with Delta = delta + (end - delta) y / (y + middle).
  static constexpr int middle = 16;

  /// Adds coefficient F^{block}_{delta, spin} to an equation, at (row, column) and (column, row).
  struct Term {
    int row = 0;
    int column = 0;
    int equation = 0;
    Real coefficient{};
    BlockLabel block{};
    /// In a continuum, what is added to its Delta.
    Rational delta{};
    /// -1 for the identity.
    int spin = 0;
    /// Empty once expand_superblocks has put the parts in its place.
    std::string superblock{};
    /// In a continuum, a further factor that depends on its Delta. Null for 1.
    std::shared_ptr<const RationalFunction> factor{};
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
  std::vector<Real> nodes{};
  /// Of a continuum that is a window: its greatest dimension.
  std::optional<Rational> end{};

  /// Where it comes from, in the user's words.
  [[nodiscard]] std::string label() const;
};

}  // namespace autoboot::detail
