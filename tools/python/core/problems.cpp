// Crossing equations and problems. A change of a problem gives a new one, so that threads can share them.
#include <autoboot/blocks/limits.hpp>
#include <autoboot/io/detail/problem_file/earlier_unit.hpp>
#include <autoboot/io/detail/problem_file/values.hpp>
#include <autoboot/io/equations.hpp>
#include <autoboot/io/problem_file.hpp>
#include <autoboot/io/scripts.hpp>
#include <autoboot/program/detail/lowering/remarks.hpp>
#include <autoboot/program/problem.hpp>

#include "convert.hpp"
#include "records.hpp"

namespace autoboot::python {
namespace {

using Text = const std::string&;
using Values = std::map<std::string, Number>;

std::string equations_as(const System& system, Text format) {
  using io::EquationFormat;
  const std::map<std::string, EquationFormat> formats{{"text", EquationFormat::text},
                                                      {"tex", EquationFormat::tex},
                                                      {"align", EquationFormat::align},
                                                      {"json", EquationFormat::json}};
  return io::format_equations(system, formats.at(format));
}

Irrep irrep_of(const Problem& problem, Text name) { return problem.system().group().irrep(name); }

Problem add_gap(Problem problem, Text irrep, Text spins, Text value, bool twist) {
  for (const SpinRange range : detail::problem_file::parse_spins(spins)) {
    if (value == "inf")
      problem.no_continuum(irrep_of(problem, irrep), range);
    else if (twist)
      problem.twist_gap(irrep_of(problem, irrep), range, Expression(value));
    else
      problem.gap(irrep_of(problem, irrep), range, Expression(value));
  }
  return problem;
}

Problem set_spins(Problem problem, Text text) {
  std::vector<int> spins;
  for (const SpinRange range : text.empty() ? std::vector<SpinRange>() : detail::problem_file::parse_spins(text)) {
    detail::require_range("the last spin", range.last, 0, limits::spin);
    for (int spin = range.first; spin <= range.last; ++spin) spins.push_back(spin);
  }
  return problem.set_spins(spins);
}

/// The stress tensor, at spin 2, or a current. An empty text is a value that is not given.
Problem conserve(Problem problem, Text name, int spin, Text gap, Text charge) {
  const Irrep irrep = irrep_of(problem, name);
  spin == 2 ? problem.stress_tensor() : problem.current(irrep);
  const std::string own_spin = std::to_string(spin == 2 ? detail::stress_tensor_spin(problem) : spin);
  if (!gap.empty()) problem = add_gap(problem, name, own_spin, gap, /*twist=*/false);
  if (!charge.empty()) spin == 2 ? problem.set_central_charge(charge) : problem.set_current_charge(irrep, charge);
  return problem;
}

Problem set_ratio(Problem problem, const py::list& shares) {
  std::vector<OpeName> names;
  std::vector<Expression> values;
  for (const py::handle share : shares) {
    names.push_back(to_ope_name(share[py::int_(0)]));
    values.emplace_back(share[py::int_(1)].cast<std::string>());
  }
  return problem.ope_ratio(names, values);
}

/// Each part is (delta, spin, coefficient, spins).
Problem add_superblock(Problem problem, Text name, const py::list& given) {
  std::vector<ShiftedBlock> parts;
  for (const py::handle part : given) {
    const auto text = [&](int k) { return part[py::int_(k)].cast<std::string>(); };
    for (const SpinRange spins : detail::problem_file::parse_spins(text(3)))
      parts.push_back({text(0), part[py::int_(1)].cast<int>(), text(2), spins});
  }
  return problem.superblock(name, parts);
}

Problem add_trajectory(Problem problem, Text irrep, Text spins, Text delta, bool is_bound) {
  for (const SpinRange range : detail::problem_file::parse_spins(spins)) {
    is_bound ? problem.set_unitarity_bound(irrep_of(problem, irrep), range, delta)
             : problem.short_multiplets(irrep_of(problem, irrep), range, delta);
  }
  return problem;
}

py::object currents_of(Problem problem) {
  return each(problem.current().assumptions().currents, [](const ConservedCurrent& j) { return j.irrep.name(); });
}

}  // namespace

void bind_problems(py::module_& module) {
  py::class_<System>(module, "System")
      .def("group", [](const System& system) { return system.group(); })
      .def("externals",
           [](const System& system) {
             return each(system.externals(),
                         [](const External& op) { return py::make_tuple(op.name, op.irrep.name(), op.tex); });
           })
      .def("size", [](const System& system) { return system.equations().size(); })
      .def("format", equations_as);
  module.def("read_system", [](Text path, int bits) { return unlocked([&] { return io::read_system(path, bits); }); });

  py::class_<Problem>(module, "Problem")
      .def(py::init([](const System& system, const Number& d) { return Problem(system, {.dimension = d}); }))
      .def("system", [](const Problem& p) { return p.system(); })
      .def("group", [](const Problem& p) { return p.system().group(); })
      .def("dimension", [](const Problem& p) { return p.options().dimension; })
      .def("lambda_", [](const Problem& p) { return p.options().lambda; })
      .def("spins", &Problem::spins)
      .def("poles", &Problem::poles)
      .def("names",
           [](const Problem& p) { return each(detail::named_slots(p), [](const auto& s) { return s.first; }); })
      .def("missing",
           [](const Problem& p) {
             std::vector<std::string> names;
             for (const External& op : p.system().externals())
               if (!p.has_delta(op.name)) names.push_back(op.name);
             return names;
           })
      .def("value", &Problem::value)
      .def("evaluate", [](const Problem& p, Text expression) { return p.evaluate(expression); })
      .def("least_dimension",
           [](const Problem& p, Text irrep, int spin) { return p.least_dimension(irrep_of(p, irrep), spin); })
      .def("as_given", [](const Problem& p) { return p.options().as_given; })
      .def("currents", currents_of)
      .def("from_earlier_unit",
           [](const Problem& p, Text irrep) {
             return detail::problem_file::from_earlier_unit(p.system(),
                                                            detail::factor_of(p.system(), irrep_of(p, irrep)));
           })
      .def("export_warnings", detail::export_warnings)
      .def("fingerprint", &Problem::fingerprint)
      .def("format", [](const Problem& p) { return unlocked([&] { return io::format_problem(p); }); })
      .def("to_cboot", io::to_cboot)
      .def("to_qboot", io::to_qboot)
      .def("set_values", [](Problem p, const Values& values) -> Problem { return p.set(values); })
      .def("set", [](Problem p, Text name, Text value) -> Problem { return p.set(name, Expression(value)); })
      .def("parameter",
           [](Problem p, Text name, Text value) {
             p.parameter(name, value);
             return p;
           })
      .def("set_dimension", [](Problem p, Text d) -> Problem { return p.set_dimension(d); })
      .def("set_lambda", [](Problem p, int lambda) -> Problem { return p.set_lambda(lambda); })
      .def("set_poles", [](Problem p, int poles) -> Problem { return p.set_poles(poles); })
      .def("set_spins", set_spins)
      .def("set_as_given", [](Problem p, bool as_given) -> Problem { return p.set_as_given(as_given); })
      .def("gap", add_gap)
      .def("isolated",
           [](Problem p, Text irrep, int spin, Text delta, Text name) -> Problem {
             return p.isolated(irrep_of(p, irrep), spin, Expression(delta), name);
           })
      .def("window",
           [](Problem p, Text irrep, int spin, Text lower, Text upper) -> Problem {
             return p.window(irrep_of(p, irrep), spin, lower, upper);
           })
      .def("chiral", [](Problem p, Text name) -> Problem { return p.chiral(name); })
      .def("superblock", add_superblock)
      .def("trajectory", add_trajectory)
      .def("conserve", conserve)
      .def("ope_ratio", set_ratio)
      .def("search_ope_ratio", [](Problem p, bool search) -> Problem { return p.search_ope_ratio(search); });
  module.def("read_problem", [](Text path, const Values& values, std::optional<int> lambda) {
    return unlocked([&] { return io::read_problem(path, {values, lambda}); });
  });
  module.def("parse_problem", [](Text text, Text name, const Values& values, std::optional<int> lambda) {
    return unlocked([&] { return io::parse_problem(text, name, {values, lambda}); });
  });
}

}  // namespace autoboot::python
