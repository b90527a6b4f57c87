// The 3d O(2) model from a singlet, a vector and a traceless symmetric tensor: section 4.2 of arXiv:1903.10522.
// It prints the 22 equations as TeX, and scans Delta_t. The paper has lambda = 25.
#include <autoboot/autoboot.hpp>

using namespace autoboot;

int main() try {
  using G = O<2>;
  const Operator<G::v<1>> phi{"phi"};
  const Operator<G::singlet> s{"s"};
  const Operator<G::v<2>> t{"t"};

  System system = crossing_equations(phi, s, t);
  system.set_tex(G::v<1>::irrep(), "\\mathbf{V}").set_tex(G::v<2>::irrep(), "\\mathbf{T}");
  fmt::print("{:align}\n\n", system);

  Problem problem{system, {.dimension = 3, .lambda = 7}};
  problem.set(phi, 0.5191).set(s, 1.511).gap<G::singlet>(0, 3).gap<G::v<1>>(0, 3).gap<G::v<2>>(0, 3);

  const ScanResult result = scan(problem, grid({{"t", 1.236, 1.336, 2}}));
  for (const Sample& point : result.points)
    fmt::print("Delta_t = {}: {}\n", point.at[0].text(), to_string(point.verdict));
  return result.points[0].verdict == Verdict::allowed && result.points[1].verdict == Verdict::excluded ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
