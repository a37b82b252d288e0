"""A table of one day to a row, unrolled into one load to a row."""

import re
from collections import defaultdict

import numpy as np

from reserve1620.studies.spreadsheets import headings, stamps
from reserve1620.studies.spreadsheets.cell_numbers import is_missing
from reserve1620.studies.spreadsheets.columns import Columns, counts_up
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR
from reserve1620.studies.spreadsheets.time_columns import is_hhmm, time_columns, time_role

_NUMBER = re.compile(r"(\d{1,9})(?:st|nd|rd|th)?")
FEWEST_PERIODS = 12  # Fewer columns that are only numbered are as likely to be zones.
_NEARLY = 3  # So many headings of a day may be lost or misspelt.


def one_load_a_row(table: Columns, *, to_add: bool) -> Columns:
    """Any other table stays as it is. So does one that may hold zones, if they are `to_add`."""
    kinds = time_columns(table)
    periods, are_in_turn = _period_columns(table, kinds)
    rest = [column for column in table.every if column not in periods]
    # A 25th hour is the one that a clock change repeats.
    in_a_day = len(periods) // 25 * 24 if len(periods) % 25 == 0 else len(periods)
    if in_a_day < 2 or (in_a_day % 24 and table.best("load", rest)):
        return table
    heading, length = table.header.cell(periods[0]), DAY // in_a_day
    has_hours = any(_tells_the_hour(table, c, kinds[c]) for c in rest if c in kinds)
    dates = set(kinds.values()) - ({"index", "year", "month"} if in_a_day % 24 else {"index"})
    has_days = bool(dates) and not has_hours
    if has_hours or not are_in_turn or DAY % in_a_day:
        is_nearly = any(abs(len(periods) - usual) <= _NEARLY for usual in (24, 48, 96, 288))
        if stamps.is_stamp(heading) or (has_days and is_nearly):
            problem = f"{table.names(periods, 3)} look like the times of a day, or like dates"
            fix = "give each day a row with all its times, and transpose the table if need be; "
            raise table.question(problem, fix + "if they are zones, name each with --load-column")
        return table
    names_hours = ":" in heading or time_role(_NUMBER.sub(" ", heading))
    may_be_zones = not names_hours and not (has_days and in_a_day % 24 == 0)
    if (may_be_zones and to_add) or (in_a_day % 24 and not has_days):
        return table
    others = [c for c in rest if c in kinds or table.is_a("zone", c) or not table.has_numbers(c)]
    span = f"{table.names(periods[:1])} to {table.names(periods[-1:])}"
    as_zones = "; if they are zones, give --load-column all" if may_be_zones else ""
    if may_be_zones and in_a_day < FEWEST_PERIODS and table.choices.minutes != length:
        if others != rest:
            return table
        fix = f"if they are periods, give --minutes {length}{as_zones}"
        raise table.question(f"{span} may be the periods of a day, or zones", fix)
    starts = [*range(0, DAY, length), *range(DAY - HOUR, DAY, length)]
    clocks = [f"{start // HOUR}:{start % HOUR:02d}" for start in starts]
    clocks = list(map(table.name, periods)) if ":" in heading else clocks
    rows = [
        row._replace(cells=[*map(row.cell, others), clocks[place], row.cell(column)])
        for row in table.rows
        for place, column in enumerate(periods)
        if place < in_a_day or not is_missing(row.cell(column))
    ]
    table.say(f"each row is a day, with {in_a_day} loads in {span}{as_zones}")
    table.note_passed_over(column for column in rest if column not in others)
    unit = re.findall(r"\b[kmg]w[he]?(?: h)?\b|\bp ?u\b|%", headings.words(heading))
    multiplier = headings.multiplier_in(heading)[0]
    load = (
        f"load ({multiplier} {unit[0]})" if multiplier and unit else " ".join(["load", *unit[:1]])
    )
    names = [*map(table.header.cell, others), "time", load]
    return table._replace(header=table.header._replace(cells=names), rows=rows)


def _tells_the_hour(table: Columns, column: int, role: str) -> bool:
    clocks = {
        stamps.split_stamp(cell)[1] for cell in table.cells(column) if role in ("stamp", "clock")
    }
    return role in ("hour", "period", "time") or len(clocks) > 1


def _period_columns(table: Columns, kinds: dict[int, str]) -> tuple[list[int], bool]:
    """The columns that are headed with times or with numbers, and whether they run in turn."""
    if not table.header.filled:
        found = [column for column in table.every if column not in kinds]
        return found if len(found) % 24 == 0 else [], True
    stamped = [column for column in table.every if stamps.is_stamp(table.header.cell(column))]
    if timed := [c for c in stamped if not stamps.split_stamp(table.name(c))[0]]:
        return timed, True
    if stamped:
        return stamped, False
    numbers = alike_but_for_a_number(table)
    found = [c for c in numbers if not headings.is_a("place", _NUMBER.sub(" ", table.name(c)))]
    in_turn = sorted(numbers.values())
    is_counting = counts_up(list(map(str, in_turn))) or is_hhmm(np.array(in_turn, float))
    return sorted(found, key=numbers.__getitem__), is_counting


def alike_but_for_a_number(table: Columns) -> dict[int, int]:
    """The most columns whose headings differ only in a number, each with its number."""
    groups = defaultdict[str, dict[int, int]](dict)
    for column, heading in enumerate(table.header.cells):
        if number := _NUMBER.search(heading):
            groups[headings.words(_NUMBER.sub(" ", heading))][column] = int(number[1])
    return max(groups.values(), key=len, default={})
