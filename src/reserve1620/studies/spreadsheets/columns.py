"""A sheet's rows under their header: finding columns, keeping rows, and the hints for both."""

import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import cache
from itertools import accumulate, chain
from typing import NamedTuple, Self

import numpy as np

from reserve1620.errors import InputError, counted
from reserve1620.reading.cells import Row, Sheet
from reserve1620.reading.delimited import spread
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import headings
from reserve1620.studies.spreadsheets.cell_numbers import IN_MW, NumberReader, readings, split_unit
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.receipt import Line, Receipt, first_of
from reserve1620.text import printable

HEADER_WITHIN = 50  # Titles may take up so many rows before the header.
_NAMES_SHOWN = 12
_VALUES_OFFERED = 6  # A hint that lists more values is too long to check.
_ROW_NUMBER = "#row"  # A condition can name this in place of a column.


def listed(names: Iterable[str], most: int = _NAMES_SHOWN) -> str:
    """Some names in quotes, for a message."""
    on_one_line = (" ".join(name.split()) for name in dict.fromkeys(names))
    return first_of((f'"{printable(name, 40)}"' for name in on_one_line), most)


def row_numbers(rows: Iterable[Row]) -> str:
    """Such as "row 3", or "rows 3, 8, 9 and 20 more"."""
    numbers = first_of((str(row.number) for row in rows), 6)
    return f"{'rows' if ',' in numbers else 'row'} {numbers}"


