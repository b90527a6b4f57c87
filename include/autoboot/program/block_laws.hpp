#pragma once

#include <vector>

#include <autoboot/blocks/family.hpp>
#include <autoboot/tensor/laws.hpp>

namespace autoboot {

/// Which blocks check_laws tries.
struct BlockLawOptions {
  /// Of spacetime.
  Number dimension = 3;
  /// Each pair of these is tried as Delta_12 and Delta_34, with both signs. For equal externals alone, give only 0.
  std::vector<Number> differences{0, 0.3};
  /// The greatest spin to try, if the family has it.
  int spin = 3;
  /// The highest order of derivative to try.
  int lambda = 4;
};

/// Tests a family of blocks, numerically, against all that the library assumes of it; see docs/blocks.md. A right one
/// gives an empty list. Later laws need the earlier ones, so the list holds only the cases of the first that is broken.
/// Throws Error if an option is past the limits.
std::vector<BrokenLaw> check_laws(const AnyBlockFamily& family, const BlockLawOptions& options = {});

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/detail/laws/block_laws.ipp>
#endif
