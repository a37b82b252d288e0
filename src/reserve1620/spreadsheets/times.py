"""The time of every row of loads, from whichever columns tell it."""

from collections import Counter
from datetime import date
from typing import NamedTuple

import numpy as np

from reserve1620.reading.cell_numbers import readings
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.axis import Minutes, Times, turns
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.periods import by_number
from reserve1620.spreadsheets.stamps import DAY, NO_YEAR, Clock
from reserve1620.spreadsheets.time_columns import (
    counted_periods,
    filled_down,
    odd_cell,
    refuse_unread_stamps,
    stamp_cells,
    time_columns,
    time_numbers,
)


class _Stamps(NamedTuple):
    column: int
    dates: list[str | date]
    clocks: list[Clock | None]


def read_times(table: Columns, minutes: int | None) -> Times:
    """`minutes` is the length of a numbered period, if the user has given it."""
    kinds = time_columns(table)
    roles = {role: column for column, role in reversed(kinds.items())}
    stamped = [_stamps(table, column) for column, role in kinds.items() if role == "stamp"]
    dated = _best_dated(table, [found for found in stamped if any(found.dates)])
    timed = next((s for s in stamped if not any(s.dates)), None)
    if dated and _tells_the_hour(
        dated, has_other=bool(timed or {"hour", "period", "time"} & set(roles))
    ):
        timed = dated
    days = _days_of_stamps(table, dated) if dated else _days_of_parts(table, roles)
    has_date = dated is not None or {"month", "day"} <= set(roles)
    lacks_hours = not timed and not {"hour", "period", "time", "minute"} & set(roles)
    has_many_a_day = lacks_hours and days is not None and 2 * len(set(days.tolist())) < len(days)
    if has_many_a_day and (column := counted_periods(table, kinds)) is not None:
        kinds[column], roles["period"] = "period", column
    times = _by_clock(table, timed) if timed else by_number(table, roles, days, minutes)
    if times is None:
        if days is None and not minutes:
            refuse_unread_stamps(table, kinds)
        if days is not None and has_many_a_day and minutes and minutes < DAY:
            local = days * DAY + _rows_counted(table, days) * minutes
            return Times(local, list(kinds), has_date, length=minutes)
        is_daily = days is not None or "day" in roles
        days = _rows_counted(table, None) if days is None else days
        step = DAY if is_daily else minutes or 60
        return Times(
            days * step, list(kinds), has_date, is_daily, length=None if has_date else step
        )
    if days is None:
        days = _days_of_cycles(table, times, kinds)
    return times._replace(local=days * DAY + times.local, columns=list(kinds), has_date=has_date)


def _rows_counted(table: Columns, days: Minutes | None) -> Minutes:
    """With no clock, each zone's first row of a day is at one time, its second at the next."""
    keys = [table.cells(column) for column in table.every if headings.is_zone(table.name(column))]
    keys += [] if days is None else [days.tolist()]
    return turns(list(zip(*keys, strict=True))) if keys else np.arange(len(table.rows))


def _stamps(table: Columns, column: int) -> _Stamps:
    dates, clocks = zip(*map(stamps.split_stamp, stamp_cells(table, column)), strict=True)
    return _Stamps(column, list(dates), list(clocks))


def _best_dated(table: Columns, dated: list[_Stamps]) -> _Stamps | None:
    """One column may only say when the file was made. Days are local, so UTC comes second."""

    def merit(found: _Stamps) -> float:
        distinct = len(set(zip(found.dates, found.clocks, strict=True)))
        return distinct * (0.9 if headings.is_utc(table.name(found.column)) else 1)

    return max(dated, key=merit) if dated[1:] else next(iter(dated), None)


def _tells_the_hour(dated: _Stamps, *, has_other: bool) -> bool:
    """A workbook's date is at midnight, and that tells nothing."""
    minutes = {clock.minute if clock else 0 for clock in set(dated.clocks)}
    return len(minutes) > 1 or (minutes != {0} and not has_other)


def _days_of_stamps(table: Columns, dated: _Stamps) -> Minutes:
    dates = dated.dates
    if not any(dated.clocks) or not _tells_the_hour(dated, has_other=True):
        dates = filled_down(dates)
    found = stamps.date_readings(dates)
    if len(found[0]) < len(set(dates)):
        place = next(place for place, day in enumerate(dates) if day not in found[0])
        raise odd_cell(table, place, dated.column, "a date")
    # Where both 01/02 and 02/01 can be read, the reading that leaves the fewest gaps is taken.
    best = min(found, key=lambda days: max(days.values()) - min(days.values()))
    if doubtful := [day for other in found for day in best if other.get(day) != best[day]]:
        shown = stamps.shown(best[doubtful[0]] * DAY, has_date=True, has_clock=False)
        table.say(
            f'"{doubtful[0]}" is taken as {shown}; if that is wrong, write the dates in that form'
        )
    return _without_leap_day(np.array([best[day] for day in dates]))


def _without_leap_day(days: Minutes) -> Minutes:
    """Dates with no year are put in a leap year only if they have a 29 February."""
    leap_day = date(NO_YEAR, 2, 29).toordinal()
    if date.fromordinal(int(days[0])).year != NO_YEAR or leap_day in days:
        return days
    return np.where(days > leap_day, days + 365, days + 366)


def _days_of_parts(table: Columns, roles: dict[str, int]) -> Minutes | None:
    """From a year, a month and a day; or from days that are only counted."""
    if "day" not in roles or not any(map(readings, table.cells(roles["day"])[:20])):
        return None
    day = time_numbers(table, roles["day"], "a date").astype(np.int64)
    year, month = (
        time_numbers(table, roles[part], "a date").astype(np.int64) if part in roles else None
        for part in ("year", "month")
    )
    if month is None:
        if "week" in roles and day.max() <= 7:
            day += 7 * time_numbers(table, roles["week"], "a date").astype(np.int64)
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
            raise odd_cell(table, triples.index(triple), roles["day"], "a date") from None
    return _without_leap_day(np.array([ordinals[triple] for triple in triples]))


def _by_clock(table: Columns, timed: _Stamps) -> Times:
    # A program that writes a date alone for midnight does so in a column of dates and times.
    clocks = [
        clock or (Clock(0) if day and ":" not in str(day) else None)
        for day, clock in zip(timed.dates, timed.clocks, strict=True)
    ]
    if None in clocks:
        raise odd_cell(table, clocks.index(None), timed.column, "a time")
    starts, offsets, lengths = zip(*filter(None, clocks), strict=True)
    local = np.array(starts)
    is_ending = headings.is_ending(table.name(timed.column)) or (DAY in starts and 0 not in starts)
    if is_ending and len(steps := np.diff(np.unique(local))):
        local -= steps.min()
    ahead = None if None in offsets else np.array(offsets)
    if not any(offsets) and headings.is_utc(table.name(timed.column)):
        ahead = np.zeros_like(local)
    return Times(local, [], offsets=ahead, length=Counter(lengths).most_common(1)[0][0])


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
