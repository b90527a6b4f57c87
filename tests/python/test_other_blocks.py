"""Line defects, windows and supersymmetry."""

import pickle
import re
import tomllib

import pytest
from conftest import PROBLEMS, ROOT

import autoboot as ab

pytestmark = pytest.mark.filterwarnings("ignore::autoboot.ResultWarning")
PHI = ab.Operator("phi", ab.Group("U(1)").irrep("v[1]"))


def again(value):
    return pickle.loads(pickle.dumps(value))


def test_a_line_defect(scalar):
    problem = ab.Problem(scalar.system, dimension=1, lambda_=25)
    bound = ab.gap_bound(again(problem), "singlet", 0, between=(2, 2.2), tolerance=0.001, sigma="1/2")
    assert bound.upper == pytest.approx(2.074, abs=0.002)


def test_blocks_on_a_line():
    pytest.importorskip("numpy")
    # The block of dimension 1 is -log(1 - z).
    derivatives = ab.ConformalBlock(dimension=1, lambda_=3).derivatives(1, 0)
    assert derivatives.shape == (4, 1) and list(derivatives[1:, 0]) == pytest.approx([2, 4, 16])


def test_a_window(scalar):
    problem = scalar.gap("singlet", 0, 3).parameter("x", 1.8).window("singlet", 0, "x", "x + 0.1")
    tables = tomllib.loads(ab.format_problem(problem))
    assert [(window["lower"], window["upper"].replace(" ", "")) for window in tables["windows"]] == [("x", "x+0.1")]
    assert problem == ab.parse_problem(tables) == again(problem)
    assert [ab.check(problem, x=x).verdict for x in (1.25, 1.8)] == ["allowed", "excluded"]


def test_a_chiral_operator(command):
    bare = ab.Problem(ab.crossing_equations(PHI), lambda_=3).chiral(PHI)
    problem = again(bare).at(phi="2/3")
    tables = tomllib.loads((PROBLEMS / "chiral.toml").read_text())
    assert problem == ab.parse_problem(tables, lambda_=3) == again(problem)
    assert again(problem.system).equations == problem.system.equations != ab.crossing_equations(PHI).equations
    ours = ab.gap_bound(problem, "singlet", 0, tolerance=0.1)
    assert ours.upper == command("bound", problem, "--gap", "singlet:0", "--tolerance", "0.1")["upper"]
    assert problem.stress_tensor(gap=2.5) == ab.parse_problem(tables | {"stress_tensor": {"gap": 2.5}}, lambda_=3)


def test_superblocks_of_ones_own():
    blocks = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/supersymmetry.md").read_text(), re.DOTALL)
    text = "\n".join(block for block in blocks if "[superblocks]" in block or "[[short_multiplets]]" in block)
    tables = tomllib.loads(text)
    problem = ab.Problem(ab.crossing_equations(PHI, equations=tables["equations"]), dimension=4).set(phi=1.05)
    shifts = [(part.get("shift", (0, 0)), part["coefficient"]) for part in tables["superblocks"]["G"]]
    problem.superblock("G", [ab.ShiftedBlock(delta=a, spin=b, coefficient=c) for (a, b), c in shifts])
    problem.set_unitarity_bound("singlet", "all", "l + 2").short_multiplets("singlet", "2..", "2*phi + l")
    assert problem == ab.parse_problem(text) == again(problem)
    assert problem != problem.copy().superblock("H", [ab.ShiftedBlock(spins=range(2, 5))])
    with pytest.raises(ab.Error, match="ShiftedBlock"):
        problem.superblock("H", [(1, 1, 1)])
