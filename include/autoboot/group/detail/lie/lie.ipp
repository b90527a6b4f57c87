#pragma once

#include <set>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/detail/lie/highest_weight.hpp>
#include <autoboot/group/lie.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

/// O(2r + 1) has the inversion as its one element, and O(2r) the reflection that exchanges the last two simple roots.
class LieModel final : public GroupModel {
 public:
  LieModel(const std::string& word, int n, LieType type)
      : GroupModel(fmt::format(fmt::runtime(word.size() == 1 && word != "O" ? "{}{}" : "{}({})"), word, n),
                   fmt::format(fmt::runtime(word.size() == 1 && word != "O" ? "{}_{}" : "\\mathrm{{{}}}({})"), word, n),
                   algebra_of(type.diagram)),
        type_(type),
        rank_(type.diagram.rank) {}

  /// The one label of an irrep that has several descriptions.
  template <class Labels>
  [[nodiscard]] IrrepLabel standard(const Labels& labels, int parity) const {
    IrrepLabel label(labels.begin(), labels.begin() + rank_);
    if (type_.doubled(label) && label[rank_ - 2] < label[rank_ - 1]) std::swap(label[rank_ - 2], label[rank_ - 1]);
    if (full()) label.push_back(type_.doubled(label) ? 1 : parity);
    return label;
  }

  [[nodiscard]] Integer order() const override { return 0; }
  [[nodiscard]] IrrepLabel singlet() const override { return standard(LieType::Labels{}, 1); }

  [[nodiscard]] std::vector<IrrepLabel> irreps(int count) const override {
    // Raising a Dynkin label raises the dimension.
    std::set<std::pair<std::int64_t, Weight>> queue = {{1, Weight(rank_)}};
    std::vector<IrrepLabel> list;
    while (std::ssize(list) < count) {
      Weight labels = std::prev(queue.upper_bound({queue.begin()->first, Weight(1, 1 << 30)}))->second;
      queue.erase({queue.begin()->first, labels});
      for (const int parity : {1, -1}) {
        const IrrepLabel label = standard(labels, parity);
        if (type_.admits(labels) && std::find(list.begin(), list.end(), label) == list.end()) list.push_back(label);
      }
      for (int& label : labels) {
        ++label;
        queue.emplace(type_.dimension(labels) / (type_.doubled(labels) ? 2 : 1), labels);
        --label;
      }
    }
    list.resize(count);
    // An irrep of O(2r) may have twice the dimension by which it was queued.
    std::multimap<std::int64_t, IrrepLabel> sorted;
    for (const IrrepLabel& label : list) sorted.emplace(dimension(label), label);
    list.clear();
    for (const auto& entry : sorted) list.push_back(entry.second);
    return list;
  }

  [[nodiscard]] std::optional<IrrepLabel> parse(std::string_view text) const override {
    ParsedName name = parse_name(text);
    if (full() && (name.is("det") || name.is("sign"))) name = {"i", "-1"};
    int parity = 1;
    if (full() && name.word.starts_with("pseudo")) {
      name.word.erase(0, name.word.starts_with("pseudo-") ? 7 : 6);
      parity = -1;
    }
    std::optional<LieType::Labels> labels = read(name, parity);
    if (!labels || *std::min_element(labels->begin(), labels->end()) < 0) return {};
    if (!type_.admits(*labels)) {
      fail("\"{:.80}\" is a spinor, not an irrep of {}: use the group Spin({})", text, this->name(),
           2 * rank_ + (type_.diagram.series == 'B' ? 1 : 0));
    }
    return standard(*labels, parity);
  }

  [[nodiscard]] std::string irrep_names() const override {
    std::string text =
        fmt::format("vector, adjoint, sym[k] and dynkin[...] with {} label{} >= 0", rank_, rank_ > 1 ? "s" : "");
    if (rank_ == 1) text = (full() ? "v[j,1] and v[j,-1] for spin j, " : "v[j] for spin j, ") + text;
    return full() ? text + "; and these times the determinant, as in pseudo-singlet or pseudo-vector" : text;
  }

  [[nodiscard]] std::string irrep_name(const IrrepLabel& r) const override {
    if (rank_ == 1) return full() ? fmt::format("v[{},{}]", spin(r), element(r)) : "v[" + spin(r) + "]";
    const std::string prefix = parity(r) < 0 ? "pseudo-" : "";
    const int k = r[0] + (type_.sym(1)[0] == 0 ? r[rank_ - 1] : 0);
    if (k < max_label && r == standard(type_.sym(k), parity(r))) {
      return prefix + (k == 0 ? "singlet" : k == 1 ? "vector" : fmt::format("sym[{}]", k));
    }
    if (adjoints().size() == 1 && r == standard(type_.adjoint(), parity(r))) return prefix + "adjoint";
    return prefix + "dynkin[" + short_labels(r) + "]";
  }

