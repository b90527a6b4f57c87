#pragma once

#include <cmath>
#include <map>
#include <set>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/detail/finite/finite.hpp>
#include <autoboot/group/matrix_group.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot {

namespace detail::matrix_groups {

inline FiniteIrrep checked(const std::string& group, const IrrepMatrices& given, std::size_t generators) {
  const std::size_t size = given.generators.empty() ? 0 : given.generators[0].size();
  FiniteIrrep irrep{given.name,
                    given.tex.empty() ? tex_name(given.name) : given.tex,
                    {.norms = std::vector<Cyclotomic>(size, 1), .weights = std::vector<Weight>(size)}};
  bool shaped = size > 0 && given.generators.size() == generators;
  for (const IrrepMatrices::Matrix& matrix : given.generators) {
    SparseMatrix<Cyclotomic>& element = irrep.matrices.elements.emplace_back(size);
    shaped = shaped && matrix.size() == size;
    for (std::size_t i = 0; shaped && i < size; ++i) {
      shaped = matrix[i].size() == size;
      for (std::size_t j = 0; shaped && j < size; ++j) {
        if (!matrix[i][j].is_zero()) element[j].emplace_back(i, matrix[i][j]);
      }
    }
  }
  if (!shaped)
    fail("{} breaks the law of shapes: {} needs {} square matrices of one size", group, given.name,
         std::max<std::size_t>(generators, 1));
  if (!has_unitary_elements(irrep.matrices))
    fail("{} breaks the law of unitarity: a matrix of {} is not unitary", group, given.name);
  return irrep;
}

/// An element is known by what it does to one generic vector of each irrep. Those of different elements differ by far
/// more than rounding.
class Elements {
 public:
  Elements(const std::string& group, const std::vector<FiniteIrrep>& irreps, std::size_t expected)
      : generators_(irreps[0].matrices.elements.size()), after_(generators_.size()) {
    Point start;
    for (const FiniteIrrep& irrep : irreps) {
      const std::size_t offset = start.size();
      for (std::size_t j = 0; j < irrep.matrices.norms.size(); ++j) {
        start.push_back(generic(start.size()));
        for (std::size_t g = 0; g < generators_.size(); ++g) {
          for (const auto& [i, value] : irrep.matrices.elements[g][j])
            generators_[g].push_back({offset + i, offset + j, to_complex(value)});
        }
      }
    }
    find(start, {});
    for (std::size_t x = 0; x < points_.size(); ++x) {
      if (points_.size() > expected) {
        fail(
            "{} breaks the law of completeness: its irreps' squared dimensions add up to {}, but their matrices "
            "generate more elements. An irrep is missing, or the matrices of one do not obey the group's relations",
            group, expected);
      }
      for (std::size_t g = 0; g < generators_.size(); ++g) {
        Point image(start.size());
        for (const Entry& entry : generators_[g]) image[entry.row] += entry.value * points_[x][entry.column];
        Word word = words_[x];
        word.insert(word.begin(), static_cast<int>(g));
        after_[g].push_back(find(image, word));
      }
    }
  }

  [[nodiscard]] std::vector<ConjugacyClass> classes() const {
    // g x g^-1 is the element y with y g = g x.
    std::vector<std::vector<int>> conjugates(after_.size(), std::vector<int>(words_.size()));
    for (std::size_t g = 0; g < after_.size(); ++g) {
      for (std::size_t y = 0; y < words_.size(); ++y) conjugates[g][times(y, after_[g][0])] = static_cast<int>(y);
    }
    std::vector<ConjugacyClass> list;
    std::vector<bool> seen(words_.size());
    for (std::size_t x = 0; x < words_.size(); ++x) {
      if (seen[x]) continue;
      seen[x] = true;
      std::vector<std::size_t> members = {x};
      for (std::size_t k = 0; k < members.size(); ++k) {
        for (std::size_t g = 0; g < after_.size(); ++g) {
          const int y = conjugates[g][after_[g][members[k]]];
          if (!seen[y]) members.push_back(y);
          seen[y] = true;
        }
      }
      int order = 1;
      for (int power = times(x, 0); power != 0; power = times(x, power)) ++order;
      list.push_back({static_cast<int>(members.size()), order, words_[x]});
    }
    return list;
  }

 private:
  using Point = std::vector<std::complex<double>>;
  struct Entry {
    std::size_t row;
    std::size_t column;
    std::complex<double> value;
  };

  static std::complex<double> generic(std::size_t k) {
    return std::polar(1.0, 1000 * std::sqrt(static_cast<double>(k) + 0.37));
  }

  [[nodiscard]] int times(std::size_t x, int y) const {
    for (auto g = words_[x].rbegin(); g != words_[x].rend(); ++g) y = after_[*g][y];
    return y;
  }

  int find(const Point& point, const Word& word) {
    // Points are images of a generic one, so they differ by rounding, which is far below these, or by order one.
    constexpr double same_coordinate_squared = 1e-16;
    constexpr double same_key = 1e-7;
    double key = 0;
    for (std::size_t k = 0; k < point.size(); ++k) key += (point[k] * generic(k + point.size())).real();
    const auto close = [](std::complex<double> a, std::complex<double> b) {
      return std::norm(a - b) < same_coordinate_squared;
    };
    for (auto near = keys_.lower_bound(key - same_key); near != keys_.end() && near->first < key + same_key; ++near) {
      if (std::equal(point.begin(), point.end(), points_[near->second].begin(), close)) return near->second;
    }
    points_.push_back(point);
    words_.push_back(word);
    return keys_.emplace(key, static_cast<int>(points_.size()) - 1)->second;
  }

  std::vector<std::vector<Entry>> generators_;
  /// after_[g][x] is the element g x.
  std::vector<std::vector<int>> after_;
  std::vector<Point> points_;
  std::vector<Word> words_;
  std::multimap<double, int> keys_;
};

}  // namespace detail::matrix_groups

AUTOBOOT_INLINE Group matrix_group(const std::string& name, const std::vector<IrrepMatrices>& irreps) {
  if (irreps.empty() || std::ssize(irreps) > detail::max_listed_irreps) {
    detail::fail("{} has {} irreps, and a group given by matrices takes from 1 to {}", name, irreps.size(),
                 detail::max_listed_irreps);
  }
  std::vector<detail::FiniteIrrep> list;
  std::set<std::string> names;
  std::size_t order = 0;
  for (const IrrepMatrices& irrep : irreps) {
    if (irrep.name.empty() || !names.insert(irrep.name).second) {
      detail::fail("{} breaks the law of names: \"{}\" is empty or names two irreps", name, irrep.name);
    }
    list.push_back(detail::matrix_groups::checked(name, irrep, irreps[0].generators.size()));
    order += irrep.generators[0].size() * irrep.generators[0].size();
  }
  if (order > detail::max_listed_order) {
    detail::fail("{} is too large: its order would be {}, and the limit is {}", name, order, detail::max_listed_order);
  }
  std::vector<detail::ConjugacyClass> classes = detail::matrix_groups::Elements(name, list, order).classes();
  Group group(std::make_shared<detail::FiniteModel>(name, detail::tex_name(name), std::move(list), std::move(classes)));
  for (const Irrep& irrep : group.irreps(detail::max_listed_irreps)) {
    if (group.irrep(irrep.name()) != irrep)
      detail::fail("{} breaks the law of names: \"{}\" is kept for the trivial irrep", name, irrep.name());
  }
  return group;
}

}  // namespace autoboot
