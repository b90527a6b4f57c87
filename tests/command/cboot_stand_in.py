"""Usage: cboot_stand_in.py PROGRAM NAME_OF_SIGMA

Runs an exported mixed Ising program against a stand-in for cboot, which has cboot's signatures and records which
block goes where. The result must be the sum rule of arXiv:1406.4858 for blocks that are positive at odd spin.
"""

from __future__ import annotations

import runpy
import sys
import types
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any


@dataclass(frozen=True)
class Block:
    spin: int
    delta_12: Fraction
    delta_34: Fraction
    delta: Fraction | None = None
    least: Fraction | None = None

    def shift(self, least: Fraction) -> Block:
        return replace(self, least=least)


@dataclass(frozen=True)
class Crossing:
    sign: str
    exponent: Fraction
    factor: Fraction = Fraction(1)

    def __mul__(self, factor: Fraction) -> Crossing:
        return replace(self, factor=self.factor * factor)


Entry = list[tuple[Crossing, Block]]
Rule = list[list[list[Any]]]


class Context:
    def __init__(self, epsilon: float, Lambda: int) -> None:
        self.epsilon, self.Lambda = Fraction(epsilon), Lambda
        self.normalization: list[Any] = []
        self.rules: list[Rule] = []
        self.path = ""

    def __call__(self, text: str) -> Fraction:
        return Fraction(text)

    def approx_cb(self, cutoff: int, ell: int, Delta_1_2: Fraction, Delta_3_4: Fraction) -> Block:
        assert cutoff == 4
        return Block(ell, Delta_1_2, Delta_3_4)

    def gBlock(self, ell: int, Delta: Fraction, Delta_1_2: Fraction, Delta_3_4: Fraction) -> Block:
        return Block(ell, Delta_1_2, Delta_3_4, Delta)

    def F_minus_matrix(self, d: Fraction) -> Crossing:
        return Crossing("-", d)

    def F_plus_matrix(self, d: Fraction) -> Crossing:
        return Crossing("+", d)

    def dot(self, crossing: Crossing, block: Block) -> Entry:
        return [(crossing, block)]

    def sumrule_to_SDP(self, normalization: list[Any], objective: int, svs: list[Rule]) -> Context:
        assert objective == 0
        self.normalization, self.rules = normalization, svs
        return self

    def write(self, file_path: str) -> None:
        self.path = file_path


def load(path: str) -> dict[str, Any]:
    modules = {"sage": {}, "sage.all": {"QQ": Fraction}, "sage.cboot": {"context_for_scalar": Context}}
    for name, members in modules.items():
        sys.modules[name] = types.ModuleType(name)
        vars(sys.modules[name]).update(members)
    return runpy.run_path(path)


def run(path: str, deltas: dict[str, float]) -> Context:
    program = load(path)
    assert (program["spins"], len(program["mygap"])) == (list(range(12)), 2)
    program["write_SDP"](deltas)
    context: Context = program["context"]
    return context


def main() -> None:
    sigma, epsilon = Fraction("0.52"), Fraction("1.4127")
    context = run(sys.argv[1], {sys.argv[2]: 0.52})
    assert (context.epsilon, context.Lambda, context.path) == (0.5, 7, "sdp.xml")
    # The externals, six even spins of the singlet, and twelve spins of the odd irrep.
    assert sorted(len(rule[0]) for rule in context.rules) == [1] * 12 + [2] * 7
    assert sum(entry != 0 for entry in context.normalization) == 4

    odd = {next(m[0][0] for m in rule if m[0][0])[0][1].spin: rule for rule in context.rules if len(rule[0]) == 1}
    seen = set()
    for even_matrix, odd_matrix in zip(odd[0], odd[1], strict=True):
        if not even_matrix[0][0]:
            continue
        [(at_0, block_0)], [(at_1, block_1)] = even_matrix[0][0], odd_matrix[0][0]
        assert (block_0.least, block_1.least, abs(block_0.delta_12)) == (3, 2, epsilon - sigma)
        # The block of <sigma epsilon epsilon sigma> has a positive coefficient at every spin.
        reflected = block_0.delta_12 == -block_0.delta_34
        assert at_1.factor == (at_0.factor if reflected else -at_0.factor)
        assert at_0.exponent in ((sigma, epsilon) if reflected else ((sigma + epsilon) / 2,))
        seen.add((at_0.sign, reflected))
    assert seen == {("-", False), ("-", True), ("+", True)}


if __name__ == "__main__":
    main()
