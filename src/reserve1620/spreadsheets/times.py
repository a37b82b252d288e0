"""The time of every row of loads, from whichever columns tell it."""

import re
from collections import Counter
from datetime import date
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.cells import Broken
from reserve1620.reading.delimited import spread
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.stamps import DAY, NO_YEAR, Clock
from reserve1620.text import printable

Minutes = NDArray[np.int64]
_Cell = TypeVar("_Cell")
_PERIODS_A_DAY = (24, 48, 96, 288)
_PERIOD = re.compile(
    r"(?i)[a-z]{0,8}[ _]?(\d{1,7}(?:[.,]\d+)?)(?: ?[-_] ?\d\d?| ?(?:[abhx*]|dst))?"
)
_UNREAD = "correct it; or if the rows are evenly spaced and in order, take the column out"


class Times(NamedTuple):
    """The start of each row, in minutes by the local clock."""

    local: Minutes
    columns: list[int]
    has_date: bool = False
    has_clock: bool = True
    """False if the rows are only counted, and nothing says how long each is."""
    offsets: Minutes | None = None
    length: int | None = None
    """The minutes that each load lasts, if the cells or their numbering say."""


class _Stamps(NamedTuple):
    column: int
    dates: list[str | date]
    clocks: list[Clock | None]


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


def read_times(table: Columns, minutes: int | None) -> Times:
    """`minutes` is the length of a numbered period, if the user has given it."""
    kinds = time_columns(table)
    roles = {role: column for column, role in reversed(kinds.items())}
    stamped = [_stamps(table, column) for column, role in kinds.items() if role == "stamp"]
    # Of two columns of stamps, one may only say when the file was made.
    dated = max(
        (s for s in stamped if any(s.dates)), key=_distinct if stamped[1:] else bool, default=None
    )
    timed = next((s for s in stamped if not any(s.dates)), None)
    if dated and _tells_the_hour(
        dated, has_other=bool(timed or {"hour", "period", "time"} & set(roles))
    ):
        timed = dated
    days = _days_of_stamps(table, dated) if dated else _days_of_parts(table, roles)
    has_date = dated is not None or {"month", "day"} <= set(roles)
    times = _by_clock(table, timed) if timed else _by_number(table, roles, days, minutes)
    if times is None:
        is_daily = days is not None or "day" in roles
        days = np.arange(len(table.rows)) if days is None else days
        step = DAY if is_daily else minutes or 60
        return Times(
            days * step, list(kinds), has_date, is_daily, length=None if has_date else step
        )
    if days is None:
        days = _days_of_cycles(table, times, kinds)
    return times._replace(local=days * DAY + times.local, columns=list(kinds), has_date=has_date)


def _stamps(table: Columns, column: int) -> _Stamps:
    cells = table.cells(column)
    if not any(map(stamps.is_stamp, cells[:20])):
        cells = list(map(stamps.as_stamp, cells))
    dates, clocks = zip(*map(stamps.split_stamp, cells), strict=True)
    return _Stamps(column, list(dates), list(clocks))


def _distinct(found: _Stamps) -> int:
    return len(set(zip(found.dates, found.clocks, strict=True)))


def _tells_the_hour(dated: _Stamps, *, has_other: bool) -> bool:
    """A workbook's date is at midnight, and that tells nothing."""
    minutes = {clock.minute if clock else 0 for clock in set(dated.clocks)}
    return len(minutes) > 1 or (minutes != {0} and not has_other)


def _refuse(table: Columns, place: int, column: int, what: str) -> InputError:
    cell = table.rows[place].cell(column)
    problem = f'"{printable(cell)}" is not {what} like the others' if cell else "the cell is blank"
    return table.error(
        table.rows[place], cell.problem if isinstance(cell, Broken) else problem, _UNREAD, column
    )


