"""A table of one day to a row, unrolled into one load to a row."""

import re

from reserve1620.errors import counted
from reserve1620.reading.cell_numbers import is_missing, readings
from reserve1620.spreadsheets import headings, stamps
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.time_columns import time_columns

_PERIOD_HEADING = re.compile(r"(?i)(?:[a-z]{1,8}\W?)?_?0?(\d{1,3})(?: ?- ?\d\d?)?(?: ?h)?")


def one_load_a_row(table: Columns) -> Columns:
    """A table of one day to a row, unrolled. Any other table stays as it is."""
    kinds = time_columns(table)
    periods = _period_columns(table, kinds)
    if not periods:
        return table
    tells_the_hour = any(
        role in ("hour", "period", "time")
        or (role == "stamp" and len({stamps.split_stamp(c)[1] for c in table.cells(column)}) > 1)
        for column, role in kinds.items()
        if column not in periods
    )
    if tells_the_hour:
        return table
    others = [
        c
        for c in table.every
        if c not in periods
        and (
            c in kinds or not any(map(readings, table.cells(c))) or headings.is_zone(table.name(c))
        )
    ]
    is_clock = ":" in table.name(periods[0])
    labels = [table.name(c) if is_clock else str(n) for n, c in enumerate(periods, 1)]
    in_a_day = max(n for n in (0, 24, 48, 96) if n <= len(periods))
    rows = [
        row._replace(cells=[*map(row.cell, others), label, row.cell(column)])
        for row in table.rows
        for place, (label, column) in enumerate(zip(labels, periods, strict=True))
        if place < in_a_day or not is_missing(row.cell(column))  # the 25th hour, on most days
    ]
    span = f"{table.names(periods[:1])} to {table.names(periods[-1:])}"
    table.say(f"each row is a day, with {counted(in_a_day, 'load')} in {span}")
    if passed := [c for c in table.every if c not in periods and c not in others]:
        table.say(f"passed over {table.names(passed)}")
    names = [*(table.header.cell(c) for c in others), "time" if is_clock else "period", "load"]
    return table._replace(header=table.header._replace(cells=names), rows=rows)


def _period_columns(table: Columns, kinds: dict[int, str]) -> list[int]:
    """The columns that are headed as the hours or the periods of one day, in order."""
    if not table.header.filled:
        found = [column for column in table.every if column not in kinds]
        return found if len(found) in (24, 48, 96) else []
    found = [
        c for c in table.every if _PERIOD_HEADING.fullmatch(table.name(c)) and table.header.cell(c)
    ]
    numbers = [int(re.findall(r"\d+", table.name(column))[0]) for column in found]
    if numbers not in (list(range(len(found))), list(range(1, len(found) + 1))) or not found:
        found = [
            c
            for c in table.every
            if stamps.split_stamp(table.name(c))[1] and stamps.is_stamp(table.name(c))
        ]
    return found if len(found) in (24, 25, 48, 50, 96, 100) else []
