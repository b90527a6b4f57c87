#pragma once

#include <cmath>
#include <numbers>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/detail/finite/finite.hpp>
#include <autoboot/numeric/coefficient.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

namespace finite {

using Complex = std::complex<double>;

/// Overlaps of characters are integers, and different characters differ by order one. Their rounding is far below this.
inline constexpr double tolerance = 1e-6;

/// The traces of a word's matrix and of its square, for one irrep.
class Traces {
 public:
  explicit Traces(const Representation<Cyclotomic>& matrices) : size_(matrices.norms.size()) {
    for (const SparseMatrix<Cyclotomic>& element : matrices.elements) {
      std::vector<Entry>& entries = generators_.emplace_back();
      for (std::size_t j = 0; j < size_; ++j) {
        for (const auto& [i, value] : element[j])
          entries.push_back({static_cast<std::size_t>(i), j, to_complex(value)});
      }
    }
  }

  std::pair<Complex, Complex> operator()(const Word& word) {
    product_.assign(size_ * size_, 0);
    for (std::size_t i = 0; i < size_; ++i) product_[i * size_ + i] = 1;
    for (const int generator : word) {
      next_.assign(size_ * size_, 0);
      for (const Entry& entry : generators_[generator]) {
        for (std::size_t i = 0; i < size_; ++i)
          next_[entry.column * size_ + i] += product_[entry.row * size_ + i] * entry.value;
      }
      product_.swap(next_);
    }
    std::pair<Complex, Complex> traces;
    for (std::size_t i = 0; i < size_; ++i) {
      traces.first += product_[i * size_ + i];
      for (std::size_t j = 0; j < size_; ++j) traces.second += product_[i * size_ + j] * product_[j * size_ + i];
    }
    return traces;
  }

 private:
  struct Entry {
    std::size_t row;
    std::size_t column;
    Complex value;
  };
  std::size_t size_;
  std::vector<std::vector<Entry>> generators_;
  std::vector<Complex> product_;
  std::vector<Complex> next_;
};

/// With square roots if the number is real, else in GAP's notation: E(n) is exp(2 pi i / n).
inline std::string character_text(const Cyclotomic& value) {
  if (value == value.conj()) {
    std::string text = Coefficient(value, 1).text();
    if (text.starts_with("-(")) {
      text = text[2] == '-' ? "(" + text.substr(2) : "(+" + text.substr(2);
      for (char& c : text) c = c == '+' ? '-' : c == '-' ? '+' : c;
      if (text[1] == '+') text.erase(1, 1);
    }
    return text.front() == '(' ? text.substr(1, text.size() - 2) : text;
  }
  const int n = value.conductor();
  std::vector<std::pair<int, Rational>> terms = value.expansion();
  for (int k = 1; k < n && terms.size() > 1; ++k) {
    const Cyclotomic factor = value * Cyclotomic::root_of_unity(n, -k);
    if (factor.is_rational()) terms = {{k, factor.rational()}};
  }
  std::string text;
  for (const auto& [k, factor] : terms) {
    text += factor < 0 ? "-" : text.empty() ? "" : "+";
    if (k == 0 || abs(factor) != 1) text += Rational(abs(factor)).str() + (k == 0 ? "" : "*");
    if (k > 0) text += k == 1 ? fmt::format("E({})", n) : fmt::format("E({})^{}", n, k);
  }
  return text;
}

}  // namespace finite

AUTOBOOT_INLINE SparseMatrix<Cyclotomic> word_matrix(const Representation<Cyclotomic>& matrices, const Word& word) {
  SparseMatrix<Cyclotomic> product = identity_matrix(matrices.norms.size(), Cyclotomic(1));
  for (const int generator : word) product = times(product, matrices.elements[generator]);
  return product;
}

AUTOBOOT_INLINE Cyclotomic trace(const SparseMatrix<Cyclotomic>& matrix) {
  Cyclotomic sum;
  for (std::size_t i = 0; i < matrix.size(); ++i) sum += component(matrix[i], i);
  return sum;
}

AUTOBOOT_INLINE std::complex<double> to_complex(const Cyclotomic& value) {
  std::complex<double> sum;
  for (const auto& [k, factor] : value.expansion()) {
    sum += factor.convert_to<double>() * std::polar(1.0, 2 * std::numbers::pi * k / value.conductor());
  }
  return sum;
}

AUTOBOOT_INLINE bool has_unitary_elements(const Representation<Cyclotomic>& matrices) {
  const auto positive = [](const Cyclotomic& norm) { return norm == norm.conj() && Coefficient(norm, 1).sign() > 0; };
  const auto unitary = [&matrices](const SparseMatrix<Cyclotomic>& element) {
    return times(adjoint(element, matrices.norms), element) == word_matrix(matrices, {});
  };
  return std::all_of(matrices.norms.begin(), matrices.norms.end(), positive) &&
         std::all_of(matrices.elements.begin(), matrices.elements.end(), unitary);
}

