"""Problems, and problem files. See docs/problem-file.md and docs/assumptions.md."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self

from . import _core
from ._arguments import PathLike, Spins, expect, items, path, spin_text, word
from ._crossing import Operator, System, name_of
from ._errors import Error
from ._groups import Group, Irrep
from ._numbers import Number, NumberLike, gap_text, is_infinite, number, whole
from ._quantities import ope_name
from ._records import Record
from ._running import warn
from ._stored import Stored
from ._tables import toml_text, without_places

Values = Mapping[str, NumberLike] | Mapping[Operator, NumberLike]


def by_name(values: object) -> Mapping[Any, object]:
    if not isinstance(values, Mapping):
        raise Error(f"the values are {values!r:.80}; give a dict from names to numbers")
    return values


def texts_of(values: object) -> dict[str, str]:
    return {name_of(name): number(name_of(name), value) for name, value in by_name(values).items()}


def optional(what: str, value: NumberLike | None, text: Callable[[str, object], str] = gap_text) -> str:
    return "" if value is None else text(what, value)


def steps_to_set(point: object, more: dict[str, NumberLike]) -> list[tuple[Any, ...]]:
    """A gap "IRREP:SPIN" may be infinite."""
    values = {**by_name(point), **more}
    empty = [name for name, value in values.items() if isinstance(name, str) and ":" in name and is_infinite(value)]
    finite = texts_of({name: value for name, value in values.items() if name not in empty})
    return [("set_values", finite), *(("gap", *name.rsplit(":", 1), "inf", False) for name in empty)]


@dataclass(frozen=True, kw_only=True)
class ShiftedBlock(Record):
    """A part of a superblock: at these `spins` l, the `coefficient` times the block at (Delta + delta, l + spin).

    The coefficient is an expression in `Delta`, `l` and the problem's names. See docs/supersymmetry.md.
    """

    delta: NumberLike = 0
    spin: int = 0
    coefficient: NumberLike = 1
    spins: Spins = "all"


def plain_part(given: object) -> tuple[str, int, str, str]:
    part = expect("a part of a superblock", given, ShiftedBlock)
    shift = number("the shift of the dimension", part.delta), whole("the shift of the spin", part.spin, -(10**9))
    return *shift, number("the coefficient", part.coefficient), spin_text(part.spins)


class Problem(Stored):
    """Crossing equations, the dimensions of their operators, assumptions and a truncation.

    The methods that change it return it, so that calls can be chained; one that raises Error changes nothing. A
    physical number may be an expression in the names that have values already, such as "2*sigma + extra".
    """

    _native: _core.Problem
    # While a dimension is missing, no problem file can be read back. The pickle then has the system and these calls of
    # the native problem, so their names and arguments are a stored format.
    _steps: tuple[tuple[Any, ...], ...] = ()

    def __init__(
        self,
        system: System,
        *,
        dimension: NumberLike = 3,
        lambda_: int = 11,
        spins: Spins | None = None,
        poles: int | None = None,
        as_given: bool = False,
    ) -> None:
        self._start = (expect("the system", system, System), number("the dimension", dimension))
        self._native = _core.Problem(system._native, self._start[1])
        self.set_lambda(lambda_).set_spins(spins).set_poles(poles).set_as_given(as_given)

    @classmethod
    def _of(cls, native: _core.Problem) -> Self:
        problem = cls.__new__(cls)
        problem._native = native
        return problem

    def _change(self, *steps: tuple[Any, ...]) -> Self:
        native = self._native
        for method, *arguments in steps:
            native = getattr(native, method)(*arguments)
        self._native, self._steps = native, (*self._steps, *steps) if native.missing() else ()
        return self

    def copy(self) -> Self:
        """An independent problem. It is cheap."""
        other = type(self).__new__(type(self))
        vars(other).update(vars(self))
        return other

    def at(self, point: Values | None = None, /, **values: NumberLike) -> Self:
        """A copy with these dimensions, parameters or gaps "IRREP:SPIN". The keyword `lambda_` replaces lambda."""
        other = self.copy()
        if "lambda_" in values:
            other.set_lambda(whole("lambda_", values.pop("lambda_")))
        return other.set({} if point is None else point, **values)

    def set(
        self, name: str | Operator | Values | None = None, value: NumberLike | None = None, /, **values: NumberLike
    ) -> Self:
        """`set(name, value)` gives an operator its dimension or a parameter its value, which may be an expression.

        `set(sigma=0.52, epsilon=1.4)` or `set({"singlet:0": 3})` gives several numbers at once, gaps too.
        """
        if isinstance(name, str | Operator):
            return self._change(("set", name_of(name), number(name_of(name), value)), ("set_values", texts_of(values)))
        if value is not None:
            raise Error(f"the value {value!r:.80} has no name; write set(name, value)")
        return self._change(*steps_to_set({} if name is None else name, values))

    def parameter(self, name: str, value: NumberLike) -> Self:
        """Adds a named number, which expressions can use and studies can vary."""
        return self._change(("parameter", word("the name of a parameter", name), number(name, value)))

    def set_dimension(self, dimension: NumberLike) -> Self:
        """The dimension d of spacetime."""
        return self._change(("set_dimension", number("the dimension", dimension)))

    def set_lambda(self, lambda_: int) -> Self:
        """Derivatives have m + n <= lambda_."""
        return self._change(("set_lambda", whole("lambda_", lambda_)))

    def set_spins(self, spins: Spins | None) -> Self:
        """The least that are used, as in range(22) or "0..26, 49, 50". More are added where needed."""
        if spins is None:
            return self._change(("set_spins", ""))
        text = spin_text(spins)
        if not text or (text.strip().isdigit() and (isinstance(spins, str) or not hasattr(spins, "__iter__"))):
            raise Error(f'spins is {spins!r:.80}; give a list, a range, or text such as "0..21"')
        return self._change(("set_spins", text))

    def set_poles(self, poles: int | None) -> Self:
        """The least level of the poles that are kept."""
        return self._change(("set_poles", 0 if poles is None else whole("poles", poles)))

    def set_as_given(self, as_given: bool = True) -> Self:
        """Never adds to the spins and poles that are given, to reproduce another's computation."""
        return self._change(("set_as_given", expect("as_given", as_given, bool)))

    def gap(self, irrep: Irrep | str, spins: Spins, delta: NumberLike) -> Self:
        """Assumes Delta >= delta. The spins are one, a range, or text such as "2.." or "all".

        With math.inf, these sectors hold only isolated operators and windows.
        """
        return self._change(("gap", self.group._name_of(irrep), spin_text(spins), gap_text("the gap", delta), False))

    def twist_gap(self, irrep: Irrep | str, spins: Spins, twist: NumberLike) -> Self:
        """Assumes Delta - spin >= twist."""
        return self._change(("gap", self.group._name_of(irrep), spin_text(spins), gap_text("the twist", twist), True))

    def isolated(self, irrep: Irrep | str, spin: int, delta: NumberLike, name: str = "") -> Self:
        """Allows operators at exactly this dimension, whatever the gap. With a name, studies can use it."""
        place = self.group._name_of(irrep), whole("the spin", spin)
        return self._change(("isolated", *place, number("delta", delta), word("the name", name)))

    def window(self, irrep: Irrep | str, spin: int, lower: NumberLike, upper: NumberLike) -> Self:
        """Allows operators with dimensions from `lower` to `upper`, whatever the gap."""
        place = self.group._name_of(irrep), whole("the spin", spin)
        return self._change(("window", *place, number("lower", lower), number("upper", upper)))

    def chiral(self, operator: str | Operator) -> Self:
        """Makes the one external, in v[1] of U(1), a chiral primary of a theory with four supercharges."""
        return self._change(("chiral", name_of(operator)))

    def superblock(self, name: str, parts: Iterable[ShiftedBlock]) -> Self:
        """Defines the sum of blocks that terms of hand-written equations name."""
        plain = [plain_part(part) for part in items("the parts", parts)]
        return self._change(("superblock", word("the name of a superblock", name), plain))

    def set_unitarity_bound(self, irrep: Irrep | str, spins: Spins, delta: NumberLike) -> Self:
        """Gives these sectors a unitarity bound of their own, which may depend on `l`."""
        return self._change(("trajectory", self.group._name_of(irrep), spin_text(spins), number("delta", delta), True))

    def short_multiplets(self, irrep: Irrep | str, spins: Spins, delta: NumberLike) -> Self:
        """Allows an operator at each of these spins, at a dimension that may depend on `l`, whatever the gap."""
        return self._change(("trajectory", self.group._name_of(irrep), spin_text(spins), number("delta", delta), False))

    def stress_tensor(self, *, gap: NumberLike | None = None, central_charge: NumberLike | None = None) -> Self:
        """Assumes a stress tensor. `gap` is that of the other singlets of spin 2."""
        values = optional("the gap", gap), optional("c_T", central_charge, number)
        return self._change(("conserve", "singlet", 2, *values))

    def current(
        self,
        irrep: Irrep | str | None = None,
        *,
        gap: NumberLike | None = None,
        central_charge: NumberLike | None = None,
    ) -> Self:
        """Assumes the conserved currents in this irrep, or without one all those of the group."""
        names = self._native.currents() if irrep is None else [self.group._name_of(irrep)]
        values = optional("the gap", gap), optional("c_J", central_charge, number)
        return self._change(*(("conserve", name, 1, *values) for name in names))

    def ope_ratio(self, shares: Mapping[Any, NumberLike]) -> Self:
        """Fixes the ratio of coefficients of three externals, as in {("s", "s", "e"): 1, ("e", "e", "e"): 1.457}."""
        if not isinstance(shares, Mapping):
            raise Error(f"the ratio is {shares!r:.80}; give a dict from three operators to a number")
        return self._change(("ope_ratio", [(tuple(ope_name(k)), number("a ratio", v)) for k, v in shares.items()]))

    def search_ope_ratio(self, search: bool = True) -> Self:
        """Assumes that each external is the only operator of its irrep and dimension, so that some ratio holds."""
        return self._change(("search_ope_ratio", expect("search", search, bool)))

    @property
    def system(self) -> System:
        """The crossing equations."""
        return System(self._native.system())

    @property
    def group(self) -> Group:
        """The symmetry group."""
        return Group._of(self._native.group())

    @property
    def dimension(self) -> Number:
        """The dimension d of spacetime."""
        return self._native.dimension()

    @property
    def lambda_(self) -> int:
        """The greatest order of derivatives."""
        return self._native.lambda_()

    @property
    def spins(self) -> list[int]:
        """Those that a solve starts with."""
        return self._native.spins()

    @property
    def poles(self) -> int:
        """The level that a solve starts with."""
        return self._native.poles()

    @property
    def as_given(self) -> bool:
        """Whether spins and poles that are given are never added to."""
        return self._native.as_given()

    @property
    def values(self) -> dict[str, Number]:
        """The value of each operator and parameter that has one."""
        missing = self._native.missing()
        return {name: self.value(name) for name in self._native.names() if name not in missing}

    def value(self, name: str | Operator) -> Number:
        """Of a parameter, of an operator's dimension, or of the gap "IRREP:SPIN"."""
        return self._native.value(name_of(name))

    def evaluate(self, expression: NumberLike) -> Number:
        """The present value of an expression."""
        return self._native.evaluate(number("the expression", expression))

    def least_dimension(self, irrep: Irrep | str, spin: int) -> Number:
        """Where the continuum of this irrep and spin starts."""
        return self._native.least_dimension(self.group._name_of(irrep), whole("the spin", spin))

    def _state(self) -> dict[str, Any]:
        if self._native.missing():
            return {"system": self._start[0], "dimension": self._start[1], "steps": self._steps}
        return {"text": self._native.format()}

    @classmethod
    def _restored(cls, **state: Any) -> Self:
        if "text" in state:
            return cls._of(_core.parse_problem(state["text"], "the pickled problem", {}, None))
        return cls(state["system"], dimension=state["dimension"])._change(*state["steps"])

    @classmethod
    def _from_version_1(cls, **state: Any) -> Self:
        """Its calls have the c_J of a product group in units of the first charged external."""
        if "text" in state:
            return cls._restored(**state)
        problem = cls(state["system"], dimension=state["dimension"])
        for step in state["steps"]:
            if step[0] == "conserve" and step[2] == 1 and step[4]:
                step = (*step[:4], f"({step[4]})*({problem._native.from_earlier_unit(step[1]).text})")
            problem._change(step)
        return problem

    __copy__ = copy

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._native.fingerprint() == other._native.fingerprint()

    def __repr__(self) -> str:
        values = [f"{name} = {value:.10g}" for name, value in self.values.items()]
        facts = [f"d = {self.dimension:.10g}", f"lambda = {self.lambda_}", *values]
        return f"<Problem: {', '.join([self.group.name, *facts, *(f'{x} = ?' for x in self._native.missing())])}>"


