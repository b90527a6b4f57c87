#pragma once

#include <cstdlib>
#include <string>
#include <string_view>

/// Sets AUTOBOOT_KERNEL for its lifetime.
class ForcedKernel {
 public:
  explicit ForcedKernel(std::string_view name) {
    if (const char* value = std::getenv("AUTOBOOT_KERNEL")) before_ = value;
    ::setenv("AUTOBOOT_KERNEL", std::string(name).c_str(), 1);
  }
  ForcedKernel(const ForcedKernel&) = delete;
  ForcedKernel& operator=(const ForcedKernel&) = delete;
  ~ForcedKernel() { ::setenv("AUTOBOOT_KERNEL", before_.c_str(), 1); }

 private:
  std::string before_;
};
