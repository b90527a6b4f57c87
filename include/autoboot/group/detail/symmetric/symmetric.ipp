#pragma once

#include <cmath>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/detail/symmetric/young.hpp>
#include <autoboot/group/symmetric.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

class PermutationModel final : public GroupModel {
 public:
  PermutationModel(int n, bool signs)
      : GroupModel(fmt::format("{}({})", signs ? "Hypercubic" : "S", n),
                   fmt::format("{}S_{{{}}}", signs ? "\\mathrm{Z}_2\\wr " : "", n)),
        n_(n),
        signs_(signs) {}

  [[nodiscard]] Integer order() const override {
    Integer order = 1;
    for (int k = 1; k <= n_; ++k) order *= signs_ ? 2 * k : k;
    return order;
  }
  [[nodiscard]] IrrepLabel singlet() const override { return {n_, 0}; }

  [[nodiscard]] std::vector<IrrepLabel> irreps(int count) const override {
    std::vector<IrrepLabel> list;
    young::for_each_pair(n_, signs_, [&](const young::Pair& pair) {
      if (std::ssize(list) < count) list.push_back(young::to_label(pair));
      return std::ssize(list) < count;
    });
    return list;
  }

  [[nodiscard]] std::optional<IrrepLabel> parse(std::string_view text) const override {
    const ParsedName name = parse_name(text);
    if (name.is("vector") || name.is("standard")) return vector();
    if (name.is("sign")) return young::to_label({young::Partition(n_, 1), {}});
    const std::size_t bar = name.arguments.find(';');
    if ((name.word != "partition" && !name.word.empty()) || (bar != std::string::npos) != signs_) return {};
    const std::optional<young::Partition> even = ParsedName{"", name.arguments.substr(0, bar)}.integers();
    const std::optional<young::Partition> odd = ParsedName{"", signs_ ? name.arguments.substr(bar + 1) : ""}.integers();
    if (!even || !odd || !is_partition_pair(young::to_label({*even, *odd}), n_)) return {};
    return young::to_label({*even, *odd});
  }

  [[nodiscard]] std::string irrep_names() const override {
    return fmt::format("vector, sign, and the {} with {} boxes, such as partition[{}]",
                       signs_ ? "pairs of Young diagrams" : "Young diagrams", n_, rows(vector()));
  }
  [[nodiscard]] std::string irrep_name(const IrrepLabel& r) const override {
    return r == vector() ? "vector" : "partition[" + rows(r) + "]";
  }
  [[nodiscard]] std::string irrep_tex(const IrrepLabel& r) const override { return "{[" + rows(r) + "]}"; }
  [[nodiscard]] std::int64_t dimension(const IrrepLabel& r) const override { return tableau_count(r); }
  [[nodiscard]] Reality reality(const IrrepLabel&) const override { return Reality::real; }
  [[nodiscard]] IrrepLabel conjugate(const IrrepLabel& r) const override { return r; }

  /// Once n is twice the number of boxes outside the two first rows, a greater n only lengthens first rows. So the sum
  /// over classes runs in a small group, after one-dimensional irreps have been used to make the first rows long.
  [[nodiscard]] Decomposition decompose(const IrrepLabel& a, const IrrepLabel& b) const override {
    const std::int64_t size =
        std::min(dimension(a), max_matrix_dimension) * std::min(dimension(b), max_matrix_dimension);
    std::array<young::Pair, 2> factors = {young::to_pair(a), young::to_pair(b)};
    int twist = 0;
    int depth = 0;
    for (young::Pair& factor : factors) {
      int best = 0;
      for (int other = 1; other < (signs_ ? 4 : 2); ++other) {
        if (first_row(twisted(factor, other)) > first_row(twisted(factor, best))) best = other;
      }
      factor = twisted(factor, best);
      twist ^= best;
      depth += n_ - first_row(factor);
    }
    const int n = std::min(n_, std::max(2 * depth, 1));
    // The sums below run over all classes and irreps for n, of which there are about a thousand at this limit.
    const int max_depth = signs_ ? 6 : 11;
    if (n > 2 * max_depth || size > max_product) {
      fail(
          "the product of {} and {} of {} is too large: it has dimensions {} x {} and {} boxes outside the first rows, "
          "and the limits are {} and {}",
          irrep_name(a), irrep_name(b), name(), dimension(a), dimension(b), depth, max_product, max_depth);
    }
    for (young::Pair& factor : factors) factor = lengthened(factor, n - n_);

    // By Cauchy and Schwarz the terms of a sum add up to at most `size` in magnitude, so doubles round it correctly.
    std::map<young::Pair, double> sums;
    young::for_each_pair(n, signs_, [&](const young::Pair& irrep) {
      if (first_row(irrep) >= n - depth && dimension(young::to_label(irrep)) <= size) sums[irrep] = 0;
      return true;
    });
    young::for_each_pair(n, signs_, [&](const young::Pair& cycles) {
      young::ClassCharacters character(cycles);
      const double weight = character(factors[0]) * character(factors[1]) / centraliser(cycles);
      for (auto& [irrep, sum] : sums) sum += weight == 0 ? 0 : weight * character(irrep);
      return true;
    });
    Decomposition parts;
    for (const auto& [irrep, sum] : sums) {
      if (sum > 0.5)
        parts[young::to_label(twisted(lengthened(irrep, n_ - n), twist))] = static_cast<int>(std::lround(sum));
    }
    return parts;
  }

