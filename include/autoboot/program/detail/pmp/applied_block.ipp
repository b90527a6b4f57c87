#pragma once

#include <algorithm>

#include <autoboot/program/detail/pmp/applied_block.hpp>
#include <autoboot/program/detail/positivity/positivity.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE AppliedBlock::AppliedBlock(const Program& program, const PositiveMatrix& block,
                                           const std::vector<Real>& z)
    : rows_(live_rows(block)) {
  const std::size_t count = block.points.size();
  for (const Real& value : z) data_bits_ = std::max(data_bits_, value.bits());
  // The minima are located to 200 bits, and det F cancels about four bits for each of its coefficients.
  constexpr int least_bits = 256;
  const int determinant_bits = static_cast<int>(4 * count * rows_.size());
  const Interpolator interpolate(block.points, std::max(data_bits_, least_bits) + determinant_bits);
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

AUTOBOOT_INLINE small::Matrix AppliedBlock::size_near(const Real& x, const Real& step) const {
  small::Matrix sum = small::zero(rows_.size(), rows_.size());
  if (points_.size() == 1) {
    for (std::size_t r = 0; r < rows_.size(); ++r) sum[r][r] = sizes_[r];
    return sum;
  }
  // These are 1/pi and 1/sqrt(2), so that the two neighbours cannot both fall on other zeros by design.
  for (const double fraction : {0.3183, 0.7071}) {
    const small::Matrix f = at(x + step * Real(fraction, 64));
    for (std::size_t r = 0; r < rows_.size(); ++r)
      for (std::size_t s = 0; s < rows_.size(); ++s) sum[r][s] += f[r][s] / 2;
  }
  return sum;
}

AUTOBOOT_INLINE Real AppliedBlock::spacing_near(const Real& x) const {
  if (points_.size() == 1) return {};
  std::size_t k = 1;
  while (k + 1 < points_.size() && points_[k] < x) ++k;
  return std::max(points_[k] - points_[k - 1], x / points_.size());
}

// The margin is a polynomial of F's degree, since the step is linear in x. It lifts a zero that F only touches, and
// its trace lifts a direction in which F is always zero.
AUTOBOOT_INLINE bool AppliedBlock::is_positive() const {
  if (rows_.empty()) return true;
  // F may dip below zero by 2^-margin_bits of its size nearby: the rest of its bits may have cancelled.
  const int margin_bits = data_bits_ / 4;
  const Real first_spacing = spacing_near(Real());
  std::vector<std::vector<Real>> margins(entries_.size());
  for (const Real& x : points_) {
    small::Matrix near = size_near(x, first_spacing + x / points_.size());
    Real trace;
    for (std::size_t r = 0; r < rows_.size(); ++r) trace += near[r][r];
    for (std::size_t s = 0; s < rows_.size(); ++s) {
      near[s][s] += rounding_of(trace);
      for (std::size_t r = 0; r <= s; ++r)
        margins[PositiveMatrix::index(r, s)].push_back(ldexp(near[r][s], -margin_bits));
    }
  }
  const Interpolator interpolate(points_, bits_, 0);
  MatrixPolynomial raised = entries_;
  for (std::size_t e = 0; e < raised.size(); ++e) {
    const Polynomial margin = interpolate(margins[e]);
    for (std::size_t i = 0; i < margin.size(); ++i) raised[e][i] += margin[i];
  }
  return is_positive_up_to(raised, static_cast<int>(rows_.size()), far_end(), margin_bits);
}

AUTOBOOT_INLINE small::Eigensystem AppliedBlock::relative_eigensystem(const Real& x) const {
  const small::Matrix near = size_near(x, spacing_near(x));
  Real floor;
  for (std::size_t r = 0; r < rows_.size(); ++r) floor = std::max(floor, abs(near[r][r]));
  floor = floor.is_zero() ? Real(1, bits_) : rounding_of(floor);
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
