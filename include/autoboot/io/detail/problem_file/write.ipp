#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <autoboot/io/detail/problem_file/characters.hpp>
#include <autoboot/io/detail/problem_file/earlier_unit.hpp>
#include <autoboot/io/detail/problem_file/values.hpp>
#include <autoboot/io/problem_file.hpp>
#include <autoboot/support/text.hpp>

namespace autoboot::detail::problem_file {

/// In quotes if another program's TOML parser would lose digits.
inline std::string format_number(const Number& number) {
  const std::string text = number.text();
  return text.size() <= 15 && text.find('/') == std::string::npos ? text : '"' + text + '"';
}

/// The formula of a slot, or else its number.
inline std::string format_value(const Problem& problem, Slot slot, const Number& number) {
  const auto found = problem.formulas().find(slot);
  return found == problem.formulas().end() ? format_number(number) : json_string(found->second.text());
}

inline std::string format_parameters(const Problem& problem) {
  std::string text = problem.parameters().empty() ? "" : "\n[parameters]\n";
  for (std::size_t i = 0; const auto& [name, value] : problem.parameters())
    text += fmt::format("{} = {}\n", json_string(name), format_value(problem, {Slot::parameter, i++}, value));
  return text;
}

inline std::string format_term(const System& system, const CrossingTerm& term) {
  const auto name = [&](int i) {
    return i == OpeCoefficient::summed ? "\"O\"" : json_string(system.externals().at(i).name);
  };
  const Exchanged& exchanged = term.exchanged;
  std::string text = fmt::format(
      "  {{ coefficient = \"{}\", block = [{}, {}, {}, {}], exchanged = ", format_coefficient(term.coefficient),
      name(term.block[0]), name(term.block[1]), name(term.block[2]), name(term.block[3]));
  if (exchanged.kind == Exchanged::Kind::identity) return text + "\"1\" },\n";
  text += !exchanged.irrep ? name(exchanged.external)
                           : fmt::format("{{ irrep = {}, spin = \"{}\" }}", json_string(exchanged.irrep->name()),
                                         exchanged.spin == SpinParity::even ? "even" : "odd");
  if (!term.superblock.empty()) text += ", superblock = " + json_string(term.superblock);
  const auto& [p, q] = term.ope;
  return text + fmt::format(", ope = [[{}, {}, {}], [{}, {}, {}]], indices = [{}, {}] }},\n", name(p.a), name(p.b),
                            name(p.c), name(q.a), name(q.b), name(q.c), p.index, q.index);
}

inline std::string format_equations(const Problem& problem) {
  if (!has_own_equations(problem)) return "";
  const System& system = problem.system();
  std::string text;
  for (const CrossingEquation& equation : system.equations()) {
    text += fmt::format("\n[[equations]]\nF = \"{}\"\nterms = [\n", equation.sign == CrossingSign::minus ? '-' : '+');
    for (const CrossingTerm& term : equation.terms) text += format_term(system, term);
    text += "]\n";
  }
  return text;
}

inline std::string format_operators(const Problem& problem) {
  const System& system = problem.system();
  std::string text = "\n[operators]\n";
  for (std::size_t i = 0; const External& external : system.externals()) {
    const Slot slot{Slot::external, i++};
    text += fmt::format("{} = {{ irrep = {}{}{} }}\n", json_string(external.name), json_string(external.irrep.name()),
                        problem.has_delta(external.name)
                            ? ", delta = " + format_value(problem, slot, problem.delta(external.name))
                            : "",
                        external.tex.empty() ? "" : ", tex = " + json_string(external.tex));
  }
  std::map<std::string, std::string> names;
  for (const Sector& sector : system.sectors())
    if (system.tex(sector.irrep) != sector.irrep.tex()) names[sector.irrep.name()] = system.tex(sector.irrep);
  if (!names.empty()) text += "\n[irrep_tex]\n";
  for (const auto& [irrep, tex] : names) text += fmt::format("{} = {}\n", json_string(irrep), json_string(tex));
  const CharacterPins pins = character_pins(problem);
  if (!pins.empty()) text += "\n[characters]\n";
  for (const auto& [irrep, digest] : pins) text += fmt::format("{} = \"{}\"\n", json_string(irrep), digest);
  return text;
}

inline std::string format_assumptions(const Problem& problem) {
  const Assumptions& assumptions = problem.assumptions();
  const auto charge = [&](Slot slot, const std::optional<Number>& c) {
    return c ? "central_charge = " + format_value(problem, slot, *c) + '\n' : "";
  };
  std::string text;
  for (std::size_t i = 0; const Gap& gap : assumptions.gaps) {
    text += fmt::format("\n[[gaps]]\nirrep = {}\nspin = {}\n{} = {}\n", json_string(gap.irrep.name()),
                        gap.spins == gap.spins.first ? format_spins(gap.spins) : json_string(format_spins(gap.spins)),
                        gap.twist ? "twist" : "delta",
                        gap.infinite ? "inf" : format_value(problem, {Slot::gap, i}, gap.value));
    ++i;
  }
  for (std::size_t i = 0; const IsolatedOperator& op : assumptions.isolated) {
    text += fmt::format("\n[[isolated]]\nirrep = {}\nspin = {}\ndelta = {}\n", json_string(op.irrep.name()), op.spin,
                        format_value(problem, {Slot::isolated, i++}, op.delta));
    if (!op.name.empty()) text += "name = " + json_string(op.name) + '\n';
  }
  for (std::size_t i = 0; i < assumptions.windows.size(); ++i) {
    const Window& window = assumptions.windows[i];
    text +=
        fmt::format("\n[[windows]]\nirrep = {}\nspin = {}\nlower = {}\nupper = {}\n", json_string(window.irrep.name()),
                    window.spin, format_value(problem, {Slot::window_lower, i}, window.lower),
                    format_value(problem, {Slot::window_upper, i}, window.upper));
  }
  if (assumptions.stress_tensor)
    text += "\n[stress_tensor]\n" + charge({Slot::central_charge}, assumptions.central_charge);
  for (std::size_t i = 0; const ConservedCurrent& current : assumptions.currents)
    text += fmt::format("\n[[currents]]\nirrep = {}\n{}", json_string(current.irrep.name()),
                        charge({Slot::current_charge, i++}, current.central_charge));
  if (assumptions.search_ope_ratio) text += "\n[ope]\nsearch = true\n";
  for (std::size_t i = 0; const auto& [name, value] : assumptions.ope_ratio) {
    text += fmt::format("\n[[ope.ratio]]\noperators = [{}, {}, {}]\nindex = {}\nvalue = {}\n", json_string(name.a),
                        json_string(name.b), json_string(name.c), name.index,
                        format_value(problem, {Slot::ratio, i++}, value));
  }
  return text;
}

inline std::string format_multiplets(const Problem& problem) {
  if (!has_own_multiplets(problem)) return "";
  const Multiplets& multiplets = problem.multiplets();
  std::string text = multiplets.superblocks.empty() ? "" : "\n[superblocks]\n";
  for (const auto& [name, parts] : multiplets.superblocks) {
    text += json_string(name) + " = [\n";
    for (const ShiftedBlock& part : parts)
      text += fmt::format("  {{ shift = [{}, {}], spin = \"{}\", coefficient = {} }},\n", format_number(part.delta),
                          part.spin, format_spins(part.spins), json_string(part.coefficient.text()));
    text += "]\n";
  }
  const auto add = [&](const char* key, const std::vector<Trajectory>& list) {
    for (const Trajectory& t : list)
      text += fmt::format("\n[[{}]]\nirrep = {}\nspin = \"{}\"\ndelta = {}\n", key, json_string(t.irrep.name()),
                          format_spins(t.spins), json_string(t.delta.text()));
  };
  add("unitarity_bounds", multiplets.unitarity_bounds);
  add("short_multiplets", multiplets.short_multiplets);
  return text;
}

inline int least_version(const Problem& problem) {
  const System& system = problem.system();
  const auto has_new_unit = [&](const ConservedCurrent& j) {
    return j.central_charge && from_earlier_unit(system, factor_of(system, j.irrep)) != 1;
  };
  const auto has_sums = [](const CrossingEquation& equation) {
    return std::ranges::any_of(equation.terms, [](const CrossingTerm& term) {
      return !is_simple_coefficient(format_coefficient(term.coefficient));
    });
  };
  if (fixes_truncation(problem) || std::ranges::any_of(problem.assumptions().gaps, &Gap::infinite) ||
      std::ranges::any_of(problem.assumptions().currents, has_new_unit) ||
      (!system.is_generated() && has_own_equations(problem) && std::ranges::any_of(system.equations(), has_sums)))
    return 4;
  const bool has_other_blocks = !problem.family().erased().built_in || problem.options().dimension == 1 ||
                                has_superblocks(system) || has_own_multiplets(problem);
  return has_other_blocks || !problem.assumptions().windows.empty() ? 3 : 2;
}

/// The keys before the first table. A family of the user's is named, so that no reader takes it for the built-in one.
inline std::string format_heading(const Problem& problem) {
  const bool own_family = !problem.family().erased().built_in;
  std::string text = fmt::format("version = {}\ngroup = {}\ndimension = {}\n", least_version(problem),
                                 json_string(problem.system().group().name()),
                                 format_value(problem, {Slot::spacetime}, problem.options().dimension));
  if (own_family) text += "blocks = " + json_string(problem.family().name()) + '\n';
  if (!problem.multiplets().chiral.empty()) text += "chiral = " + json_string(problem.multiplets().chiral) + '\n';
  return text;
}

inline std::string format_truncation(const ProblemOptions& options) {
  std::string text = fmt::format("\n[truncation]\nlambda = {}\n", options.lambda);
  std::vector<std::string> ranges;
  for (auto next = options.spins.begin(); next != options.spins.end();) {
    SpinRange range(*next++);
    while (next != options.spins.end() && *next == range.last + 1) range.last = *next++;
    ranges.push_back(format_spins(range));
  }
  if (options.spins.size() == 1) text += fmt::format("spins = [{}]\n", options.spins.front());
  if (options.spins.size() > 1) text += fmt::format("spins = \"{}\"\n", fmt::join(ranges, ", "));
  if (options.poles > 0) text += fmt::format("poles = {}\n", options.poles);
  if (options.as_given && (options.poles > 0 || !options.spins.empty())) text += "as_given = true\n";
  return text;
}

}  // namespace autoboot::detail::problem_file

namespace autoboot::io {

AUTOBOOT_INLINE std::string format_problem(const Problem& problem) {
  namespace file = autoboot::detail::problem_file;
  return file::format_heading(problem) + file::format_parameters(problem) + file::format_operators(problem) +
         file::format_multiplets(problem) + file::format_assumptions(problem) +
         file::format_truncation(problem.options()) + file::format_equations(problem);
}

}  // namespace autoboot::io
