#pragma once

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <tuple>
#include <utility>

#include <autoboot/blocks/detail/series/taylor.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/lowering/block_cache.hpp>
#include <autoboot/program/detail/lowering/grid.hpp>
#include <autoboot/program/detail/lowering/sampling.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/stopwatch.hpp>

namespace autoboot::detail {
namespace sampling {

/// The functions v^power g^{a,b} that a problem's terms hold, with what it takes to expand them.
class Channels {
 public:
  struct Channel {
    std::string block_key;
    std::string key;
    blocks::Expander expander;
    std::vector<Real> power_of_v;
    /// By equation, a functional as one on the Taylor coefficients of g.
    std::map<int, std::vector<Real>> applied{};
  };

  Channels(const Problem& problem, const std::vector<Condition>& conditions, int bits) {
    const int lambda = problem.options().lambda;
    const Number& d = problem.options().dimension;
    const AnyBlockFamily& family = problem.family();
    const std::vector<Rational> deltas = external_dimensions(problem);
    std::map<std::string, blocks::Expander> expanders;
    for (const Condition& condition : conditions)
      for (const Condition::Term& term : condition.terms) {
        const BlockLabel& label = term.block;
        if (channels_.contains(label)) continue;
        const Rational a = (deltas[label[1]] - deltas[label[0]]) / 2;
        const Rational b = (deltas[label[2]] - deltas[label[3]]) / 2;
        // g^{a,b} = g^{b,a} = v^{-a-b} g^{-a,-b}.
        const int sign = a + b < 0 ? -1 : 1;
        const auto [first, second] = std::minmax({sign * a, sign * b});
        const Rational power = (deltas[label[1]] + deltas[label[2]]) / 2 - std::min(Rational(0), a + b);
        const std::string key = fmt::format("{} {} {} {} {} {} {} ", family.erased().built_in, family.name(), lambda,
                                            bits, d.rational().str(), first.str(), second.str());
        blocks::Expander& expander = expanders[key];
        if (!expander) expander = family.expander({d, -2 * first, 2 * second, lambda, bits});
        channels_[label] = {key, key + power.str() + " ", expander, blocks::power_of_v(power, lambda, bits)};
      }
  }

  void apply(const std::vector<Real>& z, const Components& components, const std::vector<Condition>& conditions,
             int lambda, int bits) {
    for (const Condition& condition : conditions)
      for (const Condition::Term& term : condition.terms) {
        Channel& channel = channels_.at(term.block);
        const auto [place, fresh] =
            channel.applied.try_emplace(term.equation, blocks::taylor_size(lambda), Real(0, bits));
        if (!fresh) continue;
        std::size_t component = components.offset(term.equation);
        for (const Components::Monomial x : components.monomials(components.sign(term.equation))) {
          const Real weight = ldexp(Real(z[component++], bits), 1 + Components::exponent(x));
          for (int n = 0; n <= x.n; ++n)
            for (int m = 0; m <= x.m; ++m)
              place->second[blocks::taylor_index(lambda, m, n)] +=
                  weight * channel.power_of_v[blocks::taylor_index(lambda, x.m - m, x.n - n)];
        }
      }
  }

  const Channel& operator[](const BlockLabel& label) const { return channels_.at(label); }

 private:
  std::map<BlockLabel, Channel> channels_;
};

/// Samples conditions that share their tables, on one thread.
class Sampler {
 public:
  Sampler(const Problem& problem, const Components& components, const Channels& channels,
          const SamplingOptions& options)
      : problem_(problem), components_(components), channels_(channels), options_(options) {}

