// The readers of SDPB's JSON, XML and Mathematica, and the sampling behind them. Whatever they accept must be writable.
#include <cstdint>
#include <sstream>

#include <autoboot/backend/sdpb/input.hpp>
#include <autoboot/io/detail/pmp/json.hpp>
#include <autoboot/io/detail/pmp/mathematica.hpp>
#include <autoboot/io/detail/pmp/xml.hpp>
#include <autoboot/numeric/error.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace pmp_file = autoboot::detail::pmp_file;
  const std::string text(data, data + size);
  autoboot::Program program;
  try {
    pmp_file::Builder builder(128, -1);
    std::istringstream in(text);
    if (text.starts_with('<'))
      pmp_file::read_xml(text, "file", builder);
    else if (text.starts_with('{'))
      pmp_file::read_json(in, "file", builder);
    else
      pmp_file::read_mathematica(text, "file", builder);
    program = builder.finish("file").program;
  } catch (const autoboot::Error&) {
    return 0;
  }
  std::ostringstream out;
  autoboot::sdpb::write_xml(program, out);
  autoboot::sdpb::write_json(program, out);
  return 0;
}
