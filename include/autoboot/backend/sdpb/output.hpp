#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <autoboot/backend/backend.hpp>

namespace autoboot::sdpb {

/// What SDPB found for this program. The path is its output directory (out.txt, with y.txt or z.txt and x_*.txt if it
/// wrote them), or the output file of version 1. The reason is SDPB's; the status is what the vectors prove about this
/// program. A file that is cut off or does not fit the program throws Error with its place.
Solution read_solution(const Program& program, const std::string& path);

struct SolutionFiles {
  bool x = true;
  bool y = true;
  bool z = false;
};

/// Writes a solution as SDPB 3 does: out.txt, the vectors, and c_minus_By/c_minus_By.json for its `spectrum`.
void write_solution(const Program& program, const Solution& solution, const std::string& directory,
                    const SolutionFiles& files = {});

}  // namespace autoboot::sdpb

namespace autoboot::detail::sdpb_output {

/// The statements of out.txt, or of version 1's file, which has y and x too. The status is left undecided.
Solution parse_summary(std::string_view text, const std::string& path, const Program& program);

/// A vector as in y.txt: "rows 1", then a number on each line.
std::vector<Real> parse_column(std::string_view text, const std::string& path, std::size_t rows, int bits);

/// |primal - dual|/max(1, |primal| + |dual|).
Real duality_gap(const Solution& solution);

}  // namespace autoboot::detail::sdpb_output

#ifndef AUTOBOOT_PRECOMPILED
#include <autoboot/backend/detail/sdpb/output.ipp>
#endif