  PositiveMatrix operator()(const Condition& condition) {
    std::optional<Grid> grid;
    factors_.clear();
    PositiveMatrix matrix{.size = static_cast<int>(condition.rows.size()), .label = condition.label()};
    if (condition.kind == Condition::Kind::continuum) {
      grid.emplace(problem_, condition, components_, options_.poles, options_.bits);
      matrix.prefactor = grid->prefactor();
    }
    for (const double node : grid ? grid->nodes() : std::vector<double>{0}) {
      matrix.points.emplace_back(node, options_.bits);
      matrix.scalings.push_back(grid ? grid->scaling(matrix.points.back()) : matrix.prefactor(matrix.points.back()));
    }
    std::vector<const Condition::Term*> terms;
    terms.reserve(condition.terms.size());
    for (const Condition::Term& term : condition.terms) terms.push_back(&term);
    std::ranges::stable_sort(terms, {}, &Condition::Term::equation);
    matrix.entries.resize(PositiveMatrix::index(0, matrix.size));
    for (int column = 0; column < matrix.size; ++column)
      for (int row = 0; row <= column; ++row) {
        std::vector<const Condition::Term*> own = terms;
        std::erase_if(own, [&](const Condition::Term* term) { return term->row != row || term->column != column; });
        if (!own.empty()) matrix.entries[PositiveMatrix::index(row, column)] = entry(own, grid ? &*grid : nullptr);
      }
    return matrix;
  }

  double block_seconds = 0;

 private:
  /// The sum of terms of one entry, which are in the order of their equations.
  PolynomialVector entry(const std::vector<const Condition::Term*>& terms, const Grid* grid) {
    const bool applies = options_.functional != nullptr;
    PolynomialVector result;
    if (applies) result.components = {0};
    for (const Condition::Term* term : terms) {
      if (applies) break;
      const int first = static_cast<int>(components_.offset(term->equation));
      if (!result.components.empty() && result.components.back() >= first) continue;
      for (int n = first; n < static_cast<int>(components_.offset(term->equation + 1)); ++n)
        result.components.push_back(n);
    }
    Real product(0, options_.bits);
    const std::size_t points = grid != nullptr ? grid->nodes().size() : 1;
    result.values.assign(result.components.size() * points, product);
    std::vector<Real> multipliers;
    if (grid != nullptr) multipliers = grid->multipliers(terms[0]->row, terms[0]->column);
    for (const Condition::Term* term : terms) {
      if (grid == nullptr)
        multipliers = {pow(4 * blocks::crossing_radius(options_.bits), to_real(term->delta, options_.bits))};
      const BlockTable& table = crossing_table(*term, grid);
      const std::size_t first =
          applies ? 0
                  : std::ranges::lower_bound(result.components, static_cast<int>(components_.offset(term->equation))) -
                        result.components.begin();
      for (std::size_t k = 0; k < points; ++k) {
        Real factor = term->coefficient * components_.equation_scale(term->equation) * multipliers[k];
        if (term->factor && grid != nullptr) factor *= factors(*term, *grid)[k];
        for (std::size_t i = 0; i < table[k].size(); ++i) {
          mpfr_mul(product.get(), table[k][i].get(), factor.get(), MPFR_RNDN);
          result.values[(first + i) * points + k] += product;
        }
      }
    }
    return result;
  }

  /// At each node, the coefficient of a shifted block, with the power of 4r that its shift adds.
  const std::vector<Real>& factors(const Condition::Term& term, const Grid& grid) {
    std::vector<Real>& values = factors_[term.factor.get()];
    if (!values.empty()) return values;
    const Real scale = pow(4 * blocks::crossing_radius(options_.bits), to_real(term.delta, options_.bits));
    for (std::size_t k = 0; k < grid.nodes().size(); ++k)
      values.push_back(scale * to_real((*term.factor)(grid.dimension(k)), options_.bits));
    return values;
  }