def _filled_down(cells: list[_Cell]) -> list[_Cell]:
    """A date may stand once, in a merged cell beside all the rows of its day."""
    filled = cells[:1]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def _days_of_stamps(table: Columns, dated: _Stamps) -> Minutes:
    dates = dated.dates
    if not any(dated.clocks) or not _tells_the_hour(dated, has_other=True):
        dates = _filled_down(dates)
    found = stamps.date_readings(dates)
    if len(found[0]) < len(set(dates)):
        place = next(place for place, day in enumerate(dates) if day not in found[0])
        raise _refuse(table, place, dated.column, "a date")
    # Where both 01/02 and 02/01 can be read, the reading that leaves the fewest gaps is taken.
    best = min(found, key=lambda days: max(days.values()) - min(days.values()))
    return _without_leap_day(np.array([best[day] for day in dates]))


def _without_leap_day(days: Minutes) -> Minutes:
    """Dates with no year are put in a leap year only if they have a 29 February."""
    leap_day = date(NO_YEAR, 2, 29).toordinal()
    if date.fromordinal(int(days[0])).year != NO_YEAR or leap_day in days:
        return days
    return np.where(days > leap_day, days + 365, days + 366)


def _numbers(table: Columns, column: int, what: str) -> NDArray[np.float64]:
    cells = table.cells(column)
    if what == "a date":
        cells = _filled_down(cells)
    values = {}
    for cell in dict.fromkeys(cells):
        if number := _PERIOD.fullmatch(cell):
            values[cell] = float(number[1].replace(",", "."))
        elif cell[:3].lower() in stamps.MONTHS:
            values[cell] = stamps.MONTHS.index(cell[:3].lower()) + 1
        else:
            raise _refuse(table, cells.index(cell), column, what)
    return np.array([values[cell] for cell in cells], float)


def _days_of_parts(table: Columns, roles: dict[str, int]) -> Minutes | None:
    """From a year, a month and a day; or from days that are only counted."""
    if "day" not in roles or not any(map(readings, table.cells(roles["day"])[:20])):
        return None
    day = _numbers(table, roles["day"], "a date").astype(np.int64)
    year, month = (
        _numbers(table, roles[part], "a date").astype(np.int64) if part in roles else None
        for part in ("year", "month")
    )
    if month is None:
        if "week" in roles and day.max() <= 7:
            day += 7 * _numbers(table, roles["week"], "a date").astype(np.int64)
        elif year is not None:
            day += (year - 1) * 365 + (year - 1) // 4
        return np.asarray(day - day.min())
    years = (
        [NO_YEAR] * len(day) if year is None else np.where(year < 100, year + 2000, year).tolist()
    )
    triples = list(zip(years, month.tolist(), day.tolist(), strict=True))
    ordinals = {}
    for triple in dict.fromkeys(triples):
        try:
            ordinals[triple] = date(*triple).toordinal()
        except ValueError:
            raise _refuse(table, triples.index(triple), roles["day"], "a date") from None
    return _without_leap_day(np.array([ordinals[triple] for triple in triples]))


def _by_clock(table: Columns, timed: _Stamps) -> Times:
    # A program that writes a date alone for midnight does so in a column of dates and times.
    clocks = [
        clock or (Clock(0) if day and ":" not in str(day) else None)
        for day, clock in zip(timed.dates, timed.clocks, strict=True)
    ]
    if None in clocks:
        raise _refuse(table, clocks.index(None), timed.column, "a time")
    starts, offsets, lengths = zip(*filter(None, clocks), strict=True)
    local = np.array(starts)
    is_ending = headings.is_ending(table.name(timed.column)) or (DAY in starts and 0 not in starts)
    if is_ending and len(steps := np.diff(np.unique(local))):
        local -= steps.min()
    ahead = None if None in offsets else np.array(offsets)
    return Times(local, [], offsets=ahead, length=Counter(lengths).most_common(1)[0][0])


