#pragma once

#include <optional>
#include <vector>

#include <autoboot/backend/backend.hpp>

namespace autoboot::detail {

/// A program without its zero components, rows and blocks, which make SDPB's matrices singular.
/// It refers to the original, and copies it only if there is something to leave out.
class Trimmed {
 public:
  explicit Trimmed(const Program& original);

  [[nodiscard]] const Program& program() const { return copy_ ? *copy_ : original_; }
  /// Puts zeros back into the vectors of a solution of program().
  void restore(Solution& solution) const;

 private:
  const Program& original_;
  std::vector<int> components_;
  /// Those that stay, for each of the original blocks.
  std::vector<std::vector<std::size_t>> rows_;
  std::optional<Program> copy_;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/trimmed.ipp>
#endif
