#pragma once

#include <string>

#include <autoboot/numeric/rational.hpp>

namespace autoboot::detail {

/// For a message: the exact text, unless that is as long as the value of sqrt(2).
inline std::string brief(const Number& number) {
  const std::string text = number.text();
  return text.size() <= 80 ? text : to_real(number.rational(), 128).text(16) + "...";
}

}  // namespace autoboot::detail
