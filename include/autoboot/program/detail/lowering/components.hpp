#pragma once

#include <cstddef>
#include <vector>

#include <autoboot/program/detail/lowering/equation_basis.hpp>
#include <autoboot/program/functional.hpp>
#include <autoboot/program/problem.hpp>

namespace autoboot::detail {

/// The components of a functional: for each equation in turn, its coefficients of x^m t^n that do not vanish by
/// symmetry, each times a scale that makes it of order one on the blocks.
class Components {
 public:
  struct Monomial {
    int m = 0;
    int n = 0;
  };

  Components(const Problem& problem, int bits);

  [[nodiscard]] std::size_t size() const { return offsets_.back(); }
  [[nodiscard]] const std::vector<Monomial>& monomials(CrossingSign sign) const {
    return sign == CrossingSign::minus ? minus_ : plus_;
  }
  [[nodiscard]] CrossingSign sign(int equation) const { return signs_[equation]; }
  /// The place of the equation's first component.
  [[nodiscard]] std::size_t offset(int equation) const { return offsets_[equation]; }
  /// The scale of a component is equation_scale times 2^exponent.
  [[nodiscard]] const Real& equation_scale(int equation) const { return scales_[equation]; }
  static long exponent(Monomial monomial);

  /// What stands for an equation here.
  [[nodiscard]] const EquationBasis& basis() const { return basis_; }

  /// Entries of z past size() are ignored.
  [[nodiscard]] Functional functional(const std::vector<Real>& z) const;
  /// The inverse. Throws Error for a term that is no component.
  [[nodiscard]] std::vector<Real> vector(const Functional& functional) const;

 private:
  EquationBasis basis_;
  std::vector<Monomial> minus_;
  std::vector<Monomial> plus_;
  std::vector<CrossingSign> signs_;
  std::vector<std::size_t> offsets_{0};
  std::vector<Real> scales_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/components.ipp>
#endif
