#pragma once

#include <map>

#include <autoboot/group/detail/lie/highest_weight.hpp>

namespace autoboot::detail {

/// Builds the basis level by level. A vector below the top is zero if every E_j annihilates it, and
/// E_j F_i v = F_i E_j v + delta_ij H_i v, so the level above is all that Gram-Schmidt needs.
class Lowering {
 public:
  using Vector = SparseVector<Cyclotomic>;

  Lowering(Diagram diagram, Representation<Cyclotomic> top)
      : diagram_(diagram), result_(std::move(top)), origins_(result_.norms.size()), raised_(result_.norms.size()) {
    lowering_.resize(diagram.rank);
    for (std::int64_t a = 0; a < result_.dimension(); ++a) {
      for (int i = 0; i < diagram.rank; ++i) lowering_[i].push_back(lower(i, a));
    }
    for (const SparseMatrix<Cyclotomic>& f : lowering_) result_.raising.push_back(adjoint(f, result_.norms));
  }

  Representation<Cyclotomic> finish(bool swaps) && {
    for (SparseMatrix<Cyclotomic>& g : result_.elements) {
      for (std::int64_t b = std::ssize(g); b < result_.dimension(); ++b) {
        // e_b is F_i e_a less its parts along earlier basis vectors, and g F_i = F_j g.
        const auto [i, a] = origins_[b];
        const int j = swaps && i >= diagram_.rank - 2 ? 2 * diagram_.rank - 3 - i : i;
        Vector image = times(lowering_[j], g[a]);
        for (const auto& [c, part] : lowering_[i][a]) {
          if (c != b) add_multiple(image, -part, g[c]);
        }
        g.push_back(std::move(image));
      }
    }
    return std::move(result_);
  }

 private:
  /// F_i e_a, with a new basis vector if it needs one.
  Vector lower(int i, std::int64_t a) {
    Vector raised = times(lowering_[i], raised_[a]);
    add_multiple(raised, Cyclotomic(result_.weights[a][i]), {{a, 1}});
    if (raised.empty()) return {};
    Weight weight = result_.weights[a];
    for (int k = 0; k < diagram_.rank; ++k) weight[k] -= diagram_.cartan(k, i);
    std::vector<std::int64_t>& space = spaces_[weight];
    Vector image;
    for (const std::int64_t b : space) {
      const Cyclotomic part = component(raised_[b], a) * result_.norms[a] / result_.norms[b];
      if (part.is_zero()) continue;
      image.emplace_back(b, part);
      add_multiple(raised, -part, raised_[b]);
    }
    if (raised.empty()) return image;
    const std::int64_t b = result_.dimension();
    image.emplace_back(b, 1);
    space.push_back(b);
    result_.norms.push_back(component(raised, a) * result_.norms[a]);
    result_.weights.push_back(std::move(weight));
    origins_.emplace_back(i, a);
    raised_.push_back(std::move(raised));
    return image;
  }

  Diagram diagram_;
  Representation<Cyclotomic> result_;
  std::vector<std::pair<int, std::int64_t>> origins_;
  /// The sum of all E_j on each basis vector. Its parts differ in weight.
  SparseMatrix<Cyclotomic> raised_;
  std::vector<SparseMatrix<Cyclotomic>> lowering_;
  std::map<Weight, std::vector<std::int64_t>> spaces_;
};

AUTOBOOT_INLINE Representation<Cyclotomic> lowered_representation(Diagram diagram, Representation<Cyclotomic> top,
                                                                  bool swaps) {
  return Lowering(diagram, std::move(top)).finish(swaps);
}

}  // namespace autoboot::detail
