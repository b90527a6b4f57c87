#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <autoboot/blocks/detail/series/radial_series.hpp>
#include <autoboot/numeric/detail/real/sums.hpp>

namespace autoboot::detail::blocks {

/// With z, zbar = 1/2 + x +- sqrt(t), a symmetric function is held as its coefficients of x^m t^n, m + 2n <= lambda,
/// ordered by n and then by m.
constexpr std::size_t taylor_index(int lambda, int m, int n) {
  return static_cast<std::size_t>(n) * (lambda + 2 - n) + m;
}
constexpr std::size_t taylor_size(int lambda) { return taylor_index(lambda, 0, lambda / 2 + 1); }

/// The Taylor coefficients of v^power, where v = (1 - z)(1 - zbar).
std::vector<Real> power_of_v(const Rational& power, int lambda, int bits);

/// The coefficient of x^m t^n in f g, by way of the empty `sum`.
Real product_coefficient(const std::vector<Real>& f, const std::vector<Real>& g, int lambda, int m, int n,
                         ProductSum& sum);

/// Taylor coefficients of the blocks of one kinematics. It holds what depends on neither dimension nor spin.
class BlockExpander {
 public:
  BlockExpander(Kinematics kinematics, int lambda, int bits);

  /// The coefficients of g / (4r)^Delta.
  [[nodiscard]] std::vector<Real> reduced(const Rational& delta, int spin) const;

 private:
  /// One step of the Casimir recursion: g[target] = casimir * c_2 g[source] + sum of factor * g[index].
  struct Step {
    std::size_t target = 0;
    std::size_t source = 0;
    Real casimir{};
    std::vector<std::pair<std::size_t, Real>> terms{};
  };
  [[nodiscard]] Step casimir_step(int m, int n) const;

  Kinematics kinematics_;
  int lambda_;
  int result_bits_;
  int bits_;
  /// to_x_[j][m] is the coefficient of x^m in ((rho/r)^step - 1)^j (1 - z)^-S.
  std::vector<std::vector<Real>> to_x_;
  std::vector<Step> steps_;
};

}  // namespace autoboot::detail::blocks

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/blocks/detail/series/taylor.ipp>
#endif
