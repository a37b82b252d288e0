"""The series in a spreadsheet of loads."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile
from typing import NamedTuple

from reserve1620.errors import InputError, Notify, counted
from reserve1620.reading.cell_numbers import (
    IN_MW,
    NumberReader,
    is_missing,
    readings,
    split_unit,
)
from reserve1620.reading.sheet import Choices, Row, Sheet
from reserve1620.spreadsheets import headings
from reserve1620.spreadsheets.fleet import is_fleet
from reserve1620.spreadsheets.periods import MINUTES_A_DAY, refuse_other_tables, spacing
from reserve1620.text import printable

_SAMPLE = 50


class Series(NamedTuple):
    loads: list[Decimal]
    minutes: int
    """How long each load lasts."""


def read_loads(sheet: Sheet, choices: Choices, note: Notify) -> Series:
    """The loads in MW. The notes say which column was taken, and how far apart the loads are."""
    header, rows = _split(sheet, choices)
    column = _column(sheet, header, rows, choices)
    heading, scale = header.cell(column), headings.to_mw(header.cell(column))
    minutes = MINUTES_A_DAY if choices.daily else spacing(sheet, header, rows[:_SAMPLE], note)
    refuse_other_tables(sheet, header, rows[:_SAMPLE], column, minutes)
    is_energy = headings.is_energy(heading) and minutes != 60
    numbers = NumberReader((row.cell(column) for row in rows), sheet.delimiter, choices.decimal)
    loads = []
    last = next(row for row in reversed(rows) if any(map(readings, row.cells)))
    for row in rows:
        cell = row.cell(column)
        is_footnote = (
            row.number > last.number and " " in row.cells[0] and not _is_spoilt_load(row, last)
        )
        if (row.cells[0][:1].isalpha() and headings.is_total(row.cells[0])) or is_footnote:
            note(f'{sheet.source}: row {row.number} ("{printable(row.cells[0], 40)}") is left out')
            continue
        sheet.refuse_extra_cells(row, header)
        try:
            load = numbers.value(cell) * IN_MW.get(split_unit(cell)[1], scale)
        except InputError as error:
            raise sheet.error(row, error.problem, error.fix, heading) from None
        if load < 0:
            raise sheet.error(row, "the load is negative", "make it 0", heading)
        loads.append(load * 60 / minutes if is_energy else load)
    if empty := rows[-1].number - rows[0].number + 1 - len(rows):
        note(f"{sheet.source}: passed over {counted(empty, 'empty row')} among the loads")
    each = {60: "hourly loads", MINUTES_A_DAY: "daily peaks"}.get(
        minutes, f"loads {minutes} minutes apart"
    )
    place = f'"{printable(heading)}"' if heading else f"column {column + 1}"
    note(
        f"{sheet.source}: took {len(loads):,} {each} from {place}"
        + "; each is energy, and is turned into its mean MW" * is_energy
    )
    return Series(loads, minutes)


def has_loads(sheet: Sheet) -> bool:
    return not is_fleet(sheet) and any(headings.best(row, "load") for row in sheet.rows[:_SAMPLE])


def _split(sheet: Sheet, choices: Choices) -> tuple[Row, list[Row]]:
    """The header, which is blank if there is none, and the rows under it."""
    rows = sheet.rows
    has_numbers = [any(map(readings, row.cells)) for row in rows[:_SAMPLE]]
    if not any(has_numbers):
        raise InputError("there are no loads here", where=sheet.source, fix="give one number a row")
    start = has_numbers.index(True)
    # A title may hold a number too, as "Year,2026" does. Then the header comes after it.
    titles = len(list(takewhile(lambda row: row.cells[0][:1].isalpha(), rows[: _SAMPLE - 1])))
    if start < titles < len(has_numbers) and has_numbers[titles] and not has_numbers[titles - 1]:
        start = titles
    while start and _is_spoilt_load(rows[start - 1], rows[start]):
        start -= 1
    header = rows[start - 1] if start else None
    if start > 1 and len(rows[start - 2].cells) >= len(rows[start].cells):
        header = headings.with_units(rows[start - 2], rows[start - 1]) or header
    rows = rows[start:]
    is_one_column = (
        header is not None and len(header.cells) == 1 and not re.search("[,;\t]", header.cells[0])
    )
    if sheet.delimiter == "," and (is_one_column or (header is None and choices.decimal)):
        joined = [row._replace(cells=[",".join(row.cells)]) for row in rows]
        if all(readings(row.cells[0]) for row in joined[:_SAMPLE]) and not _counts_up(rows, 0):
            rows = joined  # The commas were inside the numbers.
    width = max(len(row.cells) for row in rows[:_SAMPLE])
    if header is None or len(header.cells) == 1 < width:
        header = Row(rows[0].number, [""] * width)
    return header, [row for row in rows if row.cells != header.cells]


def _is_spoilt_load(row: Row, neighbour: Row) -> bool:
    """Whether a row with no number is one of the series, and not its header or a footnote."""
    first = row.cells[0]
    if headings.best(row, "load") or first.startswith("---"):
        return False
    is_stamp = _shape(first) == _shape(neighbour.cells[0]) and bool(re.search(r"\d", first))
    is_mistyped = re.fullmatch(r"[-+.]?\d\S*|#\S+[!?]|\?+|-?inf", first)
    return is_stamp or bool(is_mistyped) or all(map(is_missing, row.cells))


def _shape(cell: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


def _counts_up(rows: Sequence[Row], column: int) -> bool:
    """Whether a column numbers the rows, from 0 or 1."""
    cells = [row.cell(column) for row in rows[:20]]
    return len(cells) > 1 and any(
        cells == [str(first + i) for i in range(len(cells))] for first in (0, 1)
    )


def _column(sheet: Sheet, header: Row, rows: Sequence[Row], choices: Choices) -> int:
    numeric = [
        column
        for column in range(len(header.cells))
        if any(readings(row.cell(column)) for row in rows[:_SAMPLE])
    ]
    if "load" not in choices.columns:  # A column of text is not the load, whatever its name.
        header = header._replace(
            cells=[
                c if i in numeric or not rows[0].cell(i) else "" for i, c in enumerate(header.cells)
            ]
        )
    if (column := headings.column(sheet, header, "load", choices)) is not None:
        return column
    times = headings.best(header, "time")
    others = [column for column in numeric if column not in times and not _counts_up(rows, column)]
    if len(others) != 1 and len(numeric) != 1:
        fix = "give --load-column its name or number; for a lone 12,5 give --decimal comma"
        raise sheet.error(rows[0], "it is not clear which column is the load", fix)
    return (others or numeric)[0]
