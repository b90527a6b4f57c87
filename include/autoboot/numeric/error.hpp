#pragma once

#include <fmt/core.h>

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
