#pragma once

#include <vector>

#include <autoboot/numeric/rational.hpp>

namespace autoboot::detail::blocks {

/// For the Expander of d = 1, where g = (-1)^spin z^Delta 2F1(Delta + A, Delta + B; 2 Delta; z).
struct LineExpander {
  /// -Delta_12 and Delta_34.
  Rational A{};
  Rational B{};
  int lambda = 0;
  int bits = 0;

  /// At Delta = 0 it is the limit from above, for which A or B must vanish.
  std::vector<Real> operator()(const Rational& delta, int spin) const;
};

}  // namespace autoboot::detail::blocks

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/blocks/detail/series/line.ipp>
#endif
