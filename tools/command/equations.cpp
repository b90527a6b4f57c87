#include <autoboot/blocks/limits.hpp>
#include <autoboot/io/equations.hpp>
#include <autoboot/io/problem_file.hpp>

#include "command.hpp"

namespace autoboot::command {
namespace {

Exit run_equations(const Arguments& arguments) {
  const std::map<std::string, io::EquationFormat> formats{{"text", io::EquationFormat::text},
                                                          {"tex", io::EquationFormat::tex},
                                                          {"align", io::EquationFormat::align},
                                                          {"json", io::EquationFormat::json}};
  const std::string format = arguments.choice("--format", {"text", "tex", "align", "json"});
  const int bits = arguments.integer("--precision", 128, 128, limits::precision);
  const System system = io::read_system(arguments.text("FILE"), arguments.has("--numeric") ? bits : 0);
  print(io::format_equations(system, formats.at(arguments.has("--json") ? "json" : format)));
  return Exit::answer;
}

const Register equations_command(Command{
    .name = "equations",
    .help = "Prints the crossing equations",
    .options = {{.name = "FILE", .help = "The problem file; it needs only the group and the irreps", .required = true},
                {"--format", "NAME", "text (the default), tex (a document), align (its environment alone) or json"},
                {"--numeric", "", "Works in floating point instead of exactly"},
                {"--precision", "BITS", "The precision of --numeric; by default 128"},
                {"--threads", "N", "Accepted for scripts; the equations take one thread"}},
    .run = run_equations});

}  // namespace
}  // namespace autoboot::command
