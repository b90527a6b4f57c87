#include "extremal_options.hpp"

#include <filesystem>

#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/study/detail/survey/survey.hpp>
#include <autoboot/support/posix_file.hpp>

namespace autoboot::command {

Options ope_options(const std::string& help) {
  return {{"--ope", "A B C", help},
          {"--index", "N", "Which real coefficient, from 0, if A, B and C have several"},
          {"--at", "IRREP:SPIN DELTA", "Adds C to the problem, as an isolated operator there"}};
}

OpeName read_ope(const Arguments& arguments, Problem& problem) {
  const std::vector<std::string> names = arguments.list("--ope");
  OpeName name{names.at(0), names.at(1), names.at(2), arguments.integer("--index", 0)};
  if (arguments.has("--at")) {
    const auto sector = read_sector(problem, "--at", arguments.text("--at"));
    const Number delta = parse_number("--at", arguments.list("--at").at(1));
    explain("--at", [&] { problem.isolated(sector.first, sector.second, delta, name.c); });
  }
  return name;
}

std::string ope_text(const OpeName& name) {
  return fmt::format("lambda({}, {}, {}){}", name.a, name.b, name.c,
                     name.index == 0 ? "" : fmt::format("[{}]", name.index));
}

std::pair<Irrep, int> read_sector(const Problem& problem, const std::string& option, const std::string& text) {
  std::optional<std::pair<Irrep, int>> sector;
  explain(option, [&] { sector = detail::parse_sector(problem.system().group(), text); });
  return *sector;
}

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
