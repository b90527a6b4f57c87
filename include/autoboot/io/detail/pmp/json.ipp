#pragma once

#include <algorithm>
#include <charconv>
#include <istream>
#include <nlohmann/json.hpp>
#include <utility>

#include <autoboot/io/detail/pmp/json.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::pmp_file {

/// A JSON value that keeps the text of its numbers, which nlohmann::json would round to doubles.
struct Node {
  enum class Kind { text, list, object };
  Kind kind = Kind::text;
  /// Its key in an object.
  std::string key{};
  std::string text{};
  std::vector<Node> items{};
};

inline constexpr std::string_view matrices_key = "PositiveMatrixWithPrefactorArray";
/// The coefficients of a polynomial lie at depth 7.
inline constexpr std::size_t max_json_depth = 7;

class JsonReader {
 public:
  using Json = nlohmann::json;

  JsonReader(std::string path, Builder& builder) : path_(std::move(path)), builder_(builder) {}

  // nlohmann's SAX interface.
  bool null() { return add({.text = "null"}); }
  bool boolean(bool value) { return add({.text = value ? "true" : "false"}); }
  bool number_integer(Json::number_integer_t value) { return add({.text = std::to_string(value)}); }
  bool number_unsigned(Json::number_unsigned_t value) { return add({.text = std::to_string(value)}); }
  bool number_float(Json::number_float_t /*rounded*/, std::string text) {
    std::ranges::replace(text, ',', '.');  // The lexer puts the locale's decimal point here.
    return add({.text = std::move(text)});
  }
  bool string(const std::string& text) { return add({.text = text}); }
  static bool binary(const Json::binary_t& /*bytes*/) { return false; }
  bool start_object(std::size_t /*size*/) { return open(Node::Kind::object); }
  bool start_array(std::size_t /*size*/) { return open(Node::Kind::list); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }
  bool key(const std::string& name) {
    key_ = name;
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const Json::exception& error) {
    const std::string_view message = error.what();
    fail("{}: {:.240}; the file is cut off or is not JSON", path_, message.substr(message.find("] ") + 2));
  }

 private:
  bool open(Node::Kind kind) {
    if (stack_.size() == max_json_depth)
      fail("{}: matrix {} is nested more than {} deep; give polynomials[row][column][component] as lists of numbers",
           path_, matrices_, max_json_depth);
    stack_.push_back({.kind = kind, .key = std::exchange(key_, {})});
    return true;
  }

  bool close() {
    Node node = std::move(stack_.back());
    stack_.pop_back();
    key_ = node.key;
    return add(std::move(node));
  }

  bool add(Node node) {
    node.key = std::exchange(key_, {});
    if (stack_.empty()) {
      read_program(node);
    } else if (stack_.size() == 2 && stack_[1].key == matrices_key && stack_[1].kind == Node::Kind::list) {
      const std::string place = fmt::format("{}: {}[{}]", path_, matrices_key, matrices_++);
      builder_.add(matrix(node, place), place);
    } else {
      stack_.back().items.push_back(std::move(node));
    }
    return true;
  }

  static const std::vector<Node>& items(const Node& node, Node::Kind kind, const std::string& place) {
    if (node.kind != kind)
      fail("{}: expected {}", place, kind == Node::Kind::list ? "a list [...]" : "an object {...}");
    for (std::size_t i = 0; kind == Node::Kind::object && i < std::min<std::size_t>(node.items.size(), 16); ++i)
      for (std::size_t j = 0; j < i; ++j)
        if (node.items[i].key == node.items[j].key)
          fail("{}: \"{:.80}\" is given twice; keep one", place, node.items[i].key);
    return node.items;
  }

