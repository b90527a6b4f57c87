#pragma once

#include <vector>

#include <autoboot/numeric/real.hpp>

namespace autoboot {

/// A linear functional on the crossing equations. With z, zbar = 1/2 + x +- sqrt(t), it is the sum over its terms of
/// `value` times the coefficient of x^m t^n in that equation.
struct Functional {
  /// One component of the functional.
  struct Term {
    /// A place in System::equations().
    int equation = 0;
    /// The power of x.
    int m = 0;
    /// The power of t.
    int n = 0;
    /// The weight of that Taylor coefficient.
    Real value{};
  };
  /// The components. Those that are left out are zero.
  std::vector<Term> terms{};
};

}  // namespace autoboot
