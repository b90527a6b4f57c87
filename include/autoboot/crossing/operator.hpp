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
  using irrep = R;
  using group_type = typename R::group_type;

  /// `tex` is for TeX's math mode. Without it, the name is typeset.
  explicit Operator(std::string name, std::string tex = "") : name_(std::move(name)), tex_(std::move(tex)) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] External external() const { return {name_, R::irrep(), tex_}; }

 private:
  std::string name_;
  std::string tex_;
};

/// The O of a sum: every operator in R or its conjugate whose spin has this parity, except the externals.
template <IrrepType R>
struct Summed {
  using irrep = R;
  using group_type = typename R::group_type;

  SpinParity spin = SpinParity::even;
};

/// The identity as an exchanged operator.
struct UnitOperator {};
inline constexpr UnitOperator unit_operator{};

}  // namespace autoboot
