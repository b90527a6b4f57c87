#pragma once

#include <memory>

#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/real.hpp>

namespace autoboot {

AUTOBOOT_INLINE Real::Real(std::string_view text, int bits) : Real(0, bits) {
  const std::string terminated(text);
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos ||
      mpfr_set_str(get(), terminated.c_str(), 10, MPFR_RNDN) != 0 || !is_finite())
    detail::fail("\"{:.80}\" is not a finite number; write a decimal such as -1.5e-3", text);
}

AUTOBOOT_INLINE std::string Real::text(int digits) const {
  if (is_zero()) return "0";
  if (!is_finite()) return mpfr_nan_p(get()) ? "nan" : sign() < 0 ? "-inf" : "inf";
  mpfr_exp_t point = 0;
  const std::unique_ptr<char, void (*)(char*)> raw(
      mpfr_get_str(nullptr, &point, 10, static_cast<std::size_t>(std::max(digits, 0)), get(), MPFR_RNDN),
      mpfr_free_str);
  std::string body = raw.get() + (sign() < 0 ? 1 : 0);
  body.erase(body.find_last_not_of('0') + 1);
  const long length = static_cast<long>(body.size());
  if (point < -4 || point > 21) {
    if (length > 1) body.insert(1, ".");
    body += fmt::format("e{}", point - 1);
  } else if (point <= 0) {
    body.insert(0, "0." + std::string(-point, '0'));
  } else if (point < length) {
    body.insert(point, ".");
  } else {
    body.append(point - length, '0');
  }
  return sign() < 0 ? "-" + body : body;
}

}  // namespace autoboot
