#pragma once

#include <Eigen/Core>
#include <Eigen/LU>

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

namespace autoboot::detail::geometry {

/// The Delaunay triangulation of points in general position in n dimensions, by Bowyer and Watson's insertion.
/// Vertices 0 .. count - 1 are the points. The n + 1 after them lie far outside, so a point that shares a simplex with
/// one of those is on the hull.
class Delaunay {
 public:
  using Simplex = std::vector<Eigen::Index>;  ///< n + 1 vertices, in increasing order

  /// One point in each column.
  explicit Delaunay(const Eigen::MatrixXd& points) : vertices_(points.rows(), points.cols() + points.rows() + 1) {
    const Eigen::Index n = points.rows();
    const Eigen::Index count = points.cols();
    const double reach = 64 * (1 + points.cwiseAbs().maxCoeff());
    Simplex outer;
    for (Eigen::Index j = 0; j < vertices_.cols(); ++j) {
      if (j >= count) outer.push_back(j);
      for (Eigen::Index i = 0; i < n; ++i) {
        vertices_(i, j) = j < count ? points(i, j) : reach * (j - count == i ? static_cast<double>(n) : -1.0);
      }
    }
    cells_.push_back(circumscribe(std::move(outer)));
    for (Eigen::Index j = 0; j < count; ++j) insert(j);
  }

  [[nodiscard]] const Eigen::MatrixXd& vertices() const { return vertices_; }

  [[nodiscard]] std::vector<Simplex> simplices() const {
    std::vector<Simplex> all;
    all.reserve(cells_.size());
    for (const Cell& cell : cells_) all.push_back(cell.simplex);
    return all;
  }

 private:
  /// With v the first vertex, x is inside the circumsphere if |x - v|^2 < diameter . (x - v).
  struct Cell {
    Simplex simplex;
    Eigen::VectorXd diameter;
  };

  [[nodiscard]] Cell circumscribe(Simplex simplex) const {
    const Eigen::Index n = vertices_.rows();
    Eigen::MatrixXd edges = Eigen::MatrixXd::Zero(n, n);
    Eigen::VectorXd squares = Eigen::VectorXd::Zero(n);
    for (Eigen::Index k = 0; k < n; ++k) {
      for (Eigen::Index i = 0; i < n; ++i) {
        edges(k, i) = vertices_(i, simplex[static_cast<std::size_t>(k) + 1]) - vertices_(i, simplex[0]);
        squares(k) += edges(k, i) * edges(k, i);
      }
    }
    return {std::move(simplex), edges.partialPivLu().solve(squares)};
  }

  [[nodiscard]] bool encloses(const Cell& cell, Eigen::Index vertex) const {
    double power = 0;
    for (Eigen::Index i = 0; i < vertices_.rows(); ++i) {
      const double offset = vertices_(i, vertex) - vertices_(i, cell.simplex[0]);
      power += offset * (offset - cell.diameter(i));
    }
    return power < 0;
  }

  /// Removes the cells whose spheres hold the vertex, and joins it to the faces of the hole.
  void insert(Eigen::Index vertex) {
    const auto hole = std::partition(cells_.begin(), cells_.end(), [&](const Cell& c) { return !encloses(c, vertex); });
    std::map<Simplex, int> faces;
    for (auto cell = hole; cell != cells_.end(); ++cell) {
      for (const Eigen::Index opposite : cell->simplex) {
        Simplex joined = cell->simplex;
        std::replace(joined.begin(), joined.end(), opposite, vertex);
        std::sort(joined.begin(), joined.end());
        ++faces[joined];
      }
    }
    cells_.erase(hole, cells_.end());
    for (const auto& [simplex, uses] : faces) {
      if (uses == 1) cells_.push_back(circumscribe(simplex));
    }
  }

  Eigen::MatrixXd vertices_;
  std::vector<Cell> cells_;
};

}  // namespace autoboot::detail::geometry
