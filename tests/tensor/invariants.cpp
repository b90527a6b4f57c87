#include <cmath>

#include <autoboot/group/catalogue.hpp>
#include <autoboot/group/detail/finite/finite.hpp>
#include <autoboot/tensor/six_j.hpp>

#include "catch.hpp"

using namespace autoboot;

template class autoboot::Invariants<Cyclotomic>;
template class autoboot::Invariants<Floating>;

namespace {

/// FullIrrep tensors, written out from the definitions.
template <class K>
struct Explicit {
  using Vector = SparseVector<K>;
  Invariants<K> tensors;

  Vector unit(std::int64_t a) { return {{a, tensors.number(1)}}; }
  Vector j(const Irrep& r, const Vector& x) {
    return detail::times(tensors.conjugation(r).matrix, detail::conjugated(x));
  }
  detail::TensorProduct<K> space(const Irrep& r, const Irrep& s) {
    return {tensors.representation(r), tensors.representation(s)};
  }

  /// C^+ (x (x) y).
  Vector fused(const Irrep& r, const Irrep& s, const Irrep& t, int n, const Vector& x, const Vector& y) {
    Vector pair;
    for (const auto& [a, u] : x) {
      for (const auto& [b, v] : y) pair.emplace_back(a * s.dimension() + b, u * v);
    }
    Vector result;
    for (std::int64_t c = 0; c < t.dimension(); ++c) {
      result.emplace_back(c, detail::dot(space(r, s).bra(tensors.clebsch_gordan(r, s, t, n)[c]), pair) /
                                 tensors.representation(t).norms[c]);
    }
    return detail::collected(result);
  }
  K inner(const Irrep& t, const Vector& x, const Vector& y) {
    return detail::dot(space(t, t.group().singlet()).bra(x), y);
  }

  K three(const Irrep& r, const Irrep& s, const Irrep& t, int n, const Vector& x, const Vector& y, const Vector& z) {
    return inner(t.conjugate(), j(t, z), fused(r, s, t.conjugate(), n, x, y));
  }
  K four(const std::array<Irrep, 4>& r, const FourPointStructure<K>& q, const std::array<Vector, 4>& x) {
    return inner(q.exchanged, fused(r[2].conjugate(), r[3].conjugate(), q.exchanged, q.m, j(r[2], x[2]), j(r[3], x[3])),
                 fused(r[0], r[1], q.exchanged, q.n, x[0], x[1]));
  }

  /// A complex vector with no zeros, so that one evaluation tests all components.
  Vector generic(const Irrep& r, int seed) {
    Vector x;
    for (int a = 0; a < r.dimension(); ++a) {
      x.emplace_back(a, tensors.number(1 + (a * a + seed) % 7 + Cyclotomic::root_of_unity(4) * ((seed * a + 3) % 5)));
    }
    return x;
  }

  void check_couplings(const Irrep& r, const Irrep& s) {
    const Vector x = generic(r, 1);
    const Vector y = generic(s, 2);
    K filled;
    for (const auto& [t, count] : tensors.channels(r, s)) {
      const Representation<K>& matrices = tensors.representation(t);
      const Vector z = generic(t, 3);
      const SparseMatrix<K> omega = tensors.omega(r, s, t);
      const SparseMatrix<K> tau = tensors.tau(r, s, t.conjugate());
      for (int n = 0; n < count; ++n) {
        INFO(r.name() << " " << s.name() << " " << t.name() << " " << n);
        const Coupling<K>& coupling = tensors.couplings(r, s, t)[n];
        const SparseMatrix<K>& c = tensors.clebsch_gordan(r, s, t, n);
        const Vector image = detail::times(c, z);
        for (std::size_t g = 0; g < matrices.elements.size(); ++g) {
          CHECK((space(r, s).element(g, image) == detail::times(c, detail::times(matrices.elements[g], z))));
        }
        for (std::size_t i = 0; i < matrices.raising.size(); ++i) {
          CHECK((space(r, s).raise(i, image) == detail::times(c, detail::times(matrices.raising[i], z))));
        }
        CHECK((detail::dot(space(r, s).bra(image), image) == coupling.norm * inner(t, z, z)));
        const Vector part = fused(r, s, t, n, x, y);
        filled += inner(t, part, part) / coupling.norm;
        CHECK((fused(s, r, t, n, y, x) == detail::scaled(part, tensors.number(coupling.sigma))));

        Vector mirrored;
        for (const auto& [m, entry] : omega[n]) {
          detail::add_multiple(
              mirrored, entry,
              detail::times(tensors.clebsch_gordan(r.conjugate(), s.conjugate(), t.conjugate(), m), j(t, z)));
        }
        CHECK((mirrored ==
               space(r.conjugate(), s.conjugate())
                   .both(tensors.conjugation(r).matrix, tensors.conjugation(s).matrix, detail::conjugated(image))));

        K rotated;
        for (const auto& [m, entry] : tau[n]) rotated += entry * three(s, t.conjugate(), r, m, y, z, x);
        CHECK((rotated == three(r, s, t.conjugate(), n, x, y, z)));
      }
    }
    CHECK((filled == inner(r, x, x) * inner(s, y, y)));
  }

