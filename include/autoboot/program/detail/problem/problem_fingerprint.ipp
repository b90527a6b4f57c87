#pragma once

#include <algorithm>
#include <set>

#include <autoboot/crossing/detail/equations/triples.hpp>
#include <autoboot/group/product.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/detail/problem/ope_names.hpp>
#include <autoboot/program/problem.hpp>

// Result directories hold this text, so it is a stored format.

namespace autoboot {
namespace detail {

inline std::set<std::string> multiplet_lines(const Multiplets& multiplets) {
  std::set<std::string> lines;
  for (const auto& [name, parts] : multiplets.superblocks) {
    std::string line = "superblock " + name;
    for (const ShiftedBlock& part : parts)
      line += fmt::format(" [{} {} {}..{} {}]", part.delta.text(), part.spin, part.spins.first, part.spins.last,
                          part.coefficient.text());
    lines.insert(line);
  }
  const auto add = [&](const char* kind, const std::vector<Trajectory>& list) {
    for (const Trajectory& t : list)
      lines.insert(fmt::format("{} {} {}..{} {}", kind, t.irrep.name(), t.spins.first, t.spins.last, t.delta.text()));
  };
  add("bound", multiplets.unitarity_bounds);
  add("short", multiplets.short_multiplets);
  return lines;
}

}  // namespace detail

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
      if (!term.superblock.empty()) text += fmt::format("<{}:{}>", term.superblock.size(), term.superblock);
      for (const OpeCoefficient& ope : term.ope) text += fmt::format("({} {} {} {})", ope.a, ope.b, ope.c, ope.index);
    }
    text += '\n';
  }
  return text;
}

AUTOBOOT_INLINE std::string Problem::fingerprint() const {
  // A number that follows others is given by its formula, so that the text holds at each of their values.
  const auto number = [&](Slot slot, const Number& x) {
    const auto found = formulas_.find(slot);
    return found == formulas_.end() || found->second.names().empty() ? x.text() : "= " + found->second.text();
  };
  const auto optional = [&](Slot slot, const std::optional<Number>& x) { return x ? " " + number(slot, *x) : ""; };
  // The place of an item in its list.
  const auto slot = [](Slot::Kind kind, const auto& list, const auto& item) {
    return Slot{kind, static_cast<std::size_t>(&item - list.data())};
  };
  const auto quoted = [](const std::string& name) { return fmt::format("{}:{}", name.size(), name); };
  std::string text =
      fmt::format("autoboot problem 1\ngroup {}\ndimension {}\nlambda {}\npoles {}\nspins", system_->group().name(),
                  number({Slot::spacetime}, options_.dimension), options_.lambda, options_.poles);
  for (const int spin : options_.spins) text += fmt::format(" {}", spin);
  text += '\n';
  for (std::size_t i = 0; i < deltas_.size(); ++i) {
    const External& external = system_->externals()[i];
    text += fmt::format("external {} {}{}\n", quoted(external.name), external.irrep.name(),
                        optional({Slot::external, i}, deltas_[i]));
  }
  std::set<std::string> lines;
  for (const Parameter& p : parameters_)
    lines.insert(fmt::format("parameter {} {}", p.name, number(slot(Slot::parameter, parameters_, p), p.value)));
  for (const Gap& gap : assumptions_.gaps)
    lines.insert(fmt::format("{} {} {}..{} {}", gap.twist ? "twist" : "gap", gap.irrep.name(), gap.spins.first,
                             gap.spins.last,
                             gap.infinite ? "inf" : number(slot(Slot::gap, assumptions_.gaps, gap), gap.value)));
  for (const IsolatedOperator& op : assumptions_.isolated)
    lines.insert(fmt::format("isolated {} {} {} {}", quoted(op.name), op.irrep.name(), op.spin,
                             number(slot(Slot::isolated, assumptions_.isolated, op), op.delta)));
  for (const Window& w : assumptions_.windows)
    lines.insert(fmt::format("window {} {} {} to {}", w.irrep.name(), w.spin,
                             number(slot(Slot::window_lower, assumptions_.windows, w), w.lower),
                             number(slot(Slot::window_upper, assumptions_.windows, w), w.upper)));
  if (!family_.erased().built_in) lines.insert("blocks " + quoted(family_.name()));
  if (!multiplets_.chiral.empty()) lines.insert("chiral " + quoted(multiplets_.chiral));
  if (detail::has_own_multiplets(*this)) lines.merge(detail::multiplet_lines(multiplets_));
  if (assumptions_.stress_tensor)
    lines.insert("stress tensor" + optional({Slot::central_charge}, assumptions_.central_charge));
  // Without these words, the c_J of a product was stored in another unit.
  const bool is_product = detail::factors_of(system_->group().singlet()).size() > 1;
  for (const ConservedCurrent& j : assumptions_.currents)
    lines.insert("current " + j.irrep.name() +
                 optional(slot(Slot::current_charge, assumptions_.currents, j), j.central_charge) +
                 (is_product && j.central_charge ? " per vector" : ""));
  if (detail::fixes_truncation(*this)) lines.insert("as given");
  for (const OpeShare& share : assumptions_.ope_ratio) {
    const std::string value = number(slot(Slot::ratio, assumptions_.ope_ratio, share), share.value);
    const OpeCoefficient given = detail::places_of(*system_, share.coefficient);
    const std::vector<OpeCoefficient>& rows = detail::externals_sector(*system_)->ope;
    const auto row = std::ranges::find(rows, system_->external_ope(given.a, given.b, given.c, given.index));
    lines.insert(system_->orders().is_standard(given)
                     ? fmt::format("ratio {} {}", row - rows.begin(), value)
                     : fmt::format("ratio ({} {} {} {}) {}", given.a, given.b, given.c, given.index, value));
  }
  if (assumptions_.search_ope_ratio) lines.insert("search ratio");
  for (const std::string& line : lines) text += line + '\n';
  return text + detail::equations_fingerprint(*system_);
}

}  // namespace autoboot