  [[nodiscard]] std::string irrep_tex(const IrrepLabel& r) const override {
    if (rank_ == 1) return "\\mathbf{v}_{" + spin(r) + (!full() ? "}" : element(r) > 0 ? ",+}" : ",-}");
    return "{[" + short_labels(r) + (parity(r) < 0 ? "]_{-}}" : "]}");
  }

  [[nodiscard]] std::int64_t dimension(const IrrepLabel& r) const override { return type_.dimension(r); }
  [[nodiscard]] Reality reality(const IrrepLabel& r) const override { return type_.reality(r); }
  [[nodiscard]] IrrepLabel conjugate(const IrrepLabel& r) const override {
    return standard(weyl_data(type_.diagram, r).conjugate, parity(r));
  }

  /// Klimyk's rule, once for the multiplicities and once for the trace of the element on them.
  [[nodiscard]] Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const override {
    if (dimension(b) > dimension(a)) return decompose(b, a);
    const Representation<Cyclotomic> small = representation(b);
    std::map<Weight, std::pair<int, Cyclotomic>> sums;
    for (const Weight& top : highest(a).weights) {
      for (std::int64_t i = 0; i < small.dimension(); ++i) {
        Weight weight = algebra().sum(top, small.weights[i]);
        const auto [sign, folded_sign] = straighten(weight);
        if (sign == 0) continue;
        sums[weight].first += sign;
        if (full() && !type_.doubled(a))
          sums[weight].second += component(small.elements[0][i], i) * (folded_sign * element(a));
      }
    }
    Decomposition parts;
    for (const auto& [weight, sum] : sums) {
      for (const int parity : {1, -1}) {
        const IrrepLabel label = standard(weight, parity);
        const bool split = full() && !type_.doubled(weight);
        const int count =
            split ? (sum.first + element(label) * sum.second.rational().convert_to<int>()) / 2 : sum.first;
        if (count != 0) parts[label] = count;
      }
    }
    return parts;
  }

  [[nodiscard]] Representation<Cyclotomic> representation(const IrrepLabel& r) const override {
    if (dimension(r) > max_matrix_dimension) {
      fail("the irrep {} of {} is too large: its dimension is {}, and the limit for matrices is {}", irrep_name(r),
           name(), dimension(r), max_matrix_dimension);
    }
    return lowered_representation(type_.diagram, highest(r), type_.diagram.series == 'D');
  }

  [[nodiscard]] Representation<Cyclotomic> highest(const IrrepLabel& r) const override {
    Representation<Cyclotomic> top{.norms = {1}, .weights = {Weight(r.begin(), r.begin() + rank_)}};
    if (!full()) return top;
    SparseMatrix<Cyclotomic>& g =
        top.elements.emplace_back(identity_matrix(type_.doubled(r) ? 2 : 1, Cyclotomic(element(r))));
    if (type_.doubled(r)) {
      std::swap(g[0], g[1]);
      top.norms.emplace_back(1);
      top.weights.push_back(top.weights[0]);
      std::swap(top.weights[1][rank_ - 2], top.weights[1][rank_ - 1]);
    }
    return top;
  }

  [[nodiscard]] std::vector<Adjoint> adjoints() const override {
    if (type_.diagram.series == 'D' && rank_ == 2 && !full()) return {{.label = {2, 0}}, {.label = {0, 2}}};
    return {{.label = standard(type_.adjoint(), type_.adjoint_parity())}};
  }

  [[nodiscard]] std::vector<std::string> classes() const override {
    if (!full()) return {"dominant weights"};
    return {type_.diagram.series == 'B' ? "inversion" : "reflection", "dominant weights"};
  }

  [[nodiscard]] std::vector<std::string> character(const IrrepLabel& r) const override {
    // A character is read off the matrices, which are slow to build for a larger irrep.
    constexpr std::int64_t max_dimension = 4000;
    if (dimension(r) > max_dimension)
      return full() ? std::vector<std::string>{"...", "..."} : std::vector<std::string>{"..."};
    const Representation<Cyclotomic> matrices = representation(r);
    std::map<Weight, int, std::greater<>> counts;
    for (const Weight& weight : matrices.weights) {
      if (*std::min_element(weight.begin(), weight.end()) >= 0) ++counts[weight];
    }
    std::string text;
    for (const auto& [weight, count] : counts) {
      text += (text.empty() ? "" : " + ") + (count > 1 ? std::to_string(count) : "") + "[" + short_labels(weight) + "]";
    }
    if (!full()) return {text};
    Cyclotomic trace;
    for (std::int64_t a = 0; a < matrices.dimension(); ++a) trace += component(matrices.elements[0][a], a);
    return {trace.rational().str(), text};
  }

 private:
  static constexpr int max_label = 100'000;

  static Algebra algebra_of(Diagram diagram) {
    Algebra algebra{.cartan = {static_cast<std::size_t>(diagram.rank), std::vector<int>(diagram.rank)}};
    for (int i = 0; i < diagram.rank; ++i) {
      for (int j = 0; j < diagram.rank; ++j) algebra.cartan[i][j] = diagram.cartan(i, j);
    }
    return algebra;
  }

