"""Which columns of a spreadsheet of loads tell the time, and the numbers in them."""

import re
from collections.abc import Collection
from functools import cache

import numpy as np

from reserve1620.errors import InputError
from reserve1620.reading.cells import Stored
from reserve1620.reading.delimited import spread
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import headings, stamps
from reserve1620.studies.spreadsheets.cell_numbers import readings, split_unit
from reserve1620.studies.spreadsheets.columns import Columns, counts_up, filled_down
from reserve1620.text import printable

PERIOD = re.compile(
    r"""[a-z]{0,8}[ _]?          # HE
        (\d{1,7}(?:[.,]\d+)?)    # 17, or 17.5
        (?:\ ?[-_]\ ?\d\d?       # 17-18
          |\ ?(?:[abhx*]|dst))?  # 2B, which a clock change repeats""",
    re.VERBOSE | re.IGNORECASE,
)
_ROLES = {
    "year": "year, yr, yyyy, jahr, annee, ano",
    "month": "month, mon, mm, monat, mois, mes",
    "week": "week, wk",
    "day": "day, dd, doy, day month, day year, day week, weekday, tag, jour, dia",
    "date": "date, datum, fecha, dt, data",
    "hour": "hour, hours, hr, he, hb, h, hh, hour day, hour year, stunde, heure, hora",
    "minute": "minute, minutes, min",
    "period": "period, periods, interval, half hour, quarter, quarter hour, sp, slot, block, isp, "
    "mtu",
    "time": "time, time day, t, datetime, timestamp, datetimestamp, timestep, step, snapshot, "
    "zeit, uhrzeit",
    "index": "index, no, nr, row, id",
}
_HIGHEST = {"year": 2200, "month": 12, "week": 53, "day": 366, "date": 31, "index": -1}
_HIGHEST |= {"hour": 25, "time": 25, "minute": 59, "period": 100}
_BESIDE_A_TIME = (
    "of, the, in, local, utc, gmt, cet, cest, est, cst, mst, pst, *dt, *pt, "
    "start*, begin*, end, ending, from, to, number, no, id, index, settlement, "
    "trading, operating, op, opr, delivery, market, calendar"
)


def time_role(heading: str) -> str | None:
    """Which part of the time a heading names, if that is all that it names."""
    text = headings.words(heading.partition("(")[0] or heading)
    full = re.sub(r"(?<=[a-z])(date|period|hour)$", r" \1", text).split()
    short = [word for word in full if not headings.has(word, _BESIDE_A_TIME)] or full
    if short[1:] and 0 < headings.to_hours(short[-1], 0) <= 1 and time_role(short[0]) == "time":
        return "time"  # with its unit, as in "time s"
    names = (" ".join(short), "".join(short))
    return next((role for role, terms in _ROLES.items() if {*names} & {*terms.split(", ")}), None)


def time_columns(table: Columns) -> dict[int, str]:
    """For each column that tells the time: "stamp", "clock", or its heading's role."""
    found, sample = {}, table._replace(rows=spread(table.rows, 20))
    for column, heading in enumerate(table.header.cells):
        cells = [cell for cell in _stamp_cells(sample, column) if cell]
        role = time_role(heading)
        if 2 * sum(map(stamps.is_stamp, cells)) > len(cells):
            found[column] = "stamp" if any(stamps.split_stamp(c)[0] for c in cells) else "clock"
        elif role and cells and not _holds_megawatts(table, column, role):
            found[column] = role
        elif column == 0 < len(table.every) - 1 and not heading and counts_up(cells[:20]):
            found[column] = "index"
    return found


