#pragma once

#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>

namespace autoboot::detail {

/// The bytes of this machine, or of the process's control group if that has fewer. Infinite if unknown.
inline double machine_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  double bytes = pages > 0 ? static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE))
                           : std::numeric_limits<double>::infinity();
  for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"})
    if (unsigned long long limit = 0; std::ifstream(path) >> limit) bytes = std::min(bytes, static_cast<double>(limit));
  return bytes;
}

}  // namespace autoboot::detail