def native_of(problem: object) -> _core.Problem:
    return expect("the problem", problem, Problem)._native


def read_problem(file: PathLike, /, *, lambda_: int | None = None, **values: NumberLike) -> Problem:
    """Reads a problem file. The keywords replace its values, or give the dimensions that it leaves out."""
    order = None if lambda_ is None else whole("lambda_", lambda_)
    return Problem._of(_core.read_problem(path("the file", file), texts_of(values), order))


def parse_problem(source: str | Mapping[str, Any], /, *, lambda_: int | None = None, **values: NumberLike) -> Problem:
    """The same for the text of a problem file, or for its tables as a dict."""
    order = None if lambda_ is None else whole("lambda_", lambda_)
    if not isinstance(source, Mapping):
        return Problem._of(_core.parse_problem(word("the text", source), "the text", texts_of(values), order))
    with without_places("the tables"):
        return Problem._of(_core.parse_problem(toml_text(source), "the tables", texts_of(values), order))


def format_problem(problem: Problem) -> str:
    """A problem file that reads back as this problem."""
    return native_of(problem).format()


def exported(problem: Problem, script: str) -> str:
    warn(problem._native.export_warnings())
    return script


def to_cboot(problem: Problem) -> str:
    """The program of section 4 of arXiv:1903.10522, for cboot."""
    return exported(problem, native_of(problem).to_cboot())


def to_qboot(problem: Problem) -> str:
    """A C++ driver for qboot."""
    return exported(problem, native_of(problem).to_qboot())
