"""One time axis from every row: order, repeats, clock changes, gaps, and each load's length."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.studies.spreadsheets import stamps
from reserve1620.studies.spreadsheets.columns import Columns, key_of
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR
from reserve1620.studies.spreadsheets.time_columns import time_columns

Whole = NDArray[np.int64]
Minutes = NDArray[np.number]  # Seconds are a fraction.
_RUN = 4  # So many equal steps are a spacing of their own, and not gaps.
_CHANGE_MONTHS, _SUNDAY = (2, 3, 4, 9, 10, 11), 6
_BETWEEN_CHANGES = 100 * DAY  # Clocks change no more often than this.


class Times(NamedTuple):
    """The start of each row, in minutes by the local clock."""

    local: Minutes
    has_date: bool = False
    has_clock: bool = True
    """False if the rows are only counted, and nothing says how long each is."""
    offsets: Whole | None = None
    length: int | None = None
    """The minutes that each load lasts, if the cells or their numbering say."""
    columns: Sequence[int] = ()


class RepeatError(Exception):
    """Two rows have one time. Its arguments are their places, and the number of such pairs."""


class Axis(NamedTuple):
    """The distinct times of a file, in order."""

    local: Whole
    instants: Whole
    """The same on a clock that does not change."""
    times: Times

    def shown(self, slot: int) -> str:
        is_daily = not np.any(self.local % DAY) and len(self.local) > 1
        return stamps.shown(self.local[slot], has_date=self.times.has_date, has_clock=not is_daily)


def turns(keys: Iterable[Hashable]) -> Whole:
    """For each key, how many times it has come before."""
    counters = defaultdict[Hashable, Iterator[int]](count)
    return np.array([next(counters[key]) for key in keys], np.int64)


def usual_step(minutes: Minutes, if_none: int = HOUR) -> int:
    steps, counts = np.unique(np.diff(np.unique(np.rint(minutes))), return_counts=True)
    return int(steps[counts.argmax()]) if len(steps) else if_none


def changed_hours(minutes: Minutes, times: Times) -> list[int]:
    """The start of each stretch of these times that a clock change can explain.

    That is an hour or less between 23:00 and 04:00, on a Sunday in spring or autumn.
    """
    if not (len(minutes) and times.has_date and times.has_clock and times.offsets is None):
        return []
    distinct = np.unique(minutes)
    nights = np.split(distinct, np.flatnonzero(np.diff(distinct) > _BETWEEN_CHANGES) + 1)
    starts = (int(night[0]) for night in nights if np.ptp(night) < HOUR)
    return [start for start in starts if _is_night_of_change(start)]


def _is_night_of_change(minute: int) -> bool:
    days = stamps.date_at(minute), stamps.date_at(minute + HOUR)
    return (minute + HOUR) % DAY < 5 * HOUR and any(
        day.month in _CHANGE_MONTHS and (day.weekday() == _SUNDAY or day.year in stamps.NO_YEARS)
        for day in days
    )


def copies(table: Columns, times: Times) -> list[int]:
    """The places of the rows that repeat an earlier row's full timestamp and its values."""
    steady = times.local if times.offsets is None else times.local - times.offsets
    is_full = np.any(steady % DAY) or 2 * len(np.unique(steady)) >= len(steady)  # daily peaks
    if not (times.has_date and is_full):
        return []
    kinds = time_columns(table)
    values = (map(cache(key_of), table.cells(c)) for c in table.every if kinds.get(c) != "index")
    places = np.flatnonzero(turns(zip(steady.tolist(), *values, strict=True)))
    minutes, step, present = np.sort(steady[places]), usual_step(steady), set(steady.tolist())
    stretches = np.split(minutes, np.flatnonzero(np.diff(minutes) > HOUR) + 1)
    changes = [hour for stretch in stretches for hour in changed_hours(stretch, times)]

    def fills_a_gap(place: int) -> bool:  # Then its time is likelier to be mistyped.
        before, after = steady[place - 1], steady[min(place + 1, len(steady) - 1)]
        return bool(after - before == 2 * step and before + step not in present)

    return [n for n in places[~within(steady[places], changes)].tolist() if not fills_a_gap(n)]


