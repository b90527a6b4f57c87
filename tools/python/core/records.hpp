#pragma once

// The values that several kinds of study share.

#include <autoboot/program/problem.hpp>
#include <autoboot/study/quantity.hpp>

#include "convert.hpp"

namespace autoboot::python {

py::object from_ope_name(const OpeName& name);
/// From any sequence (a, b, c, index).
OpeName to_ope_name(py::handle name);

/// A dict from OpeName to Number.
template <class Share>
py::object from_shares(const std::vector<Share>& shares) {
  py::dict all;
  for (const auto& [name, value] : shares) all[from_ope_name(name)] = value;
  return all;
}

Quantity to_quantity(const Problem& problem, py::handle quantity);

}  // namespace autoboot::python
