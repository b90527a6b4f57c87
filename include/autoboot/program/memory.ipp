#pragma once

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <limits>
#include <set>

#include <autoboot/numeric/error.hpp>
#include <autoboot/program/memory.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE MemoryEstimate estimate_memory(const Problem& problem, const Components& components,
                                               const std::vector<int>& spins, const SamplingOptions& options) {
  const int lambda = problem.options().lambda;
  const auto width = [&](int equation) {
    return static_cast<double>(components.monomials(components.sign(equation)).size());
  };
  double values = 0;
  // The solver holds Q and its factor, and for each block the Schur complement, its factor, and L^-1 B.
  double solver = 2 * std::pow(static_cast<double>(components.size()), 2);
  for (const Sector& sector : problem.system().sectors()) {
    if (sector.kind != Exchanged::Kind::sum) continue;
    std::set<std::array<int, 3>> filled;
    std::set<int> equations;
    double filled_width = 0;
    double columns = 0;
    bool unequal = false;
    for (const Sector::Entry& entry : sector.entries) {
      if (filled.insert({entry.row, entry.column, entry.equation}).second) filled_width += width(entry.equation);
      if (equations.insert(entry.equation).second) columns += width(entry.equation);
      unequal = unequal || (entry.block[0] != entry.block[1] && entry.block[2] != entry.block[3]);
    }
    for (const int spin : spins) {
      if ((spin % 2 == 0) != (sector.spin == SpinParity::even)) continue;
      const double points =
          lambda + 1 + options.poles / 2.0 + (options.poles + std::min(spin, options.poles)) / (unequal ? 1.0 : 2.0);
      const double rows = points * static_cast<double>(PositiveMatrix::index(0, sector.ope.size()));
      values += points * filled_width;
      solver += points * filled_width + rows * (columns + 2 * rows);
    }
  }
  const double heap = options.bits > 384 ? options.bits / 8.0 + 16 : 0;
  return {.program = values * (sizeof(Real) + heap), .solver = solver * (128 + 10 * lambda) / 6};
}

AUTOBOOT_INLINE double machine_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  double bytes = pages > 0 ? static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE))
                           : std::numeric_limits<double>::infinity();
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    if (unsigned long long limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, static_cast<double>(limit));
  return bytes;
}

AUTOBOOT_INLINE void require_memory(const Problem& problem, const Components& components, const std::vector<int>& spins,
                                    const SamplingOptions& options, bool with_solver) {
  const MemoryEstimate estimate = estimate_memory(problem, components, spins, options);
  const double needed = estimate.program + (with_solver ? estimate.solver : 0);
  if (const double present = machine_memory(); needed > present)
    fail(
        "lambda = {} with {} spins and {} components needs about {:.1f} GB of memory, and this machine has {:.1f} GB; "
        "lower lambda, take fewer spins or operators, or use a larger machine",
        problem.options().lambda, spins.size(), components.size(), needed / 1e9, present / 1e9);
}

}  // namespace autoboot::detail
