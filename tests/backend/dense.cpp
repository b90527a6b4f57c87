#include <Eigen/Eigenvalues>
#include <array>
#include <cmath>
#include <random>

#include <autoboot/backend/detail/embedded/dense.hpp>

#include "catch.hpp"

using autoboot::detail::embedded::Dense;

namespace {

Dense to_dense(const Eigen::MatrixXd& a) {
  Dense result(static_cast<int>(a.rows()));
  for (int i = 0; i < result.size; ++i)
    for (int j = 0; j < result.size; ++j) result(i, j) = a(i, j);
  return result;
}

/// Full, of rank 2, graded over 60 orders, diagonal with repeats, and Wilkinson's, whose eigenvalues come in close
/// pairs.
Eigen::MatrixXd symmetric_matrix(int kind, int n, std::mt19937& random) {
  const auto uniform = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
  Eigen::MatrixXd a(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= i; ++j) {
      const double wilkinson = i == j ? std::abs(i - n / 2) : i == j + 1 ? 1 : 0;
      const std::array<double, 5> entries{uniform(), std::cos(i - j), uniform() * std::pow(10, -30.0 * (i + j) / n),
                                          i == j ? i % 3 - 1.0 : 0, wilkinson};
      a(i, j) = a(j, i) = entries.at(kind);
    }
  }
  return a;
}

}  // namespace

TEST_CASE("the solver's eigenvalues and eigenvectors agree with Eigen's") {
  std::mt19937 random(1);
  for (int kind = 0; kind < 5; ++kind) {
    for (const int n : {1, 2, 3, 8, 21, 40}) {
      CAPTURE(kind, n);
      const Eigen::MatrixXd a = symmetric_matrix(kind, n, random);
      const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> eigen(a);
      // The correction is a function of the matrix, so it does not depend on the basis of a repeated eigenvalue.
      const Dense correction = spectral_correction(to_dense(a), 0.25, 100);
      double worst = 0;
      for (int i = 0; i < n; ++i) {
        for (int j = 0; j < n; ++j) {
          double expected = 0;
          for (int k = 0; k < n; ++k)
            expected +=
                std::max(0.25 - eigen.eigenvalues()(k), 0.0) * eigen.eigenvectors()(i, k) * eigen.eigenvectors()(j, k);
          worst = std::max(worst, std::abs(correction(i, j) - expected));
        }
      }
      CHECK(worst < 1e-12);
      const double expected = 1 / std::max(-eigen.eigenvalues()(0), 1e-3);
      CHECK(longest_step(std::vector<double>(n, 1), to_dense(a), 1e3) == Approx(expected).epsilon(1e-12));
    }
  }
}
