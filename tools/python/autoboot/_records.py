"""The base of results and settings: frozen dataclasses that pickle with a version."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from ._numbers import Number
from ._stored import Stored

if TYPE_CHECKING:
    import pandas

Verdict: TypeAlias = Literal["allowed", "excluded", "undecided"]


@dataclass(frozen=True, repr=False)
class Record(Stored):
    def _state(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}


def table(rows: Iterable[dict[str, Any]]) -> "pandas.DataFrame":
    import pandas

    return pandas.DataFrame([{key: float(x) if isinstance(x, Number) else x for key, x in row.items()} for row in rows])


def summary(result: object, text: str, warnings: list[str]) -> str:
    """The form of every result's repr."""
    count = f"; {len(warnings)} warning{'s' * (len(warnings) > 1)}" if warnings else ""
    return f"<{type(result).__name__}: {text}{count}>"


def point_text(at: dict[str, Number]) -> str:
    return ", ".join(f"{name} = {value:.10g}" for name, value in at.items())
