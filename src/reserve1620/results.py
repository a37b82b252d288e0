"""What jobs hand to the writers of output, and what the Python API returns."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from reserve1620.errors import counted
from reserve1620.machine.number import rounded
from reserve1620.notebook import html_table
from reserve1620.progress import tracked

ROWS_A_BLOCK = 20_000


def card_number(value: Decimal) -> str:
    """A value under E15.8. A double is rounded; the machine's numbers have no more digits."""
    if not value:
        return f"{'-' if value.is_signed() else '':>2}.00000000E-99"
    # Not `write_e`, which has no room for the three-digit exponent that a double may need.
    digits, _, power = f"{rounded(value):+.7e}".partition("e")
    return f"{'-' if value < 0 else ''}.{digits[1]}{digits[3:]}E{int(power) + 1:+03d}".rjust(15)


class Record(NamedTuple):
    """One punched row of the 1966 job. `str(record)` is its card."""

    L: int
    """The case."""
    K: int
    """How many units have been added."""
    M: int
    """The row."""
    CO: Decimal
    """The capacity outage, in MW."""
    CP: Decimal
    """The probability that CO or more is out."""

    def __str__(self) -> str:
        return (
            f"L={self.L:2d}     K={self.K:2d}     M={self.M:3d}     "
            f"CO={card_number(self.CO)}     CP={card_number(self.CP)}"
        )


class Records(list[Record]):
    """The records of a run: a list, which shows itself briefly."""

    def __repr__(self) -> str:
        return f"<{counted(len(self), 'record')} of L, K, M, CO and CP>"

    def text(self) -> str:
        """The punched cards, one to a line, exactly as `reserve1620 run` prints them."""
        return "".join(f"{record}\n" for record in self)

    def _repr_html_(self) -> str:
        columns = list(zip(*self, strict=True)) or [()] * len(Record._fields)
        columns[3:] = [tuple(map(card_number, column)) for column in columns[3:]]
        return html_table(counted(len(self), "record"), Record._fields, columns)


class PunchedTable(NamedTuple):
    """The table of one case of a 1966 deck, after `unit` units."""

    source: str
    case: int
    unit: int
    outage_rate: Decimal
    levels: Sequence[Decimal]
    cumulative: Sequence[Decimal]

    def records(self) -> Iterator[Record]:
        rows = enumerate(zip(self.levels, self.cumulative, strict=True), 1)
        return (Record(self.case, self.unit, row, *values) for row, values in rows)


Cell = float | int | str | None


class Column(NamedTuple):
    """A column of a study's result. Names have no unit; every other column has one."""

    key: str
    unit: str
    values: Any
    """A list or a numpy array."""

    @property
    def heading(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key

    def __repr__(self) -> str:
        return f"<Column {self.heading}: {counted(len(self.values), 'value')}>"

    def cells(self, rows: slice = slice(None)) -> list[Cell]:
        """The values as plain Python, with None for any that is not finite."""
        part = self.values[rows]
        if hasattr(part, "tolist"):
            plain = part.tolist()
        else:
            plain = (value.item() if hasattr(value, "item") else value for value in part)
        return [None if isinstance(v, float) and not math.isfinite(v) else v for v in plain]


class Table(NamedTuple):
    """One named result of a study."""

    name: str
    caption: str
    columns: list[Column]

    def __repr__(self) -> str:
        keys = ", ".join(column.key for column in self.columns)
        return f"<Table {self.name}: {counted(len(self.columns[0].values), 'row')} of {keys}>"

    def _repr_html_(self) -> str:
        headings = [column.heading for column in self.columns]
        values = [column.values for column in self.columns]
        return html_table(f"{self.name}: {self.caption}", headings, values)

    @classmethod
    def of_rows(
        cls, name: str, caption: str, units: dict[str, str], rows: Iterable[Sequence[Any]]
    ) -> "Table":
        """A table from its rows, with the key and the unit of each column."""
        values = list(zip(*rows, strict=True)) or [()] * len(units)
        pairs = zip(units.items(), values, strict=True)
        return cls(name, caption, [Column(*heading, list(cells)) for heading, cells in pairs])

    def rows(self) -> Iterator[dict[str, Cell]]:
        """Each row, by column key."""
        keys = [column.key for column in self.columns]
        return (dict(zip(keys, row, strict=True)) for block in self.blocks() for row in block)

    def blocks(self) -> Iterator[list[tuple[Cell, ...]]]:
        """The rows, some at a time: a long table does not fit in memory as Python's numbers."""
        for start in tracked(range(0, len(self.columns[0].values), ROWS_A_BLOCK), "block"):
            rows = slice(start, start + ROWS_A_BLOCK)
            yield list(zip(*(column.cells(rows) for column in self.columns), strict=True))


class Trace(NamedTuple):
    """One line of a chart."""

    label: str
    x: Any
    y: Any


class Chart(NamedTuple):
    """What to draw. `steps` holds each value over the interval before it, as "x or more" does."""

    title: str
    x_label: str
    y_label: str
    curves: list[Trace]
    log: bool = True
    steps: bool = False
    marks: Sequence[tuple[str, float]] = ()
    """Places on the x axis to point out, each with its label."""
    y_marks: Sequence[tuple[str, float]] = ()
    """The same for the y axis, such as a target."""
    joined: bool = True
    """Whether lines join the points. They do not where too little is known of what lies between."""


def outage_chart(title: str, curves: list[Trace]) -> Chart:
    """The chart of cumulative outage tables."""
    y_label = "Probability of that outage or more"
    return Chart(title, "Capacity outage (MW)", y_label, curves, steps=True)


class Charts:
    """Called, it gives a study's charts. They are worked out only then, or to be pickled."""

    def __init__(self, make: Callable[[], list[Chart]]) -> None:
        self._make = make

    def __call__(self) -> list[Chart]:
        return self._make()

    def __reduce__(self) -> tuple[object, ...]:
        return Charts, (partial(list, self()),)


class StudyResult(NamedTuple):
    """The tables of one study, by name. Its charts are worked out only when asked for."""

    study: str
    title: str
    tables: dict[str, Table]
    charts: Callable[[], list[Chart]]

    def __repr__(self) -> str:
        name = f"{self.study} {self.title}".strip()
        return f"<StudyResult {name}: tables {', '.join(self.tables)}>"

    def _repr_html_(self) -> str:
        return "".join(table._repr_html_() for table in self.tables.values())
