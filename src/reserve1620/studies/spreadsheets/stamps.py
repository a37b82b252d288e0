"""Dates and times of day in cells, in minutes."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

HOUR, DAY = 60, 1440
NO_YEARS = 1904, 1905
"""The years of dates that have none: a leap year, so that 29 February can be read, and another."""

_FURTHEST_WEST = 12 * HOUR  # No time zone is further behind UTC.
_CLOCK = re.compile(
    r"""(?<![\d:+]) (?P<hour>\d\d?)
        (?: :(?P<minute>\d\d) (?: :(?P<second>\d\d)(?:[.,]\d+)? )?    # 17:30, 17:30:00.0
          | (?=\ ?[AaPp]\.?[Mm]\b) )                                  # 5 PM
        \ ? (?: (?P<half>[AaPp])\.?[Mm]\b\.? )?                       # p.m.""",
    re.VERBOSE,
)
_OFFSET = re.compile(
    r"""\ ? (?: (?:UTC|GMT)? ([-+])(\d\d)(?::?(\d\d))? (?![\d/.]|-\d\d)    # +01:00, and no date
              | (?:Z|UTC|GMT) (?![-+]) )""",
    re.VERBOSE,
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NO_PART_OF_A_DATE = ("mon", "tue", "wed", "thu", "fri", "sat", "sun", "st", "nd", "rd", "th", "t")
_ORDERS = ("dmy", "mdy", "ymd", "dm", "md")
_PACKED_DATE = r"((?:19|20)\d\d)([01]\d)([0-3]\d)"  # 20310106
_DATE = r"(\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4})"  # 06/01/2031
_SPELLINGS = (
    (rf"^{_PACKED_DATE}(?=[T _]\d)", r"\1-\2-\3"),  # 20310106T17
    (r"^(\d\d[A-Za-z]{3}\d{4}):", r"\1 "),  # 06JAN2031:17:00
    (rf"^(\d\d?:[\d:]+(?: ?[AaPp][Mm])?),? {_DATE}$", r"\2 \1"),  # 17:00 06/01/2031
    (r"^(.+) ([\d:]{8})(?: [A-Z]+)? (\d{4})$", r"\1 \3 \2"),  # Mon Jan 6 17:00:00 CET 2031
    (r"(?<![\w.])(\d\d?) ?[hH] ?(\d\d)\b", r"\1:\2"),  # 17h30
    (rf"{_DATE}[T _]+(?:HE ?)?(\d\d?)(?=$|Z|[+-]\d\d:?\d\d$)", r"\1 \2:00"),  # 2031-01-06T17
    (rf"{_DATE}[T _]+(\d\d?)\.?(\d\d)(?:\.?00)?(?![\d:./]|-\d\d-)", r"\1 \2:\3"),  # 6.1.31 17.30
)


class Clock(NamedTuple):
    minute: float
    """Of the day. 24:00 is 1440."""
    offset: int | None = None
    """Minutes ahead of UTC, if the cell says."""
    length: int | None = None
    """In minutes, if the cell is an interval."""


def is_stamp(cell: str) -> bool:
    """Whether a cell is a date, a time of day, or both."""
    day, clock = split_stamp(cell[:200])
    is_month = month_named(day) and day[-4:].isdigit()  # Jan 2031 is refused later, as no date.
    return bool(_days_by_order(day) or is_month) if day else clock is not None


def split_stamp(cell: str) -> tuple[str, Clock | None]:
    """The date, which is still text, and the time of day."""
    start = cell.find(":") - 2
    # The search is slow, and the usual clock needs none: it has two digits after a blank or a T.
    if start < 1 or cell[start - 1] not in " T" or cell[start] not in "012":
        found = _CLOCK.search(cell)
        if not found:
            return cell.split(" - ")[0], None
        start = found.start()
    return cell[:start].rstrip(" T,-:_"), _clock(cell[start:])


@lru_cache(maxsize=4096)
def _clock(text: str) -> Clock | None:
    """The time of day that a text starts with. ISO 8601 is tried before our own patterns."""
    with suppress(ValueError):
        iso = time.fromisoformat(text)
        minute, zone = iso.hour * HOUR + iso.minute + iso.second / 60, iso.utcoffset()
        return Clock(minute, None if zone is None else zone // timedelta(minutes=1))
    found = _CLOCK.match(text)
    if not found or (start := _minute(found)) is None:
        return None
    named = _OFFSET.match(text, found.end())
    end = _CLOCK.search(text, (named or found).end())
    stop = end and _minute(end)
    length = None if stop is None else round(stop - start) % DAY or DAY
    if named is None:
        return Clock(start, None, length)
    ahead = 60 * int(named[2] or 0) + int(named[3] or 0)
    return Clock(start, -ahead if named[1] == "-" else ahead, length)


def with_intervals(clocks: list[Clock | None]) -> list[Clock | None]:
    """00:00-05:00 has an offset, unless the column shows that its last part is when it ends.

    Down a column an offset stays as it is, and an end moves with its start.
    """
    intervals = {
        clock: Clock(clock.minute, None, round(-clock.offset - clock.minute) % DAY or DAY)
        for clock in set(clocks)
        if clock and clock.offset is not None and clock.offset <= 0 and not clock.length
    }
    ends = {-(clock.offset or 0) for clock in intervals}
    lengths = {interval.length for interval in intervals.values()}
    are_ends = len(ends) > len(lengths) or max(ends, default=0) > _FURTHEST_WEST
    return [clock and intervals.get(clock, clock) for clock in clocks] if are_ends else clocks


def _minute(clock: re.Match[str]) -> float | None:
    hour, minute, second = (int(clock[part] or 0) for part in ("hour", "minute", "second"))
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] in "Pp" else 0)
    minutes = 60 * hour + minute
    return minutes + second / 60 if minute < 60 and minutes <= DAY else None


