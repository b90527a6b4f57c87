#pragma once

#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <autoboot/group/group.hpp>
#include <autoboot/numeric/rational.hpp>

namespace autoboot {

/// The spins first, ..., last. One number is one spin.
struct SpinRange {
  static constexpr int unbounded = std::numeric_limits<int>::max();

  constexpr SpinRange(int spin) : first(spin), last(spin) {}
  constexpr SpinRange(int first_spin, int last_spin) : first(first_spin), last(last_spin) {}
  /// This spin and all above it.
  static constexpr SpinRange from(int spin) { return {spin, unbounded}; }

  [[nodiscard]] constexpr bool contains(int spin) const { return first <= spin && spin <= last; }
  friend bool operator==(const SpinRange&, const SpinRange&) = default;

  int first;
  int last;
};

/// Apart from isolated ones, the operators in this irrep and its conjugate have Delta >= value, or with `twist`
/// Delta - spin >= value. A gap for one spin takes the place of the gaps for ranges; among ranges the greatest holds.
struct Gap {
  Irrep irrep;
  SpinRange spins = 0;
  Number value{};
  bool twist = false;
};

/// Operators that may exist at exactly this dimension, whatever the gap.
struct IsolatedOperator {
  Irrep irrep;
  int spin = 0;
  Number delta{};
  /// With a name, Problem::set changes the dimension and an OPE bound can refer to it.
  std::string name{};
};

/// Any number of operators may have dimensions from `lower` to `upper`, whatever the gap.
struct Window {
  /// It stands for its conjugate too.
  Irrep irrep;
  /// The spin of the operators.
  int spin = 0;
  /// The least dimension.
  Number lower{};
  /// The greatest dimension.
  Number upper{};
};

/// The stress tensor, or a symmetry's current, with the OPE coefficients that its Ward identity gives.
struct ConservedOptions {
  /// The least dimension of the other operators of its irrep and spin.
  std::optional<Number> gap{};
  /// c_T or c_J in units of the free theory (docs/conventions.md). If left out, it may be anything.
  std::optional<Number> central_charge{};
};

struct ConservedCurrent {
  Irrep irrep;
  std::optional<Number> central_charge{};
};

/// lambda_{abc}, by the names of its operators. `index` counts from 0 if they have several real coefficients.
struct OpeName {
  std::string a{};
  std::string b{};
  std::string c{};
  int index = 0;
};

/// A coefficient of three externals and its value, up to a factor that is common to the list that holds it.
struct OpeShare {
  OpeName coefficient{};
  Number value{};
};

/// What is assumed of the spectrum. Irreps are representatives, and a gap above a conserved operator is in `gaps`.
struct Assumptions {
  std::vector<Gap> gaps{};
  std::vector<IsolatedOperator> isolated{};
  bool stress_tensor = false;
  /// c_T, if the stress tensor is assumed with a value.
  std::optional<Number> central_charge{};
  std::vector<ConservedCurrent> currents{};
  /// Empty, or the ratio of these coefficients. Those that it does not name are free.
  std::vector<OpeShare> ope_ratio{};
  /// Each external is the only operator of its irrep and dimension, so the coefficients of three externals form one
  /// vector. `check` then searches over its direction (arXiv:1603.04436).
  bool search_ope_ratio = false;
  /// In the order in which they were added.
  std::vector<Window> windows{};
};

}  // namespace autoboot
