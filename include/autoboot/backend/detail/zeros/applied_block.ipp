#pragma once

#include <algorithm>

#include <autoboot/backend/detail/zeros/applied_block.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE AppliedBlock::AppliedBlock(const Program& program, const PositiveMatrix& block,
                                           const std::vector<Real>& z)
    : rows_(live_rows(block)) {
  const std::size_t count = block.points.size();
  for (const Real& value : z) data_bits_ = std::max(data_bits_, value.bits());
  const Interpolator interpolate(block.points, std::max(data_bits_, 256) + static_cast<int>(4 * count * rows_.size()));
  bits_ = interpolate.bits();
  for (const Real& x : block.points) points_.emplace_back(x, bits_);
  std::sort(points_.begin(), points_.end());
  std::vector<Real> wide;
  wide.reserve(z.size());
  for (const Real& value : z) wide.emplace_back(value, bits_);
  for (std::size_t s = 0; s < rows_.size(); ++s)
    for (std::size_t r = 0; r <= s; ++r)
      entries_.push_back(
          interpolate(apply_functional(block.entries[PositiveMatrix::index(rows_[r], rows_[s])], count, wide)));

  if (count > 1) return;
  Real largest;
  for (const Real& value : program.normalization) largest = std::max(largest, abs(value));
  for (const std::size_t r : rows_) {
    const PolynomialVector& entry = block.entries[PositiveMatrix::index(r, r)];
    Real& size = sizes_.emplace_back(0, bits_);
    // The second term is for a block such as z_1 >= 0, which vanishes with no cancellation.
    for (std::size_t i = 0; i < entry.values.size(); ++i)
      size += abs(entry.values[i]) * (abs(wide[entry.components[i]]) + 1 / largest);
  }
}

AUTOBOOT_INLINE small::Matrix AppliedBlock::at(const Real& x) const {
  small::Matrix f = small::zero(rows_.size(), rows_.size());
  for (std::size_t s = 0; s < rows_.size(); ++s)
    for (std::size_t r = 0; r <= s; ++r)
      f[r][s] = f[s][r] = evaluate_polynomial(entries_[PositiveMatrix::index(r, s)], Real(x, bits_));
  return f;
}

AUTOBOOT_INLINE std::vector<Real> AppliedBlock::minima(const Real& end) const {
  if (rows_.empty()) return {};
  if (points_.size() == 1) return {Real(0, bits_)};
  std::vector<Real> nodes{points_.front()};
  for (std::size_t k = 1; k < points_.size(); ++k)
    for (std::size_t i = 1; i <= rows_.size(); ++i)
      nodes.push_back(points_[k - 1] + (points_[k] - points_[k - 1]) * i / rows_.size());
  std::vector<Real> values;
  for (const Real& x : nodes) {
    small::Matrix f = at(x);
    values.push_back(small::triangularize(f));
  }
  const Polynomial determinant = Interpolator(nodes, bits_)(values);
  std::vector<Real> found = local_minima(determinant, end);
  if (determinant[1].sign() >= 0) found.insert(found.begin(), Real(0, bits_));
  return found;
}

AUTOBOOT_INLINE small::Matrix AppliedBlock::reference(const Real& x) const {
  small::Matrix sum = small::zero(rows_.size(), rows_.size());
  if (points_.size() == 1) {
    for (std::size_t r = 0; r < rows_.size(); ++r) sum[r][r] = sizes_[r];
    return sum;
  }
  // The step is the spacing of the sample points near x. Two neighbours cannot both fall on another zero by design.
  std::size_t k = 1;
  while (k + 1 < points_.size() && points_[k] < x) ++k;
  const Real step = std::max(points_[k] - points_[k - 1], x / points_.size());
  for (const double fraction : {0.3183, 0.7071}) {
    const small::Matrix f = at(x + step * Real(fraction, 64));
    for (std::size_t r = 0; r < rows_.size(); ++r)
      for (std::size_t s = 0; s < rows_.size(); ++s) sum[r][s] += f[r][s] / 2;
  }
  return sum;
}

AUTOBOOT_INLINE small::Eigensystem AppliedBlock::relative_eigensystem(const Real& x) const {
  const small::Matrix near = reference(x);
  Real floor;
  for (std::size_t r = 0; r < rows_.size(); ++r) floor = std::max(floor, abs(near[r][r]));
  floor = floor.is_zero() ? Real(1, bits_) : ldexp(floor, -3 * data_bits_ / 4);
  // The rows of `whiten` make |R| the identity. The floor keeps rounding out of a direction in which F is always zero.
  small::Eigensystem whiten = small::eigensystem(near, bits_);
  for (std::size_t r = 0; r < rows_.size(); ++r)
    for (Real& value : whiten.vectors[r]) value /= sqrt(abs(whiten.values[r]) + floor);
  const small::Matrix& t = whiten.vectors;
  small::Eigensystem result = small::eigensystem(small::times_transpose(small::times_transpose(t, at(x)), t), bits_);
  result.vectors = small::times_transpose(result.vectors, small::transpose(t));
  return result;
}

}  // namespace autoboot::detail
