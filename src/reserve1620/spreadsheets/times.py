"""The time of every row of loads, from whichever columns tell it."""

import re
from collections import Counter
from datetime import date
from typing import NamedTuple

import numpy as np

from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets import time_columns as columns
from reserve1620.spreadsheets.axis import Times, Whole, turns
from reserve1620.spreadsheets.stamps import DAY, HOUR, NO_YEARS, Clock
from reserve1620.spreadsheets.table import Table, filled_down

_PERIODS_A_DAY = (24, 48, 96, 288)
_HOURS_OF_YEARS = (8736, 8760, 8784)  # 52 weeks, a year, and a leap year


class _Stamps(NamedTuple):
    column: int
    dates: list[str]
    clocks: list[Clock | None]
    minutes: list[int]
    """The distinct times of day, in order."""


def read_times(table: Table) -> Times:
    kinds, choices = columns.time_columns(table), table.choices
    if choices.in_order:  # The rows get their times once their zones are known.
        return Times(np.zeros(len(table.rows)), list(kinds), has_clock=False)
    times, heading = _as_written(table, kinds, choices.minutes), " ".join(table.header.cells)
    if choices.minutes or (times.has_clock and np.any(times.local % DAY)):
        return times
    if choices.daily and not times.has_clock and len(table.rows) in _HOURS_OF_YEARS:
        problem = f"its {len(table.rows):,} loads have no times, and may be hours or daily peaks"
        raise table.question(problem, "say which: --minutes 60 or --minutes 1440")
    if choices.daily or headings.has(heading, "daily"):
        local = times.local if times.has_clock else times.local * 24
        return times._replace(local=local, has_clock=True, length=DAY)
    if not times.has_date and headings.has(heading, "week*, month*"):
        table.warn("if a row is a week or a month, give --minutes, or each counts as an hour")
    return times


def _as_written(table: Table, kinds: dict[int, str], minutes: int | None) -> Times:
    roles = {role: column for column, role in reversed(kinds.items())}
    stamped = [_stamps(table, column) for column, role in kinds.items() if role == "stamp"]
    dated = _best_dated(table, [found for found in stamped if any(found.dates)])
    timed = next((found for found in stamped if not any(found.dates)), None)
    role = next((role for role in ("hour", "period", "time", "minute") if role in roles), None)
    # A workbook's date is at midnight, and that tells nothing.
    if dated and (len(dated.minutes) > 1 or (dated.minutes != [0] and not (timed or role))):
        timed = dated
    if dated:
        dates = dated.dates if timed is dated else filled_down(dated.dates)
    days = _days_of_dates(table, dates, dated.column) if dated else _days_of_parts(table, roles)
    has_date = dated is not None or {"month", "day"} <= set(roles)
    lacks_hours = not (timed or role) and days is not None and 2 * len(set(days)) < len(days)
    if lacks_hours and (column := columns.counted_periods(table, kinds)) is not None:
        role, roles["period"], kinds[column] = "period", column, "period"
    if role and minutes and not any(map(columns.PERIOD.fullmatch, table.cells(roles[role])[:20])):
        role = None
    if days is None and not (timed or minutes) and "date" in roles:
        raise columns.odd_cell(table, 0, roles["date"])
    if days is None and not (timed or minutes or role):
        columns.refuse_unread(table, kinds)
    if timed:
        times = _by_clock(table, timed)
    elif role:
        times = _by_number(table, role, roles, days)
    elif days is not None and lacks_hours and minutes and minutes < DAY:
        times = Times(_rows_counted(table, days) * minutes, [], length=minutes)
    elif days is not None:
        times = Times(np.zeros(len(days)), [], length=None if has_date else DAY)
    else:
        step = DAY if "day" in roles else minutes or HOUR
        local = _rows_counted(table, np.zeros(len(table.rows), np.int64)) * step
        return Times(local, list(kinds), has_clock="day" in roles, length=step)
    days = _days_of_cycles(table, times, kinds) if days is None else days
    return times._replace(local=days * DAY + times.local, columns=list(kinds), has_date=has_date)


def _rows_counted(table: Table, days: Whole) -> Whole:
    """With no clock, each zone's first row of a day is at one time, its second at the next."""
    zones = [table.cells(column) for column in table.every if table.is_a("zone", column)]
    return turns(zip(days.tolist(), *zones, strict=True))


