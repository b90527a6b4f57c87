// The readers of SDPB's out.txt, vectors and log, and the judging of what they accept.
#include <cstdint>

#include <autoboot/backend/detail/evidence/evidence.hpp>
#include <autoboot/backend/detail/sdpb/command_line.hpp>
#include <autoboot/backend/sdpb/output.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/program/polynomial_matrix.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace autoboot;
  const Real one(1, 128);
  // 1 + x^2 + y x >= 0 holds for y = 0, so no output may be taken as proof that nothing does.
  static const Program program{.objective = {Real(), Real()},
                               .normalization = {one, Real()},
                               .blocks = {sample({.polynomials = {{{{one, Real(), one}, {Real(), one}}}}}, 128)}};
  const std::string text(data, data + size);
  static_cast<void>(detail::sdpb_call::parse_iteration(text));
  try {
    if (text.starts_with('3')) detail::sdpb_output::parse_column(text, "x_0.txt", 3, 128);
    const auto [solution, termination] = detail::sdpb_output::parse_summary(text, "out", program);
    if (detail::judge_sdpb_solution(program, solution, termination) == Status::infeasible) __builtin_trap();
  } catch (const Error&) {
  }
  return 0;
}
