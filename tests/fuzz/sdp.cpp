// The readers of what pmp2sdp and sdpb write. The input is files with a byte 1E between them, and its first byte says
// which set. Whatever is accepted must be writable.
#include <cstdint>
#include <map>
#include <sstream>

#include <autoboot/backend/sdpb/input.hpp>
#include <autoboot/io/detail/pmp/sdp_folder.hpp>
#include <autoboot/numeric/error.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  namespace pmp_file = autoboot::detail::pmp_file;
  if (size == 0) return 0;
  std::vector<std::string> names{"control.json", "objectives.json", "normalization.json", "block_info_0.json",
                                 data[0] == 'b' ? "block_data_0.bin" : "block_data_0.json"};
  if (data[0] == 's') names = {"pmp_info.json", "c_minus_By.json"};
  std::map<std::string, std::string> files;
  std::istringstream in(std::string(data + 1, data + size));
  for (const std::string& name : names) std::getline(in, files[name], '\x1E');
  if (in) files[names.back()].append(std::istreambuf_iterator<char>(in.eof() ? in : in.unget()), {});
  const pmp_file::Folder folder{
      "folder",
      [&](const std::string& name) { return files[name].empty() ? std::nullopt : std::optional(files[name].size()); },
      [&](const std::string& name) { return files[name]; }};

  autoboot::Program program;
  try {
    pmp_file::Builder builder(128, -1);
    if (data[0] == 's') {
      pmp_file::read_c_minus_by(folder, names[1], pmp_file::read_pmp_info(folder, names[0], builder), builder);
      return 0;
    }
    program = pmp_file::read_sdp(folder, builder).program;
  } catch (const autoboot::Error&) {
    return 0;
  }
  std::ostringstream out;
  autoboot::sdpb::write_json(program, out);
  return 0;
}
