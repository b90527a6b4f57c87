// How often a plain "excluded" near the edge of an island fails `verify`, and what the trial of an exclusion costs.
// Usage: benchmark_exclusions [POINTS]
#include <cmath>
#include <cstdlib>
#include <random>

#include <autoboot/autoboot.hpp>
#include <autoboot/group/catalogue.hpp>

using namespace autoboot;

namespace {

/// A model whose only relevant scalars are phi and s.
struct Model {
  const char* group;
  double phi;
  double s;
  int lambda;
};

Problem problem_of(const Model& model) {
  const Group group = find_group(model.group);
  Problem problem(System::generate({{"phi", group.irrep("vector")}, {"s", group.singlet()}}), {.lambda = model.lambda});
  return problem.gap(group.singlet(), 0, 3).gap(group.irrep("vector"), 0, 3);
}

}  // namespace

int main(int count, char** words) {
  const int wanted = count > 1 ? std::atoi(words[1]) : 200;
  const std::vector<Model> models{{"Z(2)", 0.5181489, 1.412625, 7},
                                  {"Z(2)", 0.5181489, 1.412625, 9},
                                  {"O(2)", 0.519088, 1.51136, 5},
                                  {"Z(2)", 0.5181489, 1.412625, 11},
                                  {"O(3)", 0.518936, 1.59488, 7}};
  std::mt19937 random(1);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  int points = 0;
  int failures = 0;
  double in_trials = 0;
  double in_all = 0;
  for (std::size_t ray = 0; points < wanted; ++ray) {
    const Model& model = models[ray % models.size()];
    Problem problem = problem_of(model);
    const double angle = 2 * std::acos(-1.0) * uniform();
    // Each ray is bisected from the model's point. Every excluded point after the first three steps counts.
    double inside = 0;
    double outside = 1;
    State state;
    for (int step = 0; step < 11 && points < wanted; ++step) {
      const double t = (inside + outside) / 2;
      problem.set("phi", model.phi + 0.015 * t * std::cos(angle)).set("s", model.s + 0.15 * t * std::sin(angle));
      const CheckResult result = check(problem, {.start = step % 2 == 0 ? State() : state});
      state = result.state;
      (result.verdict == Verdict::excluded ? outside : inside) = t;
      if (result.verdict != Verdict::excluded || step < 3) continue;
      ++points;
      in_trials += result.seconds.at("trial");
      for (const char* phase : {"blocks", "lowering", "solver", "trial"}) in_all += result.seconds.at(phase);
      const Verification verification = verify(problem, result.functionals);
      if (verification.valid) continue;
      ++failures;
      fmt::print("{} at Lambda = {}, ({}, {}): {} failures, the first: {}\n", model.group, model.lambda,
                 problem.delta("phi").text(), problem.delta("s").text(), verification.failures.size(),
                 verification.failures.front());
    }
  }
  fmt::print("{} of {} exclusions fail verify; trials took {:.0f}% of their time\n", failures, points,
             100 * in_trials / in_all);
  return failures == 0 ? 0 : 1;
}
