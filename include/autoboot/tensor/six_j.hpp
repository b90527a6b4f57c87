#pragma once

#include <array>
#include <map>
#include <vector>

#include <autoboot/tensor/invariants.hpp>

namespace autoboot {

/// The invariant Q(x1, x2, x3, x4) = <C'_m^+ (J x3 (x) J x4), C_n^+ (x1 (x) x2)> of four irreps, where ^+ is the
/// adjoint, the C_n are couplings(r1, r2, exchanged), and the C'_m are those of the conjugates of r3 and r4.
template <class K>
struct FourPointStructure {
  /// The irrep in r1 (x) r2.
  Irrep exchanged;
  /// Which coupling of r1 and r2, from 0.
  int n = 0;
  /// Which coupling of the conjugates of r3 and r4, from 0.
  int m = 0;
  /// The sum of |Q|^2 over orthonormal bases. Different structures of one channel are orthogonal.
  K norm = {};
};

/// crossed[k](x1, x4, x3, x2) = sum_i matrix[i][k] direct[i](x1, x2, x3, x4). The 6j symbol between orthonormal
/// structures is matrix[i][k] sqrt(direct[i].norm / crossed[k].norm).
template <class K>
struct SixJ {
  /// The structures of the channel (12)(34).
  std::vector<FourPointStructure<K>> direct = {};
  /// The structures of the channel (14)(32).
  std::vector<FourPointStructure<K>> crossed = {};
  /// For each direct structure, its coefficient in each crossed one.
  SparseMatrix<K> matrix = {};
};

namespace detail {

/// Single components <C'_m^+ (e_c (x) e_d), C_n^+ (e_a (x) e_b)> of all structures of one channel. They fix an
/// invariant even if e_a and e_c are highest-weight vectors, and then the exchanged irrep need not be built: at weight
/// mu,
///
///   (casimir(highest weight) - casimir(mu)) <u', u> = sum over positive roots of (root, root) <E u', E u>,
///
/// which moves e_b and e_d up until the pairs have the highest weight.
template <class K>
class FourPointChannel {
 public:
  using Place = std::array<std::int64_t, 4>;

  FourPointChannel(Invariants<K>& tensors, const Irrep& r1, const Irrep& r2, const Irrep& r3, const Irrep& r4)
      : tensors_(tensors), left_(tensors, r1, r2), right_(tensors, r3.conjugate(), r4.conjugate()) {
    for (const auto& channel : tensors.channels(r1, r2)) {
      const Irrep& t = channel.first;
      if (tensors.multiplicity(right_.first, right_.second, t) == 0) continue;
      const std::vector<Coupling<K>>& ins = tensors.couplings(r1, r2, t);
      const std::vector<Coupling<K>>& outs = tensors.couplings(right_.first, right_.second, t);
      const int number = static_cast<int>(channels_.size());
      channels_.push_back(
          {std::ssize(structures_), std::ssize(outs), tensors.root_system().casimir(tensors.highest(t).weights[0])});
      const std::vector<std::int64_t> rows = left_.add(number, ins, &tensors.highest(t).norms);
      for (const std::int64_t column : right_.add(number, outs, nullptr)) {
        for (const std::int64_t row : rows) {
          likely_.push_back(
              {row / r2.dimension(), row % r2.dimension(), column / r4.dimension(), column % r4.dimension()});
        }
      }
      const K size = tensors.number(t.dimension()) * tensors.conjugation_norm(r3) * tensors.conjugation_norm(r4);
      for (int n = 0; n < std::ssize(ins); ++n) {
        for (int m = 0; m < std::ssize(outs); ++m) structures_.push_back({t, n, m, size * ins[n].norm * outs[m].norm});
      }
    }
  }

  [[nodiscard]] const std::vector<FourPointStructure<K>>& structures() const { return structures_; }
  /// One place for each structure. For a connected group these tell all structures apart.
  [[nodiscard]] const std::vector<Place>& likely_places() const { return likely_; }

  /// The two pairs must have one weight.
  SparseVector<K> at(const Place& place) {
    if (tensors_.root_system().roots().empty()) return at_highest_weight(place);
    if (const auto found = kept_.find(place); found != kept_.end()) return found->second;
    const auto [a, b, c, d] = place;
    SparseVector<K> sum;
    const auto& others = right_.raising[d];
    auto other = others.begin();
    for (const auto& [root, raised] : left_.raising[b]) {
      while (other != others.end() && other->first < root) ++other;
      if (other == others.end() || other->first != root) continue;
      const K length = tensors_.number(tensors_.root_system().roots()[root].length_squared);
      for (const auto& [up_b, x] : raised) {
        for (const auto& [up_d, y] : other->second) add_multiple(sum, length * x * y.conj(), at({a, up_b, c, up_d}));
      }
    }
    SparseVector<K> value = at_highest_weight(place);
    const Cyclotomic here = tensors_.root_system().casimir(
        tensors_.group().model().algebra().sum(left_.space.a.weights[a], left_.space.b.weights[b]));
    std::size_t channel = 0;
    for (const auto& [structure, part] : sum) {
      while (channel + 1 < channels_.size() && channels_[channel + 1].start <= structure) ++channel;
      const Cyclotomic gap = channels_[channel].casimir - here;
      if (!gap.is_zero()) value.emplace_back(structure, part * tensors_.number(gap.inverse()));
    }
    return kept_[place] = collected(std::move(value));
  }

 private:
  /// The couplings of one pair of irreps, by component.
  struct Side {
    struct Row {
      int channel;
      int n;
      SparseVector<K> values;
    };

    Side(Invariants<K>& tensors, const Irrep& r, const Irrep& s)
        : first(r),
          second(s),
          space{tensors.representation(r), tensors.representation(s)},
          raising(tensors.root_action(s)),
          is_top(r.dimension()),
          one(tensors.number(1)) {
      for (const std::int64_t a : tensors.highest_places(r)) is_top[a] = true;
    }