  [[nodiscard]] Representation<Cyclotomic> representation(const IrrepLabel& r) const override {
    if (dimension(r) > max_matrix_dimension) {
      fail("the irrep {} of {} is too large: its dimension is {}, and the limit for matrices is {}", irrep_name(r),
           name(), dimension(r), max_matrix_dimension);
    }
    return young::seminormal_form(young::to_pair(r), signs_);
  }

  /// By the lengths of the cycles that move or flip an axis. A cycle with an odd number of flips is negative.
  [[nodiscard]] std::vector<std::string> classes() const override {
    std::vector<std::string> headings;
    for (young::Pair cycles : shown_classes()) {
      std::erase(cycles[0], 1);
      for (const int length : cycles[1]) cycles[0].push_back(-length);
      headings.push_back("(" + comma_list(cycles[0]) + ")");
    }
    return headings;
  }

  [[nodiscard]] std::vector<std::string> character(const IrrepLabel& r) const override {
    std::vector<std::string> row;
    for (const young::Pair& cycles : shown_classes())
      row.push_back(std::to_string(young::ClassCharacters(cycles)(young::to_pair(r))));
    return row;
  }

 private:
  static constexpr std::int64_t max_product = 10'000'000;

  [[nodiscard]] IrrepLabel vector() const { return signs_ ? IrrepLabel{n_ - 1, 0, 1} : IrrepLabel{n_ - 1, 1, 0}; }
  [[nodiscard]] std::string rows(const IrrepLabel& r) const {
    const young::Pair pair = young::to_pair(r);
    return comma_list(pair[0]) + (signs_ ? ";" + comma_list(pair[1]) : "");
  }

  static int first_row(const young::Pair& pair) { return pair[0].empty() ? 0 : pair[0][0]; }
  static young::Pair lengthened(young::Pair pair, int boxes) {
    if (boxes != 0) pair[0].at(0) += boxes;
    return pair;
  }
  /// Times the sign of the permutation (bit 0) and the product of the flips (bit 1).
  static young::Pair twisted(young::Pair pair, int twist) {
    if (twist % 2 != 0) pair = {young::transposed(pair[0]), young::transposed(pair[1])};
    if (twist >= 2) std::swap(pair[0], pair[1]);
    return pair;
  }

  [[nodiscard]] double centraliser(const young::Pair& cycles) const {
    double order = 1;
    for (const young::Partition& lengths : cycles) {
      int repeats = 0;
      for (std::size_t i = 0; i < lengths.size(); ++i) {
        repeats = i > 0 && lengths[i] == lengths[i - 1] ? repeats + 1 : 1;
        order *= repeats * lengths[i] * (signs_ ? 2 : 1);
      }
    }
    return order;
  }

  /// The classes of the character table, those that touch the fewest axes first.
  [[nodiscard]] std::vector<young::Pair> shown_classes() const {
    constexpr std::size_t most_shown = 64;  // The table is for people to read.
    std::vector<young::Pair> list;
    for (int touched = 0; touched <= n_ && list.size() < most_shown; ++touched) {
      young::for_each_pair(touched, signs_, [&list](const young::Pair& cycles) {
        if (cycles[0].empty() || cycles[0].back() > 1) list.push_back(cycles);
        return list.size() < most_shown;
      });
    }
    return list;
  }

  int n_;
  bool signs_;
};

AUTOBOOT_INLINE Group permutation_group(int n, bool signs) {
  const char* word = signs ? "Hypercubic" : "S";
  if (n < 2)
    fail("{}({}) permutes nothing: n is at least 2; for the groups of order 1 and 2 write Z(1) and Z(2)", word, n);
  if (n > max_permuted) fail("{}({}) is too large: the limit of n is {}", word, n, max_permuted);
  return Group(std::make_shared<PermutationModel>(n, signs));
}

}  // namespace autoboot::detail