def _stamps(table: Table, column: int) -> _Stamps:
    split = list(map(stamps.split_stamp, columns.stamp_cells(table, column)))
    dates, clocks = [day for day, _ in split], [clock for _, clock in split]
    minutes = {round(clock.minute) if clock else 0 for clock in set(clocks)}
    return _Stamps(column, dates, clocks, sorted(minutes))


def _is_utc(heading: str) -> bool:
    """Whether a column's times are in UTC itself, and not in UTC+1."""
    return headings.has(heading, "utc, gmt") and not re.search(r"[-+] ?\d", heading)


def _best_dated(table: Table, dated: list[_Stamps]) -> _Stamps | None:
    """One column may only say when the file was made. Days are local, so UTC comes second."""

    def merit(found: _Stamps) -> float:
        distinct = len(set(zip(found.dates, found.clocks, strict=True)))
        return distinct * (0.9 if _is_utc(table.name(found.column)) else 1)

    return max(dated, key=merit) if dated[1:] else next(iter(dated), None)


def _days_of_dates(table: Table, dates: list[str], column: int) -> Whole:
    found = stamps.date_readings(dates)
    if len(found[0]) < len(set(dates)):
        place = next(place for place, day in enumerate(dates) if day not in found[0])
        raise columns.odd_cell(table, place, column)
    # Where both 01/02 and 02/01 can be read, the reading that leaves the fewest gaps is taken.
    best = min(found, key=lambda days: max(days.values()) - min(days.values()))
    if doubtful := [day for other in found for day in best if other.get(day) != best[day]]:
        shown = stamps.shown(best[doubtful[0]] * DAY, has_date=True, has_clock=False)
        table.say(
            f'"{doubtful[0]}" is taken as {shown}; if that is wrong, write dates in that form'
        )
    days: Whole = np.array([best[day] for day in dates])
    # Dates with no year are put in a leap year only if they have a 29 February.
    leap_day = date(NO_YEARS[0], 2, 29).toordinal()
    if date.fromordinal(int(days[0])).year != NO_YEARS[0] or leap_day in days:
        return days
    return np.where(days > leap_day, days + 365, days + 366)


def _days_of_parts(table: Table, roles: dict[str, int]) -> Whole | None:
    """From a year, a month and a day; or from days that are only counted."""
    if "day" not in roles or not table.has_numbers(roles["day"]):
        return None

    def part(role: str, if_none: int = 0) -> Whole:
        if role not in roles:
            return np.full(len(table.rows), if_none)
        return columns.time_numbers(table, roles[role], is_merged=True).astype(np.int64)

    day, year = part("day"), part("year", NO_YEARS[0])
    if "month" not in roles:
        is_weekday = "week" in roles and day.max() <= 7
        day += 7 * part("week") if is_weekday else (year - 1) * 365 + (year - 1) // 4
        return np.asarray(day - day.min())
    triples = zip(np.where(year < 100, year + 2000, year), part("month"), day, strict=True)
    return _days_of_dates(
        table, ["{:04}-{}-{}".format(*triple) for triple in triples], roles["day"]
    )


def _by_clock(table: Table, timed: _Stamps) -> Times:
    # A program that writes a date alone for midnight does so in a column of dates and times.
    clocks = [
        clock or (Clock(0) if day and ":" not in day else None)
        for day, clock in zip(timed.dates, timed.clocks, strict=True)
    ]
    if None in clocks:
        raise columns.odd_cell(table, clocks.index(None), timed.column)
    starts, offsets, lengths = zip(*filter(None, clocks), strict=True)
    local, heading, minutes = np.array(starts), table.name(timed.column), timed.minutes
    is_ending = headings.has(heading, "end, ending, he") or (minutes[0] > 0 and minutes[-1] == DAY)
    if is_ending and minutes[1:]:
        local -= np.diff(minutes).min()
    ahead = None if None in offsets else np.array(offsets)
    if not any(offsets) and _is_utc(heading):
        ahead = np.zeros(len(local), np.int64)
    return Times(local, [], offsets=ahead, length=Counter(lengths).most_common(1)[0][0])


