#pragma once

#include <vector>

#include <autoboot/program/components.hpp>
#include <autoboot/program/sampling.hpp>

namespace autoboot::detail {

/// Bytes, estimated from the sizes alone.
struct MemoryEstimate {
  /// To hold the program.
  double program = 0;
  /// What the embedded solver needs beside that.
  double solver = 0;
};

MemoryEstimate estimate_memory(const Problem& problem, const Components& components, const std::vector<int>& spins,
                               const SamplingOptions& options);

/// The bytes of this machine, or of the process's control group if that has fewer. Infinite if unknown.
double machine_memory();

/// Throws Error, with the estimate, if the program and, if asked, its solver would not fit the machine.
void require_memory(const Problem& problem, const Components& components, const std::vector<int>& spins,
                    const SamplingOptions& options, bool with_solver = false);

}  // namespace autoboot::detail

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/program/memory.ipp>
#endif
