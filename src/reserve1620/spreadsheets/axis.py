"""One time axis from every row: order, repeats, clock changes, gaps, and each load's length."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from datetime import date
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.spreadsheets import stamps
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.stamps import DAY

Minutes = NDArray[np.int64]
_HOUR = 60
_RUN = 4  # So many equal steps are a spacing of their own, and not gaps.
_CHANGE_MONTHS, _SUNDAY = (2, 3, 4, 9, 10, 11), 6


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


class RepeatError(Exception):
    """Two rows have one time. The caller knows what would tell them apart."""

    def __init__(self, first: int, second: int) -> None:
        self.places = first, second


class Axis(NamedTuple):
    """The distinct times of a file, in order."""

    slots: NDArray[np.intp]
    """For each row, which of the times is its own."""
    local: Minutes
    instants: Minutes
    """The same on a clock that does not change."""
    times: Times

    def shown(self, slot: int) -> str:
        is_daily = not np.any(self.local % DAY) and len(self.local) > 1
        return stamps.shown(self.local[slot], has_date=self.times.has_date, has_clock=not is_daily)


def turns(keys: Sequence[Hashable]) -> NDArray[np.int64]:
    """For each key, how many times it has come before."""
    counters = defaultdict[Hashable, Iterator[int]](count)
    return np.array([next(counters[key]) for key in keys], np.int64)


def is_clock_change(minute: int, times: Times) -> bool:
    """Whether clocks may change then: 23:00 to 04:00, on a Sunday in spring or autumn."""
    if not times.has_date or (minute + _HOUR) % DAY >= 5 * _HOUR or minute < DAY:
        return False
    days = {date.fromordinal(int(time // DAY)) for time in (minute, minute + _HOUR)}
    return any(
        d.month in _CHANGE_MONTHS and (d.weekday() == _SUNDAY or stamps.lacks_year(d.toordinal()))
        for d in days
    )


def changed_hours(minutes: Minutes, times: Times) -> list[int]:
    """The start of each stretch of these times that a clock change can explain: an hour or less."""
    distinct = np.unique(minutes)
    nights = (
        np.split(distinct, np.flatnonzero(np.diff(distinct) > 100 * DAY) + 1)
        if len(distinct)
        else []
    )
    return [int(n[0]) for n in nights if n[-1] - n[0] < _HOUR and is_clock_change(int(n[0]), times)]


def within(minutes: Minutes, hours: list[int]) -> NDArray[np.bool_]:
    found = np.zeros(len(minutes), bool)
    for start in hours:
        found |= (minutes >= start) & (minutes < start + _HOUR)
    return found


def build_axis(table: Columns, times: Times, zones: NDArray[np.intp]) -> Axis:
    """Rows of different zones may share a time. Within a zone, only a clock change repeats one."""
    steady = times.local if times.offsets is None else times.local - times.offsets
    order = np.lexsort((steady, zones))
    is_again = (np.diff(steady[order]) == 0) & (np.diff(zones[order]) == 0)
    again, before = order[1:][is_again], order[:-1][is_again]
    hours = changed_hours(steady[again], times) if times.offsets is None else []
    is_wrong = ~within(steady[again], hours) | np.isin(before, again)
    if is_wrong.any():
        first = int(np.argmin(np.where(is_wrong, again, len(steady))))
        raise RepeatError(int(before[first]), int(again[first]))
    instants = steady + _HOUR * np.searchsorted(np.array(hours) + _HOUR, steady, "right")
    instants[again] += _HOUR
    distinct, first_rows, slots = np.unique(instants, return_index=True, return_inverse=True)
    if hours:
        at = ", ".join(stamps.shown(hour, has_date=True) for hour in hours[:4])
        table.say(f"the clock change repeats the hour at {at}; both are counted")
    if np.any(np.diff(first_rows) < 0) and not hours and not zones.any():
        table.say("the rows are not in order of time, and were sorted")
    return Axis(slots, times.local[first_rows], distinct, times)


def lengths(table: Columns, axis: Axis, minutes: int | None) -> Minutes:
    """How long each load lasts. A longer step to the next is a gap, and gets a note."""
    steps = np.diff(axis.instants)
    days = axis.local // DAY
    if len(steps) and steps.min() > 3 * _HOUR and np.all(np.diff(days) > 0):
        steps = np.diff(days) * DAY  # One row a date is that day's peak, whatever its hour.
    spacing = _spacing(table, axis, steps, minutes)
    found = np.full(len(axis.local), spacing)
    starts = np.flatnonzero(np.append(True, np.diff(steps) != 0)) if len(steps) else steps
    for start, stop in zip(starts, [*starts[1:], len(steps)], strict=False):
        step = int(steps[start])
        is_own_spacing = stop - start >= _RUN and step <= _HOUR and not minutes
        if (is_own_spacing or step == spacing) and found[start] != step:
            found[start:] = step
    if len(steps) and np.any(is_short := steps < found[:-1]):
        slot = int(is_short.argmax())
        row = table.rows[int(np.argmax(axis.slots == slot + 1))]
        problem = f"this is {steps[slot]} minutes after {axis.shown(slot)}, and not {found[slot]}"
        raise table.error(row, problem, "correct its time, or take the row out")
    _note_gaps(table, axis, steps - found[:-1], found)
    return found


def _spacing(table: Columns, axis: Axis, steps: Minutes, minutes: int | None) -> int:
    values, counts = np.unique(steps, return_counts=True)
    usual = int(values[counts.argmax()]) if len(steps) else _HOUR
    if minutes and len(steps) and steps.min() < minutes and axis.times.length != minutes:
        problem = f"its times are {steps.min()} minutes apart, and not {minutes}"
        raise InputError(problem, where=table.sheet.source, fix="leave --minutes out")
    if minutes or (axis.times.length and (not len(steps) or axis.times.length <= usual)):
        return minutes or axis.times.length or usual
    if len(steps) and steps.min() == DAY:
        return DAY
    if usual > DAY:
        problem = (
            f"its times are {usual / DAY:g} days apart, so the loads are neither hours nor days"
        )
        fix = "if each is one day's peak, give --daily; or else give its length with --minutes"
        raise InputError(problem, where=table.sheet.source, fix=fix)
    return usual


def _note_gaps(table: Columns, axis: Axis, gaps: Minutes, lengths: Minutes) -> None:
    after = np.flatnonzero(gaps)
    ends = axis.local[after] + lengths[after]
    hours = [
        int(end) for end in ends[gaps[after] == _HOUR] if is_clock_change(int(end), axis.times)
    ]
    hours = (
        changed_hours(np.array(hours, np.int64), axis.times) if axis.times.offsets is None else []
    )
    if hours:
        at = ", ".join(stamps.shown(hour, has_date=True) for hour in hours[:4])
        table.say(f"the clock change skips the hour at {at}")
    if axis.times.offsets is not None and np.ptp(axis.times.offsets):
        table.say("the clock changes, and the offsets from UTC were followed")
    if len(after := after[~np.isin(ends, hours)]):
        total = gaps[after].sum() / _HOUR
        missing = "1 hour" if total == 1 else f"{total:,.10g} hours"
        table.warn(
            f"{counted(len(after), 'gap')}, of {missing} in all, "
            f"the first after {axis.shown(int(after[0]))}; the missing time is not in the study"
        )
