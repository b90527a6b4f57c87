#pragma once

#include <string_view>

/// The parts of the exported programs that are the same for every problem.
namespace autoboot::detail::scripts {

// cboot runs under Python 2, so this has no annotations.
inline constexpr std::string_view cboot_functions = R"python(

def number(value):
    """A float as the decimal that prints as it, or a string with a decimal or a fraction."""
    top, _, bottom = (repr(value) if type(value) is float else str(value)).partition("/")
    return context(top) / context(bottom or "1")


def bare(name):
    """Names are compared without case, blanks, underscores and brackets."""
    return "".join(c for c in name.replace("−", "-").lower() if c not in " _[](){}<>")


def find_irrep(table, name, spin):
    """What `sectors` calls the irrep of an entry of that table. An entry that would have no effect is an error."""
    known = sorted(set(irrep for irrep, _ in irrep_names))
    marked = str(name)
    for sign in ("×", "⊗", " x ", " X "):
        marked = marked.replace(sign, "*")
    readings = [[bare(str(name))], bare(marked).split("*" if "*" in marked else "x")]
    found = set(irrep for irrep, factors in irrep_names for parts in readings
                if len(parts) == len(factors) and all(part in names for part, names in zip(parts, factors)))
    if name not in known and len(found) != 1:
        raise ValueError("%s: %r names no exchanged irrep; use one of %s" % (table, name, ", ".join(known)))
    irrep = name if name in known else found.pop()
    if spin not in spins:
        raise ValueError("%s: the spin %r of %r is not in spins; add it there" % (table, spin, name))
    if not any(sector[:2] == ["odd" if spin % 2 else "even", irrep] for sector in sectors):
        raise ValueError("%s: %r is not exchanged with spin %r; remove the entry" % (table, name, spin))
    return irrep


def assumptions():
    """mygap and isolated, with the names that `sectors` has."""
    gaps = {}
    for key, delta in mygap.items():
        if not isinstance(key, tuple) or len(key) != 2:
            raise ValueError("mygap: the key %r is no pair; write (irrep, spin)" % (key,))
        sector = (find_irrep("mygap", *key), key[1])
        if sector in gaps:
            raise ValueError("mygap: two keys stand for %r; keep one" % (sector,))
        gaps[sector] = delta
    return gaps, [(find_irrep("isolated", name, spin), spin, delta) for name, spin, delta in isolated]


def sum_rule(sector, deltas, spin, block):
    """The sector's matrix in each equation. block(Delta_12, Delta_34, exchanged) gives the conformal block."""
    _, _, size, entries = sector
    matrices = [[[0] * size for _ in range(size)] for _ in signs]
    blocks = {}
    for equation, row, column, label, exchanged, coefficient in entries:
        d1, d2, d3, d4 = [deltas[externals[i]] for i in label]
        key = (d1 - d2, d3 - d4, exchanged)
        if key not in blocks:
            blocks[key] = block(*key)
        cross = context.F_minus_matrix if signs[equation] == "-" else context.F_plus_matrix
        # cboot's blocks are positive at odd spin, where the equations have a factor (-1)^spin.
        term = context.dot(cross((d2 + d3) / 2) * (number(coefficient) * (-1) ** spin), blocks[key])
        matrix = matrices[equation]
        earlier = matrix[row][column]
        matrix[row][column] = matrix[column][row] = term if isinstance(earlier, int) else earlier + term
    return matrices


def make_SDP(deltas):
    """Asks for a functional that is 1 on the identity and positive on all other operators."""
    unknown = [name for name in deltas if name not in externals]
    if unknown:
        raise ValueError("unknown operators %r; the operators are %r" % (unknown, externals))
    deltas = dict((name, number(deltas.get(name, default_deltas[name]))) for name in externals)
    gaps, operators = assumptions()
    normalization, rules = None, []
    for sector in sectors:
        kind, irrep = sector[:2]
        if kind == "identity":
            rule = sum_rule(sector, deltas, 0, lambda a, b, _: context.gBlock(0, 0, 0, 0))
            normalization = [matrix[0][0] for matrix in rule]
        elif kind == "externals":
            rules.append(sum_rule(sector, deltas, 0, lambda a, b, i: context.gBlock(0, deltas[externals[i]], a, b)))
        else:
            parity = 1 if kind == "odd" else 0
            for spin in spins:
                if spin % 2 == parity:
                    least = spin + 2 * context.epsilon if spin > 0 else context.epsilon
                    if (irrep, spin) in gaps:
                        least = number(gaps[irrep, spin])
                    rules.append(sum_rule(sector, deltas, spin, lambda a, b, _: context.approx_cb(
                        nu_max, spin, Delta_1_2=a, Delta_3_4=b).shift(least)))
            for name, spin, delta in operators:
                if name == irrep and spin % 2 == parity:
                    rules.append(sum_rule(sector, deltas, spin,
                                          lambda a, b, _: context.gBlock(spin, number(delta), a, b)))
    return context.sumrule_to_SDP(normalization, 0, rules)


def write_SDP(deltas, path="sdp.xml"):
    """Writes SDPB's XML for these dimensions. The point is excluded if SDPB finds a dual feasible solution."""
    make_SDP(deltas).write(path)


if __name__ == "__main__":
    write_SDP(default_deltas, *sys.argv[1:2])
)python";

