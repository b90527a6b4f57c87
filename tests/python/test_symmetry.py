"""Groups, Clebsch-Gordan coefficients, equations and blocks."""

import itertools
import json
import math
from decimal import Decimal, localcontext

import pytest
from conftest import PROBLEMS

import autoboot as ab

numpy = pytest.importorskip("numpy")


def test_a_group_is_the_commands(command):
    theirs = command("group", "SmallGroup(21,1)")
    group = ab.Group("smallgroup(21, 1)")
    assert (group.name, group.order, group.classes) == (theirs["group"], 21, theirs["classes"])
    assert theirs["irreps"] == [
        {"name": r.name, "dimension": r.dimension, "reality": r.reality, "conjugate": r.conjugate().name}
        | {"character": r.character}
        for r in group.irreps()
    ]
    command("group", "SmallGroup(21,1)", "--header", "group.hpp")
    with open("group.hpp") as header:
        assert ab.small_group_header(21, 1) == header.read()


def test_tensor_products():
    su3 = ab.Group("SU(3)")
    product = ab.tensor_product(su3.irrep("adjoint"), su3.irrep("adjoint"))
    assert sorted((r.dimension, count) for r, count in product.items()) == [(1, 1), (8, 2), (10, 1), (10, 1), (27, 1)]
    assert product[su3.singlet] == 1
    assert su3.order is None and len(su3.irreps()) == 12 and len(su3.irreps(3)) == 3


@pytest.mark.parametrize(
    ("group", "a", "b"),
    [
        ("SU(2)", "v[1]", "v[3/2]"),
        ("SU(3)", "adjoint", "adjoint"),
        ("S(4)", "vector", "vector"),
        ("O(3)", "vector", "v[2,1]"),
        ("SmallGroup(21,1)", "rep[4]", "rep[5]"),
    ],
)
def test_the_couplings_of_a_product_make_a_unitary_matrix(group, a, b):
    r, s = ab.Group(group).irrep(a), ab.Group(group).irrep(b)
    columns = [
        ab.clebsch_gordan(r, s, t, n).reshape(-1, t.dimension)
        for t, count in ab.tensor_product(r, s).items()
        for n in range(count)
    ]
    matrix = numpy.hstack(columns)
    assert matrix.shape == (r.dimension * s.dimension,) * 2
    assert numpy.allclose(matrix.conj().T @ matrix, numpy.eye(len(matrix)), atol=1e-14, rtol=0)


def test_the_coefficients_of_su2_have_all_their_digits():
    one, half = ab.Group("SU(2)").irrep("v[1]"), ab.Group("SU(2)").irrep("v[1/2]")
    table = ab.clebsch_gordan(one, half, half, digits=60)
    with localcontext(prec=60):
        for a, b, c, thirds in [(0, 1, 0, 2), (1, 0, 0, 1), (1, 1, 1, 1), (2, 0, 1, 2), (0, 0, 0, 0)]:
            assert abs(abs(table[a, b, c]) - (Decimal(thirds) / 3).sqrt()) < Decimal("1e-59")
    assert ab.clebsch_gordan(one, half, half).dtype == float


def test_complex_coefficients_have_both_parts():
    group = ab.Group("SmallGroup(12,3)")
    r = group.irreps()[-1]
    pairs = [(ab.clebsch_gordan(r, r, t), ab.clebsch_gordan(r, r, t, digits=30)) for t in ab.tensor_product(r, r)]
    short, long = next(pair for pair in pairs if pair[0].dtype == complex)
    assert numpy.allclose([complex(z.real, z.imag) for z in long.flat], short.ravel(), atol=1e-15, rtol=0)
    assert all(isinstance(z, ab.DecimalComplex) for z in long.flat)


def test_blocks_in_two_dimensions_are_products_of_hypergeometric_functions():
    def k(h, order):
        """That derivative of z^h 2F1(h, h, 2h, z) at 1/2, for a whole h."""
        total, term = Decimal(0), Decimal(1)
        for j in range(400):
            total += term * math.perm(h + j, order) / Decimal(2) ** (h + j - order)
            term *= Decimal((h + j) ** 2) / ((2 * h + j) * (j + 1))
        return total

    block = ab.ConformalBlock(dimension=2, lambda_=3)
    long, short = block.derivatives(4, 2, digits=60), block.derivatives("4", 2)
    for m, n in itertools.product(range(4), repeat=2):
        if m + n > 3:
            assert long[m, n].is_nan() and math.isnan(short[m, n])
            continue
        with localcontext(prec=80):
            exact = (k(3, m) * k(1, n) + k(1, m) * k(3, n)) / 2
            assert abs(long[m, n] / exact - 1) < Decimal("1e-55")
        assert short[m, n] == pytest.approx(float(exact), rel=1e-15)
    assert ab.ConformalBlock(dimension=2, delta_12=0.5, delta_34=0.5, lambda_=3).derivatives(4, 2)[0, 0] != short[0, 0]
    assert ab.unitarity_bound(3, 0) == 0.5


def test_equations_are_the_commands(command):
    system = ab.read_system(PROBLEMS / "o2.toml")
    assert len(system) == 22
    assert json.loads(ab.format_equations(system, "json")) == command("equations", PROBLEMS / "o2.toml")
    assert ab.crossing_equations(*system.externals).equations == system.equations
    numeric = command("equations", PROBLEMS / "o2.toml", "--numeric")["equations"]
    assert ab.crossing_equations(*system.externals, precision=128).equations == numeric
    assert ab.read_system(PROBLEMS / "o2.toml", precision=128).equations == numeric
    assert system._repr_latex_() in ab.format_equations(system, "tex")
    assert repr(system).startswith("(1) 0 = ")


def test_hand_written_equations():
    vector = ab.Group("O(3)").irrep("vector")
    phi = ab.Operator("phi", vector, tex=r"\varphi")
    generated = ab.crossing_equations(phi).equations
    assert len(generated) == 3
    assert ab.crossing_equations(phi, equations=generated[:1]).equations == generated[:1]
    whole = ab.crossing_equations(phi, equations=generated[:1], generate=True, irrep_tex={"singlet": r"\mathbb{S}"})
    assert len(whole) == 3
    assert r"\varphi" in whole._repr_latex_() and r"\mathbb{S}" in whole._repr_latex_()


def test_a_name_stays_text():
    names = ['a "b" \\ [c] = {d} # \x7f', "σ'"]  # noqa: RUF001
    operators = [ab.Operator(name, ab.Group("Z(2)").irrep("vector")) for name in names]
    assert ab.crossing_equations(*operators).externals == operators
