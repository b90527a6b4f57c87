#pragma once

#include <functional>
#include <iosfwd>
#include <string>
#include <vector>

#include <autoboot/io/detail/pmp/builder.hpp>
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

/// Sees each finished value, with those that are open around it. If it returns true, the value is left out of the tree.
using Taker = std::function<bool(const std::vector<Node>& open, const Node& node)>;

Node parse_json(std::istream& in, const std::string& path, const Taker& take = {});

// These throw Error, with the place, if the node is not what is asked for.

const std::vector<Node>& items(const Node& node, Node::Kind kind, const std::string& place);
/// Null if the object has no such member.
const Node* find_member(const Node& node, std::string_view key, const std::string& place);
const Node& member(const Node& node, std::string_view key, const std::string& place);
int read_integer(const Node& node, const std::string& place, int least, int greatest);
Prefactor read_prefactor(const Builder& builder, const Node& node, const std::string& place);

/// Reads a Real, or nested vectors of them.
void read_numbers(const Builder& builder, const Node& node, const std::string& place, Real& value);
template <class T>
void read_numbers(const Builder& builder, const Node& node, const std::string& place, std::vector<T>& values) {
  values.resize(items(node, Node::Kind::list, place).size());
  for (std::size_t i = 0; i < values.size(); ++i)
    read_numbers(builder, node.items[i], fmt::format("{}[{}]", place, i), values[i]);
}

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/json_tree.ipp>
#endif