def _stamp_cells(table: Columns, column: int) -> list[str]:
    """A column's cells, with its stamps in the usual spelling."""
    cells = table.cells(column)
    first = [cell for cell in cells[:20] if cell]
    long = [cell for cell in first if cell.isdigit() and len(cell) >= 8]
    is_rising = len(set(long)) > 1 and long == sorted(long) and not table.is_a("load", column)
    may_be_numbers = is_rising or time_role(table.header.cell(column)) in ("date", "time")
    for rewrite in (stamps.from_number, stamps.respelt) if may_be_numbers else (stamps.respelt,):
        if 2 * sum(rewrite(cell) != cell for cell in first) > len(first):
            return list(map(rewrite, cells))
    return cells


def _holds_megawatts(table: Columns, column: int, role: str) -> bool:
    """HR may be Croatia, NO Norway, and Min the day's least load. Their values tell."""
    heading = headings.words(table.name(column))
    if (len(heading) > 3 and heading != "data") or column == 0 < len(table.every) - 1:
        return False
    (values,) = table._replace(rows=table.rows[:200]).sample([column])
    is_out_of_range = np.mean((values < 0) | (values > _HIGHEST[role])) >= 0.5
    values = values[np.isfinite(values)]
    steps = np.diff(values)[np.diff(values) != 0]
    is_counting = 2 * np.sum(steps == 1) > len(steps)
    is_clock = role in ("hour", "time") and len(steps) > 1 and is_hhmm(values)
    return bool(is_out_of_range) and not (is_counting or is_clock)


def is_hhmm(values: Floats) -> bool:
    """Whether 1730 stands for half past five."""
    return bool(
        100 <= values.max(initial=0) <= 2400 and np.all(np.isin(values % 100, (0, 15, 30, 45)))
    )


def dates_and_clocks(table: Columns, column: int) -> tuple[list[str], list[stamps.Clock | None]]:
    split = list(map(stamps.split_stamp, _stamp_cells(table, column)))
    return [day for day, _ in split], stamps.with_intervals([clock for _, clock in split])


def counted_periods(table: Columns, others: Collection[int]) -> list[int]:
    """The columns that number the periods of each day, whatever their headings."""

    def counts_a_day(cells: set[str]) -> bool:
        numbers = [f"{number:g}" for number in sorted(map(_number, cells))]
        return len(cells) in (24, 25, 48, 50, 96, 100, 288) and counts_up(numbers)

    columns = (c for c in table.every if c not in others and not table.is_a("zone", c))
    return [column for column in columns if counts_a_day({*table.cells(column)})]


def refuse_unread(table: Columns, known: Collection[int]) -> None:
    """Loads beside what looks like a time are not taken as hourly without a word from the user."""
    for column in set(table.every) - set(known):
        cells = [row.cell(column) for row in table.rows[:20]]
        stamp_like = {c for c in cells if len(re.findall(r"\d+", c)) > 2 and not readings(c)}
        if len(stamp_like) > max(len(cells) // 2, 1):
            raise odd_cell(table, 0, column)


def _number(cell: str) -> float:
    """The number of an hour, a period or a month, or NaN."""
    number = PERIOD.fullmatch(split_unit(cell)[0] if isinstance(cell, Stored) else cell)
    return float(number[1].replace(",", ".") if number else stamps.month_named(cell) or "nan")


def time_numbers(table: Columns, column: int, *, is_merged: bool = False) -> Floats:
    cells = filled_down(table.cells(column)) if is_merged else table.cells(column)
    values = np.array(list(map(cache(_number), cells)))
    if np.isnan(values).any():
        raise odd_cell(table, int(np.isnan(values).argmax()), column)
    return values


def odd_cell(table: Columns, place: int, column: int) -> InputError:
    row, fix = table.rows[place], "write it as 2031-01-06 17:00"
    cell = row.cell(column)
    if place or not cell:
        fix += f", or {table.leaving_out([row])}"
    if not (place and cell.replace(" ", "").isalpha()):  # A row labelled "Max" is no next hour.
        fix += "; if the rows follow one another evenly, give --in-order --minutes N"
    return table.error(row, f'"{printable(cell)}" is not a date or a time', fix, column)
