#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include <autoboot/group/model.hpp>
#include <autoboot/numeric/config.hpp>

// The combinatorics of Young diagrams, for S(n) and Hypercubic(n).

namespace autoboot::detail::young {

using Partition = std::vector<int>;
/// An irrep's diagrams of even and of odd axes; or a class's cycles with an even and with an odd number of sign flips.
using Pair = std::array<Partition, 2>;

Pair to_pair(const IrrepLabel& label);
IrrepLabel to_label(const Pair& pair);
Partition transposed(const Partition& rows);

/// Visits the pairs with n boxes, those with a long first row first, while `visit` returns true.
/// Without `both`, the second diagram is empty.
void for_each_pair(int n, bool both, const std::function<bool(const Pair&)>& visit);

/// The characters of one class, by the Murnaghan-Nakayama rule.
class ClassCharacters {
 public:
  explicit ClassCharacters(const Pair& cycles);
  std::int64_t operator()(const Pair& irrep, std::size_t used = 0);

 private:
  /// (length, sign), without the fixed axes.
  std::vector<std::pair<int, int>> cycles_;
  std::map<Pair, std::int64_t> kept_;
};

/// Young's seminormal form. The elements are the exchanges of neighbours and, with `signs`, first the flip of the last
/// axis.
Representation<Cyclotomic> seminormal_form(const Pair& irrep, bool signs);

}  // namespace autoboot::detail::young

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/symmetric/young.ipp>
#endif
