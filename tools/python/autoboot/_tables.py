"""The tables of a problem file as a dict, which the library's own reader then checks."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from ._arguments import word
from ._errors import Error
from ._groups import Group, Irrep
from ._numbers import is_infinite, number


def quoted(text: object) -> str:
    # JSON's escapes are TOML's too, but JSON leaves DEL as it is.
    return json.dumps(word("a key or a text", text), ensure_ascii=False).replace("\x7f", r"\u007f")


def value_text(key: str, value: object, group: Group | None) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, Group):
        return quoted(value.name)
    if isinstance(value, Irrep):
        return quoted((group or value.group)._name_of(value))
    if is_infinite(value) and not isinstance(value, str):
        return "inf"
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, Mapping):
        return "{ " + ", ".join(entries(value, group)) + " }"
    if isinstance(value, Iterable):
        return "[" + ", ".join(value_text(key, item, group) for item in value) + "]"
    return quoted(number(key, value))


def entries(tables: Mapping[Any, Any], group: Group | None) -> Iterator[str]:
    for key, value in tables.items():
        if value is not None:
            yield f"{value_text('a key', key, group)} = {value_text(str(key), value, group)}"


def toml_text(tables: Mapping[str, Any]) -> str:
    """A value of None is left out. Numbers become strings, so that they keep all their digits."""
    group = tables.get("group")
    if isinstance(group, str):
        group = Group(group)
    return "".join(f"{entry}\n" for entry in entries(tables, group if isinstance(group, Group) else None))


@contextmanager
def without_places(name: str) -> Iterator[None]:
    """The user never saw the text that is read, so an error neither counts its lines nor quotes them."""
    try:
        yield
    except Error as error:
        raise Error(re.sub(rf"^{re.escape(name)}:\d+: |\n *\d+ \| .*$", "", str(error))) from None
