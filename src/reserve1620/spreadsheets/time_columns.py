"""Which columns of a spreadsheet of loads tell the time, and the numbers in them."""

import re
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError
from reserve1620.reading.cells import Broken
from reserve1620.reading.delimited import spread
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.columns import Columns
from reserve1620.text import printable

_Cell = TypeVar("_Cell")
PERIOD = re.compile(r"(?i)[a-z]{0,8}[ _]?(\d{1,7}(?:[.,]\d+)?)(?: ?[-_] ?\d\d?| ?(?:[abhx*]|dst))?")
_UNREAD = "correct it; or if the rows are evenly spaced and in order, take the column out"


def time_columns(table: Columns) -> dict[int, str]:
    """Each column that tells the time, and what it tells: a stamp, or its heading's role."""
    found, sample = {}, table._replace(rows=spread(table.rows, 20))
    for column in table.every:
        cells = [cell for cell in sample.cells(column) if cell]
        role = headings.time_role(table.header.cell(column))
        if role in ("date", "time"):
            cells = list(map(stamps.as_stamp, cells))
        if 2 * sum(map(stamps.is_stamp, cells)) > len(cells):
            found[column] = "stamp"
        elif role and cells:
            found[column] = role
        elif (
            column == 0
            and len(table.every) > 1
            and not table.header.cell(0)
            and _counts_up(table.cells(0))
        ):
            found[column] = "index"
    return found


def _counts_up(cells: list[str]) -> bool:
    return cells[0] in ("0", "1") and cells[:20] == [
        str(int(cells[0]) + n) for n in range(len(cells[:20]))
    ]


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