  /// The components of F/(4r)^Delta, which is twice the odd or even part of v^power g/(4r)^Delta; or the functional on
  /// them.
  const BlockTable& crossing_table(const Condition::Term& term, const Grid* grid) {
    const Channels::Channel& channel = channels_[term.block];
    const CrossingSign sign = components_.sign(term.equation);
    const std::string where = fmt::format("{} {} {}", term.spin, term.delta.str(), grid != nullptr ? grid->key() : "");
    const bool applies = options_.functional != nullptr;
    BlockTable& table =
        crossing_[fmt::format("{} {}", applies ? term.equation : static_cast<int>(sign), channel.key) + where];
    if (!table.empty()) return table;
    ProductSum sum(options_.bits);
    for (const std::vector<Real>& g : block_table(term, grid, channel.block_key + where)) {
      std::vector<Real>& row = table.emplace_back();
      if (applies) {
        const std::vector<Real>& functional = channel.applied.at(term.equation);
        for (std::size_t i = 0; i < g.size(); ++i) sum.add(functional[i], g[i]);
        row.push_back(sum.take());
        continue;
      }
      row.reserve(components_.monomials(sign).size());
      for (const Components::Monomial x : components_.monomials(sign))
        row.push_back(
            ldexp(blocks::product_coefficient(channel.power_of_v, g, problem_.options().lambda, x.m, x.n, sum),
                  1 + Components::exponent(x)));
    }
    return table;
  }

  const BlockTable& block_table(const Condition::Term& term, const Grid* grid, const std::string& key) {
    std::shared_ptr<const BlockTable>& held = blocks_[key];
    if (!held && options_.cache != nullptr) held = options_.cache->find(key);
    if (held) return *held;
    const Stopwatch watch;
    const blocks::Expander& expander = channels_[term.block].expander;
    BlockTable table;
    if (term.spin < 0) {
      table.emplace_back(blocks::taylor_size(problem_.options().lambda), Real(0, options_.bits))[0] += 1;
    } else if (grid == nullptr) {
      table.push_back(expander(term.delta, term.spin));
    } else {
      for (std::size_t k = 0; k < grid->nodes().size(); ++k)
        table.push_back(expander(grid->dimension(k) + term.delta, term.spin));
    }
    held = std::make_shared<const BlockTable>(std::move(table));
    if (options_.cache != nullptr) options_.cache->insert(key, held);
    block_seconds += watch.seconds();
    return *held;
  }

  const Problem& problem_;
  const Components& components_;
  const Channels& channels_;
  const SamplingOptions& options_;
  std::map<std::string, std::shared_ptr<const BlockTable>> blocks_;
  std::map<std::string, BlockTable> crossing_;
  /// Of the present condition.
  std::map<const RationalFunction*, std::vector<Real>> factors_;
};

}  // namespace sampling

AUTOBOOT_INLINE double sample(const Problem& problem, const Components& components,
                              const std::vector<Condition>& conditions, const SamplingOptions& options,
                              const std::function<void(std::size_t, PositiveMatrix)>& receive) {
  sampling::Channels channels(problem, conditions, options.bits);
  if (options.functional != nullptr)
    channels.apply(*options.functional, components, conditions, problem.options().lambda, options.bits);
  std::vector<std::vector<std::size_t>> by_spin;
  for (std::size_t j = 0; j < conditions.size(); ++j) {
    if (j == 0 || conditions[j].spin != conditions[j - 1].spin) by_spin.emplace_back();
    by_spin.back().push_back(j);
  }
  std::vector<double> in_blocks(by_spin.size());
  std::vector<double> in_all(by_spin.size());
  parallel_for(by_spin.size(), options.threads, [&](std::size_t task) {
    const Stopwatch watch;
    sampling::Sampler sampler(problem, components, channels, options);
    for (const std::size_t j : by_spin[task]) receive(j, sampler(conditions[j]));
    in_blocks[task] = sampler.block_seconds;
    in_all[task] = watch.seconds();
  });
  constexpr double least_seconds = 1e-12;  // So that no work at all is not 0/0.
  return std::reduce(in_blocks.begin(), in_blocks.end()) / std::reduce(in_all.begin(), in_all.end(), least_seconds);
}

}  // namespace autoboot::detail
