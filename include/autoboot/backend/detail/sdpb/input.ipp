#pragma once

#include <filesystem>
#include <ostream>

#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/sdpb/input.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/polynomial.hpp>
#include <autoboot/support/files.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot {
namespace detail::sdpb_input {

AUTOBOOT_INLINE std::string json_numbers(const std::vector<Real>& values) {
  std::string result = "[";
  for (const Real& value : values) result += fmt::format("{}\"{}\"", result.size() > 1 ? "," : "", value.text());
  return result + "]";
}

inline std::string json_rows(const std::vector<std::vector<Real>>& rows) {
  std::string result = "[";
  for (const std::vector<Real>& row : rows) result += (result.size() > 1 ? ",\n" : "") + json_numbers(row);
  return result + "]";
}

inline std::string json_prefactor(const Prefactor& prefactor) {
  return fmt::format(R"({{"constant":"{}","base":"{}","poles":{}}})", prefactor.constant.text(), prefactor.base.text(),
                     json_numbers(prefactor.poles));
}

inline std::string xml_numbers(std::string_view outer, std::string_view inner, const std::vector<Real>& values) {
  std::string result = fmt::format("<{}>", outer);
  for (const Real& value : values) result += fmt::format("<{0}>{1}</{0}>", inner, value.text());
  return result + fmt::format("</{}>\n", outer);
}

AUTOBOOT_INLINE int file_bits(const Program& program) {
  constexpr int least_bits = 192;  // About twice the digits of SDPB's thresholds of 1e-30.
  return std::max(program_bits(program), least_bits);
}

/// file_bits, of a program that SDPB can take.
inline int checked_bits(const Program& program) {
  validate(program);
  if (program.blocks.empty()) fail("the program has no blocks; SDPB needs at least one");
  return file_bits(program);
}

/// SDPB takes a block's degree from its longest polynomial, so the first is written in full even if it is zero.
inline Polynomial coefficients(const Interpolator& interpolate, std::span<const Real> values, std::size_t least) {
  return values.empty() ? Polynomial(least) : interpolate(values);
}

/// The polynomials q_m of bilinear_basis.
inline std::vector<Polynomial> basis_polynomials(const PositiveMatrix& block, int parity, int bits) {
  // A point at the origin has no weight in the odd basis, so q_m is not known there.
  std::vector<std::size_t> used;
  std::vector<Real> points;
  for (std::size_t k = 0; k < block.points.size(); ++k) {
    if (parity == 1 && block.points[k].is_zero()) continue;
    used.push_back(k);
    points.push_back(block.points[k]);
  }
  const Interpolator interpolate(points, bits);
  std::vector<Polynomial> polynomials;
  for (const std::vector<Real>& row : bilinear_basis(block, parity, interpolate.bits())) {
    std::vector<Real> values;
    for (const std::size_t k : used) {
      const Real weight(block.scalings[k], interpolate.bits());
      values.push_back(row[k] / sqrt(parity == 0 ? weight : weight * block.points[k]));
    }
    Polynomial q = interpolate(values);
    q.resize(polynomials.size() + 1);
    polynomials.push_back(std::move(q));
  }
  return polynomials;
}

inline void write_xml_block(const PositiveMatrix& block, const Elimination& elimination, std::size_t components,
                            int bits, std::ostream& out) {
  const Interpolator interpolate(block.points, bits);
  out << fmt::format("<polynomialVectorMatrix>\n<rows>{0}</rows><cols>{0}</cols>\n<elements>\n", block.size);
  for (int s = 0; s < block.size; ++s) {
    for (int r = 0; r < block.size && out; ++r) {
      out << "<polynomialVector>\n";
      for (std::size_t i = 0; i < components; ++i) {
        const std::vector<Real> values = elimination.reduce(block.entries[PositiveMatrix::index(r, s)], i);
        out << xml_numbers("polynomial", "coeff",
                           coefficients(interpolate, values, r + s + i == 0 ? block.points.size() : 1));
      }
      out << "</polynomialVector>\n";
    }
  }
  // SDPB 1 gives even a constant a term in sqrt(x), which at x = 0 would leave the primal problem no interior.
  out << "</elements>\n"
      << xml_numbers("samplePoints", "elt", block.points.size() == 1 ? std::vector{Real(1, 64)} : block.points)
      << xml_numbers("sampleScalings", "elt", block.scalings) << "<bilinearBasis>\n";
  for (const Polynomial& q : basis_polynomials(block, 0, bits)) out << xml_numbers("polynomial", "coeff", q);
  out << "</bilinearBasis>\n</polynomialVectorMatrix>\n";
}

inline void write_json_block(const PositiveMatrix& block, std::size_t components, int bits, std::ostream& out) {
  const Interpolator interpolate(block.points, bits);
  out << "{\"prefactor\":" << json_prefactor(block.prefactor) << ",\n\"polynomials\":[";
  for (int r = 0; r < block.size; ++r) {
    out << (r > 0 ? ",[" : "[");
    for (int s = 0; s < block.size && out; ++s) {
      out << (s > 0 ? ",[" : "[");
      for (std::size_t n = 0; n < components; ++n) {
        const std::span<const Real> values = component_values(block.entries[PositiveMatrix::index(r, s)], n);
        out << (n > 0 ? ",\n" : "\n")
            << json_numbers(coefficients(interpolate, values, r + s + n == 0 ? block.points.size() : 1));
      }
      out << "]";
    }
    out << "]";
  }
  out << "],\n\"samplePoints\":" << json_numbers(block.points)
      << ",\n\"sampleScalings\":" << json_numbers(block.scalings);
  for (const int parity : {0, 1})
    out << fmt::format(",\n\"bilinearBasis_{}\":{}", parity, json_rows(basis_polynomials(block, parity, bits)));
  out << "}";
}

/// The constraints Tr(A_p Y) + (B y)_p = c_p for p = (r, s, k): c_p = scaling_k w_0 and B_pi = -scaling_k w_i.
inline void write_block_data(const PositiveMatrix& block, const Elimination& elimination, std::size_t components,
                             int bits, std::ostream& out) {
  const std::size_t points = block.points.size();
  out << "{\"bilinear_bases_even\":" << json_rows(bilinear_basis(block, 0, bits))
      << ",\n\"bilinear_bases_odd\":" << json_rows(bilinear_basis(block, 1, bits)) << ",\n\"B\":[";
  std::vector<Real> c;
  for (const PolynomialVector& entry : block.entries) {
    for (std::size_t k = 0; k < points && out; ++k) {
      std::vector<Real> row(components);
      for (std::size_t i = 0; i < entry.components.size(); ++i)
        row[entry.components[i]] = -entry.values[i * points + k] * Real(block.scalings[k], bits);
      row = elimination.reduce(row);
      out << (c.empty() ? "\n" : ",\n");
      c.push_back(-row.front());
      row.erase(row.begin());
      out << json_numbers(row);
    }
  }
  out << "],\n\"c\":" << json_numbers(c) << "}\n";
}

inline void write_pmp_info(const Program& program, std::ostream& out) {
  for (std::size_t j = 0; j < program.blocks.size(); ++j) {
    const PositiveMatrix& block = program.blocks[j];
    out << fmt::format(R"({0}{{"index":{1},"path":{2},"dim":{3},"prefactor":{4},"reducedPrefactor":{4},)"
                       R"("samplePoints":{5},"sampleScalings":{6},"reducedSampleScalings":{6}}})",
                       j == 0 ? "[" : ",\n", j,
                       json_string(block.label.empty() ? fmt::format("block {}", j) : block.label), block.size,
                       json_prefactor(block.prefactor), json_numbers(block.points), json_numbers(block.scalings));
  }
  out << "]\n";
}

inline void write_sdp_files(const Program& program, int bits, const std::string& directory) {
  const auto write_text = [&](const std::string& name, const std::string& text) {
    files::write(directory + "/" + name, [&](std::ostream& out) { out << text << '\n'; });
  };
  const Elimination elimination(program.normalization, bits);
  const std::vector<Real> b = elimination.reduce(program.objective);
  write_text("objectives.json",
             fmt::format(R"({{"constant":"{}","b":{}}})", b.front().text(), json_numbers({b.begin() + 1, b.end()})));
  write_text("normalization.json", fmt::format(R"({{"normalization":{}}})", json_numbers(program.normalization)));
  write_text("control.json",
             fmt::format(R"({{"num_blocks":{},"command":"autoboot {}"}})", program.blocks.size(), version));
  files::write(directory + "/pmp_info.json", [&](std::ostream& out) { write_pmp_info(program, out); });
  for (std::size_t j = 0; j < program.blocks.size(); ++j) {
    const PositiveMatrix& block = program.blocks[j];
    write_text(fmt::format("block_info_{}.json", j),
               fmt::format(R"({{"dim":{},"num_points":{}}})", block.size, block.points.size()));
    files::write(fmt::format("{}/block_data_{}.json", directory, j),
                 [&](std::ostream& out) { write_block_data(block, elimination, b.size(), bits, out); });
  }
}

/// Throws unless the path is free, or a directory that holds nothing but an SDP.
inline void check_replaceable(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path)) return;
  if (!std::filesystem::is_directory(path)) fail("{} is a file; name a directory for the SDP", path.string());
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(path)) {
    const std::string name = entry.path().filename().string();
    const bool known = name == "control.json" || name == "objectives.json" || name == "normalization.json" ||
                       name == "pmp_info.json" || name.starts_with("block_info_") || name.starts_with("block_data_");
    if (!known || !entry.is_regular_file())
      fail("{} holds {}, which is no part of an SDP; name a new directory", path.string(), name);
  }
}

