#pragma once

#include <string>
#include <vector>

#include <autoboot/io/detail/problem_file/values.hpp>
#include <autoboot/io/problem_file.hpp>
#include <autoboot/numeric/detail/exact/brief.hpp>
#include <autoboot/program/detail/lowering/current_unit.hpp>

namespace autoboot::detail::problem_file {

AUTOBOOT_INLINE std::vector<std::string> describe_assumptions(const Problem& problem) {
  const Assumptions& assumed = problem.assumptions();
  const System& system = problem.system();
  std::vector<std::string> lines{
      fmt::format("{} in d = {}", system.group().name(), brief(problem.options().dimension))};
  for (const External& op : system.externals()) lines.push_back(fmt::format("{} is in {}", op.name, op.irrep.name()));
  const auto in_sector = [&](const Irrep& irrep, SpinRange spins, const std::string& text) {
    lines.push_back(fmt::format("{}, spin {}: {}", irrep.name(), format_spins(spins), text));
  };
  for (const Gap& gap : assumed.gaps)
    in_sector(gap.irrep, gap.spins,
              gap.infinite ? "no continuum" : (gap.twist ? "Delta - l >= " : "Delta >= ") + brief(gap.value));
  for (const IsolatedOperator& op : assumed.isolated) in_sector(op.irrep, op.spin, "also Delta = " + brief(op.delta));
  for (const Window& w : assumed.windows)
    in_sector(w.irrep, w.spin, fmt::format("also {} <= Delta <= {}", brief(w.lower), brief(w.upper)));
  if (const Multiplets& multiplets = problem.multiplets(); !multiplets.chiral.empty()) {
    lines.push_back(multiplets.chiral + " is chiral");
  } else {
    for (const Trajectory& t : multiplets.unitarity_bounds) in_sector(t.irrep, t.spins, "Delta >= " + t.delta.text());
    for (const Trajectory& t : multiplets.short_multiplets)
      in_sector(t.irrep, t.spins, "also Delta = " + t.delta.text());
  }
  if (assumed.stress_tensor)
    lines.push_back("a stress tensor" +
                    (assumed.central_charge ? " with c_T = " + brief(*assumed.central_charge) : ""));
  for (const ConservedCurrent& j : assumed.currents) {
    lines.push_back("a current in " + j.irrep.name());
    if (j.central_charge)
      lines.back() += fmt::format(" with c_J = {} ({})", brief(*j.central_charge),
                                  CurrentUnit(system.group(), factor_of(system, j.irrep)).text());
  }
  for (const auto& [name, value] : assumed.ope_ratio)
    lines.push_back(fmt::format("lambda({}, {}, {}){} in proportion to {}", name.a, name.b, name.c,
                                name.index == 0 ? "" : fmt::format("[{}]", name.index), brief(value)));
  if (assumed.search_ope_ratio) lines.emplace_back("the coefficients of three externals have one ratio");
  return lines;
}

}  // namespace autoboot::detail::problem_file
