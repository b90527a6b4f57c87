// The members of Invariants.

namespace autoboot {

template <class K>
Representation<K> Invariants<K>::converted(Representation<Cyclotomic> exact) const {
  for (Weight& weight : exact.weights) weight = group_.model().algebra().multiple(weight, 1);
  if constexpr (std::is_same_v<K, Cyclotomic>) {
    return exact;
  } else {
    const auto convert = [this](const std::vector<SparseMatrix<Cyclotomic>>& list) {
      std::vector<SparseMatrix<K>> result;
      for (const SparseMatrix<Cyclotomic>& matrix : list) {
        SparseMatrix<K>& copy = result.emplace_back(matrix.size());
        for (std::size_t j = 0; j < matrix.size(); ++j) {
          for (const auto& [i, value] : matrix[j]) copy[j].emplace_back(i, number(value));
        }
      }
      return result;
    };
    Representation<K> result{{}, std::move(exact.weights), convert(exact.raising), convert(exact.elements)};
    for (const Cyclotomic& norm : exact.norms) result.norms.push_back(number(norm));
    return result;
  }
}

template <class K>
auto Invariants<K>::full_irrep(const Irrep& r) -> const FullIrrep& {
  std::optional<FullIrrep>& kept = known(r).full;
  if (kept) return *kept;
  FullIrrep built{converted(group_.model().representation(r.label())), {}, {}};
  for (const SparseMatrix<K>& e : built.matrices.raising)
    built.lowering.push_back(detail::adjoint(e, built.matrices.norms));
  for (std::int64_t a = 0; a < built.matrices.dimension(); ++a) {
    const auto annihilates = [a](const SparseMatrix<K>& e) { return e[a].empty(); };
    if (std::all_of(built.matrices.raising.begin(), built.matrices.raising.end(), annihilates)) built.top.push_back(a);
  }
  return *(kept = std::move(built));
}

template <class K>
std::vector<Coupling<K>> Invariants<K>::solve(const Representation<K>& top, const detail::TensorProduct<K>& space,
                                              int count, bool square) {
  const std::vector<SparseMatrix<K>> maps = detail::intertwiners(group_.model().algebra(), top, space, count, one_);
  std::vector<Coupling<K>> basis;
  for (const int sigma : {1, -1}) {
    for (std::size_t k = 0; k < maps.size() && basis.size() < maps.size(); ++k) {
      // By Schur's lemma the first image settles everything, so the others wait until it proves to be new.
      SparseVector<K> parts;
      const auto image = [&](std::size_t j) {
        SparseVector<K> x = maps[k][j];
        if (square) detail::add_multiple(x, number(sigma), space.swapped(x));
        for (std::size_t n = 0; n < basis.size(); ++n) {
          if (j == 0)
            parts.emplace_back(n, -detail::dot(space.bra(basis[n].highest[0]), x) / (basis[n].norm * top.norms[0]));
          detail::add_multiple(x, parts[n].second, basis[n].highest[j]);
        }
        return x;
      };
      const SparseVector<K> first = image(0);
      if (first.empty()) continue;
      const K factor = first.front().second.inverse();
      Coupling<K> next{.highest = {detail::scaled(first, factor)}, .sigma = sigma};
      for (std::size_t j = 1; j < maps[k].size(); ++j) next.highest.push_back(detail::scaled(image(j), factor));
      next.norm = detail::dot(space.bra(next.highest[0]), next.highest[0]) / top.norms[0];
      basis.push_back(std::move(next));
    }
  }
  if (std::ssize(basis) != count) {
    detail::fail("{} breaks the law of tensor products: the matrices allow {} couplings where there should be {}",
                 group_.name(), basis.size(), count);
  }
  return basis;
}

template <class K>
const std::vector<Coupling<K>>& Invariants<K>::couplings(const Irrep& r, const Irrep& s, const Irrep& t) {
  std::vector<Coupling<K>>& list = pair(r, s).solved[t.label()].couplings;
  const int count = list.empty() ? multiplicity(r, s, t) : 0;
  if (count == 0) return list;
  if (s < r) {
    list = couplings(s, r, t);
    for (Coupling<K>& coupling : list) {
      for (SparseVector<K>& image : coupling.highest) image = product(s, r).swapped(std::move(image));
    }
    return list;
  }
  // Without weights to break it up, the whole product is one dense space.
  constexpr std::int64_t max_finite_product = 20'000;
  if (const std::int64_t size = highest(r).dimension() * highest(s).dimension(); size > max_finite_product) {
    detail::fail("the product of {} and {} of {} is too large: its finite part has dimension {}, and the limit is {}",
                 r.name(), s.name(), group_.name(), size, max_finite_product);
  }
  return list = solve(highest(t), product(r, s), count, r == s);
}

template <class K>
const SparseMatrix<K>& Invariants<K>::clebsch_gordan(const Irrep& r, const Irrep& s, const Irrep& t, int n) {
  const std::vector<Coupling<K>>& list = couplings(r, s, t);
  if (n < 0 || n >= std::ssize(list)) {
    detail::fail("{} occurs {} times in {} x {}, so there is no coupling number {}", t.name(), list.size(), r.name(),
                 s.name(), n);
  }
  if (roots_.roots().empty()) return list[n].highest;
  std::vector<SparseMatrix<K>>& maps = pair(r, s).solved[t.label()].whole;
  if (maps.empty()) maps = lowered_couplings(r, s, t, false);
  return maps.at(n);
}

template <class K>
std::vector<SparseMatrix<K>> Invariants<K>::lowered_couplings(const Irrep& r, const Irrep& s, const Irrep& t,
                                                              bool sliced) {
  const std::vector<Coupling<K>>& list = couplings(r, s, t);
  const FullIrrep& first = full_irrep(r);
  const FullIrrep& second = full_irrep(s);
  const auto left_out = [&](const auto& term) {
    return sliced && !std::binary_search(first.top.begin(), first.top.end(), term.first / s.dimension());
  };
  detail::Spinning<K> spinning(one_, list.size());
  for (std::size_t k = 0; k < highest_places(t).size(); ++k) {
    SparseMatrix<K> images;
    for (const Coupling<K>& coupling : list) std::erase_if(images.emplace_back(coupling.highest[k]), left_out);
    spinning.start(highest_places(t)[k], std::move(images));
  }
  // No F_i leads into the slice from outside it.
  const detail::TensorProduct<K> space = product(r, s);
  return spinning.run(full_irrep(t).lowering, t.dimension(), [&](std::size_t i, const SparseVector<K>& x) {
    return sliced ? detail::collected(space.on_second(second.lowering[i], x, {}))
                  : space.either(first.lowering[i], second.lowering[i], x);
  });
}

template <class K>
SparseVector<K> Invariants<K>::raised(const detail::TensorProduct<K>& space, SparseVector<K> lowest,
                                      Weight weight) const {
  for (const auto& [i, count] : roots_.make_dominant(weight)) {
    for (int k = 1; k <= count; ++k) lowest = detail::scaled(space.raise(i, lowest), number(k).inverse());
  }
  return lowest;
}

template <class K>
const Coupling<K>& Invariants<K>::highest_conjugation(const Irrep& t) {
  std::optional<Coupling<K>>& kept = known(t).highest_conjugation;
  if (kept) return *kept;
  Representation<K> mirror = highest(t);
  for (Weight& weight : mirror.weights) roots_.make_dominant(weight = group_.model().algebra().multiple(weight, -1));
  for (SparseMatrix<K>& element : mirror.elements) {
    for (SparseVector<K>& column : element) column = detail::conjugated(std::move(column));
  }
  Coupling<K> j = solve(mirror, {highest(t.conjugate()), highest(group_.singlet())}, 1, false).front();
  if (t.reality() == Reality::real && j.norm != one_) {
    const std::optional<K> root = j.norm.root();
    if (!root) {
      detail::fail(
          "the real structure of {} of {} needs the root of an irrational number: give that irrep real matrices, "
          "or use numeric coefficients",
          t.name(), group_.name());
    }
    for (SparseVector<K>& image : j.highest) image = detail::scaled(std::move(image), root->inverse());
    j.norm = one_;
  }
  return *(kept = std::move(j));
}

template <class K>
const Conjugation<K>& Invariants<K>::conjugation(const Irrep& r) {
  std::optional<Conjugation<K>>& kept = known(r).conjugation;
  if (kept) return *kept;
  const Irrep bar = r.conjugate();
  const std::int64_t size = r.dimension();
  const Coupling<K>& top = highest_conjugation(r);
  const detail::TensorProduct<K> space = product(r, bar);
  // J x is a multiple of the singlet of V_r (x) V_bar, with <x, .> taken of its first factor.
  Conjugation<K> j{SparseMatrix<K>(size), SparseMatrix<K>(size), top.norm};
  for (const auto& [index, value] : couplings(r, bar, group_.singlet()).at(0).highest[0]) {
    j.matrix[index / size].emplace_back(index % size, value * space.a.norms[index / size]);
  }
  const SparseVector<K> first = raised(product(bar, group_.singlet()), j.matrix[highest_places(r)[0]],
                                       group_.model().algebra().multiple(highest(r).weights[0], -1));
  const K factor = top.highest[0].front().second / first.at(0).second;
  for (std::int64_t a = 0; a < size; ++a) {
    j.matrix[a] = detail::scaled(std::move(j.matrix[a]), factor);
    for (const auto& [b, value] : j.matrix[a])
      j.inverse[b].emplace_back(a, value * space.b.norms[b] / (space.a.norms[a] * j.norm));
  }
  return *(kept = std::move(j));
}

template <class K>
SparseMatrix<K> Invariants<K>::omega(const Irrep& r, const Irrep& s, const Irrep& t) {
  if (multiplicity(r, s, t) == 0) return {};
  const detail::TensorProduct<K> space = product(r.conjugate(), s.conjugate());
  SparseMatrix<K> duals;
  for (const Coupling<K>& coupling : couplings(r.conjugate(), s.conjugate(), t.conjugate())) {
    const SparseVector<K> image = detail::times(coupling.highest, highest_conjugation(t).highest[0]);
    duals.push_back(
        detail::scaled(space.bra(image), (coupling.norm * conjugation_norm(t) * highest(t).norms[0]).inverse()));
  }
  SparseMatrix<K> result;
  for (const Coupling<K>& coupling : couplings(r, s, t)) {
    const SparseVector<K> image =
        raised(space, space.both(conjugation(r).matrix, conjugation(s).matrix, detail::conjugated(coupling.highest[0])),
               group_.model().algebra().multiple(highest(t).weights[0], -1));
    SparseVector<K> row;
    for (std::size_t m = 0; m < duals.size(); ++m) row.emplace_back(m, detail::dot(duals[m], image));
    result.push_back(detail::collected(std::move(row)));
  }
  return result;
}

template <class K>
SparseMatrix<K> Invariants<K>::tau(const Irrep& r, const Irrep& s, const Irrep& t) {
  SparseMatrix<K> result(multiplicity(r, s, t.conjugate()));
  if (result.empty()) return result;
  // With x the first highest vector, A^{str}_m is the bra of C_m J x, and these are orthogonal.
  const std::int64_t x = highest_places(r)[0];
  const std::vector<SparseMatrix<K>> maps = lowered_couplings(r, s, t.conjugate(), true);
  Weight lowest = group_.model().algebra().multiple(highest(r).weights[0], -1);
  const std::vector<std::pair<int, int>> steps = roots_.make_dominant(lowest);
  const std::vector<Coupling<K>>& rotated = couplings(s, t, r.conjugate());
  for (std::size_t m = 0; m < rotated.size(); ++m) {
    SparseVector<K> image = detail::times(rotated[m].highest, highest_conjugation(r).highest[0]);
    for (auto step = steps.rbegin(); step != steps.rend(); ++step) {
      for (int k = 1; k <= step->second; ++k) {
        image = product(s, t).either(full_irrep(s).lowering[step->first], full_irrep(t).lowering[step->first], image);
        image = detail::scaled(std::move(image), number(k).inverse());
      }
    }
    for (std::size_t n = 0; n < result.size(); ++n) {
      K sum;
      for (const auto& [index, value] : image) {
        const std::int64_t y = index / t.dimension();
        for (const auto& [c, j] : conjugation(t).matrix[index % t.dimension()]) {
          sum +=
              (detail::component(maps.at(n)[c], x * s.dimension() + y) * j).conj() * value * representation(s).norms[y];
        }
      }
      if (!sum.is_zero()) result[n].emplace_back(m, sum / (rotated[m].norm * conjugation_norm(r)));
    }
  }
  return result;
}

template <class K>
auto Invariants<K>::root_action(const Irrep& r) -> const RootAction& {
  RootAction& action = known(r).root_action;
  if (!action.empty()) return action;
  // A matrix is a vector of V* (x) V, with the column first. There ad E = 1 (x) E - (transpose of E) (x) 1.
  const detail::TensorProduct<K> space = product(r, r);
  const std::int64_t size = r.dimension();
  std::vector<SparseMatrix<K>> transposes;
  SparseMatrix<K> flat;
  for (const SparseMatrix<K>& e : space.a.raising) {
    transposes.emplace_back(size);
    flat.emplace_back();
    for (std::int64_t j = 0; j < size; ++j) {
      for (const auto& [i, value] : e[j]) {
        transposes.back()[i].emplace_back(j, -value);
        flat.back().emplace_back(j * size + i, value);
      }
    }
  }
  action.resize(size);
  for (int root = 0; root < std::ssize(roots_.roots()); ++root) {
    const detail::RootSystem::Root& recipe = roots_.roots()[root];
    if (recipe.parent >= 0) flat.push_back(SparseVector<K>(flat[recipe.parent]));
    for (int k = 1; k <= recipe.steps; ++k) {
      flat[root] = space.either(transposes[recipe.simple], space.a.raising[recipe.simple], flat[root]);
    }
    if (recipe.divisor > 1) flat[root] = detail::scaled(std::move(flat[root]), number(recipe.divisor).inverse());
    for (const auto& [index, value] : flat[root]) {
      auto& column = action[index / size];
      if (column.empty() || column.back().first != root) column.emplace_back(root, SparseVector<K>());
      column.back().second.emplace_back(index % size, value);
    }
  }
  return action;
}

}  // namespace autoboot