def within(minutes: Minutes, hours: list[int]) -> NDArray[np.bool_]:
    return np.isin(minutes // 1, [start + minute for start in hours for minute in range(HOUR)])


def build_axis(table: Columns, times: Times, zones: Whole) -> tuple[Axis, Whole]:
    """The axis, and each row's place on it. Within a zone, only a clock change repeats a time."""
    minutes = table.choices.minutes
    period = minutes if minutes and _is_finer(times, minutes) else None
    local = times.local if period else np.floor(times.local + 0.5)
    steady = local if times.offsets is None else local - times.offsets
    order = np.lexsort((steady, zones))
    is_again = (np.diff(steady[order]) == 0) & (np.diff(zones[order]) == 0)
    again, before = order[1:][is_again], order[:-1][is_again]
    hours = changed_hours(steady[again], times)
    is_wrong = ~within(steady[again], hours) | np.isin(before, again)
    if is_wrong.any():
        first = again[is_wrong].argmin()
        raise RepeatError(before[is_wrong][first], again[is_wrong][first], is_wrong.sum())
    instants = steady + HOUR * np.searchsorted(np.array(hours) + HOUR, steady, "right")
    instants[again] += HOUR
    if period:
        starts = _periods(local, period) * period
        local, instants = starts, np.rint(instants - local) + starts
        table.say(f"averaged the readings into periods of {counted(period, 'minute')}")
    distinct, first_rows, slots = np.unique(instants, return_index=True, return_inverse=True)
    if hours:
        table.say(f"the clock change repeats the hour at {_shown(hours)}; both are counted")
    elif np.any(np.diff(first_rows) < 0) and zones.max() < 1:
        table.say("the rows are not in order of time, and were sorted")
    return Axis(local[first_rows].astype(np.int64), distinct.astype(np.int64), times), slots


def _is_finer(times: Times, minutes: int) -> bool:
    """Whether readings are closer together than a period that they can fill. A day has a peak."""
    closest = np.diff(np.floor(np.unique(times.local) + 0.5)).min(initial=minutes)
    return bool(closest < minutes < DAY and (np.ptp(times.local) >= minutes or closest == 0))


def _periods(local: Minutes, period: int) -> Minutes:
    """The number of the period that each reading falls in."""
    if local.max() % period == 0 < local.min() % period == usual_step(local):
        return (local - 1) // period  # From 00:15 to a whole hour, each time is a reading's end.
    if len(set(nearest := (local + period / 2) // period)) == len(set(local)):
        return np.asarray(nearest)  # There is one reading for each period, a little early or late.
    return local // period


def _shown(hours: list[int]) -> str:
    return ", ".join(stamps.shown(hour, has_date=True) for hour in hours[:4])


def lengths(table: Columns, axis: Axis) -> Whole:
    """How long each load lasts. A longer step to the next is a gap, and gets a note."""
    steps, days = np.diff(axis.instants), axis.local // DAY
    if steps.min(initial=DAY) > 3 * HOUR and np.all(np.diff(days) > 0):
        steps = np.diff(days) * DAY  # One row a date is that day's peak, whatever its hour.
    usual = DAY if len(steps) and steps.min() == DAY else usual_step(np.cumsum([0, *steps]))
    minutes, stated = table.choices.minutes, axis.times.length
    spacing = minutes or (stated if stated and (stated <= usual or not len(steps)) else usual)
    if spacing > DAY and not (minutes or stated):
        problem = f"its times are {usual / DAY:g} days apart, so its loads are no hours or days"
        fix = "if each is one day's peak, give --daily; or else give its length with --minutes N"
        raise InputError(problem, where=table.sheet.source, fix=fix)
    found = np.full(len(axis.local), spacing)
    starts = np.flatnonzero(np.diff(steps, prepend=0))
    for start, stop in zip(starts, [*starts[1:], len(steps)], strict=False):
        step = steps[start]
        is_own_spacing = stop - start >= _RUN and step <= HOUR and not minutes
        if (is_own_spacing or step == spacing) and found[start] != step:
            found[start:] = step
    if len(short := np.flatnonzero(steps < found[:-1])):
        slot = short[0]
        problem = f"after {axis.shown(slot)} its times are {steps[slot]} minutes apart"
        fix = "leave --minutes out" if minutes else f"to average them, give --minutes {found[slot]}"
        raise InputError(f"{problem}, and not {found[slot]}", where=table.sheet.source, fix=fix)
    _note_gaps(table, axis, steps - found[:-1], axis.local[:-1] + found[:-1])
    return found


def _note_gaps(table: Columns, axis: Axis, gaps: Whole, ends: Whole) -> None:
    skipped = ends[gaps == HOUR].tolist() if axis.times.has_date else []
    if hours := changed_hours(np.array(list(filter(_is_night_of_change, skipped))), axis.times):
        table.say(f"the clock change skips the hour at {_shown(hours)}")
    if len(after := np.flatnonzero((gaps > 0) & ~np.isin(ends, hours))):
        total = gaps[after].sum() / HOUR
        missing = "1 hour" if total == 1 else f"{total:,.10g} hours"
        table.warn(
            f"{counted(len(after), 'gap')}, of {missing} in all, "
            f"the first after {axis.shown(after[0])}; the missing time is not in the study"
        )
