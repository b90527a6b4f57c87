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
  /// f at x, from a point `near` it. Nothing behind a wall, and where the evaluation fails.
  using Function = std::function<std::optional<Slope>(const Vector& x, const Slope& near, const Accuracy& accuracy)>;
  /// Whether x is behind a wall, where f is not defined. A wall bounds the search. A failure says nothing about f, so
  /// it only shortens the step.
  using Wall = std::function<bool(const Vector& x)>;

  /// The rows of `axes` are good first steps in independent directions.
  Descent(Function f, Wall is_wall, Slope start, std::vector<Vector> axes);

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

  /// Whether the last search broke down because f failed, even on its shortest step.
  [[nodiscard]] bool is_stuck() const { return is_stuck_; }

  /// For a point that is known to be in the region: forgets the planes that cut it off.
  void make_room(const Vector& x);
  /// After f has fallen a little: makes room for x, and evaluates f there. False if it has no value.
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
  /// Forgets the walls that were met further than `reach` from a tip, if without them the region would go on that far.
  bool forget_far_walls(const Slope& tip, const Vector& outward, double near, double reach);
  /// Evaluates f at x or, if that fails, nearer to `near`. Null at a wall, and if the search is stuck.
  const Slope* visit(Vector x, const Slope& near, Accuracy accuracy);
  void keep(Slope slope);

  Function f_;
  Wall is_wall_;
  std::vector<Vector> axes_;
  std::vector<Vector> inverse_axes_;
  std::vector<Slope> points_;
  std::vector<Plane> planes_;
  bool is_stuck_ = false;
};

}  // namespace autoboot::detail::geometry

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/descent.ipp>
#endif
