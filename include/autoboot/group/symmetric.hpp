#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include <autoboot/group/detail/symmetric/tableau.hpp>
#include <autoboot/group/group.hpp>

// The symmetric group, and its extension by the signs of the n axes. An irrep of S(n) is a Young diagram with n boxes,
// and one of Hypercubic(n) a pair of diagrams with n boxes in all.

namespace autoboot {

namespace detail {

inline constexpr int max_permuted = 128;

Group permutation_group(int n, bool signs);

template <class G, int N, int... Label>
struct PermutationIrrep : IrrepDescriptor<G, tableau_count(std::array{Label...}), Reality::real, Label...> {
  static_assert(is_partition_pair(std::array{Label...}, N),
                "the rows of a Young diagram are positive, do not increase, and have n boxes in all");
};

}  // namespace detail

/// The permutations of N things.
template <int N>
struct S {
  static_assert(N >= 2 && N <= detail::max_permuted, "S<n> needs n from 2 to 128");
  /// The number of elements, or 0 if it needs more than 63 bits.
  static constexpr std::int64_t order = [] {
    std::int64_t factorial = N <= 20 ? 1 : 0;
    for (int k = 2; k <= N; ++k) factorial *= k;
    return factorial;
  }();
  /// The group as a run-time value.
  static Group group() { return detail::permutation_group(N, false); }

  /// The trivial irrep.
  using singlet = Singlet<S>;
  /// The irrep whose Young diagram has rows of these lengths.
  template <int... Rows>
  struct partition : detail::PermutationIrrep<S, N, Rows..., 0> {};
  /// The standard irrep, of dimension N - 1.
  using vector = partition<N - 1, 1>;
};

/// The symmetry of the N-dimensional cube.
template <int N>
struct Hypercubic {
  static_assert(N >= 2 && N <= detail::max_permuted, "Hypercubic<n> needs n from 2 to 128");
  /// The number of elements, or 0 if it needs more than 63 bits.
  static constexpr std::int64_t order = N <= 16 ? S<N>::order << std::min(N, 16) : 0;
  /// The group as a run-time value.
  static Group group() { return detail::permutation_group(N, true); }

  /// The trivial irrep.
  using singlet = Singlet<Hypercubic>;
  /// The rows of the diagram of the even axes, a 0, and the rows of that of the odd axes.
  template <int... Rows>
  struct partition : detail::PermutationIrrep<Hypercubic, N, Rows...> {};
  /// The defining irrep, of dimension N.
  using vector = partition<N - 1, 0, 1>;
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/symmetric/symmetric.ipp>
#endif