  /// Reads a Real, or nested vectors of them.
  void read(const Node& node, const std::string& place, Real& value) const {
    if (node.kind != Node::Kind::text) fail("{}: expected a number, such as \"1.5\"", place);
    try {
      value = builder_.number(node.text);
    } catch (const Error& error) {
      fail("{}: {}", place, error.what());
    }
  }
  template <class T>
  void read(const Node& node, const std::string& place, std::vector<T>& values) const {
    values.resize(items(node, Node::Kind::list, place).size());
    for (std::size_t i = 0; i < values.size(); ++i) read(node.items[i], fmt::format("{}[{}]", place, i), values[i]);
  }

  [[nodiscard]] Prefactor prefactor(const Node& node, const std::string& place) const {
    Prefactor result;
    for (const Node& member : items(node, Node::Kind::object, place)) {
      const std::string inner = place + "." + member.key;
      if (member.key == "poles") {
        read(member, inner, result.poles);
      } else if (member.key == "base" || member.key == "constant") {
        read(member, inner, member.key == "base" ? result.base : result.constant);
      } else {
        fail("{}: unknown key \"{:.80}\"; the keys are constant, base and poles", place, member.key);
      }
    }
    return result;
  }

  [[nodiscard]] PolynomialMatrix matrix(const Node& node, const std::string& place) const {
    PolynomialMatrix result{.label = path_};
    for (const Node& member : items(node, Node::Kind::object, place)) {
      const std::string& key = member.key;
      const std::string inner = fmt::format("{}.{}", place, key);
      if (key == "polynomials") {
        read(member, inner, result.polynomials);
      } else if (key == "prefactor" || key == "DampedRational") {
        if (result.prefactor) fail("{}: prefactor and DampedRational mean the same; keep one", place);
        result.prefactor = prefactor(member, inner);
      } else if (key == "reducedPrefactor") {
        result.reduced_prefactor = prefactor(member, inner);
      } else if (key == "maxNumPoles") {
        const char* end = member.text.data() + member.text.size();
        const std::from_chars_result parsed = std::from_chars(member.text.data(), end, result.max_poles);
        if (parsed.ec != std::errc() || parsed.ptr != end) fail("{}: expected an integer", inner);
      } else if (key == "samplePoints") {
        read(member, inner, result.points);
      } else if (key == "sampleScalings") {
        read(member, inner, result.scalings);
      } else if (key == "reducedSampleScalings") {
        read(member, inner, result.reduced_scalings);
      } else if (key == "bilinearBasis" || key == "bilinearBasis_0" || key == "bilinearBasis_1") {
        std::vector<Polynomial> unused;  // Every basis gives the same program. The solver makes its own.
        read(member, inner, unused);
      } else {
        fail(
            "{}: unknown key \"{:.80}\"; the keys are polynomials, prefactor, reducedPrefactor, maxNumPoles, "
            "samplePoints, sampleScalings, reducedSampleScalings, bilinearBasis, bilinearBasis_0 and bilinearBasis_1",
            place, key);
      }
    }
    return result;
  }

  void read_program(const Node& node) {
    for (const Node& member : items(node, Node::Kind::object, path_)) {
      const std::string place = fmt::format("{}: {}", path_, member.key);
      std::vector<Real> values;
      if (member.key == "objective") {
        read(member, place, values);
        builder_.set_objective(std::move(values), place);
      } else if (member.key == "normalization") {
        read(member, place, values);
        builder_.set_normalization(std::move(values), place);
      } else if (member.key == matrices_key) {
        items(member, Node::Kind::list, place);
      } else {
        fail("{}: unknown key \"{:.80}\"; the keys are objective, normalization and {}", path_, member.key,
             matrices_key);
      }
    }
  }

  std::string path_;
  Builder& builder_;
  std::vector<Node> stack_;
  std::string key_;
  std::size_t matrices_ = 0;
};

AUTOBOOT_INLINE void read_json(std::istream& in, const std::string& path, Builder& builder) {
  JsonReader reader(path, builder);
  nlohmann::json::sax_parse(in, &reader);
}

}  // namespace autoboot::detail::pmp_file
