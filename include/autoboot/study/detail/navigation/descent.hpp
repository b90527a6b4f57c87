#pragma once

#include <any>
#include <functional>
#include <optional>
#include <vector>

#include <autoboot/numeric/config.hpp>

#include <cstdlib>
inline double tune(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; }
namespace autoboot::detail::geometry {

/// Symmetric and positive definite, by rows.
using Metric = std::vector<std::vector<double>>;

/// A function's value and gradient at a point.
struct Slope {
  std::vector<double> at;
  double value = 0;
  std::vector<double> gradient;
  /// How far off the value may be.
  double error = 0;
  /// What helps to evaluate the function nearby.
  std::any start{};
};

/// Quasi-Newton (BFGS) searches on a function f that is negative in a region, after arXiv:2104.09518. Each evaluation
/// is asked for no more accuracy than the step needs.
class Descent {
 public:
  /// f at x, from a point `near` it, to within `error`. Nothing where f has no value; the search then steps back.
  using Function = std::function<std::optional<Slope>(const std::vector<double>& x, const Slope& near, double error)>;

  /// Good first steps lie on the ellipsoid x^T shape^-1 x = 1.
  Descent(Function f, Slope start, Metric shape);

  [[nodiscard]] const Slope& here() const { return here_; }

  /// The ellipsoid about the minimum of the quadratic model in which that is negative, as a shape.
  [[nodiscard]] Metric region() const;

  /// Goes down until the model promises less than `part` of |f| more, or a step moves no coordinate by more than
  /// `tolerance`. False if the search broke down before that.
  bool minimize(double part, double tolerance);

  /// Goes to the point of f = 0 where sign * x[axis] is greatest. That coordinate is reached within `tolerance`, which
  /// is a function of the point. False if the search broke down.
  bool extremize(std::size_t axis, double sign, const std::function<double(const std::vector<double>&)>& tolerance);

  /// After extremize: the point of the edge, moved along the region's spine until x[axis] has grown by `distance`.
  [[nodiscard]] std::vector<double> off_edge(std::size_t axis, double distance) const;

  /// Evaluates f here again, after it has changed a little. False if it has no value.
  bool refresh(double error);

  /// At the minimum: makes the model's region touch the edge where another search did.
  void learn_edge(const Slope& edge);

 private:
  using Vector = std::vector<double>;

  [[nodiscard]] double length(const Vector& step) const;
  void reset(double length);
  void learn(const Slope& next, bool may_grow);
  void update(const Vector& s, const Vector& y);
  bool advance(const Vector& step, double error);

  Function f_;
  Slope here_;
  Metric shape_;
  Metric inverse_hessian_;
};

}  // namespace autoboot::detail::geometry

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/descent.ipp>
#endif
