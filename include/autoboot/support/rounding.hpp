#pragma once

#include <cfenv>

namespace autoboot::detail {

/// While it lives, this thread's doubles round to nearest, keep subnormal numbers and do not trap. The kernels need
/// that for their exact products, and all else for results that do not depend on the host. The host's settings return
/// with the destructor. Each entry point that computes with doubles starts with one, as does each worker.
class DefaultRounding {
 public:
  DefaultRounding() {
    std::fegetenv(&host_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultRounding(const DefaultRounding&) = delete;
  DefaultRounding& operator=(const DefaultRounding&) = delete;
  ~DefaultRounding() { std::fesetenv(&host_); }

 private:
  std::fenv_t host_{};
};

}  // namespace autoboot::detail
