#include "extremal_options.hpp"

#include <filesystem>

#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/support/posix_file.hpp>

namespace autoboot::command {

Option certificate_option() {
  return {"--certificate", "PATH", "Saves the exclusion there, with its problem, for verify"};
}

void require_certificate_path(const Arguments& arguments) {
  if (!arguments.has("--certificate")) return;
  const std::string path = arguments.text("--certificate");
  if (std::error_code absent; std::filesystem::is_regular_file(path, absent)) {
    const std::string start = detail::posix::File(path, O_RDONLY).read(200);
    if (!start.empty() && start.find("\"autoboot certificate\"") == std::string::npos)
      detail::fail("--certificate {} would replace a file that is no certificate; give another path", path);
  }
  const io::AtomicFile never_committed(path);
}

}  // namespace autoboot::command
