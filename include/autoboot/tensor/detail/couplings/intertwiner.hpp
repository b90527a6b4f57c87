#pragma once

#include <functional>
#include <map>
#include <vector>

#include <autoboot/group/model.hpp>
#include <autoboot/numeric/sparse.hpp>

// Maps from an irrep into a tensor product that commute with the group. Such a map is fixed by the image of one vector,
// so the unknowns are never more than one weight space of the product.

namespace autoboot::detail {

/// V_a (x) V_b, where e_i (x) e_j has the index i dim(b) + j.
template <class K>
struct TensorProduct {
  using Vector = SparseVector<K>;

  const Representation<K>& a;
  const Representation<K>& b;

  /// (m (x) n) x, where the rows of n count to dim(b) too.
  [[nodiscard]] Vector both(const SparseMatrix<K>& m, const SparseMatrix<K>& n, const Vector& x) const {
    return collected(on_second(n, collected(on_first(m, x, {})), {}));
  }
  /// (m (x) 1 + 1 (x) n) x.
  [[nodiscard]] Vector either(const SparseMatrix<K>& m, const SparseMatrix<K>& n, const Vector& x) const {
    return collected(on_second(n, x, on_first(m, x, {})));
  }
  [[nodiscard]] Vector element(std::size_t g, const Vector& x) const { return both(a.elements[g], b.elements[g], x); }
  [[nodiscard]] Vector raise(std::size_t i, const Vector& x) const { return either(a.raising[i], b.raising[i], x); }

  /// The same vector in V_b (x) V_a.
  [[nodiscard]] Vector swapped(Vector x) const {
    for (auto& term : x) term.first = term.first % b.dimension() * a.dimension() + term.first / b.dimension();
    return collected(std::move(x));
  }
  /// The components of <x, .>.
  [[nodiscard]] Vector bra(Vector x) const {
    for (auto& [i, value] : x) value = value.conj() * a.norms[i / b.dimension()] * b.norms[i % b.dimension()];
    return x;
  }

  /// Appends the terms of (m (x) 1) x.
  [[nodiscard]] Vector on_first(const SparseMatrix<K>& m, const Vector& x, Vector terms) const {
    const std::int64_t size = b.dimension();
    for (const auto& [index, factor] : x) {
      for (const auto& [i, value] : m[index / size]) terms.emplace_back(i * size + index % size, factor * value);
    }
    return terms;
  }
  [[nodiscard]] Vector on_second(const SparseMatrix<K>& n, const Vector& x, Vector terms) const {
    const std::int64_t size = b.dimension();
    for (const auto& [index, factor] : x) {
      for (const auto& [j, value] : n[index % size]) terms.emplace_back(index - index % size + j, factor * value);
    }
    return terms;
  }
};

/// Carries candidate maps from a few vectors of an irrep to all of it, by f(g v) = g f(v). Where two ways lead to one
/// vector, only the combinations of candidates that agree on it are kept.
template <class K>
class Spinning {
 public:
  using Vector = SparseVector<K>;
  using Action = std::function<Vector(std::size_t generator, const Vector&)>;

  /// Once only `wanted` candidates are left, they are taken to be right.
  Spinning(K one, std::size_t wanted) : one_(std::move(one)), wanted_(wanted) {}

  /// Gives each candidate's image of a basis vector.
  void start(std::int64_t index, SparseMatrix<K> images) {
    count_ = images.size();
    rows_[index] = {{{index, one_}}, std::move(images)};
    order_.push_back(index);
  }

  /// Each map as a matrix; none if the generators do not reach the whole irrep.
  std::vector<SparseMatrix<K>> run(const std::vector<SparseMatrix<K>>& generators, std::size_t size,
                                   const Action& act) {
    // Early generators go first: their short orbits thin out the candidates while that is cheap.
    std::vector<std::size_t> done(generators.size());
    for (std::size_t g = 0; g < done.size() && (order_.size() < size || count_ > wanted_);) {
      if (done[g] == order_.size()) {
        ++g;
      } else if (follow(rows_[order_[done[g]++]], generators[g], g, act)) {
        g = 0;
      }
    }
    if (order_.size() < size) return {};
    std::vector<SparseMatrix<K>> maps(count_, SparseMatrix<K>(size));
    for (auto row = rows_.rbegin(); row != rows_.rend(); ++row) {
      for (std::size_t k = 0; k < count_; ++k) {
        Vector& image = row->second.images[k];
        for (const auto& [j, part] : row->second.vector) add_multiple(image, -part, maps[k][j]);
        maps[k][row->first] = std::move(image);
      }
    }
    return maps;
  }