AUTOBOOT_INLINE FiniteModel::FiniteModel(std::string name, std::string tex, std::vector<FiniteIrrep> irreps,
                                         std::vector<ConjugacyClass> classes)
    : GroupModel(std::move(name), std::move(tex)), irreps_(std::move(irreps)), classes_(std::move(classes)) {
  for (const ConjugacyClass& c : classes_) order_ += c.size;
  const Character trivial(classes_.size(), 1.0);
  std::int64_t squares = 0;
  for (const FiniteIrrep& irrep : irreps_) {
    finite::Traces traces(irrep.matrices);
    Character character;
    Character of_squares;
    for (const ConjugacyClass& c : classes_) {
      const auto [first, second] = traces(c.representative);
      character.push_back(first);
      of_squares.push_back(second);
    }
    if (!(std::abs(overlap(character, character) - 1.0) < finite::tolerance)) {
      fail("{} breaks the law of irreducibility: the matrices of {} are reducible", this->name(), irrep.name);
    }
    if (const int same = find(character); same != 0) {
      fail("{} breaks the law of orthogonality: {} and {} are one irrep", this->name(), irreps_[same - 1].name,
           irrep.name);
    }
    characters_.push_back(std::move(character));
    const double indicator = overlap(trivial, of_squares).real();
    realities_.push_back(indicator > 0.5 ? Reality::real : indicator < -0.5 ? Reality::pseudoreal : Reality::complex);
    squares += irrep.matrices.dimension() * irrep.matrices.dimension();
  }
  singlet_ = find(trivial);
  for (Character character : characters_) {
    for (std::complex<double>& value : character) value = std::conj(value);
    conjugates_.push_back(find(character));
  }
  if (squares != order_ || singlet_ == 0 || std::count(conjugates_.begin(), conjugates_.end(), 0) != 0) {
    fail("{} breaks the law of completeness: it has {} elements, and its irreps' squared dimensions add up to {}",
         this->name(), order_, squares);
  }
}

AUTOBOOT_INLINE const FiniteIrrep& FiniteModel::at(const IrrepLabel& r) const {
  if (r.size() != 1 || r[0] < 1 || r[0] > std::ssize(irreps_)) {
    fail("{} has no irrep number {}: they count from 1 to {}", name(), comma_list(r), irreps_.size());
  }
  return irreps_[r[0] - 1];
}

AUTOBOOT_INLINE int FiniteModel::find(const Character& character) const {
  const auto close = [](std::complex<double> a, std::complex<double> b) {
    return std::norm(a - b) < finite::tolerance * finite::tolerance;
  };
  for (std::size_t k = 0; k < characters_.size(); ++k) {
    if (std::equal(character.begin(), character.end(), characters_[k].begin(), close)) return static_cast<int>(k) + 1;
  }
  return 0;
}

AUTOBOOT_INLINE std::complex<double> FiniteModel::overlap(const Character& a, const Character& b) const {
  std::complex<double> sum;
  for (std::size_t c = 0; c < classes_.size(); ++c)
    sum += std::conj(a[c]) * b[c] * static_cast<double>(classes_[c].size);
  return sum / static_cast<double>(order_);
}

AUTOBOOT_INLINE std::vector<IrrepLabel> FiniteModel::irreps(int count) const {
  std::vector<IrrepLabel> list;
  for (int k = 1; k <= count && k <= std::ssize(irreps_); ++k) list.push_back({k});
  return list;
}

AUTOBOOT_INLINE std::optional<IrrepLabel> FiniteModel::parse(std::string_view name) const {
  const ParsedName wanted = parse_name(name);
  std::optional<IrrepLabel> found;
  for (int k = 1; k <= std::ssize(irreps_); ++k) {
    if (irreps_[k - 1].name == name) return IrrepLabel{k};
    const ParsedName known = parse_name(irreps_[k - 1].name);
    if (known.word == wanted.word && known.arguments == wanted.arguments) found = IrrepLabel{k};
  }
  return found;
}

AUTOBOOT_INLINE std::string FiniteModel::irrep_names() const {
  std::string text = irreps_.front().name;
  if (irreps_.size() > 12 && text == "rep[1]") return text + " to " + irreps_.back().name;
  for (std::size_t k = 1; k < irreps_.size(); ++k) text += ", " + irreps_[k].name;
  return text;
}

AUTOBOOT_INLINE GroupModel::Decomposition FiniteModel::decompose(const IrrepLabel& a, const IrrepLabel& b) const {
  Character product = characters_[a[0] - 1];
  for (std::size_t c = 0; c < product.size(); ++c) product[c] *= characters_[b[0] - 1][c];
  Decomposition parts;
  for (int k = 1; k <= std::ssize(irreps_); ++k) {
    const long count = std::lround(overlap(characters_[k - 1], product).real());
    if (count != 0) parts[{k}] = static_cast<int>(count);
  }
  return parts;
}

AUTOBOOT_INLINE std::vector<std::string> FiniteModel::classes() const {
  std::vector<std::string> headings;
  headings.reserve(classes_.size());
  for (const ConjugacyClass& c : classes_) headings.push_back(fmt::format("{}C{}", c.size, c.element_order));
  return headings;
}

AUTOBOOT_INLINE std::vector<std::string> FiniteModel::character(const IrrepLabel& r) const {
  std::vector<std::string> row;
  row.reserve(classes_.size());
  for (const ConjugacyClass& c : classes_) {
    row.push_back(finite::character_text(trace(word_matrix(at(r).matrices, c.representative))));
  }
  return row;
}

}  // namespace autoboot::detail
