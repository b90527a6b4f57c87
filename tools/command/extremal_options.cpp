#include "extremal_options.hpp"

#include <autoboot/blocks/limits.hpp>
#include <autoboot/io/text_file.hpp>
#include <autoboot/numeric/error.hpp>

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
  const std::size_t colon = text.rfind(':');
  if (colon == std::string::npos) detail::fail("{} {}: write IRREP:SPIN, as in singlet:0", option, text);
  const Arguments spin{.given = {{option, {text.substr(colon + 1)}}}, .words = {}};
  std::optional<Irrep> irrep;
  explain(option, [&] { irrep = problem.system().group().irrep(text.substr(0, colon)); });
  return {*irrep, spin.integer(option, 0, 0, limits::spin)};
}

Option certificate_option() {
  return {"--certificate", "PATH", "Saves the exclusion there, with its problem, for verify"};
}

void require_certificate_path(const Arguments& arguments) {
  if (arguments.has("--certificate")) const io::AtomicFile never_committed(arguments.text("--certificate"));
}

}  // namespace autoboot::command
