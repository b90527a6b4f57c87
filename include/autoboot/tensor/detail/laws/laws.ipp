#pragma once

#include <functional>

#include <autoboot/group/detail/finite/finite.hpp>
#include <autoboot/tensor/laws.hpp>
#include <autoboot/tensor/six_j.hpp>

namespace autoboot {

namespace detail {

/// Each law throws Error with the reason.
class Laws {
 public:
  explicit Laws(const Group& group) : model_(group.model()), tensors_(group) {}

  void names(const Irrep& r) {
    if (r.group().irrep(r.name()) != r) fail("its name reads back as {}", r.group().irrep(r.name()).name());
  }

  void shapes(const Irrep& r) {
    const Matrices m = model_.representation(r.label());
    const std::size_t elements = model_.representation(model_.singlet()).elements.size();
    if (m.dimension() != r.dimension() || std::ssize(m.weights) != r.dimension()) {
      fail("it has dimension {}, but {} norms and {} weights", r.dimension(), m.dimension(), m.weights.size());
    }
    if (std::ssize(m.raising) != model_.algebra().rank() || m.elements.size() != elements)
      fail("it has the wrong number of generators");
    for (const Weight& weight : m.weights) {
      if (weight.size() != model_.algebra().cartan.size() + model_.algebra().moduli.size())
        fail("a weight has the wrong length");
    }
    for (const std::vector<Matrix>* list : {&m.raising, &m.elements}) {
      for (const Matrix& matrix : *list) {
        const auto fits = [&m](const Vector& x) {
          return x == collected(x) && (x.empty() || (x.front().first >= 0 && x.back().first < m.dimension()));
        };
        if (std::ssize(matrix) != m.dimension() || !std::all_of(matrix.begin(), matrix.end(), fits)) {
          fail("a matrix has the wrong size, or entries that are zero or out of order");
        }
      }
    }
    const Matrices& top = tensors_.highest(r);
    const std::vector<std::int64_t>& places = tensors_.highest_places(r);
    bool same = top.raising.empty() && top.dimension() == std::ssize(places) && top.elements.size() == elements;
    for (std::size_t k = 0; same && k < places.size(); ++k) {
      same = top.norms[k] == m.norms[places[k]] && top.weights.at(k) == tensors_.representation(r).weights[places[k]];
      for (std::size_t g = 0; g < elements; ++g) {
        Vector image = top.elements[g].at(k);
        for (auto& term : image) term.first = places.at(term.first);
        same = same && image == m.elements[g][places[k]];
      }
    }
    if (!same) fail("highest() is not the part of representation() that the raising operators annihilate");
  }

  void unitarity(const Irrep& r) {
    if (!has_unitary_elements(tensors_.representation(r))) fail("a norm is not positive, or an element is not unitary");
  }

  void lie_algebra(const Irrep& r) {
    const Matrices& m = tensors_.representation(r);
    for (std::size_t j = 0; j < m.raising.size(); ++j) {
      const Matrix f = adjoint(m.raising[j], m.norms);
      for (std::int64_t a = 0; a < m.dimension(); ++a) {
        for (const auto& term : m.raising[j][a]) {
          if (m.weights[term.first] != model_.algebra().sum(m.weights[a], tensors_.root_system().roots()[j].weight)) {
            fail("E_{} does not add its root to a weight", j);
          }
        }
        for (std::size_t i = 0; i < m.raising.size(); ++i) {
          Vector expected = times(f, m.raising[i][a]);
          if (i == j) add_multiple(expected, Cyclotomic(m.weights[a][i]), {{a, 1}});
          if (times(m.raising[i], f[a]) != expected) fail("the commutator of E_{} and F_{} is wrong", i, j);
        }
      }
      for (const Matrix& g : m.elements) {
        const auto image = [&](const Matrix& e) { return times(e, g) == times(g, m.raising[j]); };
        if (std::none_of(m.raising.begin(), m.raising.end(), image)) fail("an element does not permute the E_i");
      }
    }
  }

  void irreducibility(const Irrep& r) {
    const Matrices& top = tensors_.highest(r);
    const Space space{top, tensors_.highest(r.group().singlet())};
    if (intertwiners<Cyclotomic>(model_.algebra(), top, space, 0, 1).size() != 1) fail("its matrices are reducible");
  }

  void conjugation(const Irrep& r) {
    const Irrep bar = r.conjugate();
    if (bar.conjugate() != r || (bar == r) == (r.reality() == Reality::complex)) {
      fail("it is said to be {}, and its conjugate to be {}", to_string(r.reality()), bar.name());
    }
    if (tensors_.multiplicity(r, bar, r.group().singlet()) != 1)
      fail("its product with {} must hold one singlet", bar.name());
    check_coupling(r, bar, r.group().singlet(), 0);
    if (bar == r && (tensors_.couplings(r, r, r.group().singlet())[0].sigma > 0) != (r.reality() == Reality::real)) {
      fail("it is said to be {}, but its invariant form has the other symmetry", to_string(r.reality()));
    }
  }

