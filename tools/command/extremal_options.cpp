#include "extremal_options.hpp"

#include <autoboot/support/outputs.hpp>

namespace autoboot::command {

Option certificate_option() {
  return {"--certificate", "PATH", "Saves the exclusion there, with its problem, for verify"};
}

void require_certificate_path(const Arguments& arguments) {
  if (arguments.has("--certificate"))
    detail::outputs::require_writable(arguments.text("--certificate"), detail::outputs::Kind::certificate);
}

}  // namespace autoboot::command
