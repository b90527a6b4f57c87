#pragma once

#include <cstdint>
#include <type_traits>

#include <autoboot/group/detail/lie/dynkin.hpp>
#include <autoboot/group/group.hpp>
#include <autoboot/group/planar.hpp>

// The compact Lie groups. Each has the irreps singlet, vector, adjoint, sym<k> and dynkin<a, b, ...>.

namespace autoboot {

namespace detail {

Group lie_group(LieType type);
/// `parity` is -1 for a pseudotensor of O(n).
Irrep lie_irrep(LieType type, const LieType::Labels& labels, int parity);

/// Highest weights as types: GCC 12 confuses arrays that are template arguments.
template <int... A>
struct GivenWeight {
  static constexpr LieType::Labels of(LieType) { return {A...}; }
};
template <int K>
struct SymmetricWeight {
  static constexpr LieType::Labels of(LieType type) { return type.sym(K); }
};
struct AdjointWeight {
  static constexpr LieType::Labels of(LieType type) { return type.adjoint(); }
};

template <class G, LieType Type, class Highest, int Parity = 1>
struct LieIrrep {
  static_assert(Type.admits(Highest::of(Type)),
                "this irrep is a spinor: it belongs to Spin<n> or SU<2>, not to SO<n> or O<n>");
  using group_type = G;
  using highest_weight = Highest;
  static constexpr int parity = Parity;
  static constexpr std::int64_t dimension = Type.dimension(Highest::of(Type));
  static constexpr Reality reality = Type.reality(Highest::of(Type));
  static Irrep irrep() { return lie_irrep(Type, Highest::of(Type), Parity); }
};

template <class G, LieType Type>
struct LieDescriptor {
  static_assert(Type.diagram.rank <= max_rank, "the rank of this group is above the limit of 128");
  static Group group() { return lie_group(Type); }

  using singlet = Singlet<G>;
  template <int... A>
  struct dynkin : LieIrrep<G, Type, GivenWeight<A...>> {
    static_assert(sizeof...(A) == Type.diagram.rank || (Type.diagram.rank > 8 && sizeof...(A) < Type.diagram.rank),
                  "dynkin<...> takes as many labels as the rank of the group");
    static_assert(((A >= 0) && ...), "Dynkin labels are not negative");
  };
  /// The irrep whose highest weight is K times the vector's: for O(n) and SO(n), the traceless symmetric tensor.
  template <int K>
  struct sym : LieIrrep<G, Type, SymmetricWeight<K>> {
    static_assert(K >= 0, "a symmetric tensor sym<k> has k >= 0 indices");
  };
  using vector = sym<1>;
  struct adjoint : LieIrrep<G, Type, AdjointWeight, Type.adjoint_parity()> {
    static_assert(!std::is_void_v<G> &&
                      (Type.diagram.series != 'D' || Type.diagram.rank > 2 || Type.form == LieForm::full),
                  "the adjoint of SO(4) is two irreps: dynkin<2, 0> and dynkin<0, 2>");
  };
};

template <class G, LieType Type>
struct SpinDescriptor : LieDescriptor<G, Type> {
  /// Spin J / Denominator: v<1> is the triplet and v<1, 2> the doublet.
  template <int J, int Denominator = 1>
  struct v : LieIrrep<G, Type, GivenWeight<2 * J / Denominator>> {
    static_assert(Type.diagram.rank == 1, "only SU<2>, SO<3> and their like have irreps named by a spin");
    static_assert(J >= 0 && (Denominator == 1 || Denominator == 2), "a spin is v<j> or v<2j, 2>, with j >= 0");
  };
};

}  // namespace detail

/// The special unitary group. Like each Lie group it has `group()`, and the irreps `singlet`, `vector`, `adjoint`,
/// `sym<k>` and `dynkin<a, b, ...>` with labels in Bourbaki's order. `SU<2>` also has `v<j>` of spin j and `v<n, 2>` of
/// spin n/2.
template <int N>
struct SU : detail::SpinDescriptor<SU<N>, detail::LieType{{'A', N - 1}}> {
  static_assert(N >= 2, "SU<n> needs n >= 2");
};

/// The compact symplectic group whose vector has N components. Its irreps are named as for SU.
template <int N>
struct USp : detail::SpinDescriptor<USp<N>, detail::LieType{{'C', N / 2}}> {
  static_assert(N >= 2 && N % 2 == 0, "USp<n> takes the dimension of its vector, which is even");
};

/// The double cover of SO(N), which has the spinors too. Its irreps are named as for SU.
template <int N>
struct Spin : detail::SpinDescriptor<Spin<N>, detail::orthogonal_type(N, detail::LieForm::covering)> {
  static_assert(N >= 3, "Spin<n> needs n >= 3: for Spin(2) write U<1>");
};

/// The rotations of N dimensions. Its irreps are named as for SU, and `SO<3>` also has `v<j>` of spin j.
template <int N>
struct SO : detail::SpinDescriptor<SO<N>, detail::orthogonal_type(N, detail::LieForm::special)> {
  static_assert(N >= 2, "SO<n> needs n >= 2");
};

/// The rotations of the plane, with the irreps `singlet`, `v<q>` of charge q, and `vector` = `v<1>`.
template <>
struct SO<2> : detail::AbelianDescriptor<SO<2>, 0> {
  /// The group as a run-time value.
  static Group group() { return detail::planar_group(detail::PlanarFamily::rotation, 0); }
  /// The irrep of the current.
  using adjoint = singlet;
  /// Charge K.
  template <int K>
  using sym = v<K>;
};

/// The rotations and reflections of N dimensions. Its irreps are named as for SU, or as below.
template <int N>
struct O : detail::LieDescriptor<O<N>, detail::orthogonal_type(N, detail::LieForm::full)> {
  static_assert(N >= 2, "O<n> needs n >= 2: for O(1) write Z<2>");

