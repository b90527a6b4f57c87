#pragma once

#include <cstdlib>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/group/planar.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

/// The rotations act through the weights, so even a huge cyclic group needs no roots of unity.
class PlanarModel final : public GroupModel {
 public:
  static constexpr int max_charge = 100'000'000;

  PlanarModel(std::string name, std::string tex, PlanarFamily family, int rotations)
      : GroupModel(std::move(name), std::move(tex), {.moduli = {rotations}}),
        rotations_(rotations),
        reflects_(family >= PlanarFamily::orthogonal),
        binary_(family == PlanarFamily::dicyclic) {}

  [[nodiscard]] Integer order() const override { return rotations_ * (reflects_ ? 2 : 1); }
  [[nodiscard]] IrrepLabel singlet() const override { return with_charge(0).front(); }

  [[nodiscard]] std::vector<IrrepLabel> irreps(int count) const override {
    std::vector<IrrepLabel> list;
    for (int q = 0; std::ssize(list) < count && (rotations_ == 0 || 2 * q <= rotations_); ++q) {
      for (const IrrepLabel& label : with_charge(q)) list.push_back(label);
      if (!reflects_ && !self_opposite(q)) list.push_back({-q});
    }
    list.resize(std::min<std::size_t>(list.size(), count));
    return list;
  }

  [[nodiscard]] std::optional<IrrepLabel> parse(std::string_view text) const override {
    ParsedName name = parse_name(text);
    if (name.is("vector")) name = {"v", "1"};
    if (name.word == "sym" && rotations_ == 0) name.word = "v";
    if (name.is("adjoint") && rotations_ == 0) return with_charge(0).back();
    if (reflects_ && (name.is("sign") || name.is("det"))) return with_charge(0).back();
    const std::optional<std::vector<int>> value = name.match(name.word, 1);
    if (!value) return {};
    const int q = value->front();
    if (name.word == "v" && rotations_ == 0 && std::abs(q) > max_charge) {
      fail("the charge {} is above the limit of {}", q, max_charge);
    }
    if (name.word == "v" && (!reflects_ || q == 0)) return with_charge(q).front();
    if (name.word == "v" && q > 0 && (rotations_ == 0 || 2 * q < rotations_)) return IrrepLabel{q, 1};
    if (!reflects_ || std::abs(q) != 1) return {};
    if (name.word == "i") return IrrepLabel{0, q};
    if (name.word == "j" && has_half_charge()) return IrrepLabel{rotations_ / 2, q};
    return {};
  }

  [[nodiscard]] std::string irrep_names() const override {
    if (!reflects_)
      return rotations_ == 0 ? "vector and v[n] for each charge n"
                             : fmt::format("vector and v[n] for each charge n modulo {}", rotations_);
    std::string text = has_half_charge() ? "i[-1], j[1], j[-1]" : "i[-1]";
    if (rotations_ == 0) text += ", vector and v[n] for each charge n >= 1";
    if (rotations_ > 2) text += fmt::format(", vector and v[n] for each charge n from 1 to {}", (rotations_ - 1) / 2);
    return text;
  }

  [[nodiscard]] std::string irrep_name(const IrrepLabel& r) const override {
    if (!reflects_ || !self_opposite(r[0])) return fmt::format("v[{}]", r[0]);
    return fmt::format("{}[{}]", r[0] == 0 ? 'i' : 'j', r[1]);
  }

  [[nodiscard]] std::string irrep_tex(const IrrepLabel& r) const override {
    if (!reflects_ || !self_opposite(r[0])) return fmt::format("\\mathbf{{v}}_{{{}}}", r[0]);
    return fmt::format("\\mathbf{{{}}}_{{{}}}", r[0] == 0 ? 'i' : 'j', r[1] > 0 ? '+' : '-');
  }

  [[nodiscard]] std::int64_t dimension(const IrrepLabel& r) const override {
    return reflects_ && !self_opposite(r[0]) ? 2 : 1;
  }

  [[nodiscard]] Reality reality(const IrrepLabel& r) const override {
    if (conjugate(r) != r) return Reality::complex;
    return spinorial(r) ? Reality::pseudoreal : Reality::real;
  }

  [[nodiscard]] IrrepLabel conjugate(const IrrepLabel& r) const override {
    if (!reflects_) return with_charge(-r[0]).front();
    return {r[0], spinorial(r) && dimension(r) == 1 ? -r[1] : r[1]};
  }

