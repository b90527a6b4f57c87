"""Conformal blocks. See docs/conventions.md."""

import math
from dataclasses import dataclass
from decimal import Context
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._numbers import Number, NumberLike, number, whole
from ._records import Record

if TYPE_CHECKING:
    from numpy.typing import NDArray


@dataclass(frozen=True, kw_only=True)
class ConformalBlock(Record):
    """The blocks of four scalars, normalised to g -> (-1)^l z^Delta for z = zbar -> 0. `precision` is in bits."""

    dimension: NumberLike = 3
    delta_12: NumberLike = 0
    delta_34: NumberLike = 0
    lambda_: int = 11
    precision: int = 256

    def __post_init__(self) -> None:
        _ = self._native

    @cached_property
    def _native(self) -> _core.ConformalBlock:
        return _core.ConformalBlock(
            number("the dimension", self.dimension),
            number("delta_12", self.delta_12),
            number("delta_34", self.delta_34),
            whole("lambda_", self.lambda_),
            whole("the precision", self.precision),
        )

    def derivatives(self, delta: NumberLike, spin: int, *, digits: int | None = None) -> "NDArray[Any]":
        """[m, n] is d^m/dz^m d^n/dzbar^n g at z = zbar = 1/2. It is NaN where m + n > lambda_. In d = 1, n is 0.

        With `digits`, the entries are Decimals of so many digits, which the precision must hold.
        """
        import numpy

        held = int(self.precision * math.log10(2))
        convert = float if digits is None else Context(whole("digits", digits, 1, held)).create_decimal
        rows = self._native.derivatives(number("delta", delta), whole("the spin", spin))
        texts = [[x.text for x in row] + ["nan"] * (len(rows[0]) - len(row)) for row in rows]
        return numpy.array([[convert(text) for text in row] for row in texts])


def unitarity_bound(dimension: NumberLike, spin: int) -> Number:
    """The least dimension of a unitary operator."""
    return _core.unitarity_bound(number("the dimension", dimension), whole("the spin", spin))
