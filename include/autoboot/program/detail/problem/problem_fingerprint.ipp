#pragma once

#include <algorithm>
#include <set>

#include <autoboot/crossing/detail/equations/triples.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/problem/ope_names.hpp>
#include <autoboot/program/problem.hpp>

// Result directories hold this text, so it is a stored format.

namespace autoboot {

AUTOBOOT_INLINE std::string detail::equations_fingerprint(const System& system) {
  std::string text;
  for (const CrossingEquation& equation : system.equations()) {
    text += equation.sign == CrossingSign::minus ? "F-" : "F+";
    for (const CrossingTerm& term : equation.terms) {
      const Exchanged& x = term.exchanged;
      text += fmt::format(" {} [{} {} {} {}]", term.coefficient.to_real(160).text(30), term.block[0], term.block[1],
                          term.block[2], term.block[3]);
      if (x.kind == Exchanged::Kind::identity) continue;
      text += x.irrep ? x.irrep->name() + (x.spin == SpinParity::even ? "+" : "-") : std::to_string(x.external);
      for (const OpeCoefficient& ope : term.ope) text += fmt::format("({} {} {} {})", ope.a, ope.b, ope.c, ope.index);
    }
    text += '\n';
  }
  return text;
}

AUTOBOOT_INLINE std::string Problem::fingerprint() const {
  const auto optional = [](const std::optional<Number>& x) { return x ? " " + x->text() : std::string(); };
  const auto quoted = [](const std::string& name) { return fmt::format("{}:{}", name.size(), name); };
  std::string text = fmt::format("autoboot problem 1\ngroup {}\ndimension {}\nlambda {}\npoles {}\nspins",
                                 system_->group().name(), options_.dimension.text(), options_.lambda, options_.poles);
  for (const int spin : options_.spins) text += fmt::format(" {}", spin);
  text += '\n';
  for (std::size_t i = 0; i < deltas_.size(); ++i) {
    const External& external = system_->externals()[i];
    text += fmt::format("external {} {}{}\n", quoted(external.name), external.irrep.name(), optional(deltas_[i]));
  }
  std::set<std::string> lines;
  for (const Gap& gap : assumptions_.gaps)
    lines.insert(fmt::format("{} {} {}..{} {}", gap.twist ? "twist" : "gap", gap.irrep.name(), gap.spins.first,
                             gap.spins.last, gap.value.text()));
  for (const IsolatedOperator& op : assumptions_.isolated)
    lines.insert(fmt::format("isolated {} {} {} {}", quoted(op.name), op.irrep.name(), op.spin, op.delta.text()));
  if (assumptions_.stress_tensor) lines.insert("stress tensor" + optional(assumptions_.central_charge));
  for (const ConservedCurrent& j : assumptions_.currents)
    lines.insert("current " + j.irrep.name() + optional(j.central_charge));
  for (const auto& [name, value] : assumptions_.ope_ratio) {
    const OpeCoefficient given = detail::places_of(*system_, name);
    const std::vector<OpeCoefficient>& rows = detail::externals_sector(*system_)->ope;
    const auto row = std::ranges::find(rows, system_->external_ope(given.a, given.b, given.c, given.index));
    lines.insert(system_->orders().is_standard(given)
                     ? fmt::format("ratio {} {}", row - rows.begin(), value.text())
                     : fmt::format("ratio ({} {} {} {}) {}", given.a, given.b, given.c, given.index, value.text()));
  }
  if (assumptions_.search_ope_ratio) lines.insert("search ratio");
  for (const std::string& line : lines) text += line + '\n';
  return text + detail::equations_fingerprint(*system_);
}

}  // namespace autoboot
