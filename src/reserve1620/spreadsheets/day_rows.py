"""A table of one day to a row, unrolled into one load to a row."""

import re
from collections import defaultdict

import numpy as np

from reserve1620.errors import counted
from reserve1620.reading.cell_numbers import is_missing, readings
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.time_columns import is_hhmm, time_columns

_NUMBER = re.compile(r"(\d{1,9})(?:st|nd|rd|th)?")
_COLUMNS_A_DAY = (24, 25, 48, 50, 96, 100)


def one_load_a_row(table: Columns, *, to_add: bool = False) -> Columns:
    """Any other table stays as it is. So does one with no days, whose columns are `to_add`."""
    kinds = time_columns(table)
    periods = _period_columns(table, kinds)
    if not periods:
        return table
    heading = table.header.cell(periods[0])
    is_clock = ":" in heading
    names_hours = is_clock or headings.time_role(_NUMBER.sub(" ", heading))
    may_be_zones = not names_hours and set(kinds.values()) <= {"index"}
    if _tells_the_hour(table, kinds, periods) or (may_be_zones and to_add):
        return table
    others = [
        c
        for c in table.every
        if c not in periods
        and (
            c in kinds or not any(map(readings, table.cells(c))) or headings.is_zone(table.name(c))
        )
    ]
    labels = [table.name(c) if is_clock else str(n) for n, c in enumerate(periods, 1)]
    in_a_day = max(n for n in (0, 24, 48, 96) if n <= len(periods))
    rows = [
        row._replace(cells=[*map(row.cell, others), label, row.cell(column)])
        for row in table.rows
        for place, (label, column) in enumerate(zip(labels, periods, strict=True))
        if place < in_a_day or not is_missing(row.cell(column))  # the 25th hour, on most days
    ]
    span = f"{table.names(periods[:1])} to {table.names(periods[-1:])}"
    doubt = "; if they are zones, give --load-column all" if may_be_zones else ""
    table.say(f"each row is a day, with {counted(in_a_day, 'load')} in {span}{doubt}")
    if passed := [c for c in table.every if c not in periods and c not in others]:
        table.say(f"passed over {table.names(passed)}")
    load = " ".join(["load", *headings.units_in(_NUMBER.sub(" ", heading))])
    names = [*(table.header.cell(c) for c in others), "time" if is_clock else "period", load]
    return table._replace(header=table.header._replace(cells=names), rows=rows)


def refuse_broken_day(table: Columns, columns: list[int]) -> None:
    """The hours of a day, with a heading lost or misspelt, are not to be added as zones."""
    kinds = time_columns(table)
    found = [c for c in _clock_columns(table) or _alike_but_for_a_number(table) if c in columns]
    in_a_day = next((n for n in (24, 48, 96) if abs(len(found) - n) <= 3), None)
    if in_a_day and set(kinds.values()) - {"index"} and not _tells_the_hour(table, kinds, found):
        problem = f"{table.names(found, 3)} look like the times of a day, but not all of them"
        fix = f"head {in_a_day} columns 1 to {in_a_day}; if they are zones, give them names"
        raise table.error(table.header, problem, fix)


def _tells_the_hour(table: Columns, kinds: dict[int, str], periods: list[int]) -> bool:
    return any(
        role in ("hour", "period", "time")
        or (role == "stamp" and len({stamps.split_stamp(c)[1] for c in table.cells(column)}) > 1)
        for column, role in kinds.items()
        if column not in periods
    )


def _period_columns(table: Columns, kinds: dict[int, str]) -> list[int]:
    """The columns that are headed as the hours or the periods of one day, in order."""
    if not table.header.filled:
        found = [column for column in table.every if column not in kinds]
        return found if len(found) in (24, 48, 96) else []
    candidates = _clock_columns(table), _numbered_columns(table)
    return next((found for found in candidates if len(found) in _COLUMNS_A_DAY), [])


def _clock_columns(table: Columns) -> list[int]:
    return [
        c
        for c in table.every
        if stamps.split_stamp(table.name(c))[1] and stamps.is_stamp(table.name(c))
    ]


def _alike_but_for_a_number(table: Columns) -> dict[int, int]:
    """The most columns whose headings differ only in a number, each with its number."""
    groups = defaultdict[str, dict[int, int]](dict)
    for column, heading in enumerate(table.header.cells):
        if (number := _NUMBER.search(heading)) and not headings.is_numbered_part(heading):
            groups[headings.words(_NUMBER.sub(" ", heading))][column] = int(number[1])
    return max(groups.values(), key=len, default={})


def _numbered_columns(table: Columns) -> list[int]:
    """The columns whose numbers count through a day."""
    numbers = _alike_but_for_a_number(table)
    in_order = sorted(numbers.values())
    if in_order in (list(range(len(numbers))), list(range(1, len(numbers) + 1))):
        return sorted(numbers, key=numbers.__getitem__)
    return list(numbers) if is_hhmm(np.array(in_order, float)) else []
