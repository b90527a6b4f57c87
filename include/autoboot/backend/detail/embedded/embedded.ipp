#pragma once

#include <autoboot/backend/detail/embedded/solver.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot {
namespace detail::embedded {

inline Solution solve(const backend::Embedded& options, const SdpbRules* rules, const Program& program,
                      const Request& request) {
  constexpr int least_bits = 53;
  constexpr int most_bits = 4096;
  static_assert(kernels::limbs_for(most_bits) <= kernels::max_limbs && kernels::limbs_for(least_bits) >= 2);
  if (options.precision != 0 && (options.precision < least_bits || options.precision > most_bits))
    fail("the precision is {} bits; give {} to {}, or leave it automatic", options.precision, least_bits, most_bits);
  if (options.threads < 0 || options.threads > 4096)
    fail("the number of threads is {}; give 1 to 4096, or leave it automatic", options.threads);
  if (!(request.duality_gap >= 1e-250)) fail("the duality gap is {}; give one of at least 1e-250", request.duality_gap);
  validate(program);
  const Settings settings{options.precision,
                          options.threads,
                          options.max_iterations,
                          options.max_seconds,
                          options.checkpoint,
                          options.checkpoint_seconds,
                          rules};
  return Solver(settings, program, request).solve();
}

}  // namespace detail::embedded

AUTOBOOT_INLINE Solution backend::Embedded::solve(const Program& program, const Request& request) const {
  return detail::embedded::solve(*this, nullptr, program, request);
}

AUTOBOOT_INLINE Solution detail::solve_by_sdpb_rules(const backend::Embedded& solver, const SdpbRules& rules,
                                                     const Program& program, const Request& request) {
  return embedded::solve(solver, &rules, program, request);
}

}  // namespace autoboot
