#pragma once

#include <fmt/core.h>
// From fmt 11 on, fmt::format needs the larger header. Before that it would only slow the build.
#if FMT_VERSION >= 110000
#include <fmt/format.h>
#endif

#include <stdexcept>
#include <string>
#include <utility>

#include <autoboot/numeric/config.hpp>

namespace autoboot {

/// Bad input. The message names the value and the remedy.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

template <class... Args>
[[noreturn]] void fail(fmt::format_string<Args...> message, Args&&... args) {
  throw Error(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace detail
}  // namespace autoboot
