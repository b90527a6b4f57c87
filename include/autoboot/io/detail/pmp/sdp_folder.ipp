#pragma once

#include <algorithm>
#include <filesystem>
#include <sstream>
#include <utility>

#include <autoboot/backend/detail/sdpb/binary.hpp>
#include <autoboot/io/detail/pmp/json_tree.hpp>
#include <autoboot/io/detail/pmp/sdp_folder.hpp>
#include <autoboot/support/files.hpp>

namespace autoboot::detail::pmp_file {

inline constexpr int max_block_rows = 10'000;
/// A basis may miss the polynomials by this part of its length. One that was written with doubles still passes.
inline constexpr double basis_tolerance = 1e-12;

inline std::string place_of(const Folder& folder, const std::string& name) {
  return (std::filesystem::path(folder.path) / name).string();
}

/// Throws unless the machine has so much memory for now.
inline void require_memory(Builder& builder, double bytes, const std::string& place) {
  if (bytes > builder.free_bytes()) builder.reserve(bytes, place);
}

inline std::string load(const Folder& folder, const std::string& name, Builder& builder) {
  const std::string place = place_of(folder, name);
  const std::optional<std::size_t> size = folder.size(name);
  if (!size) fail("{} does not exist; give the whole output of pmp2sdp or sdpb", place);
  if (*size > max_file_bytes)
    fail("{}: {} bytes are past the limit of {} GiB; split the block", place, *size, max_file_bytes >> 30);
  require_memory(builder, 3 * static_cast<double>(*size), place);
  return folder.read(name);
}

inline Node load_json(const Folder& folder, const std::string& name, Builder& builder) {
  const std::string place = place_of(folder, name);
  const std::string text = load(folder, name, builder);
  // A vector of nodes may be twice as long as it needs to be.
  const double value_bytes = 2 * sizeof(Node) + builder.number_bytes();
  require_memory(builder, value_bytes * static_cast<double>(std::ranges::count(text, ',')), place);
  std::istringstream in(text);
  return parse_json(in, place);
}

template <class T>
void read_member(const Builder& builder, const Node& node, const char* key, const std::string& place, T& value) {
  read_numbers(builder, member(node, key, place), fmt::format("{}: {}", place, key), value);
}

inline int integer_member(const Node& node, const char* key, const std::string& place, std::size_t greatest) {
  return read_integer(member(node, key, place), fmt::format("{}: {}", place, key), 1, static_cast<int>(greatest));
}

inline void check_shape(const small::Matrix& matrix, std::size_t rows, std::size_t columns, const char* name,
                        const std::string& place) {
  if (matrix.size() != rows)
    fail("{}: {} has {} rows and the block needs {}; give the files of one run", place, name, matrix.size(), rows);
  for (const std::vector<Real>& row : matrix)
    if (row.size() != columns)
      fail("{}: {} has {} columns and the block needs {}; give the files of one run", place, name, row.size(), columns);
}

inline BlockData load_block(const Folder& folder, std::size_t j, std::size_t rows, std::size_t columns,
                            std::size_t points, Builder& builder) {
  const bool binary = folder.size(fmt::format("block_data_{}.bin", j)).has_value();
  const std::string name = fmt::format("block_data_{}.{}", j, binary ? "bin" : "json");
  const std::string place = place_of(folder, name);
  const std::size_t numbers = rows * (columns + 2) + points * (points + 2);
  require_memory(builder, 2 * builder.number_bytes() * static_cast<double>(numbers), place);
  BlockData data;
  if (binary) {
    const std::string bytes = load(folder, name, builder);
    try {
      data = sdpb_binary::parse_block(bytes, numbers);
    } catch (const Error& error) {
      fail("{}: {}", place, error.what());
    }
  } else {
    const Node root = load_json(folder, name, builder);
    read_member(builder, root, "B", place, data.b);
    read_member(builder, root, "c", place, data.c);
    read_member(builder, root, "bilinear_bases_even", place, data.bases[0]);
    read_member(builder, root, "bilinear_bases_odd", place, data.bases[1]);
  }
  // Some writers give a constant block a term in sqrt(x), which allows nothing new.
  if (points == 1) data.bases[1].clear();
  check_shape(data.b, rows, columns, "B", place);
  check_shape({data.c}, 1, rows, "c", place);
  check_shape(data.bases[0], (points + 1) / 2, points, "the even basis", place);
  check_shape(data.bases[1], points / 2, points, "the odd basis", place);
  return data;
}

/// Whether row m of the basis is a polynomial of degree m, in the sense of the orthonormal one.
inline bool is_graded(const small::Matrix& basis, const small::Matrix& orthonormal) {
  const small::Matrix parts = small::times_transpose(basis, orthonormal);
  for (std::size_t m = 0; m < basis.size(); ++m) {
    Real missed;
    Real length;
    for (std::size_t k = 0; k < basis[m].size(); ++k) {
      Real rest = basis[m][k];
      for (std::size_t a = 0; a <= m; ++a) rest -= parts[m][a] * orthonormal[a][k];
      missed += rest * rest;
      length += basis[m][k] * basis[m][k];
    }
    if (parts[m][m].is_zero() || !(missed < length * Real(basis_tolerance * basis_tolerance, 64))) return false;
  }
  return true;
}

// The files have no points. But q_0 is constant, so the first rows of the bases are the roots of s_k and of s_k x_k.
inline PositiveMatrix block_of(const BlockData& data, int size, int bits, const std::string& place) {
  PositiveMatrix block{.size = size, .label = place};
  const std::size_t points = data.bases[0].front().size();
  bool sound = true;
  for (std::size_t k = 0; k < points && sound; ++k) {
    block.scalings.push_back(pow(data.bases[0][0][k], 2));
    block.points.push_back(points == 1 ? Real(0, bits) : pow(data.bases[1][0][k], 2) / block.scalings[k]);
    sound = !block.scalings[k].is_zero() && std::ranges::count(block.points, block.points[k]) == 1;
  }
  for (const int parity : {0, 1})
    sound = sound && is_graded(data.bases[parity], bilinear_basis(block, parity, block.scalings[0].bits()));
  if (!sound)
    fail("{}: the bilinear bases are not polynomials of degree 0, 1, 2, ... at distinct points; make them with pmp2sdp",
         place);

  for (std::size_t first = 0; first < data.c.size(); first += points) {
    PolynomialVector& entry = block.entries.emplace_back();
    for (std::size_t n = 0; n <= data.b.front().size(); ++n) {
      std::vector<Real> values;
      for (std::size_t p = first; p < first + points; ++p)
        values.push_back((n == 0 ? data.c[p] : -data.b[p][n - 1]) / block.scalings[p - first]);
      if (std::ranges::all_of(values, &Real::is_zero)) continue;
      entry.components.push_back(static_cast<int>(n));
      std::ranges::move(values, std::back_inserter(entry.values));
    }
  }
  return block;
}

AUTOBOOT_INLINE Folder directory_folder(const std::string& path) {
  const std::filesystem::path directory(path);
  return {path,
          [directory](const std::string& name) {
            std::error_code error;
            const std::size_t size = std::filesystem::file_size(directory / name, error);
            return error ? std::nullopt : std::optional(size);
          },
          [directory](const std::string& name) { return files::read((directory / name).string()); }};
}

AUTOBOOT_INLINE Sdp read_sdp(const Folder& folder, Builder& builder) {
  const int blocks = integer_member(load_json(folder, "control.json", builder), "num_blocks",
                                    place_of(folder, "control.json"), max_files);
  Sdp sdp{.eliminated = true};
  Program& program = sdp.program;
  const Node objectives = load_json(folder, "objectives.json", builder);
  read_member(builder, objectives, "b", place_of(folder, "objectives.json"), program.objective);
  const std::size_t columns = program.objective.size();
  read_member(builder, objectives, "constant", place_of(folder, "objectives.json"),
              *program.objective.emplace(program.objective.begin()));
  program.normalization.assign(columns + 1, Real(0, builder.bits()));
  program.normalization.front() = Real(1, builder.bits());
  if (const std::string name = "normalization.json"; folder.size(name)) {
    read_member(builder, load_json(folder, name, builder), "normalization", place_of(folder, name), sdp.normalization);
    if (sdp.normalization.size() != columns + 1 || std::ranges::all_of(sdp.normalization, &Real::is_zero))
      fail("{}: there are {} components; give {}, not all zero", place_of(folder, name), sdp.normalization.size(),
           columns + 1);
  }

  for (int j = 0; j < blocks; ++j) {
    const std::string name = fmt::format("block_info_{}.json", j);
    const Node info = load_json(folder, name, builder);
    const int size = integer_member(info, "dim", place_of(folder, name), max_block_rows);
    const int points = integer_member(info, "num_points", place_of(folder, name), max_sample_points);
    BlockData data = load_block(folder, j, PositiveMatrix::index(0, size) * points, columns, points, builder);
    const std::string place = fmt::format("{}: block {}", folder.path, j);
    program.blocks.push_back(block_of(data, size, builder.bits(), place));
    sdp.forms.push_back({.bases = std::move(data.bases)});
    for (const PolynomialVector& entry : program.blocks.back().entries)
      builder.reserve(builder.number_bytes() * static_cast<double>(entry.values.size()), place);
  }
  validate(program);
  return sdp;
}

AUTOBOOT_INLINE std::vector<PositiveMatrix> read_pmp_info(const Folder& folder, const std::string& name,
                                                          Builder& builder) {
  const std::string path = place_of(folder, name);
  const Node root = load_json(folder, name, builder);
  std::vector<PositiveMatrix> blocks;
  for (const Node& node : items(root, Node::Kind::list, path)) {
    const std::string place = fmt::format("{}: block {}", path, blocks.size());
    const int index = static_cast<int>(blocks.size());
    if (const Node* given = find_member(node, "index", place)) read_integer(*given, place + ": index", index, index);
    PositiveMatrix& block = blocks.emplace_back();
    block.size = integer_member(node, "dim", place, max_block_rows);
    block.label = member(node, "path", place).text;
    block.prefactor = read_prefactor(builder, member(node, "reducedPrefactor", place), place + ": reducedPrefactor");
    read_member(builder, node, "samplePoints", place, block.points);
    read_member(builder, node, "reducedSampleScalings", place, block.scalings);
    if (block.points.empty() || block.points.size() > max_sample_points || block.scalings.size() != block.points.size())
      fail("{}: {} points and {} scalings; give equally many, from 1 to {}", place, block.points.size(),
           block.scalings.size(), max_sample_points);
  }
  return blocks;
}

AUTOBOOT_INLINE small::Matrix read_c_minus_by(const Folder& folder, const std::string& name,
                                              const std::vector<PositiveMatrix>& blocks, Builder& builder) {
  const std::string place = place_of(folder, name);
  small::Matrix vectors;
  read_member(builder, load_json(folder, name, builder), "c_minus_By", place, vectors);
  if (vectors.size() != blocks.size())
    fail("{}: there are {} blocks and the program has {}; give this program's solution", place, vectors.size(),
         blocks.size());
  for (std::size_t j = 0; j < blocks.size(); ++j)
    if (const std::size_t size = PositiveMatrix::index(0, blocks[j].size) * blocks[j].points.size();
        vectors[j].size() != size)
      fail("{}: block {} has {} numbers and the program needs {}; give this program's solution", place, j,
           vectors[j].size(), size);
  return vectors;
}

}  // namespace autoboot::detail::pmp_file
