#pragma once

#include <autoboot/numeric/whole.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE Whole::Whole(const Integer& value) {
  if (mpz_sizeinbase(value.backend().data(), 2) < 64) {
    small_ = mpz_get_si(value.backend().data());
  } else {
    big_ = std::make_shared<const Integer>(value);
  }
}

AUTOBOOT_INLINE Integer Whole::integer() const { return big_ ? *big_ : Integer(small_); }

AUTOBOOT_INLINE Whole Whole::slow(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr), const Whole& a, const Whole& b) {
  Integer result = a.integer();
  operation(result.backend().data(), result.backend().data(), b.integer().backend().data());
  return Whole(result);
}

}  // namespace autoboot::detail
