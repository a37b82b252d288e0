"""What the parser makes and the interpreter runs."""

from decimal import Decimal
from typing import NamedTuple

from reserve1620.fortran.source import Source
from reserve1620.machine.formats import FieldGroup


def is_fixed_name(name: str) -> bool:
    """Names that start with I to N are fixed point."""
    return "I" <= name[0] <= "N"


class Constant(NamedTuple):
    value: int | Decimal
    is_fixed: bool


class Subscript(NamedTuple):
    """factor * variable + offset, the only form that FORTRAN II allows."""

    factor: int
    variable: str | None
    offset: int


class Variable(NamedTuple):
    """A variable or an array element. In a list, an array with no subscripts is all of it."""

    name: str
    subscripts: tuple[Subscript, ...] = ()

    @property
    def is_fixed(self) -> bool:
        return is_fixed_name(self.name)


class Call(NamedTuple):
    name: str
    arguments: "tuple[Expression, ...]"
    is_fixed: bool


class Chain(NamedTuple):
    """Operations of one rank, worked from left to right."""

    first: "Expression"
    rest: "tuple[tuple[str, Expression], ...]"
    is_fixed: bool


Expression = Constant | Variable | Call | Chain


class Function(NamedTuple):
    """A statement function."""

    parameters: tuple[str, ...]
    body: Expression


class Range(NamedTuple):
    """The I = 1, N, 2 of a DO or an implied loop."""

    variable: Variable
    first: Expression
    last: Expression
    step: Expression


class ImpliedLoop(NamedTuple):
    items: "tuple[Variable | ImpliedLoop, ...]"
    range: Range


class Assign(NamedTuple):
    target: Variable
    value: Expression


class If(NamedTuple):
    """The arithmetic IF, with its statements for negative, zero and positive."""

    test: Expression
    labels: tuple[int, ...]


class GoTo(NamedTuple):
    """GO TO, or with a selector the computed GO TO."""

    labels: tuple[int, ...]
    selector: Expression | None = None


class Do(NamedTuple):
    end: int
    range: Range


class Transfer(NamedTuple):
    """READ, PUNCH, PRINT or TYPE."""

    verb: str
    format: int
    items: tuple[Variable | ImpliedLoop, ...]


class Control(NamedTuple):
    """CONTINUE, PAUSE or STOP. CALL EXIT and END also stop."""

    verb: str


Action = Assign | If | GoTo | Do | Transfer | Control


class Programme(NamedTuple):
    """The statements that run, in order, and everything that they refer to."""

    statements: list[tuple[Source, Action]]
    places: dict[int, int]
    """The index in `statements` of each statement number."""
    formats: dict[int, FieldGroup]
    arrays: dict[str, tuple[int, ...]]
    functions: dict[str, Function]
