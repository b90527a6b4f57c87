#pragma once

#include <string_view>
#include <vector>

namespace autoboot {

/// A real irrep has a symmetric invariant bilinear form, a pseudoreal one an antisymmetric form, a complex one none.
enum class Reality { real, complex, pseudoreal };

/// "real", "complex" or "pseudoreal".
constexpr std::string_view to_string(Reality reality) {
  return reality == Reality::real ? "real" : reality == Reality::complex ? "complex" : "pseudoreal";
}

/// The integers by which a family of groups knows an irrep: a charge, a partition, Dynkin labels.
using IrrepLabel = std::vector<int>;

}  // namespace autoboot
