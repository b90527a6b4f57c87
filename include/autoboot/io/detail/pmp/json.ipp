#pragma once

#include <limits>
#include <utility>

#include <autoboot/io/detail/pmp/json.hpp>
#include <autoboot/io/detail/pmp/json_tree.hpp>

namespace autoboot::detail::pmp_file {

inline constexpr std::string_view matrices_key = "PositiveMatrixWithPrefactorArray";

inline void read_json_matrix(const Node& node, const std::string& path, const std::string& place, Builder& builder) {
  PolynomialMatrix result{.label = path};
  BasisPolynomials bases;
  for (const Node& item : items(node, Node::Kind::object, place)) {
    const std::string& key = item.key;
    const std::string inner = fmt::format("{}.{}", place, key);
    if (key == "polynomials") {
      read_numbers(builder, item, inner, result.polynomials);
    } else if (key == "prefactor" || key == "DampedRational") {
      if (result.prefactor) fail("{}: prefactor and DampedRational mean the same; keep one", place);
      result.prefactor = read_prefactor(builder, item, inner);
    } else if (key == "reducedPrefactor") {
      result.reduced_prefactor = read_prefactor(builder, item, inner);
    } else if (key == "maxNumPoles") {
      result.max_poles = read_integer(item, inner, std::numeric_limits<int>::min(), std::numeric_limits<int>::max());
    } else if (key == "samplePoints") {
      read_numbers(builder, item, inner, result.points);
    } else if (key == "sampleScalings") {
      read_numbers(builder, item, inner, result.scalings);
    } else if (key == "reducedSampleScalings") {
      read_numbers(builder, item, inner, result.reduced_scalings);
    } else if (key == "bilinearBasis") {
      read_numbers(builder, item, inner, bases[0]);
      bases[1] = bases[0];
    } else if (key == "bilinearBasis_0" || key == "bilinearBasis_1") {
      read_numbers(builder, item, inner, bases[key.back() - '0']);
    } else {
      fail(
          "{}: unknown key \"{:.80}\"; the keys are polynomials, prefactor, reducedPrefactor, maxNumPoles, "
          "samplePoints, sampleScalings, reducedSampleScalings, bilinearBasis, bilinearBasis_0 and bilinearBasis_1",
          place, key);
    }
  }
  builder.add(std::move(result), bases, place);
}

AUTOBOOT_INLINE void read_json(std::istream& in, const std::string& path, Builder& builder) {
  std::size_t matrices = 0;
  const Node root = parse_json(in, path, [&](const std::vector<Node>& open, const Node& node) {
    if (open.size() != 2 || open[1].key != matrices_key || open[1].kind != Node::Kind::list) return false;
    read_json_matrix(node, path, fmt::format("{}: {}[{}]", path, matrices_key, matrices++), builder);
    return true;
  });
  for (const Node& item : items(root, Node::Kind::object, path)) {
    const std::string place = fmt::format("{}: {}", path, item.key);
    std::vector<Real> values;
    if (item.key == "objective") {
      read_numbers(builder, item, place, values);
      builder.set_objective(std::move(values), place);
    } else if (item.key == "normalization") {
      read_numbers(builder, item, place, values);
      builder.set_normalization(std::move(values), place);
    } else if (item.key == matrices_key) {
      items(item, Node::Kind::list, place);
    } else {
      fail("{}: unknown key \"{:.80}\"; the keys are objective, normalization and {}", path, item.key, matrices_key);
    }
  }
}

}  // namespace autoboot::detail::pmp_file
