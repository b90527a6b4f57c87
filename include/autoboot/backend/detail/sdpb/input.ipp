#pragma once

#include <ostream>

#include <autoboot/backend/detail/sdpb/directory.hpp>
#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/detail/sdpb/numbers.hpp>
#include <autoboot/backend/sdpb/input.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/polynomial.hpp>
#include <autoboot/support/rounding.hpp>

namespace autoboot {
namespace detail::sdpb_input {

inline std::string xml_numbers(std::string_view outer, std::string_view inner, const std::vector<Real>& values) {
  std::string result = fmt::format("<{}>", outer);
  for (const Real& value : values) result += fmt::format("<{0}>{1}</{0}>", inner, value.text());
  return result + fmt::format("</{}>\n", outer);
}

/// SDPB takes a block's degree from its longest polynomial, so the first is written in full even if it is zero.
inline Polynomial coefficients(const Interpolator& interpolate, std::span<const Real> values, std::size_t least) {
  return values.empty() ? Polynomial(least) : interpolate(values);
}

/// The polynomials q_m of the even bilinear_basis.
inline std::vector<Polynomial> basis_polynomials(const PositiveMatrix& block, int bits) {
  const Interpolator interpolate(block.points, bits);
  std::vector<Polynomial> polynomials;
  for (std::vector<Real>& values : bilinear_basis(block, 0, interpolate.bits())) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] /= sqrt(Real(block.scalings[k], interpolate.bits()));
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
  for (const Polynomial& q : basis_polynomials(block, bits)) out << xml_numbers("polynomial", "coeff", q);
  out << "</bilinearBasis>\n</polynomialVectorMatrix>\n";
}

// pmp2sdp 2.7 and 3.0 refuse the keys that 3.1 added, and 3.1 still takes these.
inline void write_json_block(const PositiveMatrix& block, std::size_t components, int bits, std::ostream& out) {
  const Interpolator interpolate(block.points, bits);
  out << "{\"DampedRational\":" << json_prefactor(block.prefactor) << ",\n\"polynomials\":[";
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
      << ",\n\"sampleScalings\":" << json_numbers(block.scalings)
      << ",\n\"bilinearBasis\":" << json_rows(basis_polynomials(block, bits)) << "}";
}

inline void finish(std::ostream& out) {
  if (!out.flush()) fail("the program could not be written; check the path and the free space");
}

}  // namespace detail::sdpb_input

AUTOBOOT_INLINE void sdpb::write_directory(const Program& program, const std::string& path) {
  detail::sdpb_input::write_directory(program, {}, {}, path);
}

AUTOBOOT_INLINE void sdpb::write_xml(const Program& program, std::ostream& out) {
  const detail::DefaultRounding rounding;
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
  const detail::DefaultRounding rounding;
  namespace input = detail::sdpb_input;
  const int bits = input::checked_bits(program);
  out << "{\"objective\":" << input::json_numbers(program.objective)
      << ",\n\"normalization\":" << input::json_numbers(program.normalization)
      << ",\n\"PositiveMatrixWithPrefactorArray\":[";
  for (std::size_t j = 0; j < program.blocks.size() && out; ++j)
    input::write_json_block(program.blocks[j], program.objective.size(), bits, out << (j > 0 ? ",\n" : "\n"));
  input::finish(out << "]}\n");
}

}  // namespace autoboot
