#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>

namespace autoboot::detail {
namespace control_group {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();

inline bool lists_memory(const std::string& controllers) {
  return ("," + controllers + ",").find(",memory,") != std::string::npos;
}

/// The path of this process's group in the hierarchy that controls memory. A line is "id:controllers:path", and that
/// of version 2 starts with "0::"; see cgroups(7).
inline std::string own_path(const std::string& root, bool version_2) {
  std::ifstream file(root + "/proc/self/cgroup");
  std::string id;
  std::string controllers;
  std::string path;
  while (std::getline(file, id, ':') && std::getline(file, controllers, ':') && std::getline(file, path))
    if (version_2 ? id == "0" : lists_memory(controllers)) return path;
  return "";
}

/// The least number in the files of this name in mount/path and the folders above it. "max" is no number.
inline double least_limit(const std::string& mount, std::string path, const char* name) {
  double bytes = unlimited;
  while (true) {
    if (unsigned long long limit = 0; std::ifstream(mount + path + '/' + name) >> limit)
      bytes = std::min(bytes, static_cast<double>(limit));
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) return bytes;
    path.resize(slash);
  }
}

/// The least limit on memory, in bytes, of this process's control group and its ancestors. A Slurm job's is on an
/// ancestor. `root` is put before every path.
inline double memory_limit(const std::string& root = "") {
  double bytes = unlimited;
  std::ifstream mounts(root + "/proc/self/mountinfo");
  // A line is "id parent device top folder ... - type source options"; see proc(5).
  for (std::string line; std::getline(mounts, line);) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string ignored;
    std::string top;
    std::string folder;
    std::string type;
    std::string options;
    std::istringstream(line) >> ignored >> ignored >> ignored >> top >> folder;
    std::istringstream(line.substr(dash)) >> ignored >> type >> ignored >> options;
    const bool version_2 = type == "cgroup2";
    if (!version_2 && !lists_memory(options)) continue;
    // A container sees only the groups under `top`.
    if (top == "/") top.clear();
    const std::string path = own_path(root, version_2) + '/';
    const std::string below = path.starts_with(top + '/') ? path.substr(top.size()) : "";
    bytes = std::min(bytes, least_limit(root + folder, below, version_2 ? "memory.max" : "memory.limit_in_bytes"));
  }
  return bytes;
}

}  // namespace control_group

/// The least limit on this process's own memory, as `ulimit -v` and `ulimit -d` set them.
inline double process_memory_limit() {
  double bytes = control_group::unlimited;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  return bytes;
}

/// The bytes of this machine, or those that the process or its control group may have if fewer. Infinite if unknown.
inline double machine_memory() {
  const long pages = sysconf(_SC_PHYS_PAGES);
  const double bytes =
      pages > 0 ? static_cast<double>(pages) * static_cast<double>(sysconf(_SC_PAGESIZE)) : control_group::unlimited;
  return std::min({bytes, control_group::memory_limit(), process_memory_limit()});
}

}  // namespace autoboot::detail
