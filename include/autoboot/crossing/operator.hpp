#pragma once

#include <string>
#include <utility>

#include <autoboot/crossing/system.hpp>
#include <autoboot/group/group.hpp>

namespace autoboot {

/// An external scalar primary in the irrep R. Operators with one name are the same operator.
template <IrrepType R>
class Operator {
 public:
  /// The descriptor of its irrep.
  using irrep = R;
  /// The descriptor of its group.
  using group_type = typename R::group_type;

  /// `tex` is for TeX's math mode. Without it, the name is typeset.
  explicit Operator(std::string name, std::string tex = "") : name_(std::move(name)), tex_(std::move(tex)) {}

  /// The name by which a Problem and the studies know it.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The same operator as a run-time value.
  [[nodiscard]] External external() const { return {name_, R::irrep(), tex_}; }

 private:
  std::string name_;
  std::string tex_;
};

/// The O of a sum: every operator in R or its conjugate whose spin has this parity, except the externals.
template <IrrepType R>
struct Summed {
  /// The descriptor of the irrep.
  using irrep = R;
  /// The descriptor of the group.
  using group_type = typename R::group_type;

  /// Whether the sum is over even or odd spins.
  SpinParity spin = SpinParity::even;
};

/// The identity as an exchanged operator.
struct UnitOperator {};
/// The last argument of F_minus or F_plus in the identity's term.
inline constexpr UnitOperator unit_operator{};

}  // namespace autoboot
