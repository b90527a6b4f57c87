// Backends with ordinary mistakes. No study may pass their answer on.
#include <functional>

#include <autoboot/backend/embedded.hpp>
#include <autoboot/study/ope_bound.hpp>

#include "catch.hpp"
#include "named_problems.hpp"

using namespace autoboot;

namespace {

/// The embedded solver, with a mistake before or after it.
struct Faulty {
  std::function<void(Program&)> before = [](Program&) {};
  std::function<void(Solution&)> after = [](Solution&) {};

  [[nodiscard]] Solution solve(Program program, const Request& request) const {
    before(program);
    Solution solution = backend::Embedded{}.solve(program, request);
    after(solution);
    return solution;
  }
};

template <class Result>
void require_refused(const Result& result, const std::string& cause) {
  CHECK(result.verdict == Verdict::undecided);
  CHECK_THAT(result.reason, ContainsSubstring(cause));
}

Faulty without(const std::string& label) {
  return {.before = [label](Program& program) {
    std::erase_if(program.blocks, [&](const PositiveMatrix& block) { return block.label.starts_with(label); });
  }};
}

const ProblemOptions small{.lambda = 5, .spins = named::spins_to(11)};

}  // namespace

TEST_CASE("a functional is tested on the identity and on every condition, whoever found it") {
  const Problem ising = named::ising(0.5181489, 1.412625, small);
  const Faulty zero{.after = [](Solution& solution) {
    solution.status = Status::feasible;
    for (Real& value : solution.functional) value *= 0;
  }};
  require_refused(check(ising, zero), "not positive at the identity");
  require_refused(check(ising, without("the externals")), "not positive at the externals");

  Problem single = named::with_gap(named::scalar(0.5181489, small), "singlet", 3);
  single.isolated(named::irrep(single, "singlet"), 0, 1.412625);
  require_refused(check(single, without("singlet, spin 0, Delta =")),
                  "not positive at singlet, spin 0, Delta = 1.412625");
  require_refused(check(single, without("singlet, spin 2,")), "not positive at spin 2 in singlet");
  CHECK(check(single, Faulty{}).verdict == Verdict::allowed);
}

TEST_CASE("an optimum is tested against its functional and its weights") {
  const Problem problem = named::with_gap(named::scalar(0.5181489, small), "singlet", 1.41);
  require_refused(central_charge_bound(problem, without("singlet, spin 0,")), "not positive at spin 0 in singlet");
  // Plain checks have no objective, so they still give the true bound.
  const CentralChargeBound halved =
      central_charge_bound(problem, Faulty{.after = [](Solution& s) { s.objective /= 2; }});
  CHECK_THAT(halved.reason, ContainsSubstring("bisection"));
  CHECK(halved.value.to_double() == Approx(central_charge_bound(problem).value.to_double()).epsilon(1e-5));
  require_refused(central_charge_bound(problem, Faulty{.after = [](Solution& s) { s.weights[1][0] *= 2; }}),
                  "do not solve");
  require_refused(central_charge_bound(problem, Faulty{.after = [](Solution& s) { s.weights.pop_back(); }}),
                  "do not fit");
  CHECK(central_charge_bound(problem, Faulty{.after = [](Solution& s) { s.weights.clear(); }}).verdict ==
        Verdict::allowed);
}

TEST_CASE("weights that claim to allow a point must solve its equations and be positive") {
  const Problem excluded = named::with_gap(named::scalar(0.5181489, small), "singlet", 2);
  const Faulty relabels{.after = [](Solution& solution) { solution.status = Status::infeasible; }};
  require_refused(check(excluded, relabels), "do not solve");

  // With the sign of one sector turned, the equations have a solution, but one with negative squares.
  const Faulty turns{.before =
                         [](Program& program) {
                           for (Real& value : program.blocks[0].entries[0].values) value = -value;
                         },
                     .after =
                         [](Solution& solution) {
                           for (Real& weight : solution.weights[0]) weight = -weight;
                         }};
  require_refused(check(excluded, turns), "weights that are not positive at singlet, spin 0");
}
