#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <autoboot/program/pmp.hpp>

namespace autoboot::detail {

/// The most bits that a number of the program's normalization or blocks has, and at least 64.
int program_bits(const Program& program);

/// The values of one component's polynomial. Empty if it is zero.
std::span<const Real> component_values(const PolynomialVector& entry, std::size_t component);

/// SDPB solves normalization . z = 1 for the component with the largest normalization, the pivot, and calls the
/// others y. Then v . z = w_0 + sum_i w_i y_i for any v, where w_0 = v_pivot/normalization_pivot.
class Elimination {
 public:
  Elimination(const std::vector<Real>& normalization, int bits);

  /// The w of a vector.
  [[nodiscard]] std::vector<Real> reduce(const std::vector<Real>& v) const;
  /// w_i of an entry at each point. Empty if it is zero.
  [[nodiscard]] std::vector<Real> reduce(const PolynomialVector& entry, std::size_t i) const;
  [[nodiscard]] std::vector<Real> to_z(std::vector<Real> y) const;
  [[nodiscard]] std::vector<Real> to_y(std::vector<Real> z) const;
  [[nodiscard]] std::size_t pivot() const { return pivot_; }

 private:
  /// The component of z that is y_i, for i > 0.
  [[nodiscard]] std::size_t source(std::size_t i) const { return i <= pivot_ ? i - 1 : i; }

  std::size_t pivot_ = 0;
  Real inverse_;
  /// normalization_n/normalization_pivot.
  std::vector<Real> ratios_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/elimination.ipp>
#endif
