"""The time of every row of loads, from whichever columns tell it.

A row's day comes from a date, from a year, month and day, or from its time of day falling back.
Its time of day comes from a clock, from a number, or from its turn among the rows of that day.
"""

import re
from collections import Counter
from datetime import date

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import headings, stamps
from reserve1620.studies.spreadsheets import time_columns as columns
from reserve1620.studies.spreadsheets.axis import Times, Whole, turns, usual_step
from reserve1620.studies.spreadsheets.columns import Columns, filled_down
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR, NO_YEARS, Clock

_WITHIN_A_DAY = ("clock", "hour", "period", "time", "minute")  # the roles, the best first
_UTC = 0.9  # A column in UTC must have clearly more distinct times than a local one to win.
_PERIODS_A_DAY = (24, 48, 96, 288)
_PERIODS_AN_HOUR = (2, 4, 12)
_SHORTEST_DAY = 23  # hours, when the clocks go forward
_AN_HOUR_APART = (60, 3600)  # in minutes, or in seconds
_HOURS_OF_YEARS = (8736, 8760, 8784)  # 52 weeks, a year, and a leap year


def read_times(table: Columns) -> Times:
    kinds, choices = columns.time_columns(table), table.choices
    if choices.in_order:  # The rows get their times once their zones are known.
        return Times(np.zeros(len(table.rows)), has_clock=False, columns=list(kinds))
    times, heading = _as_written(table, kinds), " ".join(table.header.cells)
    times = times._replace(columns=list(kinds))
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


def _as_written(table: Columns, kinds: dict[int, str]) -> Times:
    """Each row's day, and its time within that day."""
    # Each role goes to its first column, unless that is constant and another is not.
    by_merit = sorted(kinds, key=lambda column: len({*table.cells(column)}) == 1)
    roles = {kinds[column]: column for column in reversed(by_merit)}
    if "stamp" in roles:
        days, clocks = _by_stamp(table, kinds)
    else:
        days, clocks = _days_of_parts(table, roles), None
    times = clocks or _within_the_day(table, kinds, roles, days)
    days = _days_of_cycles(table, times, kinds) if days is None else days
    has_date = "stamp" in roles or {"month", "day"} <= set(roles)
    return times._replace(local=days * DAY + times.local, has_date=has_date)


def _by_stamp(table: Columns, kinds: dict[int, str]) -> tuple[Whole | None, Times | None]:
    """The days in a column of dates; and its times of day, if it has them too."""

    def merit(column: int) -> float:
        # One column may only say when the file was made. Days are local, so UTC comes second.
        return len({*table.cells(column)}) * (_UTC if _is_utc(table, column) else 1)

    column = max((column for column, role in kinds.items() if role == "stamp"), key=merit)
    dates, clocks = columns.dates_and_clocks(table, column)
    minutes = {clock.minute if clock else 0 for clock in set(clocks)}
    is_told_elsewhere = any(role in _WITHIN_A_DAY for role in kinds.values())
    if minutes == {0} or (len(minutes) == 1 and is_told_elsewhere):  # A date alone is at midnight.
        return _days_of_dates(table, filled_down(dates), column), None
    times = _by_clock(table, column, dates, clocks)
    return _days_of_dates(table, dates, column), times


def _within_the_day(
    table: Columns, kinds: dict[int, str], roles: dict[str, int], days: Whole | None
) -> Times:
    role, minutes = next((r for r in _WITHIN_A_DAY if r in roles), ""), table.choices.minutes
    if role == "clock":
        return _by_clock(table, roles[role], *columns.dates_and_clocks(table, roles[role]))
    has_many_a_day = days is not None and 2 * len(set(days)) < len(days)
    if not role and has_many_a_day and (found := columns.counted_periods(table, kinds)):
        role, roles["period"], kinds[found[0]] = "period", found[0], "period"
    if days is None and not minutes:
        if "date" in roles:
            raise columns.odd_cell(table, 0, roles["date"])
        columns.refuse_unread(table, table.every if role else kinds)
    if role and (not minutes or any(map(columns.PERIOD.fullmatch, table.cells(roles[role])[:20]))):
        return _by_number(table, role, roles, days)
    if days is not None and not (has_many_a_day and minutes):
        return Times(np.zeros(len(days)), length=None if {"stamp", "month"} & {*roles} else DAY)
    # With no clock, each zone's first row of a day is at one time, its second at the next.
    zones = [table.cells(column) for column in table.every if table.is_a("zone", column)]
    counted = turns(zip([0] * len(table.rows) if days is None else days, *zones, strict=True))
    step = DAY if "day" in roles and days is None else minutes or HOUR
    return Times(counted * step, has_clock=days is not None or "day" in roles, length=step)


def _is_utc(table: Columns, column: int) -> bool:
    """Whether a column's times are in UTC itself, and not in UTC+1."""
    return table.has(column, "utc, gmt") and not re.search(r"[-+] ?\d", table.name(column))


def _days_of_dates(table: Columns, dates: list[str], column: int) -> Whole:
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


def _days_of_parts(table: Columns, roles: dict[str, int]) -> Whole | None:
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
    triples = zip(map(stamps.full_year, year.tolist()), part("month"), day, strict=True)
    dates = ["{:04}-{}-{}".format(*triple) for triple in triples]
    return _days_of_dates(table, dates, roles["day"])


