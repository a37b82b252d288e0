"""What the parser makes and the interpreter runs."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from reserve1620.fortran.source import Source
from reserve1620.machine.formats import Format
from reserve1620.machine.number import Number, WordSizes

LIBRARY = ("SQRTF", "EXPF", "LOGF", "SINF", "COSF", "ATANF", "ABSF")
"""IBM's functions. Each may also be written without its last F."""
CONSOLE_SWITCHES = (1, 2, 3, 4)
LAST_CARD_SWITCH = 9


def is_fixed_name(name: str) -> bool:
    """Names that start with I to N are fixed point."""
    return "I" <= name[0] <= "N"


class Constant(NamedTuple):
    value: Number
    is_fixed: bool


class Subscript(NamedTuple):
    """factor * variable + offset, the only form that FORTRAN II allows."""

    factor: int
    variable: str | None
    offset: int


class Variable(NamedTuple):
    """A variable or an array element. In a list or as an argument, an array may stand whole."""

    name: str
    subscripts: tuple[Subscript, ...] = ()

    @property
    def is_fixed(self) -> bool:
        return is_fixed_name(self.name)


class Call(NamedTuple):
    """A call of a function of any kind, or the statement CALL."""

    name: str
    arguments: "tuple[Expression, ...]"
    is_fixed: bool


class Negative(NamedTuple):
    operand: "Expression"
    is_fixed: bool


class Chain(NamedTuple):
    """Operations of one rank, worked from left to right."""

    first: "Expression"
    rest: "tuple[tuple[str, Expression], ...]"
    is_fixed: bool


Expression = Constant | Variable | Call | Negative | Chain


class Function(NamedTuple):
    """A statement function."""

    parameters: tuple[str, ...]
    body: Expression


class Range(NamedTuple):
    """The I = 1, N, 2 of a DO or an implied loop."""

    variable: Variable
    first: Expression
    last: Expression
    step: Expression | None
    """None is a step of 1, which is not the constant 1: a subprogram can change that."""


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


class IfSwitch(NamedTuple):
    """IF (SENSE SWITCH n), with its statements for on and off."""

    switch: int
    labels: tuple[int, ...]


class GoTo(NamedTuple):
    """GO TO, or with a selector the computed GO TO."""

    labels: tuple[int, ...]
    selector: Expression | None = None


class Do(NamedTuple):
    end: int
    range: Range


class Transfer(NamedTuple):
    """READ, ACCEPT, PUNCH, PRINT or TYPE."""

    verb: str
    format: int
    items: tuple[Variable | ImpliedLoop, ...]


class Control(NamedTuple):
    """CONTINUE, PAUSE, RETURN or STOP. CALL EXIT and END also stop."""

    verb: str


Jump = If | IfSwitch | GoTo
Action = Assign | Jump | Do | Transfer | Call | Control


class Reference(NamedTuple):
    """A place where a routine calls a subprogram."""

    source: Source
    call: Call
    kind: str
    """SUBROUTINE or FUNCTION."""


@dataclass
class Routine:
    """A main programme or a subprogram: its statements, and everything that they refer to."""

    head: Source
    sizes: WordSizes
    subprograms: frozenset[str]
    """The names of those that are at hand. One of them hides a library function of its name."""
    kind: str = ""
    """SUBROUTINE or FUNCTION, or empty for a main programme."""
    name: str = ""
    parameters: tuple[str, ...] = ()
    statements: list[tuple[Source, Action]] = field(default_factory=list)
    places: dict[int, int] = field(default_factory=dict)
    """The index in `statements` of each statement number."""
    formats: dict[int, Format] = field(default_factory=dict)
    arrays: dict[str, tuple[int, ...]] = field(default_factory=dict)
    functions: dict[str, Function] = field(default_factory=dict)
    common: list[str] = field(default_factory=list)
    equivalences: list[tuple[Source, list[tuple[str, int]]]] = field(default_factory=list)
    """Each group's names, with the element of each, counted from 0."""
    references: list[Reference] = field(default_factory=list)
    liberties: list[tuple[Source, str]] = field(default_factory=list)
    """What it has that runs here, and that IBM's compiler refused."""
    surprises: list[tuple[Source, str]] = field(default_factory=list)
    """What its FORMATs have that the machine took otherwise than their writer will have meant."""

    def add(self, source: Source, action: Action) -> None:
        """Enter the next statement that runs."""
        if source.label is not None:
            self.places[source.label] = len(self.statements)
        self.statements.append((source, action))

    def cells(self, name: str) -> int:
        """The number of words in an array, or 1 for a variable."""
        return math.prod(self.arrays.get(name, ()))

    def digits(self, name: str) -> int:
        """The digits of core that a variable or an array takes."""
        return self.cells(name) * self.sizes.digits(is_fixed_name(name))
