"""Rows that share a time: the zones of one load, other accounts of it, or repeats."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import headings, load_columns
from reserve1620.studies.spreadsheets.axis import Times, Whole, turns, usual_step
from reserve1620.studies.spreadsheets.columns import Columns, listed
from reserve1620.studies.spreadsheets.stamps import DAY

_TELLS_APART = 1.5  # A column of zones has, on average, more than so many of them at a time.
_SAMPLE = 200  # So many times are enough to show that a zone is the sum of others.


def _labels(table: Columns, times: Times, used: list[int]) -> list[int]:
    """The columns that may name zones. Those that tell apart the most rows come first."""
    local = times.local.tolist()
    most, merits = max(Counter(local).values()), {}
    for column in set(table.every) - {*times.columns, *used}:
        cells = table.cells(column)
        told, names = len(set(zip(local, cells, strict=True))), len(set(cells))
        is_measured = names > most and table.has_numbers(column)
        if told > _TELLS_APART * len(set(local)) and not is_measured:
            merits[column] = -told, names, column
    return sorted(merits, key=merits.__getitem__)


def zone_numbers(
    table: Columns, times: Times, loads: Floats, used: list[int]
) -> tuple[Whole, NDArray[np.bool_]]:
    """For each row: the number of its zone, and whether that is a part and not a total."""
    labels, in_order = _labels(table, times, used), table.choices.in_order
    if in_order:  # All its rows are at one time so far, but a zone has more than one.
        labels = [c for c in labels if min(Counter(table.cells(c)).values()) > 1]
    if not labels:
        zones = turns(times.local.tolist())
        if in_order or 2 * np.sum(zones == zones.max()) < np.sum(zones == 0):
            zones[:] = 0  # A few times that repeat are slips, and are refused as such.
        table.say(f"added up to {counted(int(zones.max()) + 1, 'row')} at each time")
        return zones, np.ones(len(zones), bool)
    column, cells = labels[0], table.cells(labels[0])
    numbers = {name: number for number, name in enumerate(dict.fromkeys(cells))}
    zones = np.array([numbers[cell] for cell in cells])
    slots = turns(cells) if in_order else np.unique(times.local, return_inverse=True)[1]
    by_zone, is_early = np.full((len(numbers), _SAMPLE), np.nan), slots < _SAMPLE
    by_zone[zones[is_early], slots[is_early]] = loads[is_early]
    totals = load_columns.totals(table, list(numbers), by_zone)
    parts = [name for name, number in numbers.items() if number not in totals]
    if _are_versions(table, column, parts) and not table.filters.get(column):
        problem = f"{listed(parts)} are not zones to be added"
        raise table.question(problem, table.keeping(column), column)
    if totals:
        table.say(f"left out the zone {listed(list(numbers)[n] for n in totals)}: it is a total")
    table.say(f"added the {len(parts)} zones of {table.names([column])}: {listed(parts, 6)}")
    return zones, ~np.isin(zones, totals)


def _are_versions(table: Columns, column: int, names: list[str]) -> bool:
    """Whether a column's values are scenarios or unlike quantities, and no parts of one load."""
    kinds = ["forecast", "net load"]
    kinds += [] if table.is_a("zone", column) else ["load", "other quantity"]
    is_mixed = any(len({headings.is_a(kind, name) for name in set(names)}) > 1 for kind in kinds)
    return is_mixed or table.is_a("version", column)


def repeat_error(table: Columns, times: Times, used: list[int], *repeat: int) -> InputError:
    """The question for a `RepeatError`. A slip repeats a time or two, and zones repeat them all."""
    before, again, repeats = repeat
    first, second, step = table.rows[before], table.rows[again], usual_step(times.local, 1)
    problem, add = f"times repeat: row {first.number} has this one too", "give --sum-zones"
    if not times.columns:
        problem = f"this is another zone than row {first.number}, and not a later time"
    if labels := [c for c in _labels(table, times, used) if first.cell(c) != second.cell(c)]:
        versions = [c for c in labels if _are_versions(table, c, table.cells(c))]
        fix = table.keeping((versions or labels)[0])
        fix = fix if versions or table.choices.sum_zones else f"to add the zones, {add}; or {fix}"
    elif times.local[before] != times.local[again]:
        problem = f"row {first.number} has this minute too, and times are read to the minute"
        fix = f"to average the readings in each period, give --minutes {step}"
    elif 3 * repeats < len(table.rows):
        fix = f"if a time is mistyped, and the rows are in order, give --in-order --minutes {step}"
        fix += "; if both rows tell of the same time, delete one"
    else:
        add = "give each time as many rows as the others" if table.choices.sum_zones else add
        fix = f"if the rows of one time are zones, {add}; if they follow one another, give "
        fix += "--in-order --minutes N" if np.any(times.local % DAY) else "--minutes N"
    return table.error(second, problem, fix)
