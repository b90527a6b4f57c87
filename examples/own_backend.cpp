// A backend is any type with `solve`. This one tries a quick solve at low precision, and a careful one if that fails.
// One that calls another solver looks the same: it reads the Program, and fills in a Solution.
#include <autoboot/autoboot.hpp>

using namespace autoboot;

struct QuickThenCareful {
  backend::Embedded quick{.precision = 128, .max_iterations = 60};
  backend::Embedded careful{.precision = 512};

  [[nodiscard]] Solution solve(const Program& program, const Request& request) const {
    Solution solution = quick.solve(program, request);
    if (solution.status == Status::undecided)
      solution = careful.solve(program, {.duality_gap = request.duality_gap, .progress = request.progress});
    fmt::print("{} blocks, {} iterations at {} bits: {}\n", program.blocks.size(), solution.iterations,
               solution.precision, solution.reason);
    return solution;
  }
};
static_assert(Backend<QuickThenCareful>);

int main() try {
  using G = Z<2>;
  const Operator<G::vector> sigma{"sigma"};
  Problem problem{crossing_equations(sigma), {.dimension = 3, .lambda = 11}};
  problem.set(sigma, 0.518);

  // Every study takes any backend.
  const GapBound bound = gap_bound(
      problem, {.irrep = G::singlet::irrep(), .lower = 1.1, .upper = 1.9, .tolerance = 0.01}, QuickThenCareful{});
  if (!bound.complete) return 1;
  fmt::print("The lightest even scalar has Delta < {}\n", bound.upper->text());
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
