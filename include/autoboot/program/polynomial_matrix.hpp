#pragma once

#include <optional>
#include <string>
#include <vector>

#include <autoboot/numeric/polynomial.hpp>
#include <autoboot/program/pmp.hpp>

namespace autoboot {

/// A positivity condition given by coefficients, as in SDPB's input. What is left out gets SDPB's default.
struct PolynomialMatrix {
  /// `polynomials[r][s][n]` is `M_n^{rs}`. The matrix must be square and symmetric, with equally many n in each entry.
  std::vector<std::vector<std::vector<Polynomial>>> polynomials{};
  /// The positive factor that multiplies the polynomials. By default e^-x, or 1 for a constant matrix.
  std::optional<Prefactor> prefactor{};
  /// With fewer poles than the prefactor, the matrix is interpolated at a lower degree (arXiv:2509.14307).
  std::optional<Prefactor> reduced_prefactor{};
  /// If not negative, the reduced prefactor keeps only this many poles, the rightmost.
  int max_poles = -1;
  /// The sample points: one for each coefficient of the longest polynomial, less one for each pole that the reduced
  /// prefactor drops. If empty, those that SDPB 3 would choose.
  std::vector<Real> points{};
  /// Positive weights of the points. If empty, the values of the prefactor there.
  std::vector<Real> scalings{};
  /// The same for the reduced prefactor. They become PositiveMatrix::scalings.
  std::vector<Real> reduced_scalings{};
  /// Becomes PositiveMatrix::label.
  std::string label{};
};

/// The matrix by its values at the sample points, with this many bits. Throws Error if its parts do not agree, a
/// scaling is not positive, there are more than 512 coefficients or poles, or no points are given and the prefactor
/// does not decay or has a positive pole.
PositiveMatrix sample(const PolynomialMatrix& matrix, int bits);

namespace detail {

inline constexpr std::size_t max_sample_points = 512;

/// The points that SDPB 3 chooses: they approximate the zeros of the prefactor's orthogonal polynomials.
std::vector<Real> sdpb_sample_points(const Prefactor& prefactor, std::size_t count, int bits);

}  // namespace detail
}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/pmp/polynomial_matrix.ipp>
#endif
