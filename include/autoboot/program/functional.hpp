#pragma once

#include <vector>

#include <autoboot/numeric/real.hpp>

namespace autoboot {

/// A linear functional on the crossing equations. With z, zbar = 1/2 + x +- sqrt(t), it is the sum over its terms of
/// `value` times the coefficient of x^m t^n in that equation.
struct Functional {
  struct Term {
    int equation = 0;
    int m = 0;
    int n = 0;
    Real value{};
  };
  std::vector<Term> terms{};
};

}  // namespace autoboot
