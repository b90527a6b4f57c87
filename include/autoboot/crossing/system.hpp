#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <autoboot/group/group.hpp>
#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/config.hpp>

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
  std::string name;
  Irrep irrep;
  /// The user's TeX for the name, or empty.
  std::string tex = {};
};

enum class SpinParity { even, odd };

/// F- or F+.
enum class CrossingSign { minus, plus };

/// The operators (i, j, k, l) of F^{ij,kl}.
using BlockLabel = std::array<int, 4>;

/// lambda_{abc}. If a, b and c have several real coefficients (from multiplicities, from conjugates, or as real and
/// imaginary parts), `index` counts them from 0.
struct OpeCoefficient {
  /// For c: the operator O that a term sums over.
  static constexpr int summed = -1;

  int a = 0;
  int b = 0;
  int c = summed;
  int index = 0;

  friend auto operator<=>(const OpeCoefficient&, const OpeCoefficient&) = default;
};

/// What runs in the channel (ij)(kl) of a term.
struct Exchanged {
  enum class Kind { identity, external, sum };

  Kind kind = Kind::identity;
  /// For Kind::external, which one.
  int external = -1;
  /// For Kind::sum: all operators in this irrep or its conjugate, with spin of this parity.
  std::optional<Irrep> irrep = {};
  SpinParity spin = SpinParity::even;

  static Exchanged identity() { return {}; }
  static Exchanged single(int external) { return {.kind = Kind::external, .external = external}; }
  static Exchanged sum(const Irrep& irrep, SpinParity spin) {
    return {.kind = Kind::sum, .irrep = irrep.representative(), .spin = spin};
  }

  friend auto operator<=>(const Exchanged&, const Exchanged&) = default;
};

/// coefficient x ope[0] x ope[1] x F^{block}_{exchanged}. For the identity, `ope` means nothing.
struct CrossingTerm {
  Coefficient coefficient = 1;
  Exchanged exchanged = {};
  std::array<OpeCoefficient, 2> ope = {};
  BlockLabel block = {};
};

struct CrossingEquation {
  CrossingSign sign = CrossingSign::minus;
  std::vector<CrossingTerm> terms = {};
};

/// One diagonal block of the equations as a quadratic form in the OPE coefficients of one exchanged operator:
/// equation e holds sum_{I,J} ope[I] ope[J] M^e_{IJ}, with M^e symmetric.
struct Sector {
  /// Adds coefficient x F^{block} to M^{equation} at (row, column) and, if they differ, at (column, row).
  struct Entry {
    /// row <= column.
    int row = 0;
    int column = 0;
    int equation = 0;
    Coefficient coefficient = {};
    BlockLabel block = {};
    /// In the externals' sector, the one that this entry exchanges.
    int external = -1;
  };

  Exchanged::Kind kind = Exchanged::Kind::identity;
  /// For Kind::sum, as in Exchanged. Else the singlet and even spin.
  Irrep irrep;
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
  Irrep irrep;
  /// The odd-spin coefficients, with a = b, of the coupling (T^A)_{xy} between unit-normalised real components x, y of
  /// the externals and J^A. T^A is real antisymmetric; -sum_A T^A T^A is the Casimir operator, normalised to j(j+1) for
  /// SU(2) (long roots have length squared 2) and to the charge squared for U(1). The overall sign is arbitrary.
  OpeVector ope;
};

/// Independent crossing equations of a set of external operators.
class System {
 public:
  /// Hand-written equations, alone or after those of another System. Terms are brought to a standard form: like terms
  /// are added, blocks reordered, lambda_{baO} becomes lambda_{abO} for a < b with the sign (-1)^spin sigma, and the
  /// order in a coefficient of three externals does not matter. An equation that follows from earlier ones is dropped.
  /// Throws Error for operators of two groups or with one name, and for a term that the symmetry forbids or whose
  /// coefficients do not belong to its block.
  System(std::vector<External> externals, const std::vector<CrossingEquation>& equations);

  /// All crossing equations of these operators: exact, or with `bits` > 0 in floating point of that precision.
  static System generate(std::vector<External> externals, int bits = 0);

  [[nodiscard]] const Group& group() const { return externals_.front().irrep.group(); }
  [[nodiscard]] const std::vector<External>& externals() const { return externals_; }
  /// The place of an operator in externals(). An unknown name throws an Error that lists the valid ones.
  [[nodiscard]] int index(std::string_view name) const;
  [[nodiscard]] const std::vector<CrossingEquation>& equations() const { return equations_; }
  /// The identity first; then, if it has terms, the one sector of all coefficients of three externals; then the sums,
  /// by irrep and spin. Several sectors may have one irrep and spin: they are the blocks into which its matrix splits.
  [[nodiscard]] const std::vector<Sector>& sectors() const { return sectors_; }

  /// The user's TeX for an irrep, else Irrep::tex().
  [[nodiscard]] std::string tex(const Irrep& irrep) const;
  System& set_tex(const Irrep& irrep, std::string tex);

  /// For each external in order, the even-spin singlet coefficient of the coupling delta_{xy} between its
  /// unit-normalised real components: sqrt(dim). The stress tensor's coefficients are Delta_a times these.
  [[nodiscard]] OpeVector identity_coupling() const;
  /// One for each simple or U(1) factor; none for a finite group.
  [[nodiscard]] std::vector<Current> currents() const;
  /// The standard form of a coefficient of three externals, as equations() and sectors() have it. An operator of least
  /// dimension stands last, and the coefficient is that of the orthonormal Clebsch-Gordan coefficient for exchanging
  /// it. For exchanging another, x, multiply by sqrt(dim c / dim x). If c is a singlet and a = b, lambda_{aac} /
  /// sqrt(dim a) is the coefficient of unit-normalised real components.
  [[nodiscard]] OpeCoefficient external_ope(int a, int b, int c, int index = 0) const;

 private:
  explicit System(std::vector<External> externals);

  std::vector<External> externals_;
  std::vector<CrossingEquation> equations_;
  std::vector<Sector> sectors_;
  std::vector<std::pair<Irrep, std::string>> irrep_tex_;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/crossing/system.ipp>
#endif
