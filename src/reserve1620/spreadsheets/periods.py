"""How long each load of a series lasts, and the tables of loads that are no such series."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from reserve1620.errors import Notify
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.sheet import Row, Sheet
from reserve1620.spreadsheets import headings

MINUTES_A_DAY = 1440
_CLOCK = re.compile(r"(?<![\d:+-])(\d\d?):(\d\d)")
_DATE = re.compile(r"\d{1,4}([-/.])(?:\d\d?|[A-Za-z]{3})\1\d{1,4}")


def spacing(sheet: Sheet, header: Row, rows: Sequence[Row], note: Notify) -> int:
    """Minutes from one load to the next, by the timestamps or the headings; or else an hour."""
    lines = [" ".join(row.cells) for row in rows]
    clocks = [
        int(clock[1]) * 60 + int(clock[2]) for line in lines if (clock := _CLOCK.search(line))
    ]
    dates = [date[0] for line in lines if (date := _DATE.search(line))]
    if len(set(dates)) == len(dates) > 2:
        return MINUTES_A_DAY
    if len(clocks) > 1:
        step = Counter((b - a) % MINUTES_A_DAY for a, b in pairwise(clocks)).most_common(1)[0][0]
        return min(step, MINUTES_A_DAY - step) or 60
    names = headings.words(" ".join(header.cells))
    if not dates and not clocks and not re.search(r"\b(hour\w*|hr|period)\b", names):
        if re.search(r"\b(day|daily)\b", names):
            return MINUTES_A_DAY
        if longer := re.search(r"\b(week|month)", names):
            note(
                f"warning: {sheet.source}: if a row is a {longer[1]}, "
                "add a TIME card with the study's length, or each counts as an hour"
            )
    return 60


def refuse_other_tables(
    sheet: Sheet, header: Row, rows: Sequence[Row], column: int, minutes: int
) -> None:
    """Refuse numbers that are not one MW for each equal period: they would give a wrong risk."""
    heading = header.cell(column)
    if headings.is_relative(heading) or any("%" in row.cell(column) for row in rows):
        fix = "multiply them by the peak, to give MW"
        raise sheet.error(rows[0], "the loads are shares of a peak", fix, heading)
    if headings.is_energy(heading) and minutes == MINUTES_A_DAY:
        fix = "give each day's peak in MW, or hourly loads"
        raise sheet.error(rows[0], "a day's energy does not tell its peak", fix, heading)
    for other in headings.best(header, "duration"):
        if other != column and not _steps_evenly(rows, other):
            problem = "these loads last for different times, so they are no series"
            fix = "keypunch the fleet alone, make it a RISK study, and add LOAD-CURVE cards"
            raise sheet.error(rows[0], problem, fix, header.cell(other))


def _steps_evenly(rows: Sequence[Row], column: int) -> bool:
    """Whether most steps are equal, as those of the hours of a day are."""
    values = [min(found.values()) for row in rows if (found := readings(row.cell(column)))]
    steps = [b - a for a, b in pairwise(values)]
    return max(map(steps.count, steps), default=0) >= 0.75 * len(steps)
