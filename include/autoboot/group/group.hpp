#pragma once

#include <compare>
#include <concepts>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <autoboot/group/label.hpp>
#include <autoboot/numeric/config.hpp>

namespace autoboot {

class GroupModel;
class Irrep;

/// A compact group at run time: a cheap handle to an immutable model. It comes from a descriptor, as in O<2>::group(),
/// or from a name, through find_group in <autoboot/group/catalogue.hpp>. Groups with one name are equal.
class Group {
 public:
  explicit Group(std::shared_ptr<const GroupModel> model);

  /// The canonical name, as in "O(2)" or "SU(2) x Z(3)".
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::string& tex() const;
  [[nodiscard]] Irrep singlet() const;
  /// Case, spaces and the kind of brackets do not matter. An unknown name throws an Error that lists the valid ones.
  [[nodiscard]] Irrep irrep(std::string_view name) const;
  /// In the family's own order: all irreps if there are at most `count`, else that many small ones.
  [[nodiscard]] std::vector<Irrep> irreps(int count = 1000) const;
  [[nodiscard]] const GroupModel& model() const { return *model_; }

  friend bool operator==(const Group& a, const Group& b) { return a.model_ == b.model_ || a.name() == b.name(); }

 private:
  std::shared_ptr<const GroupModel> model_;
};

/// An irreducible unitary representation, up to isomorphism.
class Irrep {
 public:
  /// The label must be one that the group's model gave.
  Irrep(Group group, IrrepLabel label);
  // Out of line: copies of these in every caller would take seconds to compile.
  [[gnu::noinline]] Irrep(const Irrep&) = default;
  [[gnu::noinline]] Irrep(Irrep&&) noexcept = default;
  [[gnu::noinline]] Irrep& operator=(const Irrep&) = default;
  [[gnu::noinline]] Irrep& operator=(Irrep&&) noexcept = default;
  [[gnu::noinline]] ~Irrep() = default;

  [[nodiscard]] const Group& group() const { return group_; }
  [[nodiscard]] const IrrepLabel& label() const { return label_; }
  /// The canonical name, which Group::irrep reads back. The trivial irrep of every group is "singlet".
  [[nodiscard]] std::string name() const;
  /// For TeX's math mode.
  [[nodiscard]] std::string tex() const;
  /// Over the complex numbers.
  [[nodiscard]] std::int64_t dimension() const { return dimension_; }
  [[nodiscard]] Reality reality() const;
  [[nodiscard]] bool is_singlet() const;
  [[nodiscard]] Irrep conjugate() const;
  /// The lesser of this irrep and its conjugate: the one that names their common sector.
  [[nodiscard]] Irrep representative() const;

  friend bool operator==(const Irrep& a, const Irrep& b) { return a.label_ == b.label_ && a.group_ == b.group_; }
  /// By dimension, then by label.
  std::strong_ordering operator<=>(const Irrep& other) const;

 private:
  Group group_;
  IrrepLabel label_;
  std::int64_t dimension_;
};

/// The irreps in a (x) b, in order, each with its multiplicity.
std::vector<std::pair<Irrep, int>> tensor_product(const Irrep& a, const Irrep& b);

/// A group as a type, such as O<2>.
template <class G>
concept GroupType = requires {
  { G::group() } -> std::same_as<Group>;
  typename G::singlet;
};

/// An irrep as a type, such as O<2>::v<1>.
template <class R>
concept IrrepType = requires {
  typename R::group_type;
  { R::irrep() } -> std::same_as<Irrep>;
  { R::dimension } -> std::convertible_to<std::int64_t>;
  { R::reality } -> std::convertible_to<Reality>;
};

namespace detail {

/// What irrep descriptors derive from. A run-time label is the integers that follow.
template <class G, std::int64_t Dimension, Reality R, int... Label>
struct IrrepDescriptor {
  using group_type = G;
  static constexpr std::int64_t dimension = Dimension;
  static constexpr Reality reality = R;
  static Irrep irrep() { return {G::group(), IrrepLabel{Label...}}; }
};

}  // namespace detail

/// The trivial irrep of any group type.
template <class G>
struct Singlet {
  using group_type = G;
  static constexpr std::int64_t dimension = 1;
  static constexpr Reality reality = Reality::real;
  static Irrep irrep() { return G::group().singlet(); }
};

}  // namespace autoboot

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/core/group.ipp>
#endif
