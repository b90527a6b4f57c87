#pragma once

#include <algorithm>

#include <autoboot/backend/detail/sdpb/elimination.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE int program_bits(const Program& program) {
  int bits = 64;
  for (const Real& value : program.normalization) bits = std::max(bits, value.bits());
  for (const PositiveMatrix& block : program.blocks)
    for (const PolynomialVector& entry : block.entries)
      for (const Real& value : entry.values) bits = std::max(bits, value.bits());
  return bits;
}

AUTOBOOT_INLINE std::span<const Real> component_values(const PolynomialVector& entry, std::size_t component) {
  const auto found = std::ranges::lower_bound(entry.components, static_cast<int>(component));
  if (found == entry.components.end() || *found != static_cast<int>(component)) return {};
  const std::size_t points = entry.values.size() / entry.components.size();
  return std::span(entry.values).subspan((found - entry.components.begin()) * points, points);
}

AUTOBOOT_INLINE Elimination::Elimination(const std::vector<Real>& normalization, int bits) {
  for (std::size_t n = 0; n < normalization.size(); ++n)
    if (abs(normalization[n]) > abs(normalization[pivot_])) pivot_ = n;
  inverse_ = 1 / Real(normalization[pivot_], bits);
  for (const Real& value : normalization) ratios_.push_back(value * inverse_);
}

AUTOBOOT_INLINE std::vector<Real> Elimination::reduce(const std::vector<Real>& v) const {
  std::vector<Real> w{v[pivot_] * inverse_};
  for (std::size_t i = 1; i < v.size(); ++i) w.push_back(v[source(i)] - ratios_[source(i)] * v[pivot_]);
  return w;
}

AUTOBOOT_INLINE std::vector<Real> Elimination::reduce(const PolynomialVector& entry, std::size_t i) const {
  std::vector<Real> w;
  if (i > 0) {
    const std::span<const Real> own = component_values(entry, source(i));
    w.assign(own.begin(), own.end());
  }
  const Real factor = i == 0 ? inverse_ : -ratios_[source(i)];
  const std::span<const Real> pivot = component_values(entry, pivot_);
  if (factor.is_zero() || pivot.empty()) return w;
  w.resize(pivot.size());
  for (std::size_t k = 0; k < w.size(); ++k) w[k] += factor * pivot[k];
  return w;
}

AUTOBOOT_INLINE std::vector<Real> Elimination::to_z(std::vector<Real> y) const {
  Real value = inverse_;
  for (std::size_t i = 0; i < y.size(); ++i) value -= ratios_[source(i + 1)] * y[i];
  y.insert(y.begin() + static_cast<std::ptrdiff_t>(pivot_), value);
  return y;
}

AUTOBOOT_INLINE std::vector<Real> Elimination::to_y(std::vector<Real> z) const {
  z.erase(z.begin() + static_cast<std::ptrdiff_t>(pivot_));
  return z;
}

}  // namespace autoboot::detail
