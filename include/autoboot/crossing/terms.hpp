#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <autoboot/group/group.hpp>
#include <autoboot/numeric/coefficient.hpp>

// Conventions. With g = g^{Delta_i - Delta_j, Delta_k - Delta_l} and g -> (-1)^spin z^Delta for z = zbar -> 0,
//
//   F_{-/+}^{ij,kl}(u, v) = v^{(Delta_j + Delta_k)/2} g(u, v) -/+ u^{(Delta_j + Delta_k)/2} g(v, u),
//
// so that F^{ij,kl} = F^{kl,ij} = F^{ji,lk}. An equation says that the sum of its terms is zero. OPE coefficients are
// real, and belong to unit-normalised operators and orthonormal Clebsch-Gordan coefficients. An operator in a complex
// or pseudoreal irrep comes with its conjugate, which has no name of its own. Operators are known by their place in
// System::externals().

namespace autoboot {

/// An external scalar primary.
struct External {
  /// Not empty, and different from the names of the other externals.
  std::string name;
  /// How it transforms. If this is complex or pseudoreal, the conjugate operator comes with it.
  Irrep irrep;
  /// The user's TeX for the name, or empty.
  std::string tex = {};
};

/// The spins of a sum over operators.
enum class SpinParity {
  even,  ///< 0, 2, 4, ...
  odd    ///< 1, 3, 5, ...
};

/// F- or F+.
enum class CrossingSign {
  minus,  ///< F-, which is odd under the exchange of u and v.
  plus    ///< F+, which is even.
};

/// The operators (i, j, k, l) of F^{ij,kl}, by their places in System::externals().
using BlockLabel = std::array<int, 4>;

/// lambda_{abc}. If a, b and c have several real coefficients (from multiplicities, from conjugates, or as real and
/// imaginary parts), `index` counts them from 0.
struct OpeCoefficient {
  /// For c: the operator O that a term sums over.
  static constexpr int summed = -1;

  /// The first operator, by its place in System::externals().
  int a = 0;
  /// The second operator, likewise.
  int b = 0;
  /// The exchanged operator: an external's place, or `summed`.
  int c = summed;
  /// Which of the real coefficients of these operators.
  int index = 0;

  friend auto operator<=>(const OpeCoefficient&, const OpeCoefficient&) = default;
};

/// What runs in the channel (ij)(kl) of a term.
struct Exchanged {
  /// The three kinds of exchange.
  enum class Kind {
    identity,  ///< The identity.
    external,  ///< One external operator.
    sum        ///< A sum over the other operators.
  };

  /// Which kind this is.
  Kind kind = Kind::identity;
  /// For Kind::external, which one.
  int external = -1;
  /// For Kind::sum: all operators in this irrep or its conjugate, with spin of this parity.
  std::optional<Irrep> irrep = {};
  /// For Kind::sum, the parity of the spins.
  SpinParity spin = SpinParity::even;

  /// The identity.
  static Exchanged identity() { return {}; }
  /// The external operator at this place of System::externals().
  static Exchanged single(int external) { return {.kind = Kind::external, .external = external}; }
  /// All operators in this irrep or its conjugate, with spin of this parity.
  static Exchanged sum(const Irrep& irrep, SpinParity spin) {
    return {.kind = Kind::sum, .irrep = irrep.representative(), .spin = spin};
  }

  friend auto operator<=>(const Exchanged&, const Exchanged&) = default;
};

/// coefficient x ope[0] x ope[1] x F^{block}_{exchanged}. For the identity, `ope` means nothing.
struct CrossingTerm {
  /// The numerical factor.
  Coefficient coefficient = 1;
  /// The operator or the sum of operators that the block belongs to.
  Exchanged exchanged = {};
  /// The OPE coefficients of the pairs (i, j) and (k, l).
  std::array<OpeCoefficient, 2> ope = {};
  /// The four external operators.
  BlockLabel block = {};
  /// Empty for one conformal block. Else F has the sum of blocks to which Problem::superblock gives this name.
  std::string superblock = {};
};

/// The statement that a sum of terms is zero. See docs/conventions.md for F.
struct CrossingEquation {
  /// Whether all its terms have F- or F+.
  CrossingSign sign = CrossingSign::minus;
  /// The terms of the sum.
  std::vector<CrossingTerm> terms = {};
};

/// One diagonal block of the equations as a quadratic form in the OPE coefficients of one exchanged operator:
/// equation e holds sum_{I,J} ope[I] ope[J] M^e_{IJ}, with M^e symmetric.
struct Sector {
  /// Adds coefficient x F^{block} to M^{equation} at (row, column) and, if they differ, at (column, row).
  struct Entry {
    /// A place in Sector::ope.
    int row = 0;
    /// A place in Sector::ope, not less than `row`.
    int column = 0;
    /// A place in System::equations().
    int equation = 0;
    /// The factor of F.
    Coefficient coefficient = {};
    /// The four external operators of F.
    BlockLabel block = {};
    /// In the externals' sector, the one that this entry exchanges.
    int external = -1;
    /// As in CrossingTerm.
    std::string superblock = {};
  };

  /// Whether the sector is that of the identity, of the externals or of a sum.
  Exchanged::Kind kind = Exchanged::Kind::identity;
  /// For Kind::sum, as in Exchanged. Else the singlet and even spin.
  Irrep irrep;
  /// For Kind::sum, the parity of the spins.
  SpinParity spin = SpinParity::even;
  /// Empty for the identity, whose matrix is 1 x 1.
  std::vector<OpeCoefficient> ope = {};
  /// Sorted by row, column and equation.
  std::vector<Entry> entries = {};
};

/// Values of the OPE coefficients of one operator. Those that are left out are zero.
using OpeVector = std::vector<std::pair<OpeCoefficient, Coefficient>>;

/// The conserved current of one simple or U(1) factor of the group.
struct Current {
  /// The adjoint irrep of that factor.
  Irrep irrep;
  /// The odd-spin coefficients, with a = b, of the coupling (T^A)_{xy} between unit-normalised real components x, y of
  /// the externals and J^A. T^A is real antisymmetric; -sum_A T^A T^A is the Casimir operator, normalised to j(j+1) for
  /// SU(2) (long roots have length squared 2) and to the charge squared for U(1). The overall sign is arbitrary.
  OpeVector ope;
};

namespace detail {

/// Of the four labels of one function, the first in order.
inline BlockLabel standard_block(const BlockLabel& block) {
  const auto [i, j, k, l] = block;
  return std::min({block, BlockLabel{k, l, i, j}, BlockLabel{j, i, l, k}, BlockLabel{l, k, j, i}});
}

/// Last stands an operator of least dimension: if there is a choice, a singlet, and then one that is not repeated.
inline OpeCoefficient standard_triple(const std::vector<External>& externals, const OpeCoefficient& ope) {
  std::array<int, 3> all = {ope.a, ope.b, ope.c};
  const auto rank = [&](int x) {
    const Irrep& r = externals[x].irrep;
    return std::tuple(r.dimension(), !r.is_singlet(), std::count(all.begin(), all.end(), x), -x);
  };
  std::swap(all[2], *std::min_element(all.begin(), all.end(), [&](int x, int y) { return rank(x) < rank(y); }));
  return {std::min(all[0], all[1]), std::max(all[0], all[1]), all[2], ope.index};
}

}  // namespace detail
}  // namespace autoboot
