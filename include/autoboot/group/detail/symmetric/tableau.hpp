#pragma once

#include <algorithm>
#include <cstdint>

#include <autoboot/group/detail/core/count.hpp>

// A pair of Young diagrams as one label: the rows of the first, a 0, and the rows of the second.

namespace autoboot::detail {

/// The number of standard tableaux, by the hook formula; 4e18 if it is more.
template <class Label>
constexpr std::int64_t tableau_count(const Label& label) {
  ProductOfRatios count;
  int boxes = 0;
  for (std::size_t i = 0; i < label.size(); ++i) {
    for (int j = 0; j < label[i]; ++j) {
      int hook = label[i] - j;
      for (std::size_t k = i + 1; k < label.size() && label[k] > j; ++k) ++hook;
      count.multiply(++boxes, hook);
    }
  }
  return count.value();
}

template <class Label>
constexpr bool is_partition_pair(const Label& label, int n) {
  std::int64_t boxes = 0;
  for (std::size_t i = 0; i < label.size(); ++i) {
    if (label[i] < 0 || (i > 0 && label[i - 1] != 0 && label[i] > label[i - 1])) return false;
    boxes += label[i];
  }
  return boxes == n && std::count(label.begin(), label.end(), 0) == 1;
}

}  // namespace autoboot::detail
