"""Rows that share a time: the zones of one load, other accounts of it, or repeats."""

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.reading.cell_numbers import readings
from reserve1620.reading.delimited import spread
from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import axis as axes
from reserve1620.spreadsheets import headings, load_columns
from reserve1620.spreadsheets.axis import Times
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, listed
from reserve1620.spreadsheets.stamps import DAY, split_stamp
from reserve1620.text import printable


def label_columns(table: Columns, others: list[int]) -> list[int]:
    """The columns that may say which zone a row is of."""
    sample = table._replace(rows=spread(table.rows))
    return [
        column
        for column in table.every
        if column not in others
        and (
            headings.is_zone(table.name(column))
            or headings.is_version(table.name(column))
            or not any(map(readings, sample.cells(column)))
        )
    ]


def _zone_column(table: Columns, times: Times, labels: list[int]) -> int | None:
    """The label that tells apart the most rows of one time."""
    local = times.local.tolist()
    told = {c: len(set(zip(local, table.cells(c), strict=True))) for c in labels}
    best = max(told, key=lambda c: (told[c], -len(set(table.cells(c)))), default=None)
    return best if best is not None and told[best] > 1.5 * len(set(local)) else None


def zone_numbers(
    table: Columns, times: Times, labels: list[int], choices: Choices
) -> NDArray[np.intp]:
    """For each row, the number of its zone: by its label, or else by its turn at its time."""
    column = _zone_column(table, times, labels)
    if column is None:
        zones = axes.turns(times.local.tolist())
        table.say(f"added up to {counted(int(zones.max()) + 1, 'row')} at each time")
        return zones
    names = list(dict.fromkeys(table.cells(column)))
    is_listed = any(
        column in headings.named(table.header, c.partition("=")[0]) for c in choices.load_where
    )
    if _are_versions(table, column) and not is_listed:
        fix = f"pick the one that is wanted with {_where(table, column)}"
        raise table.error(table.header, f"{listed(names)} are not zones to be added", fix, column)
    table.say(f"added the {len(names)} zones of {table.names([column])}: {listed(names, 6)}")
    numbers = {name: number for number, name in enumerate(names)}
    return np.array([numbers[cell] for cell in table.cells(column)])


def total_zones(
    table: Columns, times: Times, values: Floats, labels: list[int]
) -> NDArray[np.bool_]:
    """The rows of a zone that is the total of the others, by its name or by its values."""
    column = _zone_column(table, times, labels)
    if column is None:
        return np.zeros(len(values), bool)
    cells = np.array(table.cells(column))
    slots = np.unique(times.local, return_inverse=True)[1]
    sums, names = np.bincount(slots, np.nan_to_num(values)), list(dict.fromkeys(cells.tolist()))
    may_hold_a_total = np.bincount(slots).max() > 2  # Of two equal zones, each is half the sum.

    def is_sum(name: str) -> bool:
        own = np.bincount(slots, np.where(cells == name, np.nan_to_num(values), 0))
        return may_hold_a_total and bool(np.allclose(2 * own, sums, rtol=0.0025, atol=0))

    totals = [name for name in names if load_columns.is_named_total(name) or is_sum(name)]
    if totals:
        table.say(f"left out the zone {listed(totals)}: it is a total")
    return np.isin(cells, totals)


def _are_versions(table: Columns, column: int) -> bool:
    """Whether a column's values are scenarios or unlike quantities, and no parts of one load."""
    heading, names = table.name(column), set(table.cells(column))
    kinds = ("forecast", "net") + (() if headings.is_zone(heading) else ("load", "other quantity"))
    is_mixed = any(len({headings.is_kind(name, kind) for name in names}) > 1 for kind in kinds)
    return is_mixed or headings.is_version(heading)


def _where(table: Columns, column: int) -> str:
    return f'--load-where "{printable(table.name(column))}=..."'


def repeat_error(
    table: Columns, times: Times, places: tuple[int, int], labels: list[int], choices: Choices
) -> InputError:
    first, second = (table.rows[place] for place in places)
    differing = [column for column in labels if first.cell(column) != second.cell(column)]
    pairs = [(first.cell(column), second.cell(column)) for column in times.columns]
    if not differing and any(a != b and split_stamp(a) == split_stamp(b) for a, b in pairs):
        problem = f"row {first.number} has this minute too, and times are read to the minute"
        return table.error(second, problem, "give one mean load for each minute, or each hour")
    fix = "take one of them out"
    if differing:
        names = table.cells(differing[0])
        fix = f"keep one of {listed(names)} with {_where(table, differing[0])}"
        if not (_are_versions(table, differing[0]) or choices.sum_zones):
            fix = f"add the zones with --sum-zones, or {fix}"
    elif times.has_date and not np.any(times.local % DAY):
        fix += "; if a date's rows follow one another, give the length of each with --minutes"
    if not labels and first.cells != second.cells:
        fix += "; if the rows of one time are zones, add them with --sum-zones"
    problem = f"times repeat: row {first.number} has this one too"
    if not times.columns:
        problem = f"this is another zone than row {first.number}, and not a later time"
    return table.error(second, problem, fix)
