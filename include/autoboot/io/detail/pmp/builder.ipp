#pragma once

#include <algorithm>
#include <utility>

#include <autoboot/io/detail/pmp/builder.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::pmp_file {

/// Far past any real program, and far enough inside MPFR's range that products stay finite.
inline constexpr long max_binary_exponent = 400'000;

AUTOBOOT_INLINE Real Builder::number(std::string_view text) const {
  text = trimmed(text);
  if (text.find(',') != std::string_view::npos) fail("\"{:.80}\" has a comma; write decimals with a point", text);
  Real value(text, bits_);
  if (!value.is_zero() && std::abs(value.exponent()) > max_binary_exponent)
    fail("\"{:.80}\" is out of range; keep exponents within 100000 of zero", text);
  return value;
}

AUTOBOOT_INLINE void Builder::agree(std::size_t components, const std::string& place) {
  if (components == 0) fail("{}: the list is empty; give one item for each component", place);
  if (components_ == 0) {
    components_ = components;
    first_place_ = place;
  }
  if (components != components_)
    fail("{}: {} components, but {} has {}; give equally many", place, components, first_place_, components_);
}

AUTOBOOT_INLINE void Builder::set_objective(std::vector<Real> values, const std::string& place) {
  agree(values.size(), place);
  if (!program_.objective.empty() && program_.objective != values)
    fail("{}: an earlier objective differs; give only one", place);
  program_.objective = std::move(values);
}

AUTOBOOT_INLINE void Builder::set_normalization(std::vector<Real> values, const std::string& place) {
  agree(values.size(), place);
  if (!program_.normalization.empty() && program_.normalization != values)
    fail("{}: an earlier normalization differs; give only one", place);
  program_.normalization = std::move(values);
}

AUTOBOOT_INLINE void Builder::reserve(double bytes, const std::string& place) {
  bytes_ += bytes;
  if (bytes_ > memory_)
    fail("{}: the program needs about {:.1f} GB and this machine has {:.1f} GB; solve it with SDPB on a cluster", place,
         bytes_ / 1e9, memory_ / 1e9);
}

AUTOBOOT_INLINE void Builder::add(PolynomialMatrix matrix, const std::string& place) {
  if (max_poles_ >= 0 && (matrix.max_poles < 0 || matrix.max_poles > max_poles_)) matrix.max_poles = max_poles_;
  // A short polynomial is sampled at as many points as the longest, so the file's size does not bound the memory.
  std::size_t length = 1;
  double polynomials = 0;
  for (std::size_t r = 0; r < matrix.polynomials.size(); ++r) {
    for (std::size_t s = r; s < matrix.polynomials[r].size(); ++s) {
      for (const Polynomial& polynomial : matrix.polynomials[r][s]) {
        length = std::max(length, std::min(polynomial.size(), max_sample_points));
        if (!std::ranges::all_of(polynomial, &Real::is_zero)) ++polynomials;
      }
    }
  }
  reserve(polynomials * static_cast<double>(length) * (sizeof(Real) + bits_ / 8.0), place);
  try {
    program_.blocks.push_back(sample(matrix, bits_));
  } catch (const Error& error) {
    fail("{}: {}", place, error.what());
  }
  agree(matrix.polynomials[0][0].size(), place);
}

AUTOBOOT_INLINE Program Builder::finish(const std::string& path) {
  if (program_.objective.empty()) fail("{}: there is no objective; give one, of zeros for a feasibility problem", path);
  if (program_.blocks.empty()) fail("{}: there are no matrices; give at least one", path);
  if (program_.normalization.empty()) {
    program_.normalization.assign(components_, Real(0, bits_));
    program_.normalization.front() = Real(1, bits_);
  }
  try {
    validate(program_);
  } catch (const Error& error) {
    fail("{}: {}", path, error.what());
  }
  return std::move(program_);
}

}  // namespace autoboot::detail::pmp_file
