"""Which columns of a spreadsheet of loads tell the time, and the numbers in them."""

import re
from collections.abc import Collection
from itertools import pairwise
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.cells import Broken
from reserve1620.reading.delimited import spread
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.columns import Columns, counts_up
from reserve1620.text import printable

_Cell = TypeVar("_Cell")
PERIOD = re.compile(r"(?i)[a-z]{0,8}[ _]?(\d{1,7}(?:[.,]\d+)?)(?: ?[-_] ?\d\d?| ?(?:[abhx*]|dst))?")
_HIGHEST = {
    **{"year": 2200, "month": 12, "week": 53, "day": 366, "date": 31},
    **{"hour": 25, "time": 25, "minute": 59, "period": 100},
}
_UNREAD = "correct it; or if the rows are evenly spaced and in order, take the column out"


def time_columns(table: Columns) -> dict[int, str]:
    """Each column that tells the time, and what it tells: a stamp, or its heading's role."""
    found, sample = {}, table._replace(rows=spread(table.rows, 20))
    for column in table.every:
        cells = [cell for cell in stamp_cells(sample, column) if cell]
        role = headings.time_role(table.header.cell(column))
        if 2 * sum(map(stamps.is_stamp, cells)) > len(cells):
            found[column] = "stamp"
        elif role and cells and not _holds_megawatts(table, column, role):
            found[column] = role
        elif (
            column == 0
            and len(table.every) > 1
            and not table.header.cell(0)
            and counts_up(table.cells(0)[:20])
        ):
            found[column] = "index"
    return found


def stamp_cells(table: Columns, column: int) -> list[str]:
    """A column's cells, with its stamps in the usual spelling."""
    cells, heading = table.cells(column), table.header.cell(column)
    first = [cell for cell in cells[:20] if cell]
    long = [cell for cell in first if cell.isdigit() and len(cell) >= 8]
    is_rising = len(set(long)) > 1 and long == sorted(long) and not headings.suits(heading, "load")
    may_be_numbers = is_rising or headings.time_role(heading) in ("date", "time")
    for rewrite in (stamps.from_number, stamps.respelt) if may_be_numbers else (stamps.respelt,):
        if 2 * sum(rewrite(cell) != cell for cell in first) > len(first):
            return list(map(rewrite, cells))
    return cells


def _holds_megawatts(table: Columns, column: int, role: str) -> bool:
    """HR may be Croatia, NO Norway, and Min the day's least load. Their values tell."""
    cells = [row.cell(column) for row in table.rows[:200]]
    values = [float(min(found.values())) for found in map(readings, cells) if found]
    heading = headings.words(table.name(column))
    is_doubtful = (len(heading) <= 3 or heading == "data") and (column or len(table.every) == 1)
    if not is_doubtful or 2 * len(values) <= len(cells):
        return False
    steps = [b - a for a, b in pairwise(values) if a != b]
    is_counting = bool(steps) and 2 * steps.count(1) > len(steps)
    is_in_range = 2 * sum(0 <= value <= _HIGHEST.get(role, -1) for value in values) > len(values)
    is_clock = role in ("hour", "time") and len(steps) > 1 and is_hhmm(np.array(values))
    return not (is_counting or is_in_range or is_clock)


def is_hhmm(values: NDArray[np.float64]) -> bool:
    """Whether 1730 stands for half past five."""
    return bool(100 <= values.max() <= 2400 and np.all(np.isin(values % 100, (0, 15, 30, 45))))


def counted_periods(table: Columns, others: Collection[int]) -> int | None:
    """A column that numbers the periods of each day, whatever its heading."""
    for column in table.every:
        if column in others or headings.is_zone(table.name(column)):
            continue
        found = [PERIOD.fullmatch(cell) for cell in dict.fromkeys(table.cells(column))]
        numbers = sorted(float(number[1].replace(",", ".")) for number in found if number)
        is_a_day = len(found) in (24, 25, 48, 50, 96, 100, 288)
        if is_a_day and numbers in (list(range(len(found))), list(range(1, len(found) + 1))):
            return column
    return None


def refuse_unread_stamps(table: Columns, others: Collection[int]) -> None:
    """Loads beside what looks like a time are not taken as hourly without a word from the user."""
    sample = table._replace(rows=table.rows[:20])
    for column in table.every:
        cells = sample.cells(column)
        stamp_like = {c for c in cells if len(re.findall(r"\d+", c)) > 2 and not readings(c)}
        if column not in others and len(stamp_like) > max(len(cells) // 2, 1):
            raise unread_column(table, column)


def odd_cell(table: Columns, place: int, column: int, what: str) -> InputError:
    cell = table.rows[place].cell(column)
    problem = f'"{printable(cell)}" is not {what} like the others' if cell else "the cell is blank"
    return table.error(
        table.rows[place], cell.problem if isinstance(cell, Broken) else problem, _UNREAD, column
    )


def filled_down(cells: list[_Cell]) -> list[_Cell]:
    """A date may stand once, in a merged cell beside all the rows of its day."""
    filled = cells[:1]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def time_numbers(table: Columns, column: int, what: str) -> NDArray[np.float64]:
    cells = table.cells(column)
    if what == "a date":
        cells = filled_down(cells)
    values = {}
    for cell in dict.fromkeys(cells):
        if number := PERIOD.fullmatch(cell):
            values[cell] = float(number[1].replace(",", "."))
        elif cell[:3].lower() in stamps.MONTHS:
            values[cell] = stamps.MONTHS.index(cell[:3].lower()) + 1
        else:
            raise odd_cell(table, cells.index(cell), column, what)
    return np.array([values[cell] for cell in cells], float)


def unread_column(table: Columns, column: int) -> InputError:
    problem = f'"{printable(table.rows[0].cell(column))}" is not a date or a time that can be read'
    fix = "write it as 2031-01-06 17:00; or if the rows are evenly spaced, give --minutes"
    return table.error(table.rows[0], problem, fix, column)
