"""A sheet's rows under their header: finding a column, and keeping some of the rows."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reserve1620.errors import InputError, Notify, counted
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.cells import Broken, Row, Sheet
from reserve1620.spreadsheets import headings
from reserve1620.text import printable

HEADER_WITHIN = 50  # rows
_NAMES_SHOWN = 12


def listed(names: Iterable[str], most: int = _NAMES_SHOWN) -> str:
    """Some names in quotes, for a message."""
    quoted = [f'"{printable(name, 40)}"' for name in dict.fromkeys(names)]
    rest = f" and {len(quoted) - most:,} more" if quoted[most:] else ""
    return ", ".join(quoted[:most]) + rest


def row_numbers(rows: Sequence[Row]) -> str:
    """ "row 3", or "rows 3, 8, 9 and 20 more"."""
    numbers = list(dict.fromkeys(str(row.number) for row in rows))
    rest = f" and {len(numbers) - 6:,} more" if numbers[6:] else ""
    return f"{'rows' if numbers[1:] else 'row'} {', '.join(numbers[:6])}{rest}"


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    return cells in ([str(first + n) for n in range(len(cells))] for first in (0, 1))


class Columns(NamedTuple):
    sheet: Sheet
    header: Row
    rows: list[Row]
    note: Notify
    stated_unit: str = ""
    """Such as kW, from a title or a column of units. It holds where a heading names none."""

    def say(self, text: str) -> None:
        self.note(f"{self.sheet.source}: {text}")

    def warn(self, text: str) -> None:
        self.note(f"warning: {self.sheet.source}: {text}")

    def error(self, row: Row, problem: str, fix: str, column: int | None = None) -> InputError:
        return self.sheet.error(row, problem, fix, "" if column is None else self.name(column))

    def name(self, column: int) -> str:
        """What an option can call a column."""
        return self.header.cell(column) or f"column {column + 1}"

    def measure(self, column: int) -> str:
        """The words that tell a column's unit."""
        return self.name(column) if headings.names_a_unit(self.name(column)) else self.stated_unit

    def with_unit_of(self, titles: Sequence[Row]) -> "Columns":
        units = set[str]().union(*(headings.units_named(c) for row in titles for c in row.filled))
        if len(units) != 1 or units == {"mw"}:
            return self
        unit = units.pop()
        shown = unit.upper().replace("K", "k").replace("H", "h")
        self.say(f"where a heading names no unit, took {shown} from the title")
        return self._replace(stated_unit=unit)

    def with_stated_unit(self) -> "Columns":
        for column in headings.best(self.header, "measure"):
            cells = list(filter(None, dict.fromkeys(self.cells(column))))
            if not cells or not all(map(headings.is_unit_of_load, cells)):
                continue
            if len(set(map(headings.words, cells))) > 1:
                problem = f"the rows are in different units: {listed(cells)}"
                raise self.error(self.header, problem, "give them all in one unit", column)
            self.say(f"took the unit {listed(cells[:1])} from {self.names([column])}")
            return self._replace(stated_unit=cells[0])
        return self

    def names(self, columns: Iterable[int], most: int = _NAMES_SHOWN) -> str:
        return listed(map(self.name, columns), most)

    def cells(self, column: int) -> list[str]:
        try:
            return [row.cells[column] for row in self.rows]
        except IndexError:
            return [row.cell(column) for row in self.rows]

    @property
    def every(self) -> range:
        return range(len(self.header.cells))

    def named(self, name: str, option: str) -> int:
        """The column that an option names. A heading wins over a column's number."""
        number = re.fullmatch("(?:column )?([1-9][0-9]{0,3})", name)
        by_number = [int(number[1]) - 1] if number and int(number[1]) <= len(self.every) else []
        found = headings.named(self.header, name) or by_number
        if len(found) > 1:
            numbers = " or ".join(str(column + 1) for column in found)
            problem = f'{len(found)} columns are headed "{printable(name)}"'
            raise self.error(self.header, problem, f"give {option} its number: {numbers}")
        if not found:
            fix = f"give {option} one of these: {self.names(self.every, 60)}"
            raise self.error(self.header, f'there is no column "{printable(name)}"', fix)
        if by_number and found != by_number:
            self.say(f'{option} {name} is the column headed "{name}", and not column {name}')
        return found[0]

    def which_of(self, columns: Sequence[int], option: str) -> str:
        """The advice to pick one of some columns. It favours none."""
        is_twice = len({self.name(column) for column in columns}) < len(columns)
        names = [str(c + 1) if is_twice else f'"{printable(self.name(c))}"' for c in columns]
        return "say which: " + " or ".join(f"{option} {name}" for name in names[:_NAMES_SHOWN])

    def where(self, conditions: Sequence[str], option: str) -> tuple["Columns", list[int]]:
        """The rows that meet every COLUMN=A,B, and the columns that those name."""
        rows, columns = self.rows, []
        for condition in conditions:
            name, is_equal, values = condition.partition("=")
            if not is_equal:
                raise InputError(f'"{printable(condition)}" is not COLUMN=A,B', where=option)
            columns.append(column := self.named(name.strip(), option))
            keys = {cell: _key(cell) for cell in self.cells(column)}
            wanted = [values] if _key(values) in keys.values() else values.split(",")
            if absent := [value for value in wanted if _key(value) not in keys.values()]:
                problem = f"no row has {listed(absent)}"
                raise self.error(self.header, problem, f"its values are {listed(keys, 40)}", column)
            for row in rows:
                if isinstance(cell := row.cell(column), Broken):
                    raise self.error(row, cell.problem, "give it a value", column)
            chosen = set(map(_key, wanted))
            others = [row.cell(column) for row in rows if keys[row.cell(column)] not in chosen]
            rows = [row for row in rows if keys[row.cell(column)] in chosen]
            if others:
                self.say(f"{option} leaves out {counted(len(others), 'row')}: {listed(others)}")
        if conditions and not rows:
            raise InputError(f"no row meets every {option}", where=self.sheet.source)
        return self._replace(rows=rows), columns

    def refuse_extra_cells(self) -> None:
        """A cell past the last heading shows that a number's comma has been taken to divide it."""
        width = len(self.header.cells)
        named = max(
            (place + 1 for place, cell in enumerate(self.header.cells) if cell), default=width
        )
        # Tabs at the end of the header are not kept, so there a margin's notes may stand past it.
        has_margin = self.sheet.delimiter == "\t"
        for row in self.rows if self.sheet.delimiter else ():
            if len(row.cells) > named and (
                (any(row.cells[width:]) and not has_margin) or any(map(readings, row.cells[named:]))
            ):
                problem = f"this row has {len(row.cells)} cells, and the header has {named}"
                fix = f'put quotes around a cell with "{self.sheet.delimiter}" in it'
                raise self.error(row, problem, fix)

    def note_hidden_rows(self) -> None:
        if hidden := [row for row in self.rows if row.is_hidden]:
            self.say(f"hidden in the workbook, and read all the same: {row_numbers(hidden)}")


def _key(cell: str) -> object:
    """Equal for cells that differ only in letter case, blanks, or how a number is written."""
    return readings(cell.strip()).get(".", " ".join(cell.casefold().split()))