  [[nodiscard]] Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const override {
    const std::int64_t size = dimension(a) * dimension(b);
    if (reflects_ && size == 1) {
      return {{{reduced_charge(a[0] + b[0], rotations_), a[1] * b[1] * (spinorial(a) && spinorial(b) ? -1 : 1)}, 1}};
    }
    Decomposition parts;
    for (const IrrepLabel& label : with_charge(a[0] + b[0])) ++parts[label];
    if (size == 4) {
      for (const IrrepLabel& label : with_charge(a[0] - b[0])) ++parts[label];
    }
    return parts;
  }

  [[nodiscard]] Representation<Cyclotomic> representation(const IrrepLabel& r) const override {
    if (!reflects_) return {.norms = {1}, .weights = {{r[0]}}};
    SparseMatrix<Cyclotomic> reflection(dimension(r));
    if (dimension(r) == 1) {
      reflection[0].emplace_back(0, r[1] * Cyclotomic::root_of_unity(spinorial(r) ? 4 : 1));
      return {.norms = {1}, .weights = {{r[0]}}, .elements = {reflection}};
    }
    reflection[0].emplace_back(1, 1);
    reflection[1].emplace_back(0, spinorial(r) ? -1 : 1);
    return {.norms = {1, 1}, .weights = {{r[0]}, {-r[0]}}, .elements = {reflection}};
  }

  [[nodiscard]] std::vector<Adjoint> adjoints() const override {
    if (rotations_ != 0) return {};
    return {{.label = with_charge(0).back(), .charge = 0}};
  }

  [[nodiscard]] std::vector<std::string> classes() const override {
    std::vector<std::string> headings = {rotations_ == 0 ? "rotation by t"
                                                         : fmt::format("rotation by t = 2 pi k/{}", rotations_)};
    if (reflects_) headings.emplace_back("reflection times that");
    return headings;
  }

  [[nodiscard]] std::vector<std::string> character(const IrrepLabel& r) const override {
    const std::string angle = r[0] == 1 ? "t" : r[0] == -1 ? "-t" : fmt::format("{} t", r[0]);
    if (dimension(r) == 2) return {"2 cos(" + angle + ")", "0"};
    const std::string phase = r[0] == 0 ? "1" : self_opposite(r[0]) ? "(-1)^k" : "exp(i (" + angle + "))";
    if (!reflects_) return {phase};
    return {phase, std::string(r[1] < 0 ? "-" : "") + (spinorial(r) ? "i " : "") + phase};
  }

 private:
  [[nodiscard]] bool self_opposite(int q) const { return reduced_charge(2LL * q, rotations_) == 0; }
  [[nodiscard]] bool has_half_charge() const { return rotations_ > 0 && rotations_ % 2 == 0; }
  /// Does the reflection square to -1?
  [[nodiscard]] bool spinorial(const IrrepLabel& r) const { return binary_ && r[0] % 2 != 0; }

  /// The irreps that hold a charge.
  [[nodiscard]] std::vector<IrrepLabel> with_charge(int charge) const {
    const int q = reduced_charge(charge, rotations_);
    if (!reflects_) return {{q}};
    if (self_opposite(q)) return {{q, 1}, {q, -1}};
    return {{std::abs(q), 1}};
  }

  int rotations_;
  bool reflects_;
  bool binary_;
};

AUTOBOOT_INLINE Group planar_group(PlanarFamily family, int order) {
  const auto make = [family](const std::string& word, int argument, int rotations) {
    return Group(std::make_shared<PlanarModel>(fmt::format("{}({})", word, argument),
                                               fmt::format("\\mathrm{{{}}}({})", word, argument), family, rotations));
  };
  if (family == PlanarFamily::unitary) return make("U", 1, 0);
  if (family == PlanarFamily::rotation) return make("SO", 2, 0);
  if (family == PlanarFamily::orthogonal) return make("O", 2, 0);
  const std::string word = family == PlanarFamily::cyclic     ? "Z"
                           : family == PlanarFamily::dihedral ? "Dihedral"
                                                              : "Dicyclic";
  const int step = family == PlanarFamily::cyclic ? 1 : family == PlanarFamily::dihedral ? 2 : 4;
  if (order < 1 || order % step != 0) {
    fail("{0}({1}) does not exist: {0}(n) takes the order of the group, one of {2}, {3}, {4}, ...", word, order, step,
         2 * step, 3 * step);
  }
  if (order > PlanarModel::max_charge)
    fail("the order of {}({}) is above the limit of {}", word, order, PlanarModel::max_charge);
  return make(word, order, step == 1 ? order : order / 2);
}

}  // namespace autoboot::detail
