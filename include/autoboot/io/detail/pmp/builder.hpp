#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <autoboot/program/polynomial_matrix.hpp>
#include <autoboot/support/machine.hpp>

namespace autoboot::detail::pmp_file {

/// Collects the parts of a program from one or more files. Each part comes with its place, for errors.
class Builder {
 public:
  Builder(int bits, int max_poles) : bits_(bits), max_poles_(max_poles) {}

  /// A decimal, with or without spaces around it. The Error that it throws has no place.
  [[nodiscard]] Real number(std::string_view text) const;
  void set_objective(std::vector<Real> values, const std::string& place);
  void set_normalization(std::vector<Real> values, const std::string& place);
  void add(PolynomialMatrix matrix, const std::string& place);
  /// Counts memory that is about to be used, and throws if the machine does not have it.
  void reserve(double bytes, const std::string& place);
  [[nodiscard]] Program finish(const std::string& path);

 private:
  void agree(std::size_t components, const std::string& place);

  int bits_;
  int max_poles_;
  Program program_;
  std::size_t components_ = 0;
  std::string first_place_;
  double bytes_ = 0;
  double memory_ = machine_memory();
};

}  // namespace autoboot::detail::pmp_file

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/io/detail/pmp/builder.ipp>
#endif
