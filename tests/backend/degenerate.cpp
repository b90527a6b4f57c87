#include <random>

#include <autoboot/backend/detail/embedded/sdpb_solve.hpp>

#include "small_programs.hpp"

using namespace autoboot;
using namespace small_programs;

namespace {

using Rule = detail::embedded::SdpbStoppingRule;
using Rows = std::vector<std::vector<Entry>>;

/// A program in small integers, whose component 0 is the constant 1 until it is mixed.
struct Plan {
  std::vector<double> objective{0};
  std::vector<double> normalization{1};
  std::vector<Rows> blocks{};
  double optimum = 0;

  int variable(double in_objective = 0) {
    objective.push_back(in_objective);
    return static_cast<int>(objective.size()) - 1;
  }

  /// A constant matrix, by its upper triangle. Each entry is a sum of multiples of components.
  void require(int size, const std::vector<std::map<int, double>>& entries) {
    Rows& rows = blocks.emplace_back(size, std::vector<Entry>(size));
    for (int r = 0, next = 0; r < size; ++r) {
      for (int s = r; s < size; ++s) {
        rows[r][s].resize(objective.size());
        for (const auto& [n, factor] : entries[next++]) rows[r][s][n] = {factor};
        rows[s][r] = rows[r][s];
      }
    }
  }

  /// The greatest objective among the moments 1, m_1, ..., m_(2 size - 2) of a measure on the line.
  void moments(int size, const std::vector<double>& in_objective) {
    std::vector<int> m{0};
    for (const double factor : in_objective) m.push_back(variable(factor));
    std::vector<std::map<int, double>> entries;
    for (int r = 0; r < size; ++r)
      for (int s = r; s < size; ++s) entries.push_back({{m[r + s], 1}});
    require(size, entries);
  }

  void pad() {
    normalization.resize(objective.size());
    for (Rows& rows : blocks)
      for (std::vector<Entry>& row : rows)
        for (Entry& entry : row) entry.resize(objective.size());
  }

  Program program() {
    pad();
    Program result{reals(objective), reals(normalization), {}};
    for (const Rows& rows : blocks) result.blocks.push_back(block(rows));
    return result;
  }
};

void add(std::vector<double>& sum, double factor, std::vector<double> term) {
  sum.resize(std::max(sum.size(), term.size()));
  for (std::size_t i = 0; i < term.size(); ++i) sum[i] += factor * term[i];
}

/// Builds a program around an optimum at y = 0, gives it defects that leave the optimum alone, and hides them.
class Planter {
 public:
  static constexpr int defects = 10;

  explicit Planter(unsigned seed) : random_(seed) {
    plan_.optimum = plan_.objective[0] = pick(-1, 1) * pick(1, 9);
    for (int count = pick(2, 3); count > 0; --count) plan_.variable();
    plant_matrix();
    plant_polynomial();
  }

  void spoil(int defect) {
    Plan& p = plan_;
    const int u = p.variable();
    const int y = pick(1, 2);
    // The optimal set is unbounded.
    if (defect == 0) p.require(1, {{{0, 1}, {y, pick(-3, 3)}, {u, 1}}});
    if (defect == 1) p.moments(3, {0, -1, 0, 0});
    // The optimum is not attained: u v >= 1, and then u v >= 1 with w >= v^2.
    if (defect == 2 || defect == 3) {
      const int v = p.variable();
      p.objective[u] = -1;
      p.require(2, {{{u, 1}}, {{0, 1}}, {{v, 1}}});
      if (defect == 3) p.require(2, {{{p.variable(), 1}}, {{v, 1}}, {{0, 1}}});
    }
    // No functional is strictly positive: u = y; u^2 <= 0; and a polynomial with a double zero.
    if (defect == 4) {
      for (const double sign : {1, -1}) p.require(1, {{{u, sign}, {y, -sign}}});
    }
    if (defect == 5) {
      p.objective[u] = 1;
      p.require(2, {{}, {{u, 1}}, {{0, 1}}});
    }
    if (defect == 6) {
      p.objective[u] = 1;
      Entry entry(u + 1);
      entry[0] = {4, -4, 1};
      entry[u] = {-2, 1};
      p.blocks.push_back({{entry}});
    }
    // A component repeats another; a block is repeated at another scale; and, with defect 9, u is in no block.
    p.pad();
    if (defect == 7) substitute(y, u, 2);
    if (defect == 8) {
      Rows rows = p.blocks.front();
      for (std::vector<Entry>& row : rows)
        for (Entry& entry : row)
          for (std::vector<double>& polynomial : entry) add(polynomial, 1 << 20, polynomial);
      p.blocks.push_back(rows);
    }
  }

