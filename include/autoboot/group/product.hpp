#pragma once

#include <cstdint>
#include <type_traits>
#include <vector>

#include <autoboot/group/group.hpp>

namespace autoboot {

/// The direct product. A product of products is the product of all their factors.
Group product(const std::vector<Group>& factors);
/// The irrep a x b x ... of the product of the irreps' groups.
Irrep product(const std::vector<Irrep>& factors);

namespace detail {
/// The inverse of `product`. An irrep of a group that is no product is its own only factor.
std::vector<Irrep> factors_of(const Irrep& irrep);
}  // namespace detail

template <GroupType... G>
struct Product {
  static_assert(sizeof...(G) >= 2, "a Product has at least two groups");
  static constexpr std::int64_t order = [] {
    if constexpr ((requires { G::order; } && ...)) return (G::order * ...);
    return std::int64_t{0};
  }();
  static Group group() { return product(std::vector<Group>{G::group()...}); }

  using singlet = Singlet<Product>;
  /// One irrep of each factor, in order.
  template <IrrepType... R>
  struct rep {
    static_assert(std::is_same_v<void(typename R::group_type...), void(G...)>,
                  "an irrep of a Product takes one irrep of each of its groups, in the same order");
    using group_type = Product;
    static constexpr std::int64_t dimension = (R::dimension * ...);
    static constexpr Reality reality = ((R::reality == Reality::complex) || ...)     ? Reality::complex
                                       : ((R::reality == Reality::pseudoreal) ^ ...) ? Reality::pseudoreal
                                                                                     : Reality::real;
    static Irrep irrep() { return product(std::vector<Irrep>{R::irrep()...}); }
  };
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/core/product.ipp>
#endif