def full_year(year: int) -> int:
    """As POSIX has it, 69 to 99 are in the 1900s, and 00 to 68 in the 2000s."""
    return year if year >= 100 else year + (1900 if year >= 69 else 2000)


def month_named(text: str) -> int | None:
    return _MONTHS.index(text[:3].lower()) + 1 if text[:3].lower() in _MONTHS else None


def date_readings(dates: Iterable[str]) -> list[dict[str, int]]:
    """In each order of day, month and year that reads the most dates, the number of each."""
    distinct = {day: _days_by_order(day) for day in dict.fromkeys(dates)}
    readings = [
        {day: found[order] for day, found in distinct.items() if order in found}
        for order in _ORDERS
    ]
    most = max(map(len, readings))
    return [reading for reading in readings if len(reading) == most]


def _days_by_order(day: str) -> dict[str, int]:
    """The number of a date in each order that can read it. A long year first leaves no doubt."""
    with suppress(ValueError):
        return dict.fromkeys(_ORDERS, date.fromisoformat(day if "-" in day else "").toordinal())
    parts = re.findall(r"\d+|[a-z]+", day[:60].lower())
    parts = [part for part in parts if part[:3] not in _NO_PART_OF_A_DATE]
    if len(parts) == 2 and "/" not in day and all(map(str.isdigit, parts)):
        return {}  # 12.5 is a number.
    found = {}
    for order in _ORDERS:
        with suppress(ValueError):
            part = {"y": str(NO_YEARS[0]), **dict(zip(order, parts, strict=True))}
            if len(part["y"]) in (2, 4) and len(part["d"]) <= 2:
                year = full_year(int(part["y"])) if len(part["y"]) == 2 else int(part["y"])
                month = month_named(part["m"]) or int(part["m"] if len(part["m"]) <= 2 else "")
                found[order] = date(year, month, int(part["d"])).toordinal()
    return dict.fromkeys(_ORDERS, found["ymd"]) if "ymd" in found and parts[0][2:] else found


def respelt(cell: str) -> str:
    """A stamp with its date first, and a colon in its clock."""
    if len(cell) > 200:
        return cell
    for spelling, usual in _SPELLINGS:
        cell = re.sub(spelling, usual, cell)
    return cell


def from_number(cell: str) -> str:
    """A time that is written as one number, as a stamp: 2031010617, Excel's days, Unix seconds."""
    if packed := re.fullmatch(rf"{_PACKED_DATE}(?:(\d\d)(\d\d)?(?:00)?)?", cell):
        clock = f" {packed[4]}:{packed[5] or '00'}" if packed[4] else ""
        return f"{packed[1]}-{packed[2]}-{packed[3]}{clock}"
    if re.fullmatch(r"[3-7]\d{4}(\.\d+)?", cell):
        return str(datetime(1899, 12, 30) + timedelta(seconds=round(float(cell) * DAY * 60)))
    if re.fullmatch(r"[12]\d{9}(000)?", cell):
        return str(datetime(1970, 1, 1) + timedelta(seconds=int(cell[:10])))
    return cell


def date_at(minute: int) -> date:
    return date.fromordinal(min(max(int(minute) // DAY, 1), date.max.toordinal()))


def shown(minute: int, *, has_date: bool, has_clock: bool = True) -> str:
    day = str(date_at(minute)) if has_date else f"day {minute // DAY + 1}"
    day = day[5:] if has_date and date_at(minute).year in NO_YEARS else day
    return f"{day} {minute % DAY // HOUR:02d}:{minute % HOUR:02d}" if has_clock else day
