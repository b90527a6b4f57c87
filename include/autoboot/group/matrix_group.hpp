#pragma once

#include <string>
#include <vector>

#include <autoboot/group/group.hpp>
#include <autoboot/numeric/cyclotomic.hpp>

namespace autoboot {

/// One irrep of a user's finite group.
struct IrrepMatrices {
  /// A square matrix, as a list of rows.
  using Matrix = std::vector<std::vector<Cyclotomic>>;

  /// What Group::irrep reads.
  std::string name = {};
  /// The unitary matrix of each generator, by rows. All irreps list the same generators in the same order.
  std::vector<Matrix> generators = {};
  /// For TeX's math mode; by default the name.
  std::string tex = {};
};

/// The finite group that has just these irreps, the trivial one among them. If the matrices are not that, the Error
/// names the law that they break. Different groups need different names.
Group matrix_group(const std::string& name, const std::vector<IrrepMatrices>& irreps);

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/finite/matrix_group.ipp>
#endif
