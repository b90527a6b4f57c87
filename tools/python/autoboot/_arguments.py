"""Checks of the types of arguments. Their values are the library's to check."""

import os
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, TypeVar

from ._errors import Error
from ._numbers import whole

T = TypeVar("T")
PathLike: TypeAlias = str | os.PathLike[str]
Spins: TypeAlias = int | str | Iterable[int | str]


def expect(what: str, value: object, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise Error(f"{what} is {value!r:.80}; give one of the type {kind.__name__}")
    return value


def word(what: str, value: object) -> str:
    text = expect(what, value, str)
    if any(letter == "\0" or "\ud800" <= letter <= "\udfff" for letter in text):
        raise Error(f"{what} is {text!r:.80}, which is not plain text; remove the NUL or surrogate")
    return text


def choice(what: str, value: object, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise Error(f"{what} is {value!r:.80}; give one of {', '.join(map(repr, choices))}")
    return value


def path(what: str, value: object) -> bytes:
    if not isinstance(value, str | os.PathLike) or b"\0" in os.fsencode(value):
        raise Error(f"{what} is {value!r:.80}; give a path")
    return os.fsencode(value)


def items(what: str, value: object, count: int | None = None) -> list[Any]:
    """A string is no list of its letters."""
    if not isinstance(value, Iterable) or isinstance(value, str | bytes):
        raise Error(f"{what} is {value!r:.80}; give a list")
    found = list(value)
    if count is not None and len(found) != count:
        raise Error(f"{what} is {value!r:.80}; give {count} values")
    return found


def spin_text(value: object) -> str:
    """Spins as a problem file has them."""
    if isinstance(value, str):
        return word("the spin", value)
    if isinstance(value, range) and value.step == 1 and value:
        return f"{whole('a spin', value[0])}..{whole('a spin', value[-1])}"
    if isinstance(value, Iterable):
        return ", ".join(map(spin_text, value))
    return str(whole("the spin", value))