  /// Mixes the components, and the rows of each block.
  Plan hidden() {
    plan_.pad();
    const int last = static_cast<int>(plan_.objective.size()) - 1;
    for (int count = pick(0, 2) * last; count > 0; --count) {
      const int from = pick(0, last);
      substitute(from, (from + pick(1, last)) % (last + 1), pick(-1, 1));
    }
    for (Rows& rows : plan_.blocks) {
      const double factor = pick(-1, 1);
      for (std::size_t s = 0; s < rows.size() && rows.size() > 1; ++s)
        for (int n = 0; n <= last; ++n) add(rows[0][s][n], factor, rows[1][s][n]);
      for (std::size_t r = 0; r < rows.size() && rows.size() > 1; ++r)
        for (int n = 0; n <= last; ++n) add(rows[r][0][n], factor, rows[r][1][n]);
    }
    return plan_;
  }

  // The standard's distributions differ between libraries.
  int pick(int least, int greatest) { return least + static_cast<int>(random_() % (greatest - least + 1)); }

 private:
  /// z_from becomes z_from + factor z_to.
  void substitute(int from, int to, double factor) {
    plan_.objective[to] += factor * plan_.objective[from];
    plan_.normalization[to] += factor * plan_.normalization[from];
    for (Rows& rows : plan_.blocks)
      for (std::vector<Entry>& row : rows)
        for (Entry& entry : row) add(entry[to], factor, entry[from]);
  }

  // Each block has a zero at y = 0, and the objective loses what y adds there. Raising y_1 makes the block positive.
  void plant_matrix() {
    const int size = pick(1, 3);
    std::vector<std::map<int, double>> entries;
    for (int r = 0; r < size; ++r) {
      for (int s = r; s < size; ++s) {
        std::map<int, double>& entry = entries.emplace_back();
        entry = {{0, r == s ? r : 0}, {1, r == s ? 1 : 0}};
        for (int n = 2; n < std::ssize(plan_.objective); ++n) entry[n] = pick(-3, 3);
      }
    }
    for (const auto& [n, factor] : entries.front()) plan_.objective[n] -= factor;
    plan_.require(size, entries);
  }

  void plant_polynomial() {
    const double zero = pick(1, 3);
    Entry entry{{zero * zero, -2 * zero, 1}, {1, 0, 1}};
    while (entry.size() < plan_.objective.size())
      entry.push_back({1. * pick(-3, 3), 1. * pick(-3, 3), 1. * pick(-3, 3)});
    for (std::size_t n = 0; n < entry.size(); ++n)
      plan_.objective[n] -= entry[n][0] + zero * (entry[n][1] + zero * entry[n][2]);
    plan_.blocks.push_back({{entry}});
  }

  std::mt19937 random_;
  Plan plan_;
};

/// Both rules reach the optimum. Returns the note under SDPB's, which takes no faces.
std::string check_optimum(const Program& program, const Real& optimum) {
  constexpr double gap = 1e-23;
  const Solution own = backend::Embedded{.threads = 1}.solve(program, {.duality_gap = gap});
  const Solution sdpb =
      detail::embedded::solve_as_sdpb({.threads = 1, .max_iterations = 500}, Rule({}), program, {.duality_gap = gap})
          .solution;
  for (const Solution* solution : {&own, &sdpb}) {
    CAPTURE(solution->reason, solution->iterations, solution->notes);
    CHECK(solution->status == Status::optimal);
    CHECK(distance(solution->objective, optimum) < 1e-20);
    CHECK(distance(solution->primal_objective, optimum) < 1e-20);
  }
  CHECK(sdpb.primal_error < 1e-30);
  CHECK(sdpb.dual_error < 1e-30);
  return sdpb.notes.empty() ? "" : sdpb.notes.front();
}

void check_planted(unsigned first_seed, unsigned seeds) {
  for (unsigned seed = first_seed; seed < first_seed + seeds; ++seed) {
    Planter planter(seed);
    std::vector defects{static_cast<int>(seed % Planter::defects)};
    for (int count = planter.pick(0, 2); count > 0; --count) defects.push_back(planter.pick(0, Planter::defects - 1));
    for (const int defect : defects) planter.spoil(defect);
    Plan plan = planter.hidden();
    CAPTURE(seed, defects);
    check_optimum(plan.program(), Real(plan.optimum, bits));
  }
}

}  // namespace

