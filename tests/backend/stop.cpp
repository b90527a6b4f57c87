#include <autoboot/backend/detail/embedded/sdpb_rules.hpp>
#include <autoboot/backend/embedded.hpp>
#include <autoboot/backend/sdpb.hpp>

#include "scratch.hpp"
#include "small_programs.hpp"

using namespace autoboot;
using namespace small_programs;

TEST_CASE("The embedded solver says why it stopped") {
  const backend::Embedded solver{.threads = 1};
  for (const Program& program : {manual_example(), manual_feasibility(1), manual_feasibility(2)})
    CHECK(solver.solve(program).stop == Stop::answered);

  // 1 <= z_1 <= 1 + width.
  const auto interval = [](double width) {
    Program program{reals({0, 0}), reals({1, 0}), {scalar_block({{-1}, {1}}), scalar_block({{1}, {-1}})}};
    program.blocks[1].entries[0].values[0] += Real(width, bits);
    return program;
  };
  const Request cancels{.progress = [](const Iteration&) { return false; }};
  for (const auto& [solution, stop] : std::vector<std::pair<Solution, Stop>>{
           {backend::Embedded{.max_iterations = 2}.solve(manual_example()), Stop::iteration_limit},
           {backend::Embedded{.max_seconds = 1e-12}.solve(manual_example()), Stop::time_limit},
           {solver.solve(manual_example(), cancels), Stop::cancelled},
           {backend::Embedded{.precision = 64}.solve(interval(1e-40)), Stop::too_few_bits},
           {solver.solve(interval(0)), Stop::on_the_edge}}) {
    CAPTURE(solution.reason);
    CHECK(solution.status == Status::undecided);
    CHECK(solution.stop == stop);
  }
}

TEST_CASE("SDPB's rule stops the embedded solver where SDPB would, in its words") {
  using Rule = detail::embedded::SdpbStoppingRule;
  const auto check = [](const Rule::Options& options, const Program& program, Status status, Stop stop,
                        const std::string& reason) {
    const Solution solution = detail::embedded::solve({.threads = 1}, Rule(options), program, {});
    CHECK(solution.reason == reason);
    CHECK(solution.status == status);
    CHECK(solution.stop == stop);
  };
  check({}, manual_example(), Status::optimal, Stop::answered, "found primal-dual optimal solution");
  check({}, manual_feasibility(2), Status::infeasible, Stop::answered, "maxComplementarity exceeded");
  check({.max_complementarity = 1e-9}, manual_example(), Status::undecided, Stop::diverged,
        "maxComplementarity exceeded");
  check({.find_primal_feasible = true}, manual_example(), Status::undecided, Stop::unproved,
        "found primal feasible solution");
  check({.detect_dual_feasible_jump = true}, manual_example(), Status::feasible, Stop::answered,
        "dual feasible jump detected");
}

TEST_CASE("A backend may state its needs") {
  struct Silent {
    [[nodiscard]] Solution solve(const Program& /*program*/, const Request& /*request*/) const { return {}; }
  };
  struct Hungry : Silent {
    [[nodiscard]] BackendNeeds needs() const { return {.local_memory = true, .precision = 1024}; }
  };
  const auto needs = [](const AnyBackend& backend) {
    return std::pair(backend.needs().local_memory, backend.needs().precision);
  };
  const Hungry named;
  CHECK(needs(Silent{}) == std::pair(false, 0));
  CHECK(needs(Hungry{}) == std::pair(true, 1024));
  CHECK(needs(named) == std::pair(true, 1024));
  CHECK(needs(backend::Embedded{}) == std::pair(true, 0));
  CHECK(needs(backend::Embedded{.precision = 256}) == std::pair(true, 256));
  CHECK(needs(backend::Sdpb{}) == std::pair(false, 0));
  CHECK(AnyBackend(Silent{}).solve(manual_example()).stop == Stop::unknown);
}

TEST_CASE("SDPB's terminateReason gives the stop, unless the vectors prove a status") {
  const Scratch scratch;
  const Program program = manual_feasibility(1);
  const auto reread = [&](const Solution& solution) {
    sdpb::write_solution(program, solution, scratch.path());
    return sdpb::read_solution(program, scratch.path());
  };
  for (const auto& [reason, stop] : std::map<std::string, Stop>{{"found primal-dual optimal solution", Stop::unproved},
                                                                {"primal feasible jump detected", Stop::unproved},
                                                                {"maxIterations exceeded", Stop::iteration_limit},
                                                                {"maxRuntime exceeded", Stop::time_limit},
                                                                {"maxComplementarity exceeded", Stop::diverged},
                                                                {"dual step too small", Stop::stalled},
                                                                {"SIGTERM signal received", Stop::cancelled},
                                                                {"out of coffee", Stop::unknown}}) {
    const Solution solution = reread({.reason = reason});
    CHECK(solution.reason == reason);
    CHECK(solution.stop == stop);
  }

  // Solutions that are built by hand have no stop.
  const std::vector<Real> z = backend::Embedded{.threads = 1}.solve(program).functional;
  for (const auto& [given, written] : std::map<std::string, std::string>{
           {"", "found dual feasible solution"}, {"dual feasible jump detected", "dual feasible jump detected"}}) {
    const Solution solution = reread({.status = Status::feasible, .reason = given, .functional = z});
    CHECK(solution.reason == written);
    CHECK(solution.status == Status::feasible);
    CHECK(solution.stop == Stop::answered);
  }
}