    /// Keeps the components of C^+, or without `norms` their conjugates times the norms. Returns indices that tell the
    /// couplings apart.
    std::vector<std::int64_t> add(int channel, const std::vector<Coupling<K>>& couplings, const std::vector<K>* norms) {
      Echelon<K> echelon(one);
      for (int n = 0; n < std::ssize(couplings); ++n) {
        for (std::size_t k = 0; k < couplings[n].highest.size(); ++k) {
          SparseVector<K> image = couplings[n].highest[k];
          std::erase_if(image, [this](const auto& term) { return !is_top[term.first / second.dimension()]; });
          if (k == 0) echelon.insert(image);
          image = space.bra(std::move(image));
          image = norms != nullptr ? scaled(std::move(image), (*norms)[k].inverse()) : conjugated(std::move(image));
          for (auto& [index, value] : image) {
            std::vector<Row>& list = rows[index];
            if (list.empty() || list.back().channel != channel || list.back().n != n) list.push_back({channel, n, {}});
            list.back().values.emplace_back(k, std::move(value));
          }
        }
      }
      std::vector<std::int64_t> pivots;
      for (const auto& row : echelon.reduced()) pivots.push_back(row.first);
      return pivots;
    }

    Irrep first;
    Irrep second;
    TensorProduct<K> space;
    const typename Invariants<K>::RootAction& raising;
    std::vector<bool> is_top;
    K one;
    std::map<std::int64_t, std::vector<Row>> rows;
  };

  struct Channel {
    std::int64_t start;
    std::int64_t width;
    Cyclotomic casimir;
  };

  [[nodiscard]] SparseVector<K> at_highest_weight(const Place& place) const {
    const auto ins = left_.rows.find(place[0] * left_.second.dimension() + place[1]);
    const auto outs = right_.rows.find(place[2] * right_.second.dimension() + place[3]);
    SparseVector<K> value;
    if (ins == left_.rows.end() || outs == right_.rows.end()) return value;
    for (const typename Side::Row& in : ins->second) {
      for (const typename Side::Row& out : outs->second) {
        if (in.channel != out.channel) continue;
        K product = dot(in.values, out.values);
        const Channel& channel = channels_[in.channel];
        if (!product.is_zero()) value.emplace_back(channel.start + in.n * channel.width + out.n, std::move(product));
      }
    }
    return value;
  }

  Invariants<K>& tensors_;
  Side left_;
  Side right_;
  std::vector<Channel> channels_;
  std::vector<FourPointStructure<K>> structures_;
  std::vector<Place> likely_;
  std::map<Place, SparseVector<K>> kept_;
};

}  // namespace detail

/// The 6j symbols of four irreps, from only as many components as there are invariants. Throws Error as Invariants
/// does, or if the group's model breaks associativity.
template <class K>
SixJ<K> six_j(Invariants<K>& tensors, const Irrep& r1, const Irrep& r2, const Irrep& r3, const Irrep& r4) {
  using Channel = detail::FourPointChannel<K>;
  Channel direct(tensors, r1, r2, r3, r4);
  const std::size_t count = direct.structures().size();
  if (count == 0) return {};
  std::optional<Channel> distinct;
  Channel& crossed = r2 == r4 ? direct : distinct.emplace(tensors, r1, r4, r3, r2);

  // Each place gives a row (direct | crossed), and these reduce to (1 | 6j).
  detail::Echelon<K> echelon(tensors.number(1));
  detail::Echelon<K> seen(tensors.number(1));
  const auto use = [&](const typename Channel::Place& place) {
    if (echelon.rank() == count) return;
    SparseVector<K> row = direct.at(place);
    if (!seen.insert(row)) return;
    SparseVector<K> other;
    for (const auto& [b, x] : tensors.conjugation(r4).inverse[place[3]]) {
      for (const auto& [d, y] : tensors.conjugation(r2).matrix[place[1]]) {
        detail::add_multiple(other, x * y.conj(), crossed.at({place[0], b, place[2], d}));
      }
    }
    for (auto& [k, value] : other) row.emplace_back(count + k, std::move(value));
    echelon.insert(std::move(row));
  };
  for (const typename Channel::Place& place : direct.likely_places()) use(place);

  const Algebra& algebra = tensors.group().model().algebra();
  const std::int64_t a = tensors.highest_places(r1)[0];
  const std::vector<Weight>& third = tensors.representation(r3.conjugate()).weights;
  const std::vector<Weight>& fourth = tensors.representation(r4.conjugate()).weights;
  for (std::int64_t b = 0; b < r2.dimension() && echelon.rank() < count; ++b) {
    const Weight total = algebra.sum(tensors.representation(r1).weights[a], tensors.representation(r2).weights[b]);
    for (const std::int64_t c : tensors.highest_places(r3.conjugate())) {
      const Weight wanted = algebra.sum(total, third[c], -1);
      for (std::int64_t d = 0; d < r4.dimension(); ++d) {
        if (fourth[d] == wanted) use({a, b, c, d});
      }
    }
  }
  if (echelon.rank() != count || crossed.structures().size() != count) {
    detail::fail("{} breaks the law of associativity for {}, {}, {} and {}", tensors.group().name(), r1.name(),
                 r2.name(), r3.name(), r4.name());
  }

  SixJ<K> result{direct.structures(), crossed.structures(), {}};
  for (const auto& [pivot, row] : echelon.reduced()) {
    SparseVector<K>& entries = result.matrix.emplace_back(row.begin() + 1, row.end());
    for (auto& entry : entries) entry.first -= count;
  }
  return result;
}

}  // namespace autoboot
