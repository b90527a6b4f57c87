#pragma once

#include <complex>
#include <string>
#include <vector>

#include <autoboot/group/model.hpp>
#include <autoboot/numeric/config.hpp>

namespace autoboot::detail {

/// A product of generators, by their places.
using Word = std::vector<int>;

struct FiniteIrrep {
  std::string name = {};
  std::string tex = {};
  Representation<Cyclotomic> matrices = {};
};

struct ConjugacyClass {
  int size = 1;
  int element_order = 1;
  Word representative = {};
};

/// The greatest order of a group that is given by a list of its irreps, and the longest such list.
inline constexpr int max_listed_order = 20'000;
inline constexpr int max_listed_irreps = 2'000;

SparseMatrix<Cyclotomic> word_matrix(const Representation<Cyclotomic>& matrices, const Word& word);
Cyclotomic trace(const SparseMatrix<Cyclotomic>& matrix);
std::complex<double> to_complex(const Cyclotomic& value);
/// Does each of the `elements` keep the lengths and angles that the `norms` give?
bool has_unitary_elements(const Representation<Cyclotomic>& matrices);

/// A finite group as a list of all its irreps. The label of the k-th is {k}, from 1. Tensor products, conjugates and
/// reality follow from characters in doubles, which are ample for sums that must be small integers.
class FiniteModel final : public GroupModel {
 public:
  /// Throws Error, naming the law, unless the characters are orthonormal and complete.
  FiniteModel(std::string name, std::string tex, std::vector<FiniteIrrep> irreps, std::vector<ConjugacyClass> classes);

  [[nodiscard]] Integer order() const override { return order_; }
  [[nodiscard]] IrrepLabel singlet() const override { return {singlet_}; }
  [[nodiscard]] std::vector<IrrepLabel> irreps(int count) const override;
  [[nodiscard]] std::optional<IrrepLabel> parse(std::string_view name) const override;
  [[nodiscard]] std::string irrep_names() const override;
  [[nodiscard]] std::string irrep_name(const IrrepLabel& r) const override { return at(r).name; }
  [[nodiscard]] std::string irrep_tex(const IrrepLabel& r) const override { return at(r).tex; }
  [[nodiscard]] std::int64_t dimension(const IrrepLabel& r) const override { return at(r).matrices.dimension(); }
  [[nodiscard]] Reality reality(const IrrepLabel& r) const override { return realities_[r[0] - 1]; }
  [[nodiscard]] IrrepLabel conjugate(const IrrepLabel& r) const override { return {conjugates_[r[0] - 1]}; }
  [[nodiscard]] Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const override;
  [[nodiscard]] Representation<Cyclotomic> representation(const IrrepLabel& r) const override { return at(r).matrices; }
  [[nodiscard]] std::vector<std::string> classes() const override;
  [[nodiscard]] std::vector<std::string> character(const IrrepLabel& r) const override;
  [[nodiscard]] const std::vector<ConjugacyClass>& conjugacy_classes() const { return classes_; }

 private:
  using Character = std::vector<std::complex<double>>;

  [[nodiscard]] const FiniteIrrep& at(const IrrepLabel& r) const;
  /// The place of the irrep with that character, from 1; 0 if there is none.
  [[nodiscard]] int find(const Character& character) const;
  [[nodiscard]] std::complex<double> overlap(const Character& a, const Character& b) const;

  std::vector<FiniteIrrep> irreps_;
  std::vector<ConjugacyClass> classes_;
  std::vector<Character> characters_;
  std::vector<Reality> realities_;
  std::vector<int> conjugates_;
  int order_ = 0;
  int singlet_ = 0;
};

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/group/detail/finite/finite.ipp>
#endif
