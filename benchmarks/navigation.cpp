// The ranges of two operators' dimensions in seeded problems of several groups, from starts that know nothing of the
// answer. It counts the points that each search takes, and fails if a search does or if a range misses free fields.
// Usage: benchmark_navigation [COUNT [FIRST SEED]]

#include <array>
#include <chrono>
#include <random>

#include <autoboot/autoboot.hpp>
#include <autoboot/group/catalogue.hpp>

using namespace autoboot;

namespace {

/// A scalar, and two irreps of its square that hold scalars.
struct Symmetry {
  const char* group;
  const char* field;
  std::array<const char*, 2> sectors;
};

constexpr std::array<Symmetry, 7> symmetries{{{"O(2)", "v[1]", {"singlet", "v[2]"}},
                                              {"O(3)", "vector", {"singlet", "sym[2]"}},
                                              {"U(1)", "v[1]", {"singlet", "v[2]"}},
                                              {"O(7)", "vector", {"singlet", "sym[2]"}},
                                              {"SU(3)", "vector", {"singlet", "adjoint"}},
                                              {"S(4)", "vector", {"singlet", "vector"}},
                                              {"SU(2)", "v[1/2]", {"singlet", "v[1]"}}}};

bool run(unsigned seed) {
  std::mt19937 random(seed);
  const auto between = [&](int least, int greatest) {
    return Number(Rational(least + static_cast<int>(random() % (greatest - least)), 1000));
  };
  const Symmetry& symmetry = symmetries.at(seed % symmetries.size());
  const Group group = find_group(symmetry.group);
  const Number phi = between(505, 580);
  Problem problem(System::generate({{"phi", group.irrep(symmetry.field)}}), {.lambda = 5});
  problem.set("phi", phi);
  const std::vector<std::string> names{"s", "t"};
  std::vector<Number> gaps;
  for (std::size_t i = 0; i < 2; ++i) {
    const Irrep irrep = group.irrep(symmetry.sectors.at(i));
    gaps.push_back(between(2500, 3000));
    problem.gap(irrep, 0, gaps.back()).isolated(irrep, 0, between(700, 2200), names[i]);
  }

  const auto start = std::chrono::steady_clock::now();
  const Route route = navigate(problem, {.names = names, .to = Destination::extremes});
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  fmt::print("{:2} {:6} phi = {:5} {:4} points {:5} iterations {:5.1f} s ", seed, symmetry.group, phi.text(),
             route.points.size(), route.iterations, seconds.count());
  // A range may end at the unitarity bound, where no point beyond it exists. One that passes the gap has no end, since
  // the operator is then part of the continuum.
  bool holds = route.edges.size() == 4;
  for (const Edge& edge : route.edges) {
    const double end = edge.allowed[edge.name].to_double();
    fmt::print(" {:.4f}{}", end, edge.excluded ? "" : "*");
    holds = holds && (edge.excluded || end < 0.51 || end > gaps[edge.name].to_double()) &&
            (end > 2 * phi.to_double()) == edge.greatest;
  }
  fmt::print("{}\n", holds ? "" : "  FAILED: " + route.reason);
  std::fflush(stdout);
  return holds;
}

}  // namespace

int main(int count, char** words) try {
  const unsigned problems = count > 1 ? std::stoul(words[1]) : 20;
  const unsigned first = count > 2 ? std::stoul(words[2]) : 1;
  bool all = true;
  for (unsigned seed = first; seed < first + problems; ++seed) all = run(seed) && all;
  return all ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 2;
}
