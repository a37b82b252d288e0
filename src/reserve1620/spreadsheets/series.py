"""One file's MW along its time axis: the loads, or something to take off them."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted, ignore
from reserve1620.reading.cell_numbers import NumberReader, readings
from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import axis as axes
from reserve1620.spreadsheets import headings, load_columns
from reserve1620.spreadsheets.axis import Axis, Minutes, RepeatError, Times
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, row_numbers
from reserve1620.spreadsheets.stamps import DAY
from reserve1620.spreadsheets.zones import label_columns, repeat_error, total_zones, zone_numbers
from reserve1620.text import printable


class Timed(NamedTuple):
    """For each time of an axis: how long it lasts, and the MW of each group of columns."""

    axis: Axis
    lengths: Minutes
    megawatts: list[Floats]


def timed_sums(table: Columns, times: Times, groups: list[list[int]], choices: Choices) -> Timed:
    """Add up each group of columns, and with `--sum-zones` the rows that share a time."""
    table = table.with_stated_unit()
    used = [column for group in groups for column in group]
    cells = [cell for column in used for cell in table.cells(column)]
    numbers = NumberReader(cells, table.sheet.delimiter, choices.decimal)
    values = np.array([load_columns.megawatts(table, column, numbers) for column in used])
    for column, row in zip(used, values, strict=True):
        row[_codes_for_missing(table, column, row)] = np.nan
    labels = label_columns(table, [*times.columns, *used])
    kept = _not_blank(table, times, values, used, choices)
    if choices.sum_zones:
        kept &= ~total_zones(table, times, values[0], labels)
    if not kept.any():
        raise InputError("every load is blank", where=table.sheet.source)
    table, times, values = _only(table, kept), _times_of(times, kept), values[:, kept]
    zones = (
        zone_numbers(table, times, labels, choices)
        if choices.sum_zones
        else np.zeros(len(table.rows), np.intp)
    )
    try:
        axis = axes.build_axis(table, times, zones)
    except RepeatError as repeat:
        raise repeat_error(table, times, repeat.places, labels, choices) from None
    if not (is_whole := np.bincount(axis.slots) == zones.max() + 1).all():
        if not (choices.skip_blanks and is_whole.any()):
            row = table.rows[int(np.argmax(~is_whole[axis.slots]))]
            problem = f"not all {zones.max() + 1} zones have a load at this time"
            fix = "fill it in, or leave such times out with --skip-blanks"
            raise table.error(row, problem, fix if is_whole.any() else "spell each zone one way")
        table.say(f"left out {counted(int((~is_whole).sum()), 'time')} at which a zone has no load")
        kept = is_whole[axis.slots]
        table, times, values = _only(table, kept), _times_of(times, kept), values[:, kept]
        axis = axes.build_axis(table._replace(note=ignore), times, zones[kept])
    lengths = axes.lengths(table, axis, choices.minutes)
    in_mw: dict[int, Floats] = {
        column: np.asarray(np.bincount(axis.slots, row) * _per_hour(table, column, lengths))
        for column, row in zip(used, values, strict=True)
    }
    nothing = np.zeros(len(lengths))
    return Timed(
        axis, lengths, [sum((in_mw[column] for column in group), nothing) for group in groups]
    )


def _codes_for_missing(table: Columns, column: int, values: Floats) -> NDArray[np.bool_]:
    """Where -999 or -9999 is a column's only negative value, it is no net load."""
    is_negative = values < 0
    if is_negative.any() and not np.ptp(values[is_negative]):
        cell = table.rows[int(is_negative.argmax())].cell(column)
        if re.fullmatch(r"-9{3,}([.,](0*|9+))?", cell):
            return is_negative
    return np.zeros(len(values), bool)


def _only(table: Columns, kept: NDArray[np.bool_]) -> Columns:
    return (
        table if kept.all() else table._replace(rows=[table.rows[n] for n in np.flatnonzero(kept)])
    )


def _times_of(times: Times, kept: NDArray[np.bool_]) -> Times:
    offsets = None if times.offsets is None else times.offsets[kept]
    return times._replace(local=times.local[kept], offsets=offsets)


def _per_hour(table: Columns, column: int, lengths: Minutes) -> Floats | float:
    """What turns a column of energy into mean MW."""
    if not headings.is_energy(table.measure(column)) or np.all(lengths == 60):
        return 1.0
    if lengths.max() >= DAY:
        fix = "give each day's peak in MW, or hourly loads"
        raise table.error(table.rows[0], "a day's energy does not tell its peak", fix, column)
    table.say(f"{table.names([column])} is energy, and is turned into its mean MW")
    return 60 / lengths


def _not_blank(
    table: Columns, times: Times, values: Floats, used: list[int], choices: Choices
) -> NDArray[np.bool_]:
    is_blank = np.asarray(np.isnan(values).any(axis=0), bool)
    may_change = times.has_clock and times.offsets is None
    blank = times.local[is_blank]
    hours = [
        hour
        for hour in (axes.changed_hours(blank, times) if may_change else [])
        if np.isin(times.local[times.local // 60 == hour // 60], blank).all()
    ]
    is_changed = is_blank & axes.within(times.local, hours)
    if hours:
        rows = row_numbers([table.rows[place] for place in np.flatnonzero(is_changed)])
        table.say(f"left out {rows}: the clock change leaves that hour blank")
    places = np.flatnonzero(is_blank & ~is_changed)
    if len(places) and not choices.skip_blanks:
        row, column = table.rows[places[0]], used[int(np.isnan(values[:, places[0]]).argmax())]
        cell = row.cell(column)
        what = "looks like a code for a missing load" if readings(cell) else "is not a number"
        problem = f'"{printable(cell)}" {what}' if cell else "the cell is blank"
        fix = f"fill it in, or leave out {counted(len(places), 'such load')} with --skip-blanks"
        raise table.error(row, problem, fix, column)
    if len(places):
        rows = row_numbers([table.rows[place] for place in places])
        table.say(f"left out {counted(len(places), 'blank load')}, in {rows}")
    return ~is_blank
