"""Cut the lines of a printed table into rows of cells, in each way that it may be laid out.

Nothing here decides between the ways. The caller keeps the one whose numbers fit the fleet best.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from reserve1620.comparison.differences import ABSENT
from reserve1620.comparison.layout.labels import plain_values
from reserve1620.comparison.layout.rows import with_stray_digits
from reserve1620.comparison.source import ScannedLine
from reserve1620.reading.scanner import Numeral

_WIDTHS_TRIED = 4  # A table is among the commonest lines of its file.
_SHORTEST_LIST = 3  # A table on its side has at least the levels of two like units on a line.
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})+")
_WORD = re.compile(r"[^\W\d_]{2}")


class Line(NamedTuple):
    """A line that has numbers."""

    place: int
    """Its place among the lines that are not blank."""
    text: str
    values: list[Numeral]

    @property
    def number(self) -> int:
        return self.values[0].line

    @property
    def lead(self) -> str:
        """What stands before its first number."""
        return self.text[: self.values[0].start].strip(" \t|,;")

    @property
    def has_lead_word(self) -> bool:
        return bool(_WORD.search(self.lead))

    @property
    def has_fraction(self) -> bool:
        return not all(value.is_whole for value in self.values)

    @property
    def is_data(self) -> bool:
        return len(self.values) > 1 and self.has_fraction


class PrintedRow(NamedTuple):
    """A cell for each column. One that is blank, or holds a dash or a word, is `ABSENT`."""

    line: Line
    cells: list[Numeral]
    panel: int
    """How many rows stand to its left on the line."""


class Layout(NamedTuple):
    """One way to read the lines as a table."""

    lines: list[Line]
    width: int
    """How many numbers a full line has."""
    chosen: list[int]
    """The places of those that the user has not left out."""
    period: int
    """How many of those make a row, since rows may stand side by side."""
    is_on_its_side: bool

    def name(self, column: int) -> str:
        """What the report calls a column of a row."""
        return f"column {self.chosen[column] + 1}"

    def rows(self, line: Line, values: Sequence[Numeral]) -> list[PrintedRow]:
        """The rows of a line whose values have been brought to the full width."""
        if len(line.values) == self.width:  # The digits of 0.052x375 are no value of the line.
            values = with_stray_digits(values, line.text, ())
        cells = [values[place] for place in self.chosen]
        parts = (cells[start : start + self.period] for start in range(0, len(cells), self.period))
        rows = (PrintedRow(line, part, panel) for panel, part in enumerate(parts))
        return [row for row in rows if any(cell.text for cell in row.cells)]

    def readings(self, line: Line) -> Iterator[list[PrintedRow]]:
        """Each way to give a line the full width, by losing or adding cells at one place."""
        values, spare = line.values, len(line.values) - self.width
        if spare < 0:
            values = list(map(_without_dash, values))
        for place in range(min(len(values), self.width), -1, -1) if spare else [0]:
            before, dropped = values[:place], values[place : place + spare]
            if spare <= 0:
                yield self.rows(line, [*before, *[ABSENT] * -spare, *values[place:]])
            elif place == self.width:
                yield self.rows(line, with_stray_digits(before, line.text, dropped))
            # In "0.0397 (should be 0.0396)" the first value must not be the one to go.
            elif place == 0 or all(value.is_whole for value in dropped):
                yield self.rows(line, [*before, *values[place + spare :]])


def _without_dash(value: Numeral) -> Numeral:
    """In a line that lacks a cell, a dash that stands apart is that cell, and no minus."""
    is_apart = value.end - value.start > len(value.text)
    if not (is_apart and value.number is not None and value.number.is_signed()):
        return value
    text = value.text[1:]
    return value._replace(text=text, number=-value.number, reading="", start=value.end - len(text))


def numbered(scanned: list[ScannedLine]) -> list[Line]:
    """The lines that have numbers."""
    filled = enumerate(line for line in scanned if line.text.strip())
    lines = (Line(place, line.text, plain_values(line)) for place, line in filled)
    return [line for line in lines if line.values]


def layouts(lines: list[Line], columns: Sequence[range]) -> Iterator[Layout]:
    """Each width that several lines have, as one table or as several side by side."""
    joined = list(map(_with_thousands, lines))
    for read, on_side in (
        (lines, False),
        (joined if joined != lines else [], False),
        (_on_its_side(lines), True),
    ):
        widths = Counter(len(line.values) for line in read if len(line.values) > 1)
        shared = [width for width, count in widths.most_common(_WIDTHS_TRIED) if count > 1]
        for width in shared or widths:
            chosen = [n for n in range(width) if not columns or any(n + 1 in s for s in columns)]
            for period in range(len(chosen), 1, -1):
                if len(chosen) % period == 0:
                    yield Layout(read, width, chosen, period, on_side)


def _with_thousands(line: Line) -> Line:
    """The line with 1 160 as one number, if its columns are further apart than that."""
    if not re.search(r"\d(?: {2}|\t| ?[;|])", line.text):
        return line
    values = line.values[:1]
    for value in line.values[1:]:
        text = line.text[values[-1].start : value.end]
        if _THOUSANDS.fullmatch(text):
            number = Decimal(text.replace(" ", ""))
            values[-1] = values[-1]._replace(text=text, number=number, end=value.end)
        else:
            values.append(value)
    return line._replace(values=values)


def _on_its_side(lines: list[Line]) -> list[Line]:
    """The columns as lines, if each run of long lines is fewer lines than it has columns."""
    columns: list[tuple[Numeral, ...]] = []
    for count, group in groupby(lines, lambda line: len(line.values)):
        run = [line.values for line in group]
        if count >= _SHORTEST_LIST and len(run) > 1:
            if len(run) > count:
                return []
            columns += zip(*run, strict=True)
    return [Line(place, "", list(column)) for place, column in enumerate(columns)]