TEST_CASE("Programs with an unbounded optimal set, or with none, reach their optimum") {
  const auto check = [](Plan plan, const Real& optimum) {
    CHECK_THAT(check_optimum(plan.program(), optimum), ContainsSubstring("the primal side (the weights) has no"));
  };
  Plan parabola{.objective = {-2}};
  parabola.moments(3, {2, -1, 0, 0});
  check(parabola, Real(-1, bits));

  // The greatest -x + 3 x^2 - x^4.
  Plan quartic;
  quartic.moments(4, {-1, 3, 0, -1, 0, 0});
  check(quartic, Real("3.5139050389347890214094676880543748", bits));

  check({.objective = {0, -1, 0}, .blocks = {{{{{1, 0, 0, 0, 1}, {0, 0, 12, 0, 1}}}}, {{{{1}, {0}, {1}}}}}},
        manual_optimum() / 12);
  check(
      {.objective = {0, -1, 0}, .blocks = {{{{{0}, {1}}}}, {{{{0}, {9}}}}, {{{{4}, {4}, {-4}}}}, {{{{6}, {9}, {-4}}}}}},
      Real());

  Plan unattained{.objective = {0, -1, 0}};
  unattained.require(2, {{{1, 1}}, {{0, 1}}, {{2, 1}}});
  check(unattained, Real());

  check_optimum(Plan{.objective = {1, 0}, .blocks = {{{{{1, 0, 1}, {0, 1}}}}}}.program(), Real(1, bits));
}

TEST_CASE("The note names the side that has no strictly feasible point") {
  // The greatest u with u^2 <= 0. Relaxing it by 1e-30 would give 1e-15.
  Plan plan{.objective = {0, 1}};
  plan.require(2, {{}, {{1, 1}}, {{0, 1}}});
  CHECK_THAT(check_optimum(plan.program(), Real()), ContainsSubstring("the dual side (the functional) has no"));
  plan.require(1, {{{plan.variable(), 1}}});
  CHECK_THAT(check_optimum(plan.program(), Real()), ContainsSubstring("neither the primal side"));
}

TEST_CASE("Planted optima are found, whatever the defects") {
  check_planted(0, 30);
  // These have a face that leaves out the optimum, and a repeated component whose rounding passes for an objective.
  for (const unsigned seed : {109, 327, 859}) check_planted(seed, 1);
}

TEST_CASE("A thousand planted optima are found", "[.thousand]") { check_planted(40, 1000); }

TEST_CASE("An objective with no bound and no strictly positive ray has no optimum") {
  // The greatest u with u >= 0 and 1 >= 0.
  Plan along_edge{.objective = {0, 1}};
  along_edge.require(2, {{{1, 1}}, {}, {{0, 1}}});
  CHECK(backend::Embedded{.threads = 1}.solve(along_edge.program()).stop == Stop::diverged);
  CHECK(detail::embedded::solve({.threads = 1}, Rule({}), along_edge.program(), {}).reason ==
        "maxComplementarity exceeded");

  // The greatest u with v >= u^2, which has no ray at all. Each relaxation of it has an optimum.
  Plan along_curve{.objective = {0, 1, 0}};
  along_curve.require(2, {{{2, 1}}, {{1, 1}}, {{0, 1}}});
  CHECK(backend::Embedded{.threads = 1}.solve(along_curve.program()).status == Status::undecided);
}

TEST_CASE("Infeasibility with no strictly positive proof is an answer only under SDPB's rule") {
  // 1 <= u <= 0, and a spare v >= 0.
  Plan plan{.objective = {0, 0, 0}};
  plan.require(1, {{{0, -1}, {1, 1}}});
  plan.require(1, {{{1, -1}}});
  plan.require(1, {{{2, 1}}});
  CHECK(backend::Embedded{.threads = 1}.solve(plan.program()).status == Status::undecided);
  const Solution solution =
      detail::embedded::solve_as_sdpb({.threads = 1}, Rule({.find_primal_feasible = true}), plan.program(), {})
          .solution;
  CHECK(solution.reason == "found primal feasible solution");
  CHECK(solution.primal_error < 1e-30);
  CHECK(solution.primal_objective < -0.5);
  CHECK(solution.dual_error > 0.1);
}
