#pragma once

// How values cross between C++ and Python. The Python side has checked their types, and numbers arrive as text.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <autoboot/backend/backend.hpp>
#include <autoboot/numeric/rational.hpp>
#include <autoboot/numeric/real.hpp>

namespace autoboot::python {

namespace py = pybind11;

/// A public name of the package.
inline py::object exported(const char* name) { return py::module_::import("autoboot").attr(name); }

/// Text that may quote a file or another program, and so need not be UTF-8.
inline py::object lenient(const std::string& text) {
  return py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

}  // namespace autoboot::python

namespace pybind11::detail {

template <>
struct type_caster<autoboot::Number> {
  PYBIND11_TYPE_CASTER(autoboot::Number, const_name("Number"));
  bool load(handle source, bool /*convert*/) {
    value = autoboot::Number(getattr(source, "text", source).cast<std::string>());
    return true;
  }
  static handle cast(const autoboot::Number& number, return_value_policy /*policy*/, handle /*parent*/) {
    return autoboot::python::exported("Number")(number.text()).release();
  }
};

template <>
struct type_caster<autoboot::Real> {
  PYBIND11_TYPE_CASTER(autoboot::Real, const_name("Number"));
  /// With the bits of a certificate's numbers, which are more than the digits need.
  bool load(handle source, bool /*convert*/) {
    const auto text = getattr(source, "text", source).cast<std::string>();
    value = autoboot::Real(text, 64 + 4 * static_cast<int>(std::min<std::size_t>(text.size(), 4096)));
    return true;
  }
  static handle cast(const autoboot::Real& number, return_value_policy /*policy*/, handle /*parent*/) {
    return autoboot::python::exported("Number")(number.text()).release();
  }
};

}  // namespace pybind11::detail

namespace autoboot::python {

template <class T>
T get(py::handle object, const char* name) {
  return object.attr(name).cast<T>();
}

/// An attribute that may be the name of a file.
inline std::string get_path(py::handle object, const char* name) {
  return py::module_::import("os").attr("fsencode")(object.attr(name)).cast<std::string>();
}

/// The keyword arguments for one of the package's records.
class Fields {
 public:
  template <class T>
  Fields& operator()(const char* name, const T& value) {
    return (*this)(name, py::object(py::cast(value)));
  }
  Fields& operator()(const char* name, const py::object& value) {
    fields_[name] = value;
    return *this;
  }
  Fields& operator()(const char* name, const std::string& text) { return (*this)(name, lenient(text)); }
  Fields& operator()(const char* name, const std::vector<std::string>& lines) {
    py::list list;
    for (const std::string& line : lines) list.append(lenient(line));
    return (*this)(name, py::object(list));
  }
  [[nodiscard]] py::object as(const char* record) const { return exported(record)(**fields_); }

 private:
  py::dict fields_;
};

template <class T, class Convert>
py::object each(const std::vector<T>& items, const Convert& convert) {
  py::list list;
  for (const T& item : items) list.append(convert(item));
  return list;
}

/// Other threads of the interpreter go on meanwhile, so `work` must touch no Python object.
template <class Work>
auto unlocked(const Work& work) {
  const py::gil_scoped_release released;
  return work();
}

py::object from_state(const State& state);
State to_state(py::handle state);
AnyBackend to_backend(py::handle backend);
py::object from_iteration(const Iteration& iteration);

/// Runs Python's signal handlers, and then passes the Progress that `describe` makes to the monitor. False if the solve
/// is to stop. An exception, such as that of Ctrl-C, is left with the monitor, so that the study can end in order.
bool inform(py::handle monitor, const std::function<py::object()>& describe);

/// The same for the iterations of one solve.
std::function<bool(const Iteration&)> solve_progress(py::handle monitor);

void bind_groups(py::module_& module);
void bind_problems(py::module_& module);
void bind_programs(py::module_& module);
void bind_points(py::module_& module);
void bind_surveys(py::module_& module);

}  // namespace autoboot::python