  void check_six_j(const std::array<Irrep, 4>& r) {
    const std::array<Vector, 4> x = {generic(r[0], 1), generic(r[1], 2), generic(r[2], 3), generic(r[3], 4)};
    const SixJ<K> symbols = six_j(tensors, r[0], r[1], r[2], r[3]);
    REQUIRE_FALSE(symbols.direct.empty());
    Vector values;
    for (const FourPointStructure<K>& q : symbols.direct) values.emplace_back(values.size(), four(r, q, x));
    const Vector crossed = detail::times(symbols.matrix, values);
    for (std::size_t k = 0; k < symbols.crossed.size(); ++k) {
      CHECK((detail::component(crossed, k) ==
             four({r[0], r[3], r[2], r[1]}, symbols.crossed[k], {x[0], x[3], x[2], x[1]})));
    }
  }
};

/// Racah's formula, for twice the spins.
double racah(int a, int b, int c, int d, int e, int f) {
  const auto factorial = [](int twice) { return std::tgamma(twice / 2.0 + 1); };
  const auto triangle = [&](int x, int y, int z) {
    return std::sqrt(factorial(x + y - z) * factorial(x - y + z) * factorial(y + z - x) / factorial(x + y + z + 2));
  };
  double sum = 0;
  for (int z = std::max({a + b + c, a + e + f, d + b + f, d + e + c});
       z <= std::min({a + b + d + e, b + c + e + f, a + c + d + f}); z += 2) {
    sum += (z % 4 == 0 ? 1 : -1) * factorial(z + 2) /
           (factorial(z - a - b - c) * factorial(z - a - e - f) * factorial(z - d - b - f) * factorial(z - d - e - c) *
            factorial(a + b + d + e - z) * factorial(b + c + e + f - z) * factorial(a + c + d + f - z));
  }
  return sum * triangle(a, b, c) * triangle(a, e, f) * triangle(d, b, f) * triangle(d, e, c);
}

}  // namespace

TEMPLATE_TEST_CASE("couplings, sigma, tau, omega and the 6j symbols obey their definitions", "", Cyclotomic, Floating) {
  const std::vector<std::array<const char*, 3>> cases = {{"SmallGroup(3,1)", "rep[2]", "rep[2]"},
                                                         {"SmallGroup(8,4)", "rep[5]", "rep[3]"},
                                                         {"SmallGroup(12,3)", "rep[4]", "rep[4]"},
                                                         {"SmallGroup(24,3)", "rep[5]", "rep[4]"},
                                                         {"SmallGroup(21,1)", "rep[4]", "rep[5]"},
                                                         {"SmallGroup(120,5)", "rep[2]", "rep[9]"},
                                                         {"O(2)", "v[1]", "v[1]"},
                                                         {"Dicyclic(12)", "v[1]", "j[1]"},
                                                         {"S(5)", "vector", "partition[3,1,1]"},
                                                         {"SU(2)", "v[3/2]", "v[1]"},
                                                         {"SU(3)", "adjoint", "adjoint"},
                                                         {"SU(3)", "vector", "sym[2]"},
                                                         {"O(4)", "adjoint", "vector"},
                                                         {"Spin(5)", "dynkin[0,1]", "vector"},
                                                         {"G2", "vector", "vector"},
                                                         {"SU(2) x S(3)", "v[1/2] x vector", "v[1] x vector"}};
  for (const auto& names : cases) {
    INFO(names[0]);
    const Group group = find_group(names[0]);
    const Irrep r = group.irrep(names[1]);
    const Irrep s = group.irrep(names[2]);
    Explicit<TestType> whole{Invariants<TestType>(group)};
    whole.check_couplings(r, s);
    whole.check_six_j({r, s, r.conjugate(), s.conjugate()});
    whole.check_six_j({s, s.conjugate(), r, r.conjugate()});
  }
}

TEST_CASE("the 6j symbols of SU(2) are Racah's") {
  const Group group = find_group("SU(2)");
  Invariants<Cyclotomic> tensors(group);
  const SixJ<Cyclotomic> symbols =
      six_j(tensors, group.irrep("v[3/2]"), group.irrep("v[2]"), group.irrep("v[5/2]"), group.irrep("v[3]"));
  REQUIRE(symbols.direct.size() == 4);
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t k = 0; k < 4; ++k) {
      const Cyclotomic entry = detail::component(symbols.matrix[i], k);
      const double square = detail::to_complex(entry * entry * symbols.direct[i].norm / symbols.crossed[k].norm).real();
      const int s = symbols.direct[i].exchanged.label()[0];
      const int t = symbols.crossed[k].exchanged.label()[0];
      CHECK(std::abs(square - (s + 1) * (t + 1) * std::pow(racah(3, 4, s, 5, 6, t), 2)) < 1e-12);
    }
  }
}
