"""Groups, irreps and Clebsch-Gordan coefficients. See docs/groups.md."""

import math
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple, Self

from . import _core
from ._arguments import expect, word
from ._errors import Error
from ._numbers import whole
from ._records import table
from ._stored import Stored

if TYPE_CHECKING:
    import pandas
    from numpy.typing import NDArray

MOST_ENTRIES = 10**8


class Group(Stored):
    """A compact group by its name, such as "O(3)", "SmallGroup(8,3)" or "SU(2) x Z(3)"."""

    def __init__(self, name: str) -> None:
        self._native = _core.Group(word("the name of a group", name))

    @classmethod
    def _of(cls, native: _core.Group) -> Self:
        group = cls.__new__(cls)
        group._native = native
        return group

    @property
    def name(self) -> str:
        """The canonical name. Groups with one name are equal."""
        return self._native.name()

    @property
    def tex(self) -> str:
        """The name for TeX's math mode."""
        return self._native.tex()

    @property
    def order(self) -> int | None:
        """None for a continuous group."""
        return int(self._native.order()) or None

    @property
    def classes(self) -> list[str]:
        """The headings of the character table."""
        return self._native.classes()

    @property
    def singlet(self) -> "Irrep":
        """The trivial irrep."""
        return self.irrep("singlet")

    def irrep(self, name: str) -> "Irrep":
        """The irrep of this name, such as "vector", "v[2]" or "rep[5]"."""
        return Irrep(self, name)

    def irreps(self, count: int | None = None) -> list["Irrep"]:
        """All irreps if there are at most `count`, else that many small ones: by default 200, or 12 if continuous."""
        most = (200 if self.order else 12) if count is None else whole("the count", count, 1, 2000)
        return [self.irrep(name) for name in self._native.irreps(most)]

    def to_pandas(self, count: int | None = None) -> "pandas.DataFrame":
        """A row for each of `irreps(count)`, with its characters."""
        return table(
            {"irrep": r.name, "dimension": r.dimension, "reality": r.reality, "conjugate": r.conjugate().name}
            | dict(zip(self.classes, r.character, strict=True))
            for r in self.irreps(count)
        )

    def _name_of(self, irrep: object) -> str:
        if not isinstance(irrep, Irrep):
            return word("the irrep", irrep)
        if irrep.group != self:
            raise Error(f"the irrep {irrep.name} belongs to {irrep.group.name}; give one of {self.name}")
        return irrep.name

    def _state(self) -> dict[str, Any]:
        return {"name": self.name}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Group) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"Group({self.name!r})"

    def _repr_latex_(self) -> str:
        return f"${self.tex}$"


class Irrep(Stored):
    """An irreducible representation. Its `reality` is "real", "complex" or "pseudoreal"."""

    group: Group
    name: str
    tex: str
    dimension: int
    reality: str

    def __init__(self, group: Group, name: str) -> None:
        self.group = expect("the group", group, Group)
        described = group._native.describe(word("the name of an irrep", name))
        self.name, self.tex, self.dimension, self.reality, self._conjugate = described

    def conjugate(self) -> "Irrep":
        """The complex conjugate."""
        return self.group.irrep(self._conjugate)

    @property
    def character(self) -> list[str]:
        """Its row of the character table, under `Group.classes`."""
        return self.group._native.character(self.name)

    @property
    def digest(self) -> str:
        """For a group from GAP, what pins this irrep under [characters] in a problem file. Otherwise empty."""
        return self.group._native.digest(self.name)

    def _state(self) -> dict[str, Any]:
        return {"group": self.group, "name": self.name, "digest": self.digest}

    @classmethod
    def _restored(cls, **state: Any) -> Self:
        irrep = cls(state["group"], state["name"])
        if irrep.digest != state["digest"]:
            raise Error(f"{irrep!r} was pickled with a GAP that numbers the irreps otherwise; load it with that GAP")
        return irrep

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Irrep) and (self.group, self.name) == (other.group, other.name)

    def __hash__(self) -> int:
        return hash((self.group, self.name))

    def __repr__(self) -> str:
        return f"{self.group!r}.irrep({self.name!r})"

    def _repr_latex_(self) -> str:
        return f"${self.tex}$"


class DecimalComplex(NamedTuple):
    """A complex number with more digits than a float has."""

    real: Decimal
    imag: Decimal


def tensor_product(a: Irrep, b: Irrep) -> dict[Irrep, int]:
    """The irreps in a x b, each with its multiplicity."""
    group = expect("the first irrep", a, Irrep).group
    return {group.irrep(name): count for name, count in group._native.tensor_product(a.name, group._name_of(b))}


def clebsch_gordan(r: Irrep, s: Irrep, t: Irrep, n: int = 0, *, digits: int | None = None) -> "NDArray[Any]":
    """The n-th coupling of r x s to t, as C[a, b, c] between orthonormal bases. Its columns c are orthonormal.

    The array is real if all its entries are. With `digits`, they are Decimals, or else DecimalComplexes.
    """
    import numpy

    group = expect("the first irrep", r, Irrep).group
    irreps = [group.irrep(group._name_of(irrep)) for irrep in (r, s, t)]
    shape = [irrep.dimension for irrep in irreps]
    if math.prod(shape) > MOST_ENTRIES:
        raise Error(f"the array would have the shape {shape}; choose irreps that give at most {MOST_ENTRIES} entries")
    kept = 20 if digits is None else whole("digits", digits, 1, 2000)
    first, second, third = (irrep.name for irrep in irreps)
    entries = group._native.clebsch_gordan(first, second, third, whole("n", n), 192 + 4 * kept, kept)
    is_real = all(imaginary == "0" for *_, imaginary in entries)

    def value(re: str, im: str) -> object:
        if digits is None:
            return float(re) if is_real else complex(float(re), float(im))
        return Decimal(re) if is_real else DecimalComplex(Decimal(re), Decimal(im))

    array = numpy.empty(shape, type(value("0", "0")) if digits is None else object)
    array.fill(value("0", "0"))
    for a, b, c, re, im in entries:
        array[a, b, c] = value(re, im)
    return array


def small_group_header(order: int, id: int) -> str:
    """The text of a C++ header that makes SmallGroup<order, id> a descriptor."""
    return _core.small_group_header(whole("the order", order), whole("the id", id))