def _by_clock(table: Columns, column: int, dates: list[str], clocks: list[Clock | None]) -> Times:
    if None in clocks:  # Some programs write a date alone for midnight.
        pairs = zip(dates, clocks, strict=True)
        clocks = [clock or (Clock(0) if day and ":" not in day else None) for day, clock in pairs]
    if None in clocks:
        raise columns.odd_cell(table, clocks.index(None), column)
    starts, offsets, lengths = zip(*filter(None, clocks), strict=True)
    local = np.array(starts)
    if table.has(column, "end, ending, he") or 0 < local.min() < local.max() == DAY:
        local -= usual_step(local, if_none=0)  # Each time is the end of its load.
    ahead = None if None in offsets else np.array(offsets)
    if _is_utc(table, column) and not any(offsets):
        ahead = np.zeros(len(local), np.int64)
    return Times(local, offsets=ahead, length=Counter(lengths).most_common(1)[0][0])


def _by_number(table: Columns, role: str, roles: dict[str, int], days: Whole | None) -> Times:
    """From the column that has this role, and from the minutes or periods beside an hour."""
    column, values = roles[role], columns.time_numbers(table, roles[role])
    unit = float(headings.to_hours(table.name(column), unless_named=0)) * HOUR
    if role in ("time", "minute") and 0 < unit < HOUR:
        return Times(np.round(values * unit, 3))
    if (clocks := _clocks_without_colons(values)) is not None:
        return Times(clocks - (clocks.min() if clocks.max() == DAY else 0))
    has_fractions = bool(np.any(values % 1))
    is_hour = role == "hour" or (role == "time" and (unit == HOUR or has_fractions))
    # Hours count from 0 or from 1. One that reaches 24 or starts at 1 shows which.
    first = int(values.min() >= 1 and (not is_hour or values.max() >= 24 or values.min() == 1))
    numbers = (values - first).astype(np.int64)
    stride = int(np.gcd.reduce(numbers - numbers.min())) if len(set(numbers)) > 2 else 1
    if is_hour and ("minute" in roles or "period" in roles or has_fractions):
        return Times(np.rint((values - first) * HOUR) + _within_hour(table, roles, values))
    if stride > 1 and is_hour:
        return Times(values * HOUR)
    if stride > 1 and role == "time":
        if not table.choices.minutes and stride not in _AN_HOUR_APART:
            problem = f"these times are {stride} apart, and nothing says in what unit"
            raise table.question(problem, "give the length of a load with --minutes N", column)
        numbers = (numbers - numbers.min()) // stride
    return _numbered_periods(table, column, numbers, days, is_hour)


def _clocks_without_colons(values: Floats) -> Floats | None:
    """The minutes of the day, if the numbers are clocks such as 17.30 or 1730."""
    hundredths = set(np.rint(values % 1 * 100).tolist())
    is_dotted = values.max() <= 24 and 30 in hundredths and hundredths <= set(range(0, HOUR, 5))
    hours, minutes = np.divmod(np.rint(values * 100) if is_dotted else values, 100)
    return hours * HOUR + minutes if is_dotted or columns.is_hhmm(values) else None


def _numbered_periods(
    table: Columns, column: int, numbers: Whole, days: Whole | None, is_hour: bool
) -> Times:
    """The numbers count from 0, within each day or on through the file."""
    minutes, in_a_day, days_run = table.choices.minutes, int(numbers.max()) + 1, None
    if days is not None and numbers[days == days.max()].min() > numbers[days == days.min()].max():
        days_run = days - days.min()  # The numbers run on from one day into the next.
        in_a_day = int(np.bincount(days_run[np.unique(numbers, return_index=True)[1]]).max())
    is_cyclic = days is not None or (not is_hour and np.any(np.diff(numbers) < 0))
    fitting = (n for n in _PERIODS_A_DAY if in_a_day <= n + n // 24)  # A day may have a 25th hour.
    per_day = next(fitting, 0) if is_cyclic else 0
    length = minutes or (DAY // per_day if per_day else HOUR)
    local = numbers * length
    if days_run is not None and local.max() >= DAY:
        local -= days_run * DAY
    elif per_day and local.max() < DAY + HOUR:
        local = np.where(local >= DAY, local - HOUR, local)  # A day of 25 hours has its last twice.
    is_sure = is_hour or bool(minutes) or (per_day > 0 and in_a_day >= _SHORTEST_DAY)
    if not is_sure and days is not None:
        table.say(f"each {table.names([column])} is taken as an hour; if not, give --minutes")
    return Times(local, has_clock=is_sure or days is not None, length=length)


def _within_hour(table: Columns, roles: dict[str, int], hours: Floats) -> Floats | int:
    if "minute" in roles:
        return columns.time_numbers(table, roles["minute"])
    if "period" not in roles:
        return 0
    # A period beside an hour is a part of that hour, or of the day, or only counts the rows.
    part = columns.time_numbers(table, roles["period"])
    per_hour = len(set(part)) if part.max() <= max(_PERIODS_AN_HOUR) else round(part.max() / 24)
    if per_hour not in _PERIODS_AN_HOUR or len(set(part)) == len(part) == len(set(hours)):
        return 0
    return np.asarray((part - part.min()) % per_hour * (HOUR // per_hour))


def _days_of_cycles(table: Columns, times: Times, kinds: dict[int, str]) -> Whole:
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
