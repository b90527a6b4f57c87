#pragma once

#include <algorithm>

#include <autoboot/backend/embedded/precision.hpp>

namespace autoboot::detail::embedded {
namespace precision {

inline constexpr int first_limbs = 3;
/// Automatic precision stays this far above the bits that the last factorisation lost, which grow by a few each time.
inline constexpr int headroom = 8;

}  // namespace precision

AUTOBOOT_INLINE Precision::Precision(const Program& program, int fixed_bits, int threads,
                                     std::map<std::string, double>& seconds)
    : program_(program),
      seconds_(seconds),
      kernel_(&kernels::chosen()),
      threads_(threads),
      automatic_(fixed_bits == 0),
      columns_(program.normalization.size(), -1) {
  for (const PositiveMatrix& block : program.blocks) {
    for (const PolynomialVector& entry : block.entries) {
      for (std::size_t i = 0; i < entry.values.size(); ++i) {
        if (entry.values[i].is_zero()) continue;
        columns_[entry.components[i / block.points.size()]] = 0;
        data_bits_ = std::max(data_bits_, entry.values[i].bits());
      }
    }
  }
  int used = 0;
  for (std::size_t n = 0; n < columns_.size(); ++n) {
    if (columns_[n] == 0 || !program.normalization[n].is_zero())
      columns_[n] = used++;
    else if (!program.objective[n].is_zero())
      objective_is_free_ = true;
  }
  load(automatic_ ? precision::first_limbs : kernels::limbs_for(fixed_bits));
}

AUTOBOOT_INLINE void Precision::load(int limbs) {
  newton_.reset();
  newton_.emplace(program_, columns_, Arithmetic{kernel_, limbs, threads_}, seconds_);
}

AUTOBOOT_INLINE bool Precision::raise(int limbs) {
  limbs = std::min(limbs, kernels::max_limbs);
  if (!automatic_ || limbs <= newton_->arithmetic().limbs) return false;
  load(limbs);
  return true;
}

AUTOBOOT_INLINE void Precision::drop(int component) {
  for (int& column : columns_) column -= column > columns_[component] ? 1 : 0;
  columns_[component] = -1;
}

// A component is dependent if it is a combination of earlier ones up to the rounding of the program's numbers. Q holds
// their squares, so that shows as a singular Q at nearly twice their precision. The objective must then be the same
// combination, or else it is free: Q with the objective as one more row is regular.
AUTOBOOT_INLINE bool Precision::drop_dependent(const Frames& frames, double mu) {
  const int limbs = newton_->arithmetic().limbs;
  const int probe = std::clamp((2 * data_bits_ - 16) / kernels::limb_bits, 2, kernels::max_limbs);
  bool dropped = false;
  for (load(probe); !newton_->factor(frames, mu) && newton_->singular_component() >= 0; load(probe)) {
    const int component = newton_->singular_component();
    if (newton_->optimizes() && (newton_->factor(frames, mu, true) || newton_->singular_component() != component))
      objective_is_free_ = true;
    drop(component);
    dropped = true;
  }
  load(dropped && automatic_ ? precision::first_limbs : limbs);
  return dropped;
}

AUTOBOOT_INLINE bool Precision::factor(const Frames& frames, double mu, bool cold) {
  raise(kernels::limbs_for(newton_->lost_bits() + precision::headroom));
  bool may_drop = cold;
  for (int failures = 1; !newton_->factor(frames, mu); ++failures) {
    const int limbs = newton_->arithmetic().limbs;
    const int next = limbs + std::max(1, limbs / 4);
    if (may_drop && (!automatic_ || next * kernels::limb_bits > 2 * data_bits_ - 16)) {
      may_drop = false;
      if (drop_dependent(frames, mu)) continue;
    }
    if ((!cold && failures > 3) || !raise(next)) return false;
  }
  return true;
}

}  // namespace autoboot::detail::embedded