def _by_number(table: Table, role: str, roles: dict[str, int], days: Whole | None) -> Times:
    """From the column that has this role, and from the minutes or periods beside an hour."""
    column, values = roles[role], columns.time_numbers(table, roles[role])
    unit = float(headings.to_hours(table.name(column), unless_named=0)) * HOUR
    if role in ("time", "minute") and 0 < unit < HOUR:
        return Times(np.round(values * unit, 3), [])
    is_hour = role == "hour" or (role == "time" and (unit == HOUR or bool(np.any(values % 1))))
    hundredths = set(np.rint(values % 1 * 100).tolist())
    is_dotted = values.max() <= 24 and 30 in hundredths and hundredths <= set(range(0, HOUR, 5))
    if is_dotted or columns.is_hhmm(values):  # 17.30 or 1730
        hhmm = np.rint(values * 100) if is_dotted else values
        local = hhmm // 100 * HOUR + hhmm % 100
        return Times(local - (local.min() if local.max() == DAY else 0), [])
    # Hours count from 0 or from 1. One that reaches 24 or starts at 1 shows which.
    first = int(values.min() >= 1 and (not is_hour or values.max() >= 24 or values.min() == 1))
    numbers = (values - first).astype(np.int64)
    stride = int(np.gcd.reduce(numbers - numbers.min())) if len(set(numbers)) > 2 else 1
    if is_hour and ("minute" in roles or "period" in roles or np.any(values % 1)):
        return Times(np.rint((values - first) * HOUR) + _within_hour(table, roles, values), [])
    if stride > 1 and is_hour:
        return Times(values * HOUR, [])
    if stride > 1 and role == "time":
        if not table.choices.minutes and stride not in (60, 3600):
            problem = f"these times are {stride} apart, and nothing says in what unit"
            raise table.question(problem, "give the length of a load with --minutes N", column)
        numbers = (numbers - numbers.min()) // stride
    return _numbered_periods(table, column, numbers, days, is_hour)


def _numbered_periods(
    table: Table, column: int, numbers: Whole, days: Whole | None, is_hour: bool
) -> Times:
    """The numbers count from 0, within each day or on through the file."""
    minutes, in_a_day, days_run = table.choices.minutes, int(numbers.max()) + 1, None
    if days is not None and numbers[days == days.max()].min() > numbers[days == days.min()].max():
        days_run = days - days.min()
        in_a_day = int(np.bincount(days_run[np.unique(numbers, return_index=True)[1]]).max())
    is_cyclic = days is not None or (not is_hour and np.any(np.diff(numbers) < 0))
    per_day = next((n for n in _PERIODS_A_DAY if in_a_day <= n + n // 24), 0) if is_cyclic else 0
    length = minutes or (DAY // per_day if per_day else HOUR)
    local = numbers * length
    if days_run is not None and local.max() >= DAY:
        local -= days_run * DAY
    elif per_day and local.max() < DAY + HOUR:
        local = np.where(local >= DAY, local - HOUR, local)  # A day of 25 hours has its last twice.
    is_sure = is_hour or bool(minutes) or (per_day > 0 and in_a_day > 22)
    if not is_sure and days is not None:
        table.say(f"each {table.names([column])} is taken as an hour; if not, give --minutes")
    return Times(local, [], has_clock=is_sure or days is not None, length=length)


def _within_hour(table: Table, roles: dict[str, int], hours: Floats) -> Floats | int:
    if "minute" in roles:
        return columns.time_numbers(table, roles["minute"])
    if "period" not in roles:
        return 0
    # A period beside an hour is a part of that hour, or of the day, or only counts the rows.
    part = columns.time_numbers(table, roles["period"])
    per_hour = len(set(part)) if part.max() <= 12 else round(part.max() / 24)
    if per_hour not in (2, 4, 12) or len(set(part)) == len(part) == len(set(hours)):
        return 0
    return np.asarray((part - part.min()) % per_hour * (HOUR // per_hour))


def _days_of_cycles(table: Table, times: Times, kinds: dict[int, str]) -> Whole:
    """With no dates, a new day starts where the time falls back. A new zone starts again."""
    days = np.zeros(len(table.rows), np.int64)
    cycle = int(times.local.max()) // DAY + 1
    if cycle > 1 and not {"year", "month", "week"} & set(kinds.values()):
        return days
    others = [column for column in table.every if column not in kinds]
    labels = [c for c in others if table.is_a("zone", c) or not table.has_numbers(c)]
    for place in np.flatnonzero(np.diff(times.local) < -DAY // 2) + 1:
        before, row = table.rows[place - 1 : place + 1]
        is_same_zone = all(before.cell(column) == row.cell(column) for column in labels)
        days[place:] = days[place - 1] + cycle if is_same_zone else 0
    return days
