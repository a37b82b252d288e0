"""The time of each row, from numbered hours, minutes or periods."""

import numpy as np
from numpy.typing import NDArray

from reserve1620.spreadsheets import headings
from reserve1620.spreadsheets.axis import Minutes, Times
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.stamps import DAY
from reserve1620.spreadsheets.time_columns import PERIOD, is_hhmm, time_numbers, unread_column

_PERIODS_A_DAY = (24, 48, 96, 288)


def by_number(
    table: Columns, roles: dict[str, int], days: Minutes | None, minutes: int | None
) -> Times | None:
    """From an hour and its minutes, or from numbered periods."""
    role = next((role for role in ("hour", "period", "time", "minute") if role in roles), None)
    if "date" in roles and days is None and not minutes:
        raise unread_column(table, roles["date"])
    if role is None:
        return None
    if not any(map(PERIOD.fullmatch, table.cells(roles[role])[:20])):
        if minutes:
            return None
        raise unread_column(table, roles[role])
    values = time_numbers(table, roles[role], "a time")
    seconds = 60 if role == "minute" else headings.seconds_in_unit(table.name(roles[role]))
    if role in ("time", "minute") and seconds in (1, 60):
        return Times(np.rint(values * seconds / 60).astype(np.int64), [])
    if role == "time" and (seconds == 3600 or np.any(values % 1)):
        role, roles = "hour", {**roles, "hour": roles[role]}
    is_dotted = _is_dotted_clock(values)
    values = np.rint(values * 100) if is_dotted else values
    if is_dotted or is_hhmm(values):
        local = (values // 100 * 60 + values % 100).astype(np.int64)
        return Times(local - (local.min() if local.max() == DAY else 0), [])
    # Hours count from 0 or from 1. One that reaches 24 or starts at 1 shows which.
    first = int(values.min() >= 1 and (role != "hour" or values.max() >= 24 or values.min() == 1))
    if role == "hour" and ("minute" in roles or "period" in roles or np.any(values % 1)):
        return Times(
            np.rint((values - first) * 60).astype(np.int64) + _within_hour(table, roles), []
        )
    numbers = (values - first).astype(np.int64)
    distinct = np.unique(numbers)
    stride = int(np.gcd.reduce(np.diff(distinct))) if len(distinct) > 2 else 1
    if stride > 1 and role == "hour":
        return Times(values.astype(np.int64) * 60, [])
    if stride > 1 and role == "time":
        if not minutes and stride not in (60, 3600):
            problem = f"these times are {stride} apart, and nothing says in what unit"
            raise table.error(table.rows[0], problem, "give --minutes", roles[role])
        numbers = (numbers - numbers.min()) // stride
    return _numbered_periods(table, roles[role], numbers, days, minutes, is_hour=role == "hour")


def _is_dotted_clock(values: NDArray[np.float64]) -> bool:
    """Whether 17.30 stands for half past five, and not for 17.3 hours."""
    hundredths = set(np.rint(values % 1 * 100).tolist())
    return values.max() <= 24 and 30 in hundredths and hundredths <= set(range(0, 60, 5))


def _numbered_periods(
    table: Columns,
    column: int,
    numbers: Minutes,
    days: Minutes | None,
    minutes: int | None,
    *,
    is_hour: bool,
) -> Times:
    """The numbers count from 0, within each day or on through the file."""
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
        return time_numbers(table, roles["minute"], "a time").astype(np.int64)
    if "period" not in roles:
        return 0
    part = time_numbers(table, roles["period"], "a time")
    # A period beside an hour is a part of that hour, or of the day, or only counts the rows.
    per_hour = len(np.unique(part)) if part.max() <= 12 else round(part.max() / 24)
    if per_hour not in (2, 4, 12) or len(np.unique(part)) == len(part) == len(
        set(table.cells(roles["hour"]))
    ):
        return 0
    return np.asarray((part - part.min()) % per_hour * (60 // per_hour), np.int64)
