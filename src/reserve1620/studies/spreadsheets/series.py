"""One file's MW along its time axis: the loads, or something to take off them."""

import re
from contextlib import suppress
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import counted
from reserve1620.reading.cells import Row
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import axis as axes
from reserve1620.studies.spreadsheets import headings
from reserve1620.studies.spreadsheets.axis import Axis, Times, Whole
from reserve1620.studies.spreadsheets.cell_numbers import (
    NumberReader,
    is_missing,
    readings,
    split_unit,
)
from reserve1620.studies.spreadsheets.columns import Columns, row_numbers
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR
from reserve1620.studies.spreadsheets.zones import repeat_error, zone_numbers
from reserve1620.text import printable


class Timed(NamedTuple):
    """For each time of an axis: how long it lasts, and the MW in each column that was read."""

    axis: Axis
    lengths: Whole
    megawatts: Floats
    rows: list[Row]
    """A row for each time."""


def along_axis(table: Columns, times: Times, columns: list[int]) -> Timed:
    """A zone's readings in one period are averaged, and with `--sum-zones` the zones are added."""
    choices, numbers = table.choices, table.number_reader(columns)
    values = np.array([_megawatts(table, c, numbers) * float(table.multiplier(c)) for c in columns])
    zones, is_part = np.zeros(len(table.rows), np.int64), np.ones(len(table.rows), bool)
    if choices.sum_zones:
        zones, is_part = zone_numbers(table, times, values[0], columns)
    if choices.in_order and choices.minutes:
        times = times._replace(local=axes.turns(zones.tolist()) * choices.minutes)
    blanks = np.isnan(values) & is_part
    is_counted = is_part & ~blanks.any(axis=0) if choices.skip_blanks else is_part
    zones = np.where(is_counted, zones, -1 - np.arange(len(zones)))  # The others repeat no time.
    try:
        axis, slots = axes.build_axis(table, times, zones)
    except axes.RepeatError as repeat:
        if not (copies := axes.copies(table, times)):
            raise repeat_error(table, times, columns, *repeat.args) from None
        return along_axis(*_without(table, times, copies), columns)
    alike = np.unique(slots * 2 * len(zones) + zones, return_inverse=True)[1]
    weights = is_counted / np.bincount(alike)[alike]
    zones_present = np.bincount(slots, weights * ~blanks.any(axis=0))
    is_whole = np.isclose(zones_present, max(len(np.unique(zones[is_counted])), 1))
    if blanks.any() or not is_whole.all():
        _account_for_blanks(table, axis, slots, is_whole, blanks, columns)
    axis = axis._replace(local=axis.local[is_whole], instants=axis.instants[is_whole])
    lengths, sums = axes.lengths(table, axis), []
    for column, row in zip(columns, np.nan_to_num(values), strict=True):
        unit = split_unit(table.rows[0].cell(column))[1] or table.measure(column)
        is_energy = headings.is_a("energy", unit)
        if is_energy and lengths.max() >= DAY:
            fix = "give each day's peak in MW, or hourly loads"
            raise table.question("a day's energy does not tell its peak", fix, column)
        if is_energy and np.any(lengths != HOUR):
            table.say(f"{table.names([column])} is energy, and is turned into its mean MW")
        total = np.bincount(slots, row * (is_counted if is_energy else weights))[is_whole]
        sums.append(total * (HOUR / lengths) if is_energy else total)
    first_rows = np.unique(slots, return_index=True)[1][is_whole]
    return Timed(axis, lengths, np.array(sums), [table.rows[n] for n in first_rows.tolist()])


def _without(table: Columns, times: Times, copies: list[int]) -> tuple[Columns, Times]:
    dropped = row_numbers(table.rows[place] for place in copies)
    table.say(f"dropped {counted(len(copies), 'load')}, as copies of earlier rows: {dropped}")
    kept = np.delete(np.arange(len(table.rows)), copies)
    offsets = None if times.offsets is None else times.offsets[kept]
    rows = [table.rows[place] for place in kept]
    return table._replace(rows=rows), times._replace(local=times.local[kept], offsets=offsets)


def _megawatts(table: Columns, column: int, numbers: NumberReader) -> Floats:
    """A column's values in MW, with NaN for each that is missing."""
    cells, values = table.cells(column), None
    if numbers.takes_points_as_they_stand and re.fullmatch(r"[-0-9.\n]*", "\n".join(cells)):
        with suppress(ValueError):  # The slow way below finds the cell, and has the message.
            values = np.array([float(cell or "nan") for cell in cells]) * float(table.to_mw(column))
    if values is None:
        rows = dict(zip(reversed(cells), reversed(table.rows), strict=True))
        read = {
            cell: float(table.number(rows[cell], column, numbers) * table.to_mw(column, cell))
            for cell in dict.fromkeys(cells)
            if not is_missing(cell)
        }
        values = np.array([read.get(cell, np.nan) for cell in cells])
    # Where -999 or -9999 is the only negative value, it is a code, and no net load.
    below = np.flatnonzero(values < 0)
    is_one = len(below) and not np.ptp(values[below])
    if is_one and re.fullmatch(r"-9{3,}([.,](0*|9+))?", cells[below[0]]):
        values[below] = np.nan
    return np.asarray(values)


def _account_for_blanks(
    table: Columns,
    axis: Axis,
    slots: Whole,
    is_whole: NDArray[np.bool_],
    blanks: NDArray[np.bool_],
    columns: list[int],
) -> None:
    """Say why each time that lacks a load is left out, or refuse it."""
    hours = axes.changed_hours(axis.local[~is_whole], axis.times) if is_whole.any() else []
    hours = [hour for hour in hours if not is_whole[axis.local // HOUR == hour // HOUR].any()]
    is_changed = ~is_whole & axes.within(axis.local, hours)
    is_lost, is_blank = ~is_whole & ~is_changed, blanks.any(axis=0) & ~is_changed[slots]
    if hours:
        rows = row_numbers(compress(table.rows, is_changed[slots]))
        table.say(f"left out {rows}: the clock change leaves that hour blank")
    if not len(places := np.flatnonzero(is_blank if is_blank.any() else is_lost[slots])):
        return
    row, lost = table.rows[places[0]], counted(len({*slots[places]}), "blank load")
    is_most = is_lost.mean() > 0.5  # A study of the rest would not be a study of this file.
    may_skip = table.where_option and not is_most
    if table.choices.skip_blanks and may_skip:
        table.say(f"left out {lost}, in {row_numbers(table.rows[place] for place in places)}")
        return
    problem, column = "not every zone has a load at this time", None
    if is_blank.any():
        cell = row.cell(column := columns[blanks[:, places[0]].argmax()])
        what = "looks like a code for a missing load" if readings(cell) else "is not a number"
        problem = f'"{printable(cell)}" {what}' if cell else "the cell is blank"
    fix = f"fill it in, or leave out {lost} with --skip-blanks" if may_skip else "fill it in"
    if is_most:
        problem += f", and only {is_whole.sum():,} of {len(is_whole):,} times are complete"
        fix = "take a column that is filled in, or cut the file down to the times that are"
    if is_most and table.choices.sum_zones:
        fix = "spell each zone in one way, or keep those that are complete with --load-where"
    raise table.error(row, problem, fix, column)
