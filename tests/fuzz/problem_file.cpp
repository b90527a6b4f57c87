// The decoding of text, and the problem file. Whatever is accepted must read back the same after it is written.
#include <cstdint>

#include <autoboot/io/problem_file.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace autoboot;
  std::optional<Problem> problem;
  try {
    // The group is fixed, since another might take seconds or start GAP.
    problem = io::parse_problem("group = \"O(2)\"\n" + io::decode_text(std::string(data, data + size), "file"), "file");
  } catch (const Error&) {
    return 0;
  }
  if (io::parse_problem(io::format_problem(*problem), "written").fingerprint() != problem->fingerprint())
    __builtin_trap();
  return 0;
}
