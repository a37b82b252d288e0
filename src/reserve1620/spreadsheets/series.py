"""One file's MW along its time axis: the loads, or something to take off them."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.reading.cell_numbers import NumberReader, readings
from reserve1620.reading.delimited import spread
from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import axis as axes
from reserve1620.spreadsheets import headings, load_columns
from reserve1620.spreadsheets.axis import Axis, Minutes, RepeatError, Times
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns, listed, row_numbers
from reserve1620.spreadsheets.stamps import DAY, split_stamp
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
    labels = _label_columns(table, [*times.columns, *used])
    kept = _not_blank(table, times, values, used, choices)
    if choices.sum_zones:
        kept &= ~_total_zones(table, times, values[0], labels)
    if not kept.any():
        raise InputError("every load is blank", where=table.sheet.source)
    table, times, values = _only(table, kept), _times_of(times, kept), values[:, kept]
    zones = (
        _zones(table, times, labels, choices)
        if choices.sum_zones
        else np.zeros(len(table.rows), np.intp)
    )
    try:
        axis = axes.build_axis(table, times, zones)
    except RepeatError as repeat:
        raise _repeat_error(table, times, repeat.places, labels, choices) from None
    if not (is_whole := np.bincount(axis.slots) == zones.max() + 1).all():
        if not choices.skip_blanks:
            row = table.rows[int(np.argmax(~is_whole[axis.slots]))]
            problem = f"not all {zones.max() + 1} zones have a load at this time"
            raise table.error(
                row, problem, "fill it in, or leave such times out with --skip-blanks"
            )
        table.say(f"left out {counted(int((~is_whole).sum()), 'time')} at which a zone has no load")
        kept = is_whole[axis.slots]
        table, times, values = _only(table, kept), _times_of(times, kept), values[:, kept]
        axis = axes.build_axis(table._replace(note=lambda _: None), times, zones[kept])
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


def _label_columns(table: Columns, others: list[int]) -> list[int]:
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


def _zones(table: Columns, times: Times, labels: list[int], choices: Choices) -> NDArray[np.intp]:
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


def _total_zones(
    table: Columns, times: Times, values: Floats, labels: list[int]
) -> NDArray[np.bool_]:
    """The rows of a zone that is the total of the others, by its name or by its values."""
    column = _zone_column(table, times, labels)
    if column is None:
        return np.zeros(len(values), bool)
    cells = np.array(table.cells(column))
    slots = np.unique(times.local, return_inverse=True)[1]
    sums, names = np.bincount(slots, np.nan_to_num(values)), list(dict.fromkeys(cells.tolist()))

    def is_sum(name: str) -> bool:
        own = np.bincount(slots, np.where(cells == name, np.nan_to_num(values), 0))
        return len(names) > 2 and bool(np.allclose(2 * own, sums, rtol=0.0025, atol=0))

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


def _repeat_error(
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
