#pragma once

#include <any>
#include <cstddef>
#include <memory>
#include <vector>

#include <autoboot/numeric/config.hpp>

namespace autoboot {

namespace detail {

class BlockCache;

struct WorkspaceContents {
  std::shared_ptr<BlockCache> cache;
  /// Used on top of a problem's default spins, never on top of given ones.
  std::vector<int> added_spins{};
  /// Where a search over the OPE ratio starts: the direction that was last allowed.
  std::vector<double> ope_direction{};
  /// The state of the last solve on a range of directions, whose program has another shape than that on one.
  std::any range_state{};
};

}  // namespace detail

/// What one study learns at a point and can use at the next: the tables of blocks that stay the same, and the spins
/// that had to be added to the default ones. One call at a time may use it.
class Workspace {
 public:
  /// The tables never take more than this many bytes.
  explicit Workspace(std::size_t max_bytes = std::size_t{256} << 20);

  /// For the library's own use.
  detail::WorkspaceContents contents;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/lowering/workspace.ipp>
#endif