def quoted(argument: str) -> str:
    """An argument to paste in a shell. Bash leaves a ! alone if an = follows it."""
    return shlex.quote(argument) if re.search(r'["$`\\]|!(?!=)', argument) else f'"{argument}"'


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, or 1, 2, 3."""
    return cells in ([str(first + n) for n in range(len(cells))] for first in (0, 1))


def filled_down(cells: Iterable[str]) -> list[str]:
    """A date or a name may stand once, in a merged cell beside all of its rows."""
    return list(accumulate(cells, func=lambda above, cell: str(cell or above)))


class Columns(NamedTuple):
    sheet: Sheet
    header: Row
    rows: list[Row]
    choices: Choices
    receipt: Receipt
    where_option: str = ""
    """The option that picks this table's rows. A file that is subtracted has none."""
    filters: Mapping[int, bool] = {}
    """The columns that it has named, and whether it listed the values to keep."""
    stated_unit: str = ""
    """Such as kW, from a title or a column of units. It holds where a heading names none."""

    def say(self, text: str) -> None:
        is_own = self.sheet.source == self.receipt.source
        self.receipt.notes.append(text if is_own else f"{self.sheet.source}: {text}")

    def warn(self, text: str, effect: float = 1, heading: str = "") -> None:
        self.receipt.warnings.append(Line(f"{self.sheet.source}: {text}", effect, heading))

    def warn_of_a_guess(self, role: str, column: int) -> None:
        guess = f"{self.names([column])} is taken as the {role} on a part of its heading alone"
        self.warn(f"{guess}; if that is right, give {self.option(role, column)}")

    def on_trial(self, **roles: str) -> Self:
        """The table for a reading that is only tried, which skips blanks and leaves no notes."""
        choices = self.choices._replace(columns={**self.choices.columns, **roles}, skip_blanks=True)
        return self._replace(choices=choices, receipt=Receipt(""))

    def error(self, row: Row, problem: str, fix: str = "", column: int | None = None) -> InputError:
        fix = fix or f"correct the row, or {self.leaving_out([row], column)}"
        return self.sheet.error(row, problem, fix, "" if column is None else self.name(column))

    def question(self, problem: str, fix: str, column: int | None = None) -> InputError:
        """An error about the table as a whole."""
        return self.error(self.header, problem, fix, column)

    @property
    def every(self) -> range:
        return range(len(self.header.cells))

    @property
    def titles(self) -> list[Row]:
        return [row for row in self.sheet.rows[:HEADER_WITHIN] if row.number < self.header.number]

    def name(self, column: int) -> str:
        return self.header.cell(column) or f"column {column + 1}"

    def names(self, columns: Iterable[int], most: int = _NAMES_SHOWN) -> str:
        return listed(map(self.name, columns), most)

    def has(self, column: int, terms: str) -> bool:
        return headings.has(self.header.cell(column), terms)

    def is_a(self, kind: str, column: int) -> bool:
        return headings.is_a(kind, self.header.cell(column))

    def best(self, kind: str, among: Iterable[int] | None = None) -> list[int]:
        return headings.best(kind, self.header, among)

    def cells(self, column: int) -> list[str]:
        try:
            return [row.cells[column] for row in self.rows]
        except IndexError:
            return [row.cell(column) for row in self.rows]

    def sample(self, columns: Sequence[int]) -> Floats:
        return self._replace(rows=spread(self.rows)).numbers(columns)

    def numbers(self, columns: Sequence[int]) -> Floats:
        """Each column's numbers, or NaN. They serve as evidence, and never reach a card."""
        series = []
        for column in columns:
            found = list(map(cache(readings), self.cells(column)))
            mark = max(".,", key=lambda mark: sum(mark in one for one in found))
            series.append([float(one.get(mark, np.nan)) for one in found])
        return np.array(series).reshape(len(columns), len(self.rows))

    def has_numbers(self, column: int) -> bool:
        return any(readings(row.cell(column)) for row in spread(self.rows))

    def measure(self, column: int) -> str:
        return self.name(column) if headings.unit_in(self.name(column)) else self.stated_unit

    def to_mw(self, column: int, cell: str = "") -> Decimal:
        """What a value is multiplied by to give MW. A unit in its own cell comes first."""
        unit = headings.unit_in(self.measure(column))[:2] or "mw"
        return IN_MW.get(split_unit(cell)[1][:2], IN_MW[unit])

    def multiplier(self, column: int) -> Decimal:
        """What `--multiplier` gives for a column. A heading that needs one gets a question."""
        for text, factor in self.choices.multipliers:
            if text in self.name(column):
                self.say(f"multiplied the values under {listed([text])} by {factor:f}")
                self.receipt.multiplied.add(text)
                return factor
        text, is_sure = headings.multiplier_in(self.name(column))
        problem = f"{listed([text])} in {self.names([column])} may multiply its values"
        fix = f"give --multiplier {quoted(f'{text}=N')} to multiply each by N, which may be 1"
        is_scaled = self.choices.peak if self.where_option == "--load-where" else None
        if is_sure and not (is_scaled or (self.choices.percent and text.endswith("100"))):
            raise self.question(problem, fix)
        if text:
            self.warn(f"{problem}; {fix}")
        return Decimal(1)

    def number_reader(self, columns: list[int]) -> NumberReader:
        cells = list(chain.from_iterable(map(self.cells, columns)))
        return NumberReader(cells, self.sheet.delimiter, self.choices.decimal)

    def number(self, row: Row, column: int, numbers: NumberReader) -> Decimal:
        try:
            return numbers.value(row.cell(column))
        except InputError as error:
            raise self.error(row, error.problem, error.fix, column) from None

    def with_stated_unit(self, wanted: int) -> Self:
        """With the unit from a column of units, or else that which the titles give a column."""
        for column in self.best("measure"):
            units = {headings.words(cell): cell for cell in set(self.cells(column)) if cell}
            if units and all(unit == headings.unit_in(unit) != "" for unit in units):
                if len(units) > 1:
                    raise self.question(
                        "the rows are in different units", self.keeping(column), column
                    )
                self.say(f"took the unit {listed(units.values())} from {self.names([column])}")
                return self._replace(stated_unit=next(iter(units)))
        title, name = "\n".join(c for row in self.titles for c in row.filled), self.name(wanted)
        found = headings.units_of_title(title, name, is_power=self.where_option == "--where")
        is_settled = headings.unit_in(name) or any(t in name for t, _ in self.choices.multipliers)
        if (
            len({unit[0] for unit in found}) > 1 or headings.multiplier_in(title)[1]
        ) and not is_settled:
            fix = f"if it is not in MW, give --multiplier {quoted(f'{name}=N')}"
            self.warn(f"the title leaves the unit of {listed([name])} in doubt; {fix}")
        if len(found) != 1 or found == {"mw"}:
            return self
        unit = found.pop().upper().replace("K", "k").replace("H", "h")
        self.say(f"where a heading names no unit, took {unit} from the title")
        return self._replace(stated_unit=unit)

    def named(self, name: str, option: str) -> int:
        """The column that an option names. A heading wins over a column's number."""
        number = re.fullmatch("(?:column )?([1-9][0-9]{0,3})", name)
        by_number = [int(number[1]) - 1] if number and int(number[1]) <= len(self.every) else []
        found = headings.named(self.header, name) or by_number
        if len(found) != 1:
            problem = f'{len(found) or "no"} columns are headed "{printable(name)}"'
            names = listed(map(self.argument, found or self.every), 60)
            raise self.question(problem, f"give {option} one of these: {names}")
        if by_number and found != by_number:
            self.say(f'{option} {name} is the column headed "{name}", and not column {name}')
        return found[0]

    def meeting(self, condition: str, option: str) -> tuple[int | None, dict[int, str]]:
        """For COLUMN=A,B or COLUMN!=A,B: the column, and by place the cells that fail the test."""
        name, equals, values = (part.strip() for part in condition.partition("="))
        if not equals:
            raise InputError(f'"{printable(condition)}" is not COLUMN=A,B', where=option)
        keeps, name = not name.endswith("!"), name.removesuffix("!").strip()
        column = None if name == _ROW_NUMBER else self.named(name, option)
        cells = [str(row.number) for row in self.rows] if column is None else self.cells(column)
        keys = {cell: key_of(cell) for cell in dict.fromkeys(cells)}
        wanted = [values] if key_of(values) in keys.values() else values.split(",")
        absent = [value for value in wanted if value and key_of(value) not in keys.values()]
        if absent and self.where_option:  # It may be a slip of the user's.
            problem = f"in {listed([name])}, no row has {listed(absent)}"
            raise self.question(problem, f"its values are {listed(keys, 40)}")
        chosen = set(map(key_of, wanted))
        return column, {n: cell for n, cell in enumerate(cells) if (keys[cell] in chosen) != keeps}

    def where(self, conditions: Sequence[str]) -> Self:
        """The rows that meet every condition."""
        option, left_out, filters = self.where_option or "--load-where", set[int](), {}
        for condition in conditions:
            column, failing = self.meeting(condition, option)
            if column is not None:
                filters[column] = not condition.partition("=")[0].strip().endswith("!")
            if others := [cell for place, cell in failing.items() if place not in left_out]:
                self.say(f"{option} leaves out {counted(len(others), 'row')}: {listed(others)}")
            left_out.update(failing)
        rows = [row for place, row in enumerate(self.rows) if place not in left_out]
        if conditions and not rows:
            raise InputError(f"no row meets every {option}", where=self.sheet.source)
        return self._replace(rows=rows, filters=filters)

    def argument(self, column: int) -> str:
        """What an option can call a column: its heading, if that is its own and can be typed."""
        name = " ".join(self.name(column).split())
        is_own = headings.named(self.header, name) == [column] and name not in ("all", "none")
        can_be_typed = name == printable(name, 40) and name[0] != "-" and "=" not in name
        return name if is_own and can_be_typed else f"column {column + 1}"

    def option(self, role: str, column: int) -> str:
        return f"--{role}-column {quoted(self.argument(column))}"

    def which_of(self, role: str, columns: Sequence[int]) -> str:
        """The hint to pick one of some columns. It favours none."""
        options = " or ".join(self.option(role, column) for column in columns[:_NAMES_SHOWN])
        return f"say which: {options}{' and so on' if columns[_NAMES_SHOWN:] else ''}"

    def keeping(self, column: int, values: Sequence[str] = ()) -> str:
        """The hint to keep the rows with some value in a column, such as these or the first."""
        cells = self.cells(column)
        condition = printable(
            f"{self.argument(column)}={','.join(values or [next(filter(None, cells), '')])}"
        )
        option = f"as in {self.where_option} {quoted(condition)}"
        return f"keep those wanted of {listed(cells)}, {option if self.where_option else 'alone'}"

    def leaving_out(self, rows: Sequence[Row], column: int | None = None) -> str:
        """The hint to leave rows out: by their cell in a column, or by whatever marks them."""
        condition = self._marking(rows) if rows[1:] else f"{_ROW_NUMBER}!={rows[0].number}"
        if column is not None and (cell := rows[0].cell(column)) == printable(cell):
            condition = f"{self.argument(column)}!={cell}"
        means = f"with {self.where_option} {quoted(condition)}"
        them = "them" if rows[1:] else "it"
        return f"leave {them} out {means if self.where_option and condition else 'of the file'}"

    def _marking(self, rows: Sequence[Row]) -> str:
        """The shortest condition that leaves out just these rows, if a column has one."""
        numbers, conditions = {row.number for row in rows}, []
        others = [row for row in self.rows if row.number not in numbers]
        for column in self.every if others else ():
            values = list(dict.fromkeys(row.cell(column) for row in rows))
            text = ",".join(values)
            can_be_typed = text == printable(text) and (not values[1:] or text.split(",") == values)
            if can_be_typed and len(values) <= _VALUES_OFFERED:
                rest = {row.cell(column) for row in others}
                if set(map(key_of, values)).isdisjoint(map(key_of, rest)):
                    merit = self.has_numbers(column), len(values), column
                    conditions.append((merit, f"{self.argument(column)}!={text}"))
        return min(conditions)[1] if conditions else ""

    def refuse_extra_cells(self, rows: Iterable[Row]) -> None:
        """A cell past the last heading shows that a number's comma has been taken to divide it."""
        width, delimiter = len(self.header.cells), self.sheet.delimiter
        named = max((c + 1 for c in self.every if self.header.cell(c)), default=width)
        for row in rows if delimiter else ():
            # Tabs at the end of the header are not kept, so there a note may stand past it.
            if len(row.cells) > named and (
                (any(row.cells[width:]) and delimiter != "\t")
                or any(map(readings, row.cells[named:]))
            ):
                problem = f"this row has {len(row.cells)} cells, and the header has {named}"
                raise self.error(row, problem, f'put quotes around a cell with "{delimiter}" in it')

    def note_passed_over(self, columns: Iterable[int]) -> None:
        self.receipt.unused += (self.names([column]) for column in columns)

    def note_unseen_rows(self) -> None:
        """Tell of the rows that a user may not see, or may see as more than one."""
        for warning in self.sheet.warnings:
            self.warn(warning)
        if hidden := [row for row in self.rows if row.is_hidden]:
            self.say(f"hidden in the workbook, and read all the same: {row_numbers(hidden)}")


def key_of(cell: str) -> object:
    """Equal for cells that differ only in letter case, blanks, or how a number is written."""
    return readings(cell.strip()).get(".", " ".join(cell.casefold().split()))