inline constexpr std::string_view qboot_declarations = R"driver(#include <algorithm>
#include <array>
#include <cctype>
#include <cstdint>
#include <functional>
#include <iostream>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <utility>
#include <vector>

#include "qboot/qboot.hpp"

struct External {
  std::string name, delta;
};
struct Operators {
  std::string irrep;
  uint32_t spin;
  std::string delta;
};
// The coefficient of F^{block} at (row, column) and (column, row). Operators are known by their place in `externals`.
struct Term {
  uint32_t equation, row, column;
  std::array<int, 4> block;
  int exchanged;
  const char* coefficient;
};
struct SectorData {
  std::string kind, irrep;
  uint32_t size;
  std::vector<Term> terms;
};
// An irrep of the sectors, and for each factor of the group the names that it or its conjugate has there.
struct IrrepNames {
  std::string irrep;
  std::vector<std::vector<const char*>> factors;
};
)driver";

inline constexpr std::string_view qboot_functions = R"driver(
std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

// Names are compared without case, blanks, underscores and brackets.
std::vector<std::string> bare_parts(const std::string& name, char separator) {
  std::vector<std::string> parts(1);
  for (const char typed : replaced(name, "−", "-")) {
    const char c = static_cast<char>(std::tolower(static_cast<unsigned char>(typed)));
    if (c == separator) {
      parts.emplace_back();
    } else if (std::string_view(" _[](){}<>").find(c) == std::string_view::npos) {
      parts.back() += c;
    }
  }
  return parts;
}

// What `sectors` calls the irrep of an entry of that table. An entry that would have no effect is an error.
std::string find_irrep(const std::string& table, const Operators& entry) {
  std::string marked = entry.irrep;
  for (const char* sign : {"×", "⊗", " x ", " X "}) marked = replaced(marked, sign, "*");
  const char separator = marked.find('*') == std::string::npos ? 'x' : '*';
  const auto lists = [](const std::string& part, const std::vector<const char*>& names) {
    return std::count(names.begin(), names.end(), part) > 0;
  };
  std::set<std::string> known, found;
  for (const IrrepNames& row : irrep_names) {
    known.insert(row.irrep);
    for (const auto& parts : {bare_parts(entry.irrep, '\0'), bare_parts(marked, separator)})
      if (std::equal(parts.begin(), parts.end(), row.factors.begin(), row.factors.end(), lists))
        found.insert(row.irrep);
  }
  if (known.count(entry.irrep) > 0) found = {entry.irrep};
  const std::string place = table + ": \"" + entry.irrep + "\" with spin " + std::to_string(entry.spin);
  if (found.size() != 1) {
    std::string list;
    for (const std::string& name : known) list += (list.empty() ? "" : ", ") + name;
    throw std::invalid_argument(place + " names no exchanged irrep; use one of " + list);
  }
  if (std::count(spins.begin(), spins.end(), entry.spin) == 0)
    throw std::invalid_argument(place + " has a spin that is not in spins; add it there");
  for (const SectorData& data : sectors)
    if (data.irrep == *found.begin() && data.kind == (entry.spin % 2 == 1 ? "odd" : "even")) return data.irrep;
  throw std::invalid_argument(place + " is not exchanged; remove the entry");
}

// Gives gaps and isolated the names that `sectors` has, or says what is wrong with them.
bool read_assumptions() {
  try {
    std::set<std::pair<std::string, uint32_t>> seen;
    for (Operators& gap : gaps) {
      gap.irrep = find_irrep("gaps", gap);
      if (!seen.emplace(gap.irrep, gap.spin).second)
        throw std::invalid_argument("gaps: two entries stand for " + gap.irrep + " with spin " +
                                    std::to_string(gap.spin) + "; keep one");
    }
    for (Operators& op : isolated) op.irrep = find_irrep("isolated", op);
    return true;
  } catch (const std::invalid_argument& error) {
    std::cerr << error.what() << '\n';
    return false;
  }
}

using qboot::PrimaryOperator;
using qboot::mp::real;

real number(const std::string& text) { return real(qboot::mp::parse(text).value()); }

// One of qboot's sectors, with its terms and, if it has just one, its operator.
struct Part {
  qboot::Sector sector;
  const SectorData* data;
  std::optional<PrimaryOperator> op;
};

