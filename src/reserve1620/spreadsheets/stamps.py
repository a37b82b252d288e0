"""Dates and times of day in cells, as whole minutes."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from reserve1620.reading.cells import Dated

DAY = 1440
NO_YEAR = 1904
"""The year of a date that has none. It is a leap year, so that 29 February can be read."""

_CLOCK = (
    r"(?<![\d:+])(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?|(?= ?[AaPp]\.?[Mm]\b))"
    r" ?(?:([AaPp])\.?[Mm]\b\.?)?"
)
_FIRST_CLOCK = re.compile(_CLOCK)
_OFFSET = r"(?:UTC|GMT)?(?P<offset>[-+]\d\d(?::?\d\d)?)(?![\d/.]|-\d\d)"
_AFTER_DATE = re.compile(rf"{_CLOCK} ?(?:(?P<utc>Z|UTC|GMT)(?![-+])|{_OFFSET})?(?P<rest>.*)")
_WEEKDAY = re.compile(r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(st|nd|rd|th|t$)")
_FORMATS = (
    *("%Y %m %d", "%d %m %Y", "%m %d %Y", "%d %m %y", "%m %d %y", "%y %m %d"),
    *("%d %b %Y", "%b %d %Y", "%Y %b %d", "%d %b %y", "%d %b", "%b %d", "%d %m", "%m %d"),
)
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DATE = re.compile(
    r"(?i)(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\W+)?"
    r"(?:\d{1,4}([-/. ]) ?\d\d?\1 ?\d{1,4}\.?|\d\d?/\d\d?"
    rf"|(?:\d{{1,4}}\w{{0,2}}\W*)?(?:{'|'.join(MONTHS)})[a-z]*(?:\W*\d{{1,4}}\w{{0,2}}){{0,2}})"
)
_PACKED_DATE = r"((?:19|20)\d\d)([01]\d)([0-3]\d)"
_FULL_DATE = r"\d{1,4}[-/.]\w{1,9}[-/.]\d{1,4}"
_SPELLINGS = (
    (rf"^{_PACKED_DATE}(?=[T _]\d)", r"\1-\2-\3"),  # 20310106T17
    (r"^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?", r"\1-\2-\3 "),
    (r"^(\d\d[A-Za-z]{3}\d{4}):", r"\1 "),  # 06JAN2031:17:00
    (rf"^(\d\d?:[\d:]+(?: ?[AaPp][Mm])?),? ({_FULL_DATE})$", r"\2 \1"),  # 17:00 06/01/2031
    (r"^(\w{3} \w{3} +\d\d?) ([\d:]{8})(?: [A-Z]+)? (\d{4})$", r"\1 \3 \2"),  # the year last
    (r"(?<![\w.])(\d\d?) ?[hH] ?(\d\d)\b", r"\1:\2"),  # 17h30
    (rf"({_FULL_DATE})[T _]+(?:HE ?)?(\d\d?)(?=$|Z|[+-]\d\d:?\d\d$)", r"\1 \2:00"),  # T17
    (rf"({_FULL_DATE})[T _]+(\d\d?)\.?(\d\d)(?:\.?00)?(?![\d:./]|-\d\d-)", r"\1 \2:\3"),  # 17.30
)


class Clock(NamedTuple):
    minute: int
    """Of the day. 24:00 is 1440."""
    offset: int | None = None
    """Minutes ahead of UTC, if the cell says."""
    length: int | None = None
    """In minutes, if the cell is an interval."""


def is_stamp(cell: str) -> bool:
    """Whether a cell is a date, a time of day, or both."""
    if isinstance(cell, Dated):
        return True
    day, clock = split_stamp(cell[:200])
    if isinstance(day, str) and day:
        return bool(_DATE.fullmatch(day)) and not day.isalpha()  # A month's name is no date.
    return clock is not None


def split_stamp(cell: str) -> tuple[str | date, Clock | None]:
    """The date, which is still text unless a workbook held it; and the time of day."""
    if isinstance(cell, Dated):
        return _split_stored(cell)
    start = cell.find(":") - 2
    # The search is slow, and the usual clock needs none: it has two digits after a blank or a T.
    if start < 1 or cell[start - 1] not in " T" or cell[start] not in "012":
        found = _FIRST_CLOCK.search(cell)
        if not found:
            return cell.split(" - ")[0], None
        start = found.start()
    return cell[:start].rstrip(" T,-:_"), _clock(cell[start:])


def _split_stored(cell: Dated) -> tuple[str | date, Clock | None]:
    when = cell.when
    if isinstance(when, time):
        when = datetime.combine(date.min, when) - datetime.min
    elif isinstance(when, datetime) and when < datetime(1900, 1, 2):  # Excel's 24:00
        when -= datetime(1899, 12, 31)
    if isinstance(when, timedelta):
        return "", Clock(round(when / timedelta(minutes=1)))
    if not isinstance(when, datetime):
        return when, None
    when += timedelta(seconds=30)  # A workbook's times are fractions of a day, and may fall short.
    return when.date(), Clock(60 * when.hour + when.minute)


@lru_cache(maxsize=4096)
def _clock(text: str) -> Clock | None:
    found = _AFTER_DATE.match(text)
    start = found and _minute(found)
    if not found or start is None:
        return None
    offset, end = found["offset"], _FIRST_CLOCK.search(found["rest"])
    if offset and re.fullmatch(r"\d\d?:\d\d-\d\d:\d\d", text):
        end, offset = _FIRST_CLOCK.search(offset), None  # 17:00-18:00 is an interval.
    stop = end and _minute(end)
    length = None if stop is None else (stop - start) % DAY or DAY
    if offset:
        ahead = 60 * int(offset[1:3]) + int(offset[3:].lstrip(":") or 0)
        return Clock(start, -ahead if offset[0] == "-" else ahead, length)
    return Clock(start, 0 if found["utc"] else None, length)


def _minute(clock: re.Match[str]) -> int | None:
    hour, minute = int(clock[1]), int(clock[2] or 0)
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] in "Pp" else 0)
    is_late = float((clock[3] or "0").replace(",", ".")) >= 30
    return 60 * hour + minute + is_late if minute < 60 and 60 * hour + minute <= DAY else None


def date_readings(dates: Iterable[str | date]) -> list[dict[str | date, int]]:
    """Under each format that reads the most of them, the number of each date that it reads."""
    distinct = list(dict.fromkeys(dates))
    held: dict[str | date, int] = {
        day: found.toordinal() for day in distinct if (found := _beyond_doubt(day))
    }
    texts = {day: _plain_date(day) for day in distinct if isinstance(day, str) and day not in held}
    tried = list(texts.values())[:3] + list(texts.values())[-3:]
    readings = [
        held | {day: number for day, text in texts.items() if (number := _ordinal(text, form))}
        for form in _FORMATS
        if any(_ordinal(text, form) for text in tried)
    ] or [held]
    most = max(map(len, readings))
    return [reading for reading in readings if len(reading) == most]


def _beyond_doubt(day: str | date) -> date | None:
    """A date that a workbook holds, or one in ISO form."""
    try:
        return day if isinstance(day, date) else date.fromisoformat(day)
    except ValueError:
        return None


def _plain_date(text: str) -> str:
    parts = re.findall(r"\d+|[a-z]+", _WEEKDAY.sub("", text[:60].lower()))
    return " ".join(part[:3] if part.isalpha() else part for part in parts)


def _ordinal(text: str, form: str) -> int | None:
    if "y" not in form.lower():
        text, form = f"{text} {NO_YEAR}", f"{form} %Y"
    try:
        return datetime.strptime(text, form).toordinal()
    except ValueError:
        return None


def respelt(cell: str) -> str:
    """A stamp with its date first, and a colon in its clock."""
    if isinstance(cell, Dated) or len(cell) > 200:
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
        return Dated.of(datetime(1899, 12, 30) + timedelta(days=float(cell)))
    if re.fullmatch(r"[12]\d{9}(000)?", cell):
        return Dated.of(datetime(1970, 1, 1) + timedelta(seconds=int(cell[:10])))
    return cell


def lacks_year(day: int) -> bool:
    return date(NO_YEAR, 1, 1).toordinal() <= day < date(NO_YEAR + 2, 1, 1).toordinal()


def shown(minute: int, *, has_date: bool, has_clock: bool = True) -> str:
    day, rest = divmod(int(minute), DAY)
    text = f"day {day + 1}"
    if has_date:
        text = date.fromordinal(min(max(day, 1), date.max.toordinal())).isoformat()
        text = text[5:] if lacks_year(day) else text
    return f"{text} {rest // 60:02d}:{rest % 60:02d}" if has_clock else text
