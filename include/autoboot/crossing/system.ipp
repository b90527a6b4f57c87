#pragma once

#include <algorithm>

#include <autoboot/crossing/generator.hpp>
#include <autoboot/crossing/sectors.hpp>
#include <autoboot/crossing/size.hpp>
#include <autoboot/crossing/standard_form.hpp>
#include <autoboot/crossing/system.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot {

namespace detail {

/// Elimination may lose these bits, and Floating needs them to tell a zero.
inline int working_bits(int bits) { return bits == 0 ? 0 : bits + 256; }

}  // namespace detail

AUTOBOOT_INLINE System::System(std::vector<External> externals) : externals_(std::move(externals)) {
  if (externals_.empty() || std::ssize(externals_) > max_externals) {
    detail::fail("there are {} external operators, and a system takes from 1 to {}", externals_.size(), max_externals);
  }
  for (int a = 0; a < std::ssize(externals_); ++a) {
    const External& x = externals_[a];
    if (x.name.empty()) detail::fail("external operator number {} needs a name", a + 1);
    if (index(x.name) != a) detail::fail("two external operators are named \"{:.80}\": rename one", x.name);
    if (x.irrep.group() != group()) {
      detail::fail("the operator \"{:.80}\" transforms under {}, and \"{:.80}\" under {}: a system has one group",
                   x.name, x.irrep.group().name(), externals_[0].name, group().name());
    }
  }
  detail::check_size(externals_);
}

AUTOBOOT_INLINE System::System(std::vector<External> externals, const std::vector<CrossingEquation>& equations)
    : System(std::move(externals)) {
  equations_ = detail::standard_equations(externals_, equations);
  sectors_ = detail::find_sectors(group(), equations_, false);
}

AUTOBOOT_INLINE System System::generate(std::vector<External> externals, int bits) {
  constexpr int max_bits = 1 << 16;
  if (bits != 0 && (bits < 24 || bits > max_bits)) {
    detail::fail("numeric equations cannot have {} bits: give from 24 to {}, or 0 for exact ones", bits, max_bits);
  }
  System system(std::move(externals));
  system.bits_ = bits;
  system.equations_ = detail::generate_equations(system.externals_, detail::working_bits(bits));
  detail::remove_repeated_blocks(system.group(), system.equations_);
  for (CrossingEquation& equation : system.equations_) {
    for (CrossingTerm& term : equation.terms) {
      if (bits != 0) term.coefficient = term.coefficient.to_real(bits);
    }
  }
  system.sectors_ = detail::find_sectors(system.group(), system.equations_, false);
  return system;
}

AUTOBOOT_INLINE int System::index(std::string_view name) const {
  std::string names;
  for (int a = 0; a < std::ssize(externals_); ++a) {
    if (externals_[a].name == name) return a;
    names += (a == 0 ? "" : ", ") + externals_[a].name;
  }
  detail::fail("there is no external operator \"{:.80}\"; the operators are {}", name, names);
}

AUTOBOOT_INLINE std::string System::tex(const Irrep& irrep) const {
  for (const auto& [known, text] : irrep_tex_) {
    if (known == irrep) return text;
  }
  return irrep.tex();
}

AUTOBOOT_INLINE System& System::set_tex(const Irrep& irrep, std::string tex) {
  if (irrep.group() != group())
    detail::fail("{} is an irrep of {}, not of {}", irrep.name(), irrep.group().name(), group().name());
  irrep_tex_.emplace(irrep_tex_.begin(), irrep, std::move(tex));
  return *this;
}

AUTOBOOT_INLINE OpeVector System::identity_coupling() const {
  OpeVector coupling;
  for (int a = 0; a < std::ssize(externals_); ++a) {
    coupling.emplace_back(OpeCoefficient{a, a}, Coefficient::sqrt(externals_[a].irrep.dimension()));
  }
  return coupling;
}

AUTOBOOT_INLINE std::vector<Current> System::currents() const {
  return detail::current_couplings(externals_, detail::working_bits(bits_));
}

AUTOBOOT_INLINE OpeCoefficient System::external_ope(int a, int b, int c, int index) const {
  if (std::min({a, b, c}) < 0 || std::max({a, b, c}) >= std::ssize(externals_)) {
    detail::fail("({}, {}, {}) are not three external operators: they count from 0 to {}", a, b, c,
                 externals_.size() - 1);
  }
  return detail::standard_triple(externals_, {a, b, c, index});
}

}  // namespace autoboot