  /// The couplings commute with the group, are orthogonal, and fill the product.
  void tensor_products(const Irrep& r, const Irrep& s) {
    std::int64_t filled = 0;
    Matrix firsts;
    const Space space{tensors_.representation(r), tensors_.representation(s)};
    for (const auto& [t, count] : tensors_.channels(r, s)) {
      filled += count * t.dimension();
      for (int n = 0; n < count; ++n) {
        check_coupling(r, s, t, n);
        for (const Vector& image : tensors_.couplings(r, s, t)[n].highest) {
          const auto overlaps = [&image](const Vector& bra) { return !dot(bra, image).is_zero(); };
          if (std::any_of(firsts.begin(), firsts.end(), overlaps))
            fail("{} is not orthogonal to the rest of the product", t.name());
        }
        firsts.push_back(space.bra(tensors_.couplings(r, s, t)[n].highest[0]));
      }
    }
    if (filled != r.dimension() * s.dimension())
      fail("the parts' dimensions add up to {}, not {}", filled, r.dimension() * s.dimension());
  }

  /// The 6j symbols are a unitary matrix.
  void associativity(const Irrep& r, const Irrep& s) {
    const SixJ<Cyclotomic> symbols = six_j(tensors_, r, r.conjugate(), s, s.conjugate());
    for (std::size_t i = 0; i < symbols.matrix.size(); ++i) {
      Vector bra = conjugated(symbols.matrix[i]);
      for (auto& [k, value] : bra) value *= symbols.direct[i].norm / symbols.crossed[k].norm;
      for (std::size_t j = 0; j <= i; ++j) {
        if (dot(bra, symbols.matrix[j]) != (i == j ? 1 : 0)) fail("their 6j symbols are not a unitary matrix");
      }
    }
  }

 private:
  using Vector = SparseVector<Cyclotomic>;
  using Matrix = SparseMatrix<Cyclotomic>;
  using Matrices = Representation<Cyclotomic>;
  using Space = TensorProduct<Cyclotomic>;

  void check_coupling(const Irrep& r, const Irrep& s, const Irrep& t, int n) {
    const Space space{tensors_.representation(r), tensors_.representation(s)};
    const Matrix& map = tensors_.couplings(r, s, t)[n].highest;
    const Matrices& top = tensors_.highest(t);
    for (std::size_t k = 0; k < map.size(); ++k) {
      bool commutes = true;
      for (std::size_t g = 0; g < top.elements.size(); ++g)
        commutes = commutes && space.element(g, map[k]) == times(map, top.elements[g][k]);
      for (std::size_t i = 0; i < space.a.raising.size(); ++i) commutes = commutes && space.raise(i, map[k]).empty();
      if (!commutes) fail("the matrices of {} do not occur in the product of {} and {}", t.name(), r.name(), s.name());
    }
  }

  const GroupModel& model_;
  Invariants<Cyclotomic> tensors_;
};

}  // namespace detail

AUTOBOOT_INLINE std::vector<BrokenLaw> check_laws(const Group& group, const LawOptions& options) {
  std::vector<Irrep> irreps = options.irreps;
  if (irreps.empty()) {
    irreps = group.irreps(options.count);
    std::erase_if(irreps, [&options](const Irrep& r) { return r.dimension() > options.max_dimension; });
  }
  using detail::Laws;
  Laws laws(group);
  std::vector<BrokenLaw> broken;
  const auto attempt = [&broken](const char* law, const std::string& subject, const std::function<void()>& test) {
    try {
      if (broken.empty() || broken.front().law == law) test();
    } catch (const std::exception& error) {
      broken.push_back({law, subject + ": " + error.what()});
    }
  };
  for (const auto& law :
       {std::pair("names", &Laws::names), std::pair("shapes", &Laws::shapes), std::pair("unitarity", &Laws::unitarity),
        std::pair("Lie algebra", &Laws::lie_algebra), std::pair("irreducibility", &Laws::irreducibility),
        std::pair("conjugation", &Laws::conjugation)}) {
    for (const Irrep& r : irreps) attempt(law.first, r.name(), [&] { (laws.*law.second)(r); });
  }
  for (const auto& law :
       {std::pair("tensor products", &Laws::tensor_products), std::pair("associativity", &Laws::associativity)}) {
    for (std::size_t i = 0; i < irreps.size(); ++i) {
      for (std::size_t j = i; j < irreps.size(); ++j) {
        attempt(law.first, irreps[i].name() + " and " + irreps[j].name(),
                [&] { (laws.*law.second)(irreps[i], irreps[j]); });
      }
    }
  }
  return broken;
}

}  // namespace autoboot
