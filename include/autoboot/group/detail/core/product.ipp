#pragma once

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/group/product.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot {

namespace detail {

/// A label is the factors' labels, each after its length. The last factor's index runs fastest in the basis.
class ProductModel final : public GroupModel {
 public:
  ProductModel(std::string name, std::string tex, Algebra algebra, std::vector<Group> factors)
      : GroupModel(std::move(name), std::move(tex), std::move(algebra)), factors_(std::move(factors)) {}

  static IrrepLabel appended(IrrepLabel label, const IrrepLabel& part) {
    label.push_back(static_cast<int>(part.size()));
    label.insert(label.end(), part.begin(), part.end());
    return label;
  }

  [[nodiscard]] const std::vector<Group>& factors() const { return factors_; }

  [[nodiscard]] Integer order() const override {
    Integer order = 1;
    for (const Group& factor : factors_) order *= factor.model().order();
    return order;
  }

  [[nodiscard]] IrrepLabel singlet() const override {
    IrrepLabel label;
    for (const Group& factor : factors_) label = appended(std::move(label), factor.model().singlet());
    return label;
  }

  [[nodiscard]] std::vector<IrrepLabel> irreps(int count) const override {
    // By the sum of the places in the factors' own lists.
    std::multimap<int, IrrepLabel> best = {{0, {}}};
    for (const Group& factor : factors_) {
      const std::vector<IrrepLabel> own = factor.model().irreps(count);
      std::multimap<int, IrrepLabel> next;
      for (const auto& [cost, label] : best) {
        for (int k = 0; k < std::ssize(own) && (std::ssize(next) < count || cost + k < next.rbegin()->first); ++k) {
          next.emplace(cost + k, appended(label, own[k]));
          if (std::ssize(next) > count) next.erase(std::prev(next.end()));
        }
      }
      best = std::move(next);
    }
    std::vector<IrrepLabel> list;
    list.reserve(best.size());
    for (const auto& entry : best) list.push_back(entry.second);
    return list;
  }

  [[nodiscard]] std::optional<IrrepLabel> parse(std::string_view name) const override {
    const std::vector<std::string> names = product_factors(name);
    if (names.size() != factors_.size()) return {};
    IrrepLabel label;
    for (std::size_t k = 0; k < names.size(); ++k)
      label = appended(std::move(label), factors_[k].irrep(names[k]).label());
    return label;
  }

  [[nodiscard]] std::string irrep_names() const override {
    std::string text = "and a x b with one irrep for each factor:";
    for (const Group& factor : factors_)
      text += fmt::format(" {} has singlet, {}.", factor.name(), factor.model().irrep_names());
    text.pop_back();
    return text;
  }

  [[nodiscard]] std::string irrep_name(const IrrepLabel& r) const override {
    std::string text;
    for (const Irrep& part : parts(r)) text += (text.empty() ? "" : " x ") + part.name();
    return text;
  }

  [[nodiscard]] std::string irrep_tex(const IrrepLabel& r) const override {
    std::string text;
    for (const Irrep& part : parts(r)) text += (text.empty() ? "(" : ",") + part.tex();
    return text + ")";
  }

  [[nodiscard]] std::int64_t dimension(const IrrepLabel& r) const override {
    std::int64_t size = 1;
    for (const Irrep& part : parts(r)) {
      if (__builtin_mul_overflow(size, part.dimension(), &size)) return std::numeric_limits<std::int64_t>::max();
    }
    return size;
  }

  [[nodiscard]] Reality reality(const IrrepLabel& r) const override {
    bool pseudoreal = false;
    for (const Irrep& part : parts(r)) {
      if (part.reality() == Reality::complex) return Reality::complex;
      pseudoreal ^= part.reality() == Reality::pseudoreal;
    }
    return pseudoreal ? Reality::pseudoreal : Reality::real;
  }

  [[nodiscard]] IrrepLabel conjugate(const IrrepLabel& r) const override {
    IrrepLabel label;
    for (const Irrep& part : parts(r)) label = appended(std::move(label), part.conjugate().label());
    return label;
  }

  [[nodiscard]] Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const override {
    const std::vector<Irrep> left = parts(a);
    const std::vector<Irrep> right = parts(b);
    Decomposition all = {{{}, 1}};
    for (std::size_t k = 0; k < factors_.size(); ++k) {
      Decomposition next;
      for (const auto& [part, factor] : factors_[k].model().decompose(left[k].label(), right[k].label())) {
        for (const auto& [label, count] : all) next[appended(label, part)] = count * factor;
      }
      all = std::move(next);
    }
    return all;
  }

  [[nodiscard]] Representation<Cyclotomic> representation(const IrrepLabel& r) const override {
    if (dimension(r) > max_matrix_dimension) {
      fail("the irrep {} of {} is too large: its dimension is {}, and the limit for matrices is {}", irrep_name(r),
           name(), dimension(r), max_matrix_dimension);
    }
    return combined(r, &GroupModel::representation);
  }
  [[nodiscard]] Representation<Cyclotomic> highest(const IrrepLabel& r) const override {
    return combined(r, &GroupModel::highest);
  }

  [[nodiscard]] std::vector<Adjoint> adjoints() const override {
    std::vector<Adjoint> list;
    int charges = 0;
    for (const Group& factor : factors_) {
      for (const Adjoint& own : factor.model().adjoints()) {
        IrrepLabel label;
        for (const Group& other : factors_)
          label = appended(std::move(label), &other == &factor ? own.label : other.model().singlet());
        list.push_back({label, own.charge < 0 ? -1 : charges + own.charge});
      }
      charges += static_cast<int>(factor.model().algebra().moduli.size());
    }
    return list;
  }

  /// The factors' tables side by side: a character is the product of one entry from each.
  [[nodiscard]] std::vector<std::string> classes() const override {
    std::vector<std::string> headings;
    for (const Group& factor : factors_) {
      for (const std::string& heading : factor.model().classes()) headings.push_back(factor.name() + ": " + heading);
    }
    return headings;
  }

  [[nodiscard]] std::vector<std::string> character(const IrrepLabel& r) const override {
    std::vector<std::string> row;
    for (const Irrep& part : parts(r)) {
      for (std::string& value : part.group().model().character(part.label())) row.push_back(std::move(value));
    }
    return row;
  }

  [[nodiscard]] std::vector<Irrep> parts(const IrrepLabel& r) const {
    std::vector<Irrep> list;
    auto next = r.begin();
    for (const Group& factor : factors_) {
      list.emplace_back(factor, IrrepLabel(next + 1, next + 1 + *next));
      next += 1 + *next;
    }
    return list;
  }

 private:
  using Matrices = Representation<Cyclotomic>;

  /// 1_before (x) m (x) 1_after.
  static SparseMatrix<Cyclotomic> padded(std::int64_t before, const SparseMatrix<Cyclotomic>& m, std::int64_t after) {
    const std::int64_t size = std::ssize(m);
    SparseMatrix<Cyclotomic> result(before * size * after);
    for (std::int64_t column = 0; column < std::ssize(result); ++column) {
      const std::int64_t j = column / after % size;
      for (const auto& [i, value] : m[j]) result[column].emplace_back(column + (i - j) * after, value);
    }
    return result;
  }

  [[nodiscard]] Matrices combined(const IrrepLabel& r, Matrices (GroupModel::*build)(const IrrepLabel&) const) const {
    Matrices all{.norms = {1}, .weights = {{}}};
    int rank = 0;
    for (const Irrep& part : parts(r)) {
      const Matrices own = (part.group().model().*build)(part.label());
      const int own_rank = part.group().model().algebra().rank();
      Matrices next;
      for (std::int64_t a = 0; a < all.dimension(); ++a) {
        for (std::int64_t b = 0; b < own.dimension(); ++b) {
          next.norms.push_back(all.norms[a] * own.norms[b]);
          Weight& weight = next.weights.emplace_back(all.weights[a]);
          weight.insert(weight.begin() + rank, own.weights[b].begin(), own.weights[b].begin() + own_rank);
          weight.insert(weight.end(), own.weights[b].begin() + own_rank, own.weights[b].end());
        }
      }
      for (const auto list : {&Matrices::raising, &Matrices::elements}) {
        for (const SparseMatrix<Cyclotomic>& m : all.*list) (next.*list).push_back(padded(1, m, own.dimension()));
        for (const SparseMatrix<Cyclotomic>& m : own.*list) (next.*list).push_back(padded(all.dimension(), m, 1));
      }
      all = std::move(next);
      rank += own_rank;
    }
    return all;
  }

  std::vector<Group> factors_;
};

AUTOBOOT_INLINE std::vector<Irrep> factors_of(const Irrep& irrep) {
  const auto* model = dynamic_cast<const ProductModel*>(&irrep.group().model());
  return model != nullptr ? model->parts(irrep.label()) : std::vector<Irrep>{irrep};
}

}  // namespace detail

AUTOBOOT_INLINE Group product(const std::vector<Group>& factors) {
  if (factors.size() == 1) return factors.front();
  std::vector<Group> flat;
  for (const Group& factor : factors) {
    const auto* nested = dynamic_cast<const detail::ProductModel*>(&factor.model());
    for (const Group& part : nested != nullptr ? nested->factors() : std::vector<Group>{factor}) flat.push_back(part);
  }
  if (flat.empty() || flat.size() > detail::max_product_factors) {
    detail::fail("a product has {} factors, and must have from 1 to {}", flat.size(), detail::max_product_factors);
  }
  std::string name;
  std::string tex;
  Algebra algebra;
  for (const Group& factor : flat) {
    name += (name.empty() ? "" : " x ") + factor.name();
    tex += (tex.empty() ? "" : "\\times ") + factor.tex();
    const Algebra& own = factor.model().algebra();
    const int before = algebra.rank();
    for (const std::vector<int>& row : own.cartan) {
      std::vector<int>& padded = algebra.cartan.emplace_back(before);
      padded.insert(padded.end(), row.begin(), row.end());
    }
    for (std::vector<int>& row : algebra.cartan) row.resize(algebra.cartan.size());
    algebra.moduli.insert(algebra.moduli.end(), own.moduli.begin(), own.moduli.end());
  }
  return Group(std::make_shared<detail::ProductModel>(name, tex, algebra, flat));
}

AUTOBOOT_INLINE Irrep product(const std::vector<Irrep>& factors) {
  if (factors.size() == 1) return factors.front();
  std::vector<Group> groups;
  IrrepLabel label;
  for (const Irrep& factor : factors) {
    groups.push_back(factor.group());
    if (dynamic_cast<const detail::ProductModel*>(&factor.group().model()) != nullptr) {
      label.insert(label.end(), factor.label().begin(), factor.label().end());
    } else {
      label = detail::ProductModel::appended(std::move(label), factor.label());
    }
  }
  return {product(groups), label};
}

}  // namespace autoboot
