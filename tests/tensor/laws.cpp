#include <functional>

#include <autoboot/group/catalogue.hpp>
#include <autoboot/group/matrix_group.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/error.hpp>
#include <autoboot/tensor/laws.hpp>

#include "catch.hpp"

using namespace autoboot;

namespace {

/// A rotation by a third of a turn, and a reflection.
std::vector<IrrepMatrices> triangle_irreps() {
  const Cyclotomic c = Rational(-1, 2);
  const Cyclotomic s = Cyclotomic::sqrt(3) / 2;
  return {{"A1", {{{1}}, {{1}}}}, {"A2", {{{1}}, {{-1}}}}, {"E", {{{c, -s}, {s, c}}, {{1, 0}, {0, -1}}}}};
}

struct Triangle {
  static Group group() { return matrix_group("C3v", triangle_irreps()); }
  using singlet = Singlet<Triangle>;
};

/// Another group's model with one fault.
struct Faulty : GroupModel {
  using Label = const IrrepLabel&;
  using Matrices = Representation<Cyclotomic>;

  explicit Faulty(const Group& right)
      : GroupModel("Faulty", "", right.model().algebra()), group(right), base(right.model()) {}
  Integer order() const override { return base.order(); }
  IrrepLabel singlet() const override { return base.singlet(); }
  std::vector<IrrepLabel> irreps(int count) const override { return base.irreps(count); }
  std::optional<IrrepLabel> parse(std::string_view name) const override { return base.parse(name); }
  std::string irrep_names() const override { return base.irrep_names(); }
  std::string irrep_name(Label r) const override { return fault == "names" ? "vector" : base.irrep_name(r); }
  std::string irrep_tex(Label r) const override { return base.irrep_tex(r); }
  std::int64_t dimension(Label r) const override { return base.dimension(r); }
  Reality reality(Label r) const override { return fault == "conjugation" ? Reality::real : base.reality(r); }
  IrrepLabel conjugate(Label r) const override { return base.conjugate(r); }
  Decomposition decompose(Label a, Label b) const override {
    Decomposition parts = base.decompose(a, b);
    if (fault == "tensor products" && parts.size() > 1) parts.erase(std::prev(parts.end()));
    return parts;
  }
  Matrices representation(Label r) const override {
    Matrices m = base.representation(r);
    if (m.dimension() == 1) return m;
    if (fault == "shapes") m.weights.pop_back();
    if (fault == "unitarity") m.elements[0][0][0].second *= 2;
    if (fault == "Lie algebra") m.raising[0].back()[0].second *= 2;
    if (fault == "irreducibility")
      std::fill(m.elements.begin(), m.elements.end(), detail::identity_matrix(2, Cyclotomic(1)));
    return m;
  }
  Matrices highest(Label r) const override { return algebra().rank() == 0 ? representation(r) : base.highest(r); }

  Group group;
  const GroupModel& base;
  std::string fault;
};

}  // namespace

TEST_CASE("every family obeys the laws") {
  for (const char* name : {"SmallGroup(1,1)",
                           "SmallGroup(2,1)",
                           "SmallGroup(3,1)",
                           "SmallGroup(6,1)",
                           "SmallGroup(8,3)",
                           "SmallGroup(8,4)",
                           "SmallGroup(48,28)",
                           "SmallGroup(60,5)",
                           "Z(1)",
                           "Z(6)",
                           "Dihedral(2)",
                           "Dihedral(4)",
                           "Dihedral(10)",
                           "Dihedral(12)",
                           "Dicyclic(4)",
                           "Dicyclic(12)",
                           "Dicyclic(16)",
                           "S(2)",
                           "S(5)",
                           "S(9)",
                           "Hypercubic(3)",
                           "Hypercubic(7)",
                           "U(1)",
                           "SO(2)",
                           "O(2)",
                           "SU(2)",
                           "SO(3)",
                           "O(3)",
                           "SU(3)",
                           "SO(4)",
                           "O(4)",
                           "O(5)",
                           "Spin(5)",
                           "O(6)",
                           "Spin(6)",
                           "Spin(8)",
                           "USp(6)",
                           "G2",
                           "O(2) x SU(2) x Z(3)"}) {
    INFO(name);
    for (const BrokenLaw& broken : check_laws(find_group(name))) FAIL_CHECK(broken.law << ": " << broken.reason);
  }
  for (const char* name : {"F4", "E6", "E7", "E8"})
    CHECK(check_laws(find_group(name), {.count = 2, .max_dimension = 248}).empty());
}

TEST_CASE("the suite names the law that a wrong model breaks") {
  for (const auto& [name, fault] : {std::pair("O(2)", "names"),
                                    {"O(2)", "shapes"},
                                    {"O(2)", "unitarity"},
                                    {"SU(2)", "Lie algebra"},
                                    {"SmallGroup(6,1)", "irreducibility"},
                                    {"SU(2)", "conjugation"},
                                    {"SU(2)", "tensor products"}}) {
    const auto model = std::make_shared<Faulty>(find_group(name));
    CHECK(check_laws(Group(model), {.count = 4}).empty());
    model->fault = fault;
    const std::vector<BrokenLaw> broken = check_laws(Group(model), {.count = 4});
    REQUIRE_FALSE(broken.empty());
    CHECK(broken[0].law == fault);
  }
}

TEST_CASE("a user's group comes from the matrices of its irreps") {
  CHECK(check_laws<Triangle>().empty());
  const Group group = Triangle::group();
  CHECK(group.model().order() == 6);
  CHECK(group.model().classes() == std::vector<std::string>{"1C1", "2C3", "3C2"});
  CHECK(group.irrep("A1") == Triangle::singlet::irrep());
  CHECK(tensor_product(group.irrep("E"), group.irrep("e")).size() == 3);

  const auto broken_law = [](const std::function<void(std::vector<IrrepMatrices>&)>& damage) -> std::string {
    std::vector<IrrepMatrices> irreps = triangle_irreps();
    damage(irreps);
    try {
      matrix_group("C3v", irreps);
    } catch (const Error& error) {
      const std::string message = error.what();
      return message.substr(22, message.find(':') - 22);
    }
    return "none";
  };
  using List = std::vector<IrrepMatrices>;
  CHECK(broken_law([](List& r) { r[2].generators[0][0][1] *= -1; }) == "unitarity");
  CHECK(broken_law([](List& r) { r[2].generators.pop_back(); }) == "shapes");
  CHECK(broken_law([](List& r) { r[1].generators[0] = {{-1}}; }) == "completeness");
  CHECK(broken_law([](List& r) { r.erase(r.begin() + 1); }) == "completeness");
  CHECK(broken_law([](List& r) { r[1].generators = r[0].generators; }) == "orthogonality");
  CHECK(broken_law([](List& r) { r[2].generators[0] = {{1, 0}, {0, 1}}; }) == "irreducibility");
  CHECK(broken_law([](List& r) { r[1].name = "singlet"; }) == "names");
}