 private:
  struct Row {
    Vector vector;
    SparseMatrix<K> images;
  };

  /// True if it leads to a new vector.
  bool follow(const Row& from, const SparseMatrix<K>& generator, std::size_t g, const Action& act) {
    Row next{times(generator, from.vector), {}};
    Vector known;
    for (std::size_t at = 0; at < next.vector.size();) {
      const auto found = rows_.find(next.vector[at].first);
      if (found == rows_.end()) {
        ++at;
        continue;
      }
      known.emplace_back(found->first, -next.vector[at].second);
      add_multiple(next.vector, known.back().second, found->second.vector);
    }
    if (next.vector.empty() && count_ <= wanted_) return false;
    for (std::size_t k = 0; k < count_; ++k) {
      next.images.push_back(act(g, from.images[k]));
      for (const auto& [pivot, factor] : known) add_multiple(next.images[k], factor, rows_[pivot].images[k]);
    }
    if (next.vector.empty()) {
      const SparseMatrix<K> kept = relations(next.images, one_);
      if (kept.size() == count_) return false;
      for (auto& row : rows_) row.second.images = times(row.second.images, kept);
      count_ = kept.size();
      return false;
    }
    const K factor = next.vector.front().second.inverse();
    next.vector = scaled(std::move(next.vector), factor);
    next.vector.front().second = one_;
    for (Vector& image : next.images) image = scaled(std::move(image), factor);
    order_.push_back(next.vector.front().first);
    rows_[order_.back()] = std::move(next);
    return true;
  }

  K one_;
  std::size_t wanted_;
  std::size_t count_ = 0;
  std::map<std::int64_t, Row> rows_;
  std::vector<std::int64_t> order_;
};

/// A basis of the vectors of one weight that all E_i annihilate.
template <class K>
SparseMatrix<K> highest_vectors(const Algebra& algebra, const TensorProduct<K>& space, const Weight& weight,
                                const K& one) {
  std::map<Weight, std::vector<std::int64_t>> second;
  for (std::int64_t j = 0; j < space.b.dimension(); ++j) second[space.b.weights[j]].push_back(j);
  SparseMatrix<K> basis;
  for (std::int64_t i = 0; i < space.a.dimension(); ++i) {
    for (const std::int64_t j : second[algebra.sum(weight, space.a.weights[i], -1)]) {
      basis.emplace_back().emplace_back(i * space.b.dimension() + j, one);
    }
  }
  const std::int64_t rank = std::ssize(space.a.raising);
  if (rank == 0) return basis;
  // With the deepest components as pivots, each equation gives a component by those above it, and nothing fills in.
  std::reverse(basis.begin(), basis.end());
  SparseMatrix<K> raised(basis.size());
  for (std::size_t k = 0; k < basis.size(); ++k) {
    for (std::int64_t i = 0; i < rank; ++i) {
      for (auto& [index, value] : space.raise(i, basis[k])) raised[k].emplace_back(index * rank + i, std::move(value));
    }
  }
  return times(basis, relations(raised, one));
}

/// A basis of the maps from `top`, the highest part of an irrep, into a product. There should be `wanted` of them.
template <class K>
std::vector<SparseMatrix<K>> intertwiners(const Algebra& algebra, const Representation<K>& top,
                                          const TensorProduct<K>& space, std::size_t wanted, const K& one) {
  SparseMatrix<K> candidates = highest_vectors(algebra, space, top.weights[0], one);
  for (std::size_t g = 0; g < top.elements.size() && candidates.size() > wanted; ++g) {
    const SparseVector<K>& moved = top.elements[g][0];
    if (moved.size() != 1 || moved[0].first != 0) continue;
    SparseMatrix<K> excess;
    for (const SparseVector<K>& x : candidates)
      add_multiple(excess.emplace_back(space.element(g, x)), -moved[0].second, x);
    candidates = times(candidates, relations(excess, one));
  }
  Spinning<K> spinning(one, wanted);
  spinning.start(0, std::move(candidates));
  return spinning.run(top.elements, top.norms.size(),
                      [&space](std::size_t g, const SparseVector<K>& x) { return space.element(g, x); });
}

}  // namespace autoboot::detail
