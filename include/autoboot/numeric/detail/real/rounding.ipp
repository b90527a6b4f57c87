#pragma once

#include <memory>

#include <autoboot/numeric/error.hpp>
#include <autoboot/numeric/rounding.hpp>

namespace autoboot {

AUTOBOOT_INLINE Number round_down(const Real& x, int digits) {
  if (!x.is_finite() || digits < 1)
    detail::fail("{} cannot be rounded to {} digits; give a finite number and at least 1", x.text(), digits);
  if (x.is_zero()) return 0;
  mpfr_exp_t point = 0;
  const std::unique_ptr<char, void (*)(char*)> whole(
      mpfr_get_str(nullptr, &point, 10, static_cast<std::size_t>(digits), x.get(), MPFR_RNDD), mpfr_free_str);
  return fmt::format("{}e{}", whole.get(), point - digits);
}

}  // namespace autoboot
