#pragma once

#include <vector>

#include <autoboot/numeric/config.hpp>

namespace autoboot::detail::geometry {

/// The points y with normal . y <= slack for each face. Slacks are positive, so it holds the origin.
class Polytope {
 public:
  using Vector = std::vector<double>;

  /// Returns the place of the face.
  std::size_t add(Vector normal, double slack);

  /// The analytic centres of the slices c . y = constant, from the middle to the top.
  struct Spine {
    std::vector<Vector> centres;
    std::vector<double> heights;
    /// A little above the greatest c . y.
    double top = 0;
    /// For each face, how fast the top rises with its slack.
    std::vector<double> prices;

    /// The centre at that height, or the nearest that there is.
    [[nodiscard]] Vector at(double height) const;
  };

  /// c . y must have an upper bound on the polytope, and `size` be at least of the order of its range.
  [[nodiscard]] Spine spine(const Vector& c, double size) const;

  /// The analytic centre of a bounded polytope, and axes, as rows, of an ellipsoid about it that fits inside.
  struct Ellipsoid {
    Vector centre;
    std::vector<Vector> axes;
  };
  [[nodiscard]] Ellipsoid ellipsoid() const;

 private:
  /// Moves y to the maximum of pull . y + sum log(slacks at y). Returns the upper triangular factor of the Hessian.
  std::vector<Vector> centre(Vector& y, const Vector& pull) const;

  std::vector<Vector> normals_;
  Vector slacks_;
};

}  // namespace autoboot::detail::geometry

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/study/detail/navigation/polytope.ipp>
#endif