std::vector<Part> make_parts(const qboot::Context& context) {
  std::vector<Part> parts;
  for (const SectorData& data : sectors) {
    const auto name = [&] { return std::to_string(parts.size()); };
    if (data.kind == "identity") {
      parts.push_back({qboot::Sector("unit", 1, {real(1)}), &data, PrimaryOperator(context)});
    } else if (data.kind == "externals") {
      parts.push_back({qboot::Sector(name(), data.size), &data, std::nullopt});
    } else {
      const uint32_t parity = data.kind == "odd" ? 1 : 0;
      qboot::Sector continuum(name(), data.size, qboot::SectorType::Continuous);
      for (const uint32_t spin : spins) {
        if (spin % 2 != parity) continue;
        const auto gap = std::find_if(gaps.begin(), gaps.end(),
                                      [&](const Operators& g) { return g.irrep == data.irrep && g.spin == spin; });
        gap == gaps.end() ? continuum.add_op(spin) : continuum.add_op(spin, number(gap->delta));
      }
      parts.push_back({std::move(continuum), &data, std::nullopt});
      for (const Operators& op : isolated)
        if (op.irrep == data.irrep && op.spin % 2 == parity)
          parts.push_back({qboot::Sector(name(), data.size), &data, PrimaryOperator(number(op.delta), op.spin, context)});
    }
  }
  return parts;
}

// qboot's FindContradiction with alpha(unit) >= 1 in place of alpha(unit) = 1, which excludes the same points.
// create_xml of qboot 0.8.1 eliminates an equation wrongly: its mul_scalar(c, p) returns c x^degree, not c p.
struct Exclusion : qboot::SDPMode {
  qboot::PolynomialProgram _prepare(uint32_t size, const qboot::BootstrapEquation& boot) const override {
    qboot::PolynomialProgram program(size);
    program.add_inequality(qboot::PolynomialInequality(size, boot.make_disc_mat_v("unit"), real(1)));
    return program;
  }
  std::function<bool(const std::string&)> _get_filter() const override {
    return [](const std::string& sector) { return sector != "unit"; };
  }
};

bool set_dimension(const std::string& word) {
  const std::size_t equals = word.rfind('=');
  if (equals == std::string::npos || !qboot::mp::parse(word.substr(equals + 1))) return false;
  for (External& op : externals) {
    if (op.name != word.substr(0, equals)) continue;
    op.delta = word.substr(equals + 1);
    return true;
  }
  return false;
}

// Writes SDPB's XML. The point is excluded if SDPB finds a dual feasible solution.
int main(int argc, char** argv) {
  if (!read_assumptions()) return 2;
  for (int i = 2; i < argc; ++i) {
    if (set_dimension(argv[i])) continue;
    std::cerr << argv[i] << ": expected NAME=DELTA for an external operator\n";
    return 2;
  }
  qboot::mp::global_prec = bits;
  qboot::mp::global_rnd = MPFR_RNDN;
  const uint32_t threads = std::max(1U, std::thread::hardware_concurrency());
  const qboot::Context context(n_max, lambda, qboot::mp::parse(dimension).value(), threads);
  const auto external = [&](int i) { return PrimaryOperator(number(externals.at(i).delta), 0, context); };

  const std::vector<Part> parts = make_parts(context);
  std::vector<qboot::Sector> all;
  for (const Part& part : parts) all.push_back(part.sector);
  qboot::BootstrapEquation boot(context, all, nu_max);
  for (uint32_t e = 0; e < signs.size(); ++e) {
    using Symmetry = qboot::algebra::FunctionSymmetry;
    qboot::Equation equation(boot, signs[e] == '-' ? Symmetry::Odd : Symmetry::Even);
    for (const Part& part : parts) {
      for (const Term& t : part.data->terms) {
        if (t.equation != e) continue;
        const qboot::Externals ops{external(t.block[0]), external(t.block[1]), external(t.block[2]), external(t.block[3])};
        // qboot shares a coefficient between (row, column) and (column, row).
        const real coefficient = real(t.coefficient) * (t.row == t.column ? 1 : 2);
        if (part.sector.type() == qboot::SectorType::Continuous) {
          equation.add(part.sector.name(), t.row, t.column, coefficient, ops);
        } else {
          equation.add(part.sector.name(), t.row, t.column, coefficient, part.op ? *part.op : external(t.exchanged), ops);
        }
      }
    }
    boot.add_equation(std::move(equation));
  }
  boot.finish();
  boot.convert(std::make_unique<Exclusion>(), threads).create_xml(threads).write(argc > 1 ? argv[1] : "sdp.xml");
}
)driver";

}  // namespace autoboot::detail::scripts
