#pragma once

#include <algorithm>

#include <autoboot/backend/detail/sdpb/elimination.hpp>
#include <autoboot/backend/detail/sdpb/numbers.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot::detail::sdpb_input {

AUTOBOOT_INLINE std::string json_numbers(const std::vector<Real>& values) {
  std::string result = "[";
  for (const Real& value : values) result += fmt::format("{}\"{}\"", result.size() > 1 ? "," : "", value.text());
  return result + "]";
}

AUTOBOOT_INLINE std::string json_rows(const std::vector<std::vector<Real>>& rows) {
  std::string result = "[";
  for (const std::vector<Real>& row : rows) result += (result.size() > 1 ? ",\n" : "") + json_numbers(row);
  return result + "]";
}

AUTOBOOT_INLINE std::string json_prefactor(const Prefactor& prefactor) {
  return fmt::format(R"({{"constant":"{}","base":"{}","poles":{}}})", prefactor.constant.text(), prefactor.base.text(),
                     json_numbers(prefactor.poles));
}

AUTOBOOT_INLINE int file_bits(const Program& program) {
  constexpr int least_bits = 192;  // About twice the digits of SDPB's thresholds of 1e-30.
  return std::max(program_bits(program), least_bits);
}

AUTOBOOT_INLINE int checked_bits(const Program& program) {
  validate(program);
  if (program.blocks.empty()) fail("the program has no blocks; SDPB needs at least one");
  return file_bits(program);
}

}  // namespace autoboot::detail::sdpb_input
