#pragma once

#include <any>
#include <functional>
#include <optional>
#include <vector>

#include <autoboot/study/detail/navigation/polytope.hpp>

namespace autoboot::detail::geometry {

/// A function's value and gradient at a point. A value of minus infinity has no gradient.
struct Slope {
  std::vector<double> at;
  double value = 0;
  std::vector<double> gradient;
  /// How far off the value may be.
  double error = 0;
  /// What helps to evaluate the function nearby.
  std::any start{};

  [[nodiscard]] double upper() const { return value + error; }
  [[nodiscard]] bool is_inside() const { return upper() < 0; }
};

/// How well a value is needed.
struct Accuracy {
  /// If the value is as expected. The further off it is, the rougher it may be.
  double error = 0;
  double expected = 0;
};

/// Searches on a function f that is negative in a region, by cutting planes. Each evaluation bounds the region by its
/// tangent plane, and the next is in the middle of what the planes leave (Goffin and Vial). That needs only rough
/// values, and minds neither kinks nor needles. The planes are loosened with distance, since f is only nearly convex.
class Descent {
 public:
  using Vector = std::vector<double>;
  /// f at x, from a point `near` it. Nothing where f has no value, which is then a wall.
  using Function = std::function<std::optional<Slope>(const Vector& x, const Slope& near, const Accuracy& accuracy)>;

  /// The rows of `axes` are good first steps in independent directions.
  Descent(Function f, Slope start, std::vector<Vector> axes);

  /// The point with the least value.
  [[nodiscard]] const Slope& lowest() const;

  /// The point inside with the greatest sign * x[axis].
  [[nodiscard]] const Slope& furthest(std::size_t axis, double sign) const;

  /// Goes down until f is negative and the planes promise less than `part` of |f| more, or a step is shorter than
  /// `tolerance` in each coordinate; or to a positive minimum. False if the search broke down before that.
  bool minimize(double part, double tolerance);

  struct Tip {
    /// The point inside that is furthest out.
    Slope inside;
    /// One that is further by the tolerance, in the direction in which the region is most likely to go on. Nothing if
    /// the search broke down or the region seems to have no end.
    std::optional<Vector> beyond{};
  };

  /// From inside, looks for the greatest sign * x[axis] in the region. It ends when the planes leave less than
  /// `tolerance` or, if that is 0, than `part` of the region's known range.
  Tip extremize(std::size_t axis, double sign, double part, double tolerance);

  /// After f has fallen a little: forgets the planes that cut off x, and evaluates f there. False if it has no value.
  bool admit(const Vector& x, const Slope& near);

  /// An ellipsoid that resembles the region and spans its known range.
  [[nodiscard]] Polytope::Ellipsoid shape() const;

 private:
  /// f(x) >= value + gradient . (x - at), or for a wall, the side on which f has values.
  struct Plane {
    Vector at;
    double value = 0;
    Vector gradient;
    bool is_wall = false;

    [[nodiscard]] double operator()(const Vector& x) const;
  };

  [[nodiscard]] Vector coordinates(const Vector& step) const;
  [[nodiscard]] double distance(const Vector& a, const Vector& b) const;
  [[nodiscard]] double range(const Vector& direction) const;
  /// What the planes leave of f <= 0, about a point inside, in the coordinates of the axes. The faces of planes come
  /// first. A plane is loosened if its point is further than `near` along `outward`.
  [[nodiscard]] Polytope region(const Slope& base, const Vector& outward, double near) const;
  /// What they leave of the graph of f within a box about `base`. The last coordinate is the fall from there.
  [[nodiscard]] Polytope graph(const Slope& base, double radius) const;
  void add_box(Polytope& polytope, double radius, std::size_t size) const;
  [[nodiscard]] Plane wall(const Vector& x, const Vector& from) const;
  /// Null at a wall.
  const Slope* visit(const Vector& x, const Slope& near, const Accuracy& accuracy);
  void keep(Slope slope);

  Function f_;
  std::vector<Vector> axes_;
  std::vector<Vector> inverse_axes_;
  std::vector<Slope> points_;
  std::vector<Plane> planes_;
};

}  // namespace autoboot::detail::geometry

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/descent.ipp>
#endif
