#pragma once

#include <array>

#include <autoboot/backend/detail/sdpb/termination.hpp>

namespace autoboot::detail {
namespace terminations {

struct Row {
  Termination termination;
  std::string_view text;
  Stop stop;
};

inline constexpr std::array<Row, 11> table{{
    {Termination::optimal, "found primal-dual optimal solution", Stop::unproved},
    {Termination::primal_feasible, "found primal feasible solution", Stop::unproved},
    {Termination::dual_feasible, "found dual feasible solution", Stop::unproved},
    {Termination::primal_jump, "primal feasible jump detected", Stop::unproved},
    {Termination::dual_jump, "dual feasible jump detected", Stop::unproved},
    {Termination::max_iterations, "maxIterations exceeded", Stop::iteration_limit},
    {Termination::max_runtime, "maxRuntime exceeded", Stop::time_limit},
    {Termination::max_complementarity, "maxComplementarity exceeded", Stop::diverged},
    {Termination::primal_step_too_small, "primal step too small", Stop::stalled},
    {Termination::dual_step_too_small, "dual step too small", Stop::stalled},
    {Termination::sigterm, "SIGTERM signal received", Stop::cancelled},
}};

inline Row row_of(Termination termination) {
  for (const Row& row : table)
    if (row.termination == termination) return row;
  return {Termination::other, "", Stop::unknown};
}

}  // namespace terminations

AUTOBOOT_INLINE Termination parse_termination(std::string_view text) {
  for (const terminations::Row& row : terminations::table)
    if (row.text == text) return row.termination;
  return Termination::other;
}

AUTOBOOT_INLINE std::string_view termination_text(Termination termination) {
  return terminations::row_of(termination).text;
}

AUTOBOOT_INLINE Stop stop_without_proof(Termination termination) { return terminations::row_of(termination).stop; }

}  // namespace autoboot::detail