  /// A tensor irrep R times the determinant.
  template <class R>
  struct pseudo
      : detail::LieIrrep<O, detail::orthogonal_type(N, detail::LieForm::full), typename R::highest_weight, -R::parity> {
    static_assert(std::same_as<typename R::group_type, O>, "pseudo<R> takes an irrep of the same O<n>");
  };
  /// The determinant is i<-1>.
  template <int Sign>
  struct i : detail::LieIrrep<O, detail::orthogonal_type(N, detail::LieForm::full), detail::GivenWeight<>, Sign> {
    static_assert(Sign == 1 || Sign == -1, "a reflection acts as 1 or -1: write i<1> or i<-1>");
  };
  /// For O<3>: spin J, with the inversion acting as Sign. The vector is v<1, -1>.
  template <int J, int Sign>
  struct v : detail::LieIrrep<O, detail::orthogonal_type(N, detail::LieForm::full), detail::GivenWeight<2 * J>,
                              J % 2 == 0 ? Sign : -Sign> {
    static_assert(N == 3 && J >= 0 && Sign * Sign == 1, "v<j, 1> and v<j, -1> are the irreps of O<3>, with j >= 0");
  };
};

/// The rotations and reflections of the plane, with the irreps `singlet`, the doublets `v<q>` for q >= 1, `vector` =
/// `v<1>`, and the sign irrep `i<-1>`.
template <>
struct O<2> : detail::ReflectionDescriptor<O<2>, 0, false> {
  /// The group as a run-time value.
  static Group group() { return detail::planar_group(detail::PlanarFamily::orthogonal, 0); }
  /// The irrep of the current.
  using adjoint = i<-1>;
  /// The traceless symmetric tensor with K indices.
  template <int K>
  using sym = v<K>;
};

/// The exceptional group whose `vector` has dimension 7. Its irreps are named as for SU.
struct G2 : detail::LieDescriptor<G2, detail::LieType{{'G', 2}}> {};
/// The exceptional group whose `vector` has dimension 26. Its irreps are named as for SU.
struct F4 : detail::LieDescriptor<F4, detail::LieType{{'F', 4}}> {};
/// The exceptional group whose `vector` has dimension 27. Its irreps are named as for SU.
struct E6 : detail::LieDescriptor<E6, detail::LieType{{'E', 6}}> {};
/// The exceptional group whose `vector` has dimension 56. Its irreps are named as for SU.
struct E7 : detail::LieDescriptor<E7, detail::LieType{{'E', 7}}> {};
/// The exceptional group whose `vector` is the adjoint, of dimension 248. Its irreps are named as for SU.
struct E8 : detail::LieDescriptor<E8, detail::LieType{{'E', 8}}> {};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/lie/lie.ipp>
#endif