def _by_number(
    table: Columns, roles: dict[str, int], days: Minutes | None, minutes: int | None
) -> Times | None:
    """From an hour and its minutes, or from numbered periods."""
    role = next((role for role in ("hour", "period", "time", "minute") if role in roles), None)
    if "date" in roles and days is None and not minutes:
        raise _unread(table, roles["date"])
    if role is None:
        return None
    if not any(map(_PERIOD.fullmatch, table.cells(roles[role])[:20])):
        if minutes:
            return None
        raise _unread(table, roles[role])
    values = _numbers(table, roles[role], "a time")
    if role == "minute":
        return Times(values.astype(np.int64), [])
    if 100 <= values.max() <= 2400 and np.all(np.isin(values % 100, (0, 15, 30, 45))):
        local = (values // 100 * 60 + values % 100).astype(np.int64)  # 1730 is half past five.
        return Times(local - (local.min() if local.max() == DAY else 0), [])
    # Hours count from 0 or from 1. One that reaches 24 or starts at 1 shows which.
    first = int(values.min() >= 1 and (role != "hour" or values.max() >= 24 or values.min() == 1))
    if role == "hour" and ("minute" in roles or "period" in roles or np.any(values % 1)):
        return Times(
            np.rint((values - first) * 60).astype(np.int64) + _within_hour(table, roles), []
        )
    return _numbered_periods(table, roles[role], (values - first).astype(np.int64), days, minutes)


def _numbered_periods(
    table: Columns, column: int, numbers: Minutes, days: Minutes | None, minutes: int | None
) -> Times:
    """The numbers count from 0, within each day or on through the file."""
    is_hour = headings.time_role(table.name(column)) == "hour"
    in_a_day = int(numbers.max()) + 1
    runs_on = (
        days is not None and numbers[days == days.max()].min() > numbers[days == days.min()].max()
    )
    if days is not None and runs_on:
        in_a_day = int(
            np.bincount(days[np.unique(numbers, return_index=True)[1]] - days.min()).max()
        )
    is_cyclic = days is not None or (not is_hour and np.any(np.diff(numbers) < 0))
    per_day = next((n for n in _PERIODS_A_DAY if in_a_day <= n + n // 24), 0) if is_cyclic else 0
    length = minutes or (DAY // per_day if per_day else 60)
    local = numbers * length
    if days is not None and runs_on and local.max() >= DAY:
        local -= (days - days.min()) * DAY
    elif per_day and local.max() < DAY + 60:
        local = np.where(local >= DAY, local - 60, local)  # A day of 25 hours has its last twice.
    is_sure = is_hour or bool(minutes) or (per_day > 0 and in_a_day > 22)
    if not is_sure and days is not None:
        table.say(f"each {table.names([column])} is taken as an hour; if not, give --minutes")
    return Times(local, [], has_clock=is_sure or days is not None, length=length)


def _within_hour(table: Columns, roles: dict[str, int]) -> Minutes | int:
    if "minute" in roles:
        return _numbers(table, roles["minute"], "a time").astype(np.int64)
    if "period" not in roles:
        return 0
    part = _numbers(table, roles["period"], "a time")
    # A period beside an hour is a part of that hour, or of the day, or only counts the rows.
    per_hour = len(np.unique(part)) if part.max() <= 12 else round(part.max() / 24)
    if per_hour not in (2, 4, 12) or len(np.unique(part)) == len(part) == len(
        set(table.cells(roles["hour"]))
    ):
        return 0
    return np.asarray((part - part.min()) % per_hour * (60 // per_hour), np.int64)


def _unread(table: Columns, column: int) -> InputError:
    problem = f'"{printable(table.rows[0].cell(column))}" is not a date or a time that can be read'
    fix = "write it as 2031-01-06 17:00; or if the rows are evenly spaced, give --minutes"
    return table.error(table.rows[0], problem, fix, column)


def _days_of_cycles(table: Columns, times: Times, kinds: dict[int, str]) -> Minutes:
    """With no dates, a new day starts where the time falls back. A new zone starts again."""
    days = np.zeros(len(table.rows), np.int64)
    cycle = int(times.local.max()) // DAY + 1
    if cycle > 1 and not {"year", "month", "week"} & set(kinds.values()):
        return days
    labels = [
        column
        for column in table.every
        if column not in kinds
        and (headings.is_zone(table.name(column)) or not readings(table.rows[0].cell(column)))
    ]
    for place in np.flatnonzero(np.diff(times.local) < -DAY // 2) + 1:
        before, row = table.rows[place - 1 : place + 1]
        is_same_zone = all(before.cell(column) == row.cell(column) for column in labels)
        days[place:] = days[place - 1] + cycle if is_same_zone else 0
    return days
