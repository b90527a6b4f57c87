#pragma once

#include <autoboot/numeric/detail/exact/compact_integer.hpp>

namespace autoboot::detail {

AUTOBOOT_INLINE CompactInteger::CompactInteger(const Integer& value) {
  if (mpz_sizeinbase(value.backend().data(), 2) < 64) {
    small_ = mpz_get_si(value.backend().data());
  } else {
    big_ = std::make_shared<const Integer>(value);
  }
}

AUTOBOOT_INLINE Integer CompactInteger::integer() const { return big_ ? *big_ : Integer(small_); }

AUTOBOOT_INLINE CompactInteger CompactInteger::slow(void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr),
                                                    const CompactInteger& a, const CompactInteger& b) {
  Integer result = a.integer();
  operation(result.backend().data(), result.backend().data(), b.integer().backend().data());
  return CompactInteger(result);
}

}  // namespace autoboot::detail
