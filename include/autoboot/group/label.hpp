#pragma once

#include <string_view>
#include <vector>

namespace autoboot {

/// How an irrep is related to its complex conjugate.
enum class Reality {
  real,       ///< It has a symmetric invariant bilinear form.
  complex,    ///< It has no invariant bilinear form, and its conjugate is another irrep.
  pseudoreal  ///< It has an antisymmetric invariant bilinear form.
};

/// "real", "complex" or "pseudoreal".
constexpr std::string_view to_string(Reality reality) {
  return reality == Reality::real ? "real" : reality == Reality::complex ? "complex" : "pseudoreal";
}

/// The integers by which a family of groups knows an irrep: a charge, a partition, Dynkin labels.
using IrrepLabel = std::vector<int>;

}  // namespace autoboot
