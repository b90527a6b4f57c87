#pragma once

#include <utility>

#include <autoboot/numeric/error.hpp>

namespace autoboot::detail {

/// A point at which some number of the problem is out of range or has no value. A search takes it for a wall.
class OutOfRange : public Error {
 public:
  using Error::Error;
};

/// As `fail`, for a fault that other values of the problem's numbers may not have.
template <class... Args>
[[noreturn]] void fail_here(fmt::format_string<Args...> message, Args&&... args) {
  throw OutOfRange(fmt::format(message, std::forward<Args>(args)...));
}

}  // namespace autoboot::detail
