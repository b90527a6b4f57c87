// Speed must never change an answer: every shortcut gives the verdicts of the plain path, right next to an edge.
#include <autoboot/backend/embedded.hpp>
#include <autoboot/crossing/algebra.hpp>
#include <autoboot/group/small_group.hpp>
#include <autoboot/numeric/detail/kernels/kernel.hpp>
#include <autoboot/study/check.hpp>

#include "catch.hpp"
#include "forced_kernel.hpp"

using namespace autoboot;

namespace {

Problem mixed_ising(double sigma_dimension) {
  using G = SmallGroup<2, 1>;
  const Operator<G::rep<2>> sigma{"sigma"};
  const Operator<G::singlet> epsilon{"epsilon"};
  Problem problem{crossing_equations(sigma, epsilon),
                  {.lambda = 7, .spins = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13}}};
  problem.set(sigma, sigma_dimension).set(epsilon, 1.4127).gap<G::singlet>(0, 3).gap<G::rep<2>>(0, 3);
  return problem;
}

}  // namespace

TEST_CASE("Every shortcut gives the plain path's verdicts within 1e-5 of an edge") {
  // The bisection takes all the shortcuts: hot starts, kept blocks, automatic precision and the fastest kernel.
  double excluded = 0.51;
  double allowed = 0.5182;
  Workspace workspace;
  State state;
  while (allowed - excluded > 5e-6) {
    const double middle = (allowed + excluded) / 2;
    const CheckResult result = check(mixed_ising(middle), {.start = state, .workspace = &workspace});
    REQUIRE(result.verdict != Verdict::undecided);
    (result.verdict == Verdict::allowed ? allowed : excluded) = middle;
    state = result.state;
  }

  for (const auto& [sigma, verdict] : {std::pair{allowed, Verdict::allowed}, {excluded, Verdict::excluded}}) {
    const Problem problem = mixed_ising(sigma);
    {
      const ForcedKernel plain("portable");
      CHECK(check(problem, backend::Embedded{.precision = 448, .threads = 1}, {.threads = 1, .block_precision = 448})
                .verdict == verdict);
    }
    for (const detail::kernels::Kernel* kernel : detail::kernels::available()) {
      const ForcedKernel forced(kernel->name);
      CHECK(check(problem, backend::Embedded{.threads = 2}).verdict == verdict);
    }
  }
}

TEST_CASE("The solver's numbers do not depend on the threads") {
  const Program program = lower(mixed_ising(0.51));
  const Solution one = backend::Embedded{.threads = 1}.solve(program);
  REQUIRE(one.status == Status::feasible);
  CHECK(backend::Embedded{.threads = 3}.solve(program).functional == one.functional);
}

TEST_CASE("An unknown kernel is an error that names the known ones") {
  const ForcedKernel forced("avx9");
  CHECK_THROWS_WITH(check(mixed_ising(0.51)), ContainsSubstring("avx9") && ContainsSubstring("portable"));
}
