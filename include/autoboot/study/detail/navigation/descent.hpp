#pragma once

#include <functional>
#include <optional>
#include <vector>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail::geometry {

/// A function's value and gradient at a point.
struct Slope {
  std::vector<double> at;
  double value = 0;
  std::vector<double> gradient;
};

/// Quasi-Newton (BFGS) searches on a function f that is negative in a region, after arXiv:2104.09518.
class Descent {
 public:
  /// Nothing where f has no value; the search then steps back.
  using Function = std::function<std::optional<Slope>(const std::vector<double>&)>;

  /// `scale` is a good first step in each coordinate.
  Descent(Function f, Slope start, std::vector<double> scale);

  [[nodiscard]] const Slope& here() const { return here_; }

  /// Goes down to f < 0 and three steps on, clear of the edge; or, if `to_bottom`, until a step is under `tolerance`
  /// times the scale. False if the search broke down before that.
  bool minimize(bool to_bottom, double tolerance);

  /// Goes to the point of f = 0 where sign * x[axis] is greatest. False if the search broke down.
  bool extremize(std::size_t axis, double sign, double tolerance);

 private:
  using Vector = std::vector<double>;

  [[nodiscard]] Vector inverse_hessian_times(const Vector& v) const;
  [[nodiscard]] double size(const Vector& step) const;
  void reset_hessian(double length);
  void learn(const Slope& next);
  bool advance(const Vector& step, const Vector& tilt, bool stop_below_zero, double tolerance);

  Function f_;
  Slope here_;
  Vector scale_;
  std::vector<Vector> inverse_hessian_;
};

}  // namespace autoboot::detail::geometry

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/descent.ipp>
#endif
