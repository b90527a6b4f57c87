#pragma once

#include <filesystem>
#include <ostream>

#include <autoboot/backend/detail/sdpb/binary.hpp>
#include <autoboot/backend/detail/sdpb/directory.hpp>
#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/detail/sdpb/numbers.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/files.hpp>
#include <autoboot/support/outputs.hpp>
#include <autoboot/support/parallel.hpp>
#include <autoboot/support/rounding.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::sdpb_input {

/// c_p = scaling_k w_0 and B_pi = -scaling_k w_i.
inline BlockData block_data(const PositiveMatrix& block, const BlockForm& form, const Elimination& elimination,
                            std::size_t components, int bits) {
  const std::size_t points = block.points.size();
  BlockData data{.bases = form.bases};
  if (data.bases[0].empty()) data.bases = {bilinear_basis(block, 0, bits), bilinear_basis(block, 1, bits)};
  for (const PolynomialVector& entry : block.entries) {
    for (std::size_t k = 0; k < points; ++k) {
      std::vector<Real> row(components);
      for (std::size_t i = 0; i < entry.components.size(); ++i)
        row[entry.components[i]] = -entry.values[i * points + k] * Real(block.scalings[k], bits);
      row = elimination.reduce(row);
      data.c.push_back(-row.front());
      row.erase(row.begin());
      data.b.push_back(std::move(row));
    }
  }
  return data;
}

inline void write_json_data(const BlockData& data, std::ostream& out) {
  out << "{\"bilinear_bases_even\":" << json_rows(data.bases[0])
      << ",\n\"bilinear_bases_odd\":" << json_rows(data.bases[1]) << ",\n\"B\":[";
  for (const std::vector<Real>& row : data.b) out << (&row == data.b.data() ? "\n" : ",\n") << json_numbers(row);
  out << "],\n\"c\":" << json_numbers(data.c) << "}\n";
}

inline std::string block_info(const PositiveMatrix& block, const BlockForm& form, std::size_t index) {
  const bool has_own = !form.scalings.empty();
  return fmt::format(R"({{"index":{},"path":{},"dim":{},"prefactor":{},"reducedPrefactor":{},)"
                     R"("samplePoints":{},"sampleScalings":{},"reducedSampleScalings":{}}})",
                     index, json_string(block.label.empty() ? fmt::format("block {}", index) : block.label), block.size,
                     json_prefactor(has_own ? form.prefactor : block.prefactor), json_prefactor(block.prefactor),
                     json_numbers(block.points), json_numbers(has_own ? form.scalings : block.scalings),
                     json_numbers(block.scalings));
}

inline void write_sdp_files(const Program& program, const std::vector<BlockForm>& forms,
                            const DirectoryOptions& options, int bits, const std::string& directory) {
  const auto write_text = [&](const std::string& name, const std::string& text) {
    files::write(directory + "/" + name, [&](std::ostream& out) { out << text << '\n'; });
  };
  const BlockForm plain;
  const auto form = [&](std::size_t j) -> const BlockForm& { return forms.empty() ? plain : forms[j]; };
  const Elimination elimination(program.normalization, bits);
  const std::vector<Real> b = elimination.reduce(program.objective);
  write_text("objectives.json",
             fmt::format(R"({{"constant":"{}","b":{}}})", b.front().text(), json_numbers({b.begin() + 1, b.end()})));
  if (options.has_normalization)
    write_text("normalization.json", fmt::format(R"({{"normalization":{}}})", json_numbers(program.normalization)));
  write_text("control.json", fmt::format(R"({{"num_blocks":{},"command":{}}})", program.blocks.size(),
                                         json_string(fmt::format("autoboot {}{}", version, options.command))));
  files::write(directory + "/pmp_info.json", [&](std::ostream& out) {
    for (std::size_t j = 0; j < program.blocks.size(); ++j)
      out << (j == 0 ? "[" : ",\n") << block_info(program.blocks[j], form(j), j);
    out << "]\n";
  });
  parallel_for(program.blocks.size(), options.threads, [&](std::size_t j) {
    const PositiveMatrix& block = program.blocks[j];
    write_text(fmt::format("block_info_{}.json", j),
               fmt::format(R"({{"dim":{},"num_points":{}}})", block.size, block.points.size()));
    const BlockData data = block_data(block, form(j), elimination, b.size(), bits);
    const bool binary = options.binary_bits > 0;
    files::write(fmt::format("{}/block_data_{}.{}", directory, j, binary ? "bin" : "json"), [&](std::ostream& out) {
      binary ? sdpb_binary::write_block(data, options.binary_bits, out) : write_json_data(data, out);
    });
  });
}

AUTOBOOT_INLINE void check_replaceable(const std::string& path) {
  if (!std::filesystem::exists(path)) return;
  if (!std::filesystem::is_directory(path)) fail("{} is a file; name a directory for the SDP", path);
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(path)) {
    const std::string name = entry.path().filename().string();
    if (!outputs::is_sdp_name(name) || !entry.is_regular_file())
      fail("{} holds {}, which is no part of an SDP; name a new directory", path, name);
  }
  const std::string control = path + "/control.json";
  if (!std::filesystem::is_empty(path) && !files::exists(control))
    fail("{} has no control.json, so its files are no SDP; name a new directory", path);
  outputs::require_replaceable(control, outputs::Kind::sdp_control);
}

AUTOBOOT_INLINE void write_directory(const Program& program, const std::vector<BlockForm>& forms,
                                     const DirectoryOptions& options, const std::string& path) {
  const DefaultRounding rounding;
  namespace fs = std::filesystem;
  const int bits = checked_bits(program);
  try {
    const fs::path target = fs::weakly_canonical(fs::absolute(path) / "x").parent_path();
    check_replaceable(target.string());
    fs::create_directories(target.parent_path());
    const files::Scratch scratch(target.string() + ".partial-");
    fs::create_directory(scratch / "new");
    write_sdp_files(program, forms, options, bits, scratch / "new");
    if (fs::exists(target)) fs::rename(target, scratch / "old");
    fs::rename(scratch / "new", target);
  } catch (const fs::filesystem_error& error) {
    fail("cannot write {}: {}", path, error.code().message());
  }
}

}  // namespace autoboot::detail::sdpb_input