inline void finish(std::ostream& out) {
  if (!out.flush()) fail("the program could not be written; check the path and the free space");
}

}  // namespace detail::sdpb_input

AUTOBOOT_INLINE void sdpb::write_xml(const Program& program, std::ostream& out) {
  namespace input = detail::sdpb_input;
  const int bits = input::checked_bits(program);
  const detail::Elimination elimination(program.normalization, bits + 64);
  out << "<?xml version=\"1.0\"?>\n<!-- autoboot " << version << " -->\n<sdp>\n"
      << input::xml_numbers("objective", "elt", elimination.reduce(program.objective))
      << "<polynomialVectorMatrices>\n";
  for (const PositiveMatrix& block : program.blocks)
    if (out) input::write_xml_block(block, elimination, program.objective.size(), bits, out);
  input::finish(out << "</polynomialVectorMatrices>\n</sdp>\n");
}

AUTOBOOT_INLINE void sdpb::write_json(const Program& program, std::ostream& out) {
  namespace input = detail::sdpb_input;
  const int bits = input::checked_bits(program);
  out << "{\"objective\":" << input::json_numbers(program.objective)
      << ",\n\"normalization\":" << input::json_numbers(program.normalization)
      << ",\n\"PositiveMatrixWithPrefactorArray\":[";
  for (std::size_t j = 0; j < program.blocks.size() && out; ++j)
    input::write_json_block(program.blocks[j], program.objective.size(), bits, out << (j > 0 ? ",\n" : "\n"));
  input::finish(out << "]}\n");
}

AUTOBOOT_INLINE void sdpb::write_directory(const Program& program, const std::string& path) {
  namespace fs = std::filesystem;
  const int bits = detail::sdpb_input::checked_bits(program);
  try {
    const fs::path target = fs::weakly_canonical(fs::absolute(path) / "x").parent_path();
    detail::sdpb_input::check_replaceable(target);
    fs::create_directories(target.parent_path());
    const detail::files::Scratch scratch(target.string() + ".partial-");
    fs::create_directory(scratch / "new");
    detail::sdpb_input::write_sdp_files(program, bits, scratch / "new");
    if (fs::exists(target)) fs::rename(target, scratch / "old");
    fs::rename(scratch / "new", target);
  } catch (const fs::filesystem_error& error) {
    detail::fail("cannot write {}: {}", path, error.code().message());
  }
}

}  // namespace autoboot