  [[nodiscard]] bool full() const { return type_.form == LieForm::full; }
  [[nodiscard]] int parity(const IrrepLabel& r) const { return full() ? r.back() : 1; }
  static std::string spin(const IrrepLabel& r) {
    return r[0] % 2 == 0 ? std::to_string(r[0] / 2) : std::to_string(r[0]) + "/2";
  }

  /// How O(n)'s element acts on the highest weight. The inversion gives a sign for each index of a tensor.
  [[nodiscard]] int element(const IrrepLabel& r) const {
    int indices = 0;
    for (int i = 0; i < rank_ && type_.diagram.series == 'B'; ++i)
      indices ^= (i + 1) * (i + 1 < rank_ ? r[i] : r[i] / 2) & 1;
    return indices == 0 ? parity(r) : -parity(r);
  }

  /// Past rank 8, zeros at the end are left out.
  [[nodiscard]] std::string short_labels(Weight labels) const {
    labels.resize(rank_);
    while (rank_ > 8 && labels.size() > 1 && labels.back() == 0) labels.pop_back();
    return comma_list(labels);
  }

  [[nodiscard]] std::optional<LieType::Labels> read(ParsedName name, int& parity) const {
    if (name.is("singlet") || name.is("scalar")) return type_.sym(0);
    if (name.is("vector") || name.is("fundamental")) return type_.sym(1);
    if (name.is("adjoint")) {
      if (adjoints().size() > 1)
        fail("the adjoint of {} is two irreps: write dynkin[2,0] or dynkin[0,2]", this->name());
      parity *= type_.adjoint_parity();
      return type_.adjoint();
    }
    const bool half = name.word == "v" && name.arguments.find("/2") != std::string::npos;
    if (half && name.arguments.ends_with("/2")) name.arguments.resize(name.arguments.size() - 2);
    const std::vector<int> values = name.integers().value_or(std::vector<int>());
    for (const int value : values) {
      if (std::abs(value) > max_label)
        fail("the label {} of an irrep of {} is above the limit of {}", value, this->name(), max_label);
    }
    const std::int64_t count = std::ssize(values);
    if (name.word == "sym" && count == 1) return type_.sym(values[0]);
    if (name.word == "i" && full() && count == 1 && std::abs(values[0]) == 1) {
      parity *= values[0];
      return type_.sym(0);
    }
    if (name.word == "v" && rank_ == 1 && count == (full() ? 2 : 1)) {
      if (full() && (half || std::abs(values[1]) != 1)) return {};
      if (full()) parity *= values[0] % 2 == 0 ? values[1] : -values[1];
      return LieType::Labels{half ? values[0] : 2 * values[0]};
    }
    if (name.word != "dynkin" || count == 0 || count > rank_ || (count < rank_ && rank_ <= 8)) return {};
    LieType::Labels labels = {};
    std::copy(values.begin(), values.end(), labels.begin());
    return labels;
  }

  /// Reflects weight + rho into the dominant chamber and takes rho off again. The first sign is that of the Weyl group
  /// element, or 0 on a wall. In the second, the two reflections that O(2r) exchanges count as one.
  [[nodiscard]] std::pair<int, int> straighten(Weight& weight) const {
    for (int& label : weight) ++label;
    std::pair<int, int> signs = {1, 1};
    for (int i = 0; i < rank_;) {
      if (weight[i] == 0) return {0, 0};
      if (weight[i] > 0) {
        ++i;
        continue;
      }
      const bool both = type_.diagram.series == 'D' && i == rank_ - 2 && weight[i] == weight[i + 1];
      type_.diagram.reflect(weight, i);
      if (both) type_.diagram.reflect(weight, i + 1);
      signs = {both ? signs.first : -signs.first, -signs.second};
      i = std::max(0, i - 2);
    }
    for (int& label : weight) --label;
    return signs;
  }

  LieType type_;
  int rank_;
};

AUTOBOOT_INLINE Group lie_group(LieType type) {
  const auto [series, rank] = type.diagram;
  const auto make = [&type](const std::string& word, int n) {
    if (type.diagram.rank > max_rank) {
      fail("{}({}) is too large: its rank is {}, and the limit is {}", word, n, type.diagram.rank, max_rank);
    }
    return Group(std::make_shared<LieModel>(word, n, type));
  };
  if (series == 'A') return make("SU", rank + 1);
  if (series == 'C') return make("USp", 2 * rank);
  if (series != 'B' && series != 'D') return make(std::string(1, series), rank);
  return make(type.form == LieForm::covering  ? "Spin"
              : type.form == LieForm::special ? "SO"
                                              : "O",
              2 * rank + (series == 'B' ? 1 : 0));
}

AUTOBOOT_INLINE Irrep lie_irrep(LieType type, const LieType::Labels& labels, int parity) {
  const Group group = lie_group(type);
  return {group, static_cast<const LieModel&>(group.model()).standard(labels, parity)};
}

}  // namespace autoboot::detail
