#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <autoboot/group/label.hpp>
#include <autoboot/numeric/cyclotomic.hpp>
#include <autoboot/numeric/sparse.hpp>

namespace autoboot {

/// Dynkin labels, then charges.
using Weight = std::vector<int>;

/// The part of a group that weights describe. It is empty for a group given by matrices alone.
struct Algebra {
  /// cartan[i][j] is the i-th Dynkin label of the simple root j.
  std::vector<std::vector<int>> cartan = {};
  /// For each charge: 0 for a U(1), or n for a charge that counts modulo n.
  std::vector<int> moduli = {};

  /// The number of simple roots.
  [[nodiscard]] int rank() const { return static_cast<int>(cartan.size()); }

  /// a + factor b, with each charge modulo n in [0, n).
  [[nodiscard]] Weight sum(Weight a, const Weight& b, int factor = 1) const {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] += factor * b[i];
    for (std::size_t i = 0; i < moduli.size(); ++i) {
      int& charge = a[cartan.size() + i];
      if (moduli[i] != 0) charge = (charge % moduli[i] + moduli[i]) % moduli[i];
    }
    return a;
  }
  /// factor a, with each charge modulo n in [0, n).
  [[nodiscard]] Weight multiple(const Weight& a, int factor) const { return sum(Weight(a.size()), a, factor); }
};

/// The matrices of a unitary representation, in an orthogonal basis of weight vectors. The basis need not be
/// normalised, which keeps square roots out of the entries.
template <class K>
struct Representation {
  /// The squared length of each basis vector.
  std::vector<K> norms = {};
  /// The weight of each basis vector.
  std::vector<Weight> weights = {};
  /// The Chevalley generator E_i of each simple root. F_i is its adjoint.
  std::vector<SparseMatrix<K>> raising = {};
  /// Elements that generate the group together with the algebra. They must permute the E_i. The solvers are quickest if
  /// each lies outside the group of those before it, and the first ones are sparse.
  std::vector<SparseMatrix<K>> elements = {};

  /// The number of basis vectors.
  [[nodiscard]] std::int64_t dimension() const { return static_cast<std::int64_t>(norms.size()); }
};

/// All that the library knows of a group: its irreps' labels, dimensions and conjugates, their tensor products, and the
/// matrices of its generators. A model is immutable, and check_laws tests it.
class GroupModel {
 public:
  /// Multiplicities by irrep.
  using Decomposition = std::map<IrrepLabel, int>;

  /// The irrep of the generators of a simple or U(1) factor.
  struct Adjoint {
    /// The irrep.
    IrrepLabel label = {};
    /// For a U(1), its place among the charges.
    int charge = -1;
  };

  /// The name identifies the group, so different groups need different ones.
  GroupModel(std::string name, std::string tex, Algebra algebra = {})
      : name_(std::move(name)), tex_(std::move(tex)), algebra_(std::move(algebra)) {}
  GroupModel(const GroupModel&) = delete;
  GroupModel& operator=(const GroupModel&) = delete;
  virtual ~GroupModel() = default;

  /// As given to the constructor.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// The name for TeX's math mode.
  [[nodiscard]] const std::string& tex() const { return tex_; }
  /// The Lie algebra and the charges.
  [[nodiscard]] const Algebra& algebra() const { return algebra_; }
  /// 0 for a continuous group.
  [[nodiscard]] virtual Integer order() const = 0;

  /// The label of the trivial irrep.
  [[nodiscard]] virtual IrrepLabel singlet() const = 0;
  /// All irreps if there are at most `count`, else that many small ones.
  [[nodiscard]] virtual std::vector<IrrepLabel> irreps(int count) const = 0;
  /// Nothing for an unknown name. Group itself reads and writes "singlet".
  [[nodiscard]] virtual std::optional<IrrepLabel> parse(std::string_view name) const = 0;
  /// The valid names other than "singlet", in words.
  [[nodiscard]] virtual std::string irrep_names() const = 0;
  /// The name that parse() reads back.
  [[nodiscard]] virtual std::string irrep_name(const IrrepLabel& irrep) const = 0;
  /// The name for TeX's math mode.
  [[nodiscard]] virtual std::string irrep_tex(const IrrepLabel& irrep) const = 0;

  /// The dimension over the complex numbers.
  [[nodiscard]] virtual std::int64_t dimension(const IrrepLabel& irrep) const = 0;
  /// Whether the irrep is real, complex or pseudoreal.
  [[nodiscard]] virtual Reality reality(const IrrepLabel& irrep) const = 0;
  /// The label of the complex conjugate.
  [[nodiscard]] virtual IrrepLabel conjugate(const IrrepLabel& irrep) const = 0;
  /// The irreps in a (x) b, with their multiplicities.
  [[nodiscard]] virtual Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const = 0;

  /// The matrices of the generators. Each call must give the same basis. It may throw Error if the irrep is too large.
  [[nodiscard]] virtual Representation<Cyclotomic> representation(const IrrepLabel& irrep) const = 0;
  /// The part of representation() that all E_i annihilate, in the same order and with `raising` empty. An exchanged
  /// irrep needs no more, however large it is. A group with simple roots overrides this.
  [[nodiscard]] virtual Representation<Cyclotomic> highest(const IrrepLabel& irrep) const {
    return representation(irrep);
  }
  /// One for each simple or U(1) factor. These are the irreps of the conserved currents.
  [[nodiscard]] virtual std::vector<Adjoint> adjoints() const { return {}; }

  /// For people to read: the headings of the character table.
  [[nodiscard]] virtual std::vector<std::string> classes() const { return {}; }
  /// For people to read: an irrep's row in the character table.
  [[nodiscard]] virtual std::vector<std::string> character(const IrrepLabel& /*irrep*/) const { return {}; }

 private:
  std::string name_;
  std::string tex_;
  Algebra algebra_;
};

namespace detail {

/// Dimensions are exact up to this, and no irrep past it has a name.
inline constexpr std::int64_t max_named_dimension = 1'000'000'000'000'000;
/// The largest irrep whose matrices are built.
inline constexpr std::int64_t max_matrix_dimension = 20'000;

}  // namespace detail
}  // namespace autoboot
