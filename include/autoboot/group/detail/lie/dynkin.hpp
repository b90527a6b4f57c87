#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include <autoboot/group/detail/core/count.hpp>
#include <autoboot/group/label.hpp>

// What follows from a Dynkin diagram alone, for descriptors at compile time and for the same groups at run time.

namespace autoboot::detail {

inline constexpr int max_rank = 128;

/// A series 'A' to 'G' with nodes in Bourbaki's order, counted from 0. B1 is so(3) and D2 is so(4).
struct Diagram {
  char series = 'A';
  int rank = 1;

  /// The i-th Dynkin label of the simple root j. It vanishes for |i - j| > 2.
  [[nodiscard]] constexpr int cartan(int i, int j) const {
    if (i == j) return 2;
    const int low = std::min(i, j);
    const int high = std::max(i, j);
    if (series == 'D' && high == rank - 1) return low == rank - 3 ? -1 : 0;
    if (series == 'E' && low < 2) return high == low + 2 ? -1 : 0;
    if (high != low + 1) return 0;
    if (series == 'B' && i == rank - 1) return -2;
    if (series == 'C' && j == rank - 1) return -2;
    if (series == 'F' && i == 2 && j == 1) return -2;
    return series == 'G' && i == 0 ? -3 : -1;
  }

  template <class Labels>
  constexpr void reflect(Labels& weight, int j) const {
    const auto times = weight[j];
    for (int i = std::max(0, j - 2); i < std::min(rank, j + 3); ++i) weight[i] -= times * cartan(i, j);
  }
};

struct WeylData {
  ProductOfRatios dimension = {};
  /// The sum of the highest weight over the positive coroots. A self-conjugate irrep is pseudoreal if it is odd.
  std::int64_t level = 0;
  std::array<int, max_rank> conjugate = {};
  Reality reality = Reality::real;
};

/// Reflects rho and the highest weight down to the opposite Weyl chamber. The way crosses each positive root's wall
/// once, and so meets each factor of Weyl's dimension formula.
template <class Labels>
constexpr WeylData weyl_data(Diagram diagram, const Labels& highest) {
  WeylData data;
  std::array<int, max_rank> rho = {};
  std::array<int, max_rank> weight = {};
  for (int i = 0; i < diagram.rank; ++i) {
    rho[i] = 1;
    weight[i] = highest[i];
  }
  for (int i = 0; i < diagram.rank;) {
    if (rho[i] < 0) {
      ++i;
      continue;
    }
    if (weight[i] != 0) {
      if (weight[i] > 0) data.dimension.multiply(std::int64_t{weight[i]} + rho[i], rho[i]);
      data.level += weight[i];
      diagram.reflect(weight, i);
    }
    diagram.reflect(rho, i);
    i = std::max(0, i - 2);
  }
  if (data.level % 2 != 0) data.reality = Reality::pseudoreal;
  for (int i = 0; i < diagram.rank; ++i) {
    data.conjugate[i] = -weight[i];
    if (data.conjugate[i] != highest[i]) data.reality = Reality::complex;
  }
  return data;
}

/// The simply connected group, or SO(n), or O(n).
enum class LieForm { covering, special, full };

/// A simple compact group, or SO(4), or O(n). An irrep's label is its Dynkin labels; for O(n) there follows 1 for a
/// tensor and -1 for a pseudotensor. An irrep of O(2r) that is two of SO(2r) has the greater of the last two labels
/// first.
struct LieType {
  Diagram diagram = {};
  LieForm form = LieForm::covering;

  using Labels = std::array<int, max_rank>;

  [[nodiscard]] constexpr Labels sym(int k) const {
    Labels labels = {};
    const auto [series, rank] = diagram;
    labels[series == 'F' ? 3 : series == 'E' && rank > 6 ? rank - 1 : 0] = series == 'B' && rank == 1 ? 2 * k : k;
    if (series == 'D' && rank == 2) labels[1] = k;
    return labels;
  }

  /// For so(4), one of its two halves.
  [[nodiscard]] constexpr Labels adjoint() const {
    Labels labels = {};
    const auto [series, rank] = diagram;
    if (series == 'A') {
      labels[0] = 1;
      ++labels[rank - 1];
    } else if (series == 'C' || rank == 1 || (series == 'D' && rank == 2)) {
      labels[0] = 2;
    } else if (series == 'F' || (series == 'E' && rank > 6)) {
      labels[rank == 8 ? 7 : 0] = 1;
    } else {
      labels[1] = series == 'B' && rank == 2 ? 2 : 1;
      if (series == 'D' && rank == 3) labels[2] = 1;
    }
    return labels;
  }

  /// The adjoint of O(3) is its pseudovector.
  [[nodiscard]] constexpr int adjoint_parity() const { return form == LieForm::full && diagram.rank == 1 ? -1 : 1; }

  /// False for a spinor of SO(n) or O(n).
  template <class L>
  [[nodiscard]] constexpr bool admits(const L& labels) const {
    const int last = diagram.rank - 1;
    return form == LieForm::covering || (labels[last] + (diagram.series == 'D' ? labels[last - 1] : 0)) % 2 == 0;
  }

  /// Does the irrep of O(2r) hold two of SO(2r)?
  template <class L>
  [[nodiscard]] constexpr bool doubled(const L& labels) const {
    return form == LieForm::full && diagram.series == 'D' && labels[diagram.rank - 1] != labels[diagram.rank - 2];
  }

  template <class L>
  [[nodiscard]] constexpr std::int64_t dimension(const L& labels) const {
    ProductOfRatios size = weyl_data(diagram, labels).dimension;
    if (doubled(labels)) size.multiply(2, 1);
    return size.value();
  }

  template <class L>
  [[nodiscard]] constexpr Reality reality(const L& labels) const {
    return form == LieForm::full ? Reality::real : weyl_data(diagram, labels).reality;
  }
};

constexpr LieType orthogonal_type(int n, LieForm form) { return {{n % 2 != 0 ? 'B' : 'D', n / 2}, form}; }

}  // namespace autoboot::detail
