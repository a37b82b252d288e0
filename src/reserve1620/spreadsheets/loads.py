"""The series of a RISK deck, from a spreadsheet of loads and any that are taken off it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reserve1620.errors import InputError, Notify, counted, ignore
from reserve1620.reading.cells import Sheet
from reserve1620.reliability.numbers import Floats
from reserve1620.spreadsheets import headings, load_columns
from reserve1620.spreadsheets.axis import Axis, Minutes, Times
from reserve1620.spreadsheets.choices import Choices
from reserve1620.spreadsheets.columns import Columns
from reserve1620.spreadsheets.day_rows import one_load_a_row
from reserve1620.spreadsheets.load_rows import load_rows
from reserve1620.spreadsheets.series import Timed, timed_sums
from reserve1620.spreadsheets.stamps import DAY
from reserve1620.spreadsheets.times import read_times

_HOURS_OF_YEARS = (8736, 8760, 8784)
_LARGEST_SHARE = 1.5


class Series(NamedTuple):
    loads: Floats
    minutes: int
    """How long each load lasts."""


def read_loads(
    sheet: Sheet, to_subtract: Sequence[Sheet], choices: Choices, note: Notify
) -> Series:
    """The net loads in MW. The notes give the account of what was read."""
    table = load_rows(sheet, choices, note)
    if choices.adds_all or not choices.load_columns:
        table = one_load_a_row(table, to_add=choices.adds_all)
    table, filters = table.where(choices.load_where, "--load-where")
    load_columns.refuse_durations(table)
    choices = _with_spacing(table, choices)
    times = read_times(table, choices.minutes)
    taken_off = list(
        dict.fromkeys(table.named(n, "--subtract-column") for n in choices.subtract_columns)
    )
    numeric = load_columns.numeric_columns(table, [*times.columns, *filters, *taken_off])
    columns = load_columns.load_columns(table, numeric, choices)
    if both := set(columns) & set(taken_off):
        raise InputError(f"{table.names(both)} is the load itself", where="--subtract-column")
    _refuse_shares(table, taken_off if choices.peak else columns + taken_off)
    timed = timed_sums(table, times, [columns, taken_off], choices)
    loads, off = timed.megawatts
    _note_reading(table, timed, columns, [c for c in numeric if c not in columns], choices)
    if choices.peak:
        if loads.max() <= 0:
            raise InputError("no load is above 0, so there is no peak to scale", where=sheet.source)
        table.say(
            f"scaled the loads from a peak of {loads.max():,.7g} to {float(choices.peak):,.10g} MW"
        )
        loads = loads / loads.max() * float(choices.peak)
    if taken_off:
        table.say(f"subtracted {table.names(taken_off)}: mean {off.mean():,.7g} MW")
    for place, other in enumerate(to_subtract):
        if any(other.rows == earlier.rows for earlier in to_subtract[:place]):
            note(f"warning: {other.source}: the same rows are subtracted more than once")
        off = off + _subtracted(other, timed, choices, note)
    return _series(table, timed, loads - off, choices, is_net=bool(taken_off or to_subtract))


def _with_spacing(table: Columns, choices: Choices) -> Choices:
    """Rows that tell no hour are days, if `--daily` or their headings say so."""
    words = headings.words(" ".join(table.header.cells)).split()
    times = read_times(table._replace(rows=table.rows[:50], note=ignore), choices.minutes)
    is_sparse = times.has_date and not np.any(times.local % DAY) and len(np.unique(times.local)) > 1
    if choices.minutes or (times.has_clock and not is_sparse):
        return choices
    if choices.daily and not times.has_clock and len(table.rows) in _HOURS_OF_YEARS:
        problem = f"its {len(table.rows):,} loads have no times, and may be hours or daily peaks"
        raise InputError(
            problem, where=table.sheet.source, fix="say which: --minutes 60 or --minutes 1440"
        )
    if choices.daily or "daily" in words:
        return choices._replace(minutes=DAY)
    longer = next((word for word in ("week", "month") if word in " ".join(words)), None)
    if longer and not times.has_date:
        table.warn(
            f"if a row is a {longer}, give its length with --minutes, or each counts as an hour"
        )
    return choices


def _refuse_shares(table: Columns, columns: list[int]) -> None:
    for column in columns:
        if headings.is_relative(table.name(column)) or "%" in "".join(table.cells(column)):
            fix = "give the peak in MW with --peak; what is subtracted must be in MW"
            raise table.error(table.rows[0], "the loads are shares of a peak", fix, column)


def _note_reading(
    table: Columns, timed: Timed, columns: list[int], passed: list[int], choices: Choices
) -> None:
    axis, loads = timed.axis, timed.megawatts[0]
    spacings = list(dict.fromkeys(timed.lengths.tolist()))
    each = f"loads {' and '.join(map(str, spacings))} minutes apart"
    each = {(60,): "hourly loads", (DAY,): "daily peaks"}.get(tuple(spacings), each)
    span = f", from {axis.shown(0)} to {axis.shown(-1)}" if axis.times.has_date else ""
    total = "the sum of " if len(columns) > 1 else ""
    mean = np.average(loads, weights=timed.lengths)
    table.say(
        f"took {len(loads):,} {each} from {total}{table.names(columns, 6)}{span}; "
        f"peak {loads.max():,.7g} MW, mean {mean:,.7g} MW"
    )
    if not axis.times.has_clock and not choices.minutes:
        table.say(
            "no column tells the time, so the loads are taken as hourly; if not, give --minutes"
        )
    if passed:
        table.say(f"passed over {table.names(passed, 8)}")
    if larger := [] if choices.load_columns else load_columns.larger(table, columns[0], passed):
        table.warn(
            f"{table.names(larger)} is larger throughout; if it is the load, give --load-column"
        )
    if not choices.peak and 0 < loads.max() <= _LARGEST_SHARE:
        table.warn("the loads are taken as MW; if they are per unit of a peak, give --peak")
    empty = table.rows[-1].number - table.rows[0].number + 1 - len(table.rows)
    if empty > 0 and not axis.times.columns and not choices.load_where:
        table.warn(f"passed over {counted(empty, 'empty row')} among the loads")


def _subtracted(sheet: Sheet, loads: Timed, choices: Choices, note: Notify) -> Floats:
    """The sum of a file's MW at each time of the loads."""
    table = load_rows(sheet, choices, note)
    table = one_load_a_row(table, to_add=len(table.rows) == len(loads.lengths))
    shared = [c for c in choices.load_where if headings.named(table.header, c.partition("=")[0])]
    table, filters = table.where(shared, "--load-where")
    times = read_times(table, choices.minutes)
    numeric = load_columns.numeric_columns(table, [*times.columns, *filters])
    columns = load_columns.parts(table, numeric, unless="load")
    _refuse_shares(table, columns)
    timed = timed_sums(table, times, [columns], choices._replace(skip_blanks=False))
    values = timed.megawatts[0][_matched(table, timed, loads)]
    if values.any() and np.array_equal(values, loads.megawatts[0]):
        table.warn("its MW are the loads themselves, so that nothing is left of them")
    table.say(f"subtracted {table.names(columns, 3)}: mean {values.mean():,.7g} MW")
    if passed := [column for column in numeric if column not in columns]:
        table.say(f"passed over {table.names(passed, 8)}")
    return values


def _matched(table: Columns, own: Timed, loads: Timed) -> list[int]:
    """For each time of the loads, its place on this file's axis."""
    source, both = table.sheet.source, (own.axis.times, loads.axis.times)
    if both[0].has_date != both[1].has_date or not all(times.has_clock for times in both):
        if len(own.lengths) != len(loads.lengths):
            sizes = f"{counted(len(own.lengths), 'row')} for {counted(len(loads.lengths), 'load')}"
            problem = f"it has {sizes}, and no times to match them by"
            raise InputError(problem, where=source, fix="give both files the same times")
        table.say("matched to the loads row by row, since one of the files has no dates")
        return list(range(len(own.lengths)))
    by_utc = all(times.offsets is not None for times in both)
    if not by_utc and any(times.offsets is not None for times in both):
        table.warn("only one of the files names its time zone, so times are matched as written")
    places = {key: place for place, key in enumerate(_keys(own.axis, by_utc=by_utc))}
    found = [places.get(key, -1) for key in _keys(loads.axis, by_utc=by_utc)]
    if -1 in found:
        problem = (
            f"it has nothing at {loads.axis.shown(found.index(-1))}, which is a time of the loads"
        )
        raise InputError(problem, where=source, fix="give it every time that the loads have")
    if np.any(own.lengths[found] != loads.lengths):
        problem = (
            f"its rows last {own.lengths[found].min()} minutes, and the loads {loads.lengths.min()}"
        )
        raise InputError(problem, where=source, fix="give both files the same spacing")
    return found


def _keys(axis: Axis, *, by_utc: bool) -> list[tuple[int, bool]]:
    """Each time, and whether it is the second turn of an hour that a clock change repeats."""
    minutes = axis.instants if by_utc else axis.local
    is_again = np.append(False, minutes[1:] <= np.maximum.accumulate(minutes)[:-1])
    return list(zip(minutes.tolist(), is_again.tolist(), strict=True))


def _series(
    table: Columns, timed: Timed, loads: Floats, choices: Choices, *, is_net: bool
) -> Series:
    lengths, local = timed.lengths, timed.axis.local
    if is_net:
        mean = np.average(loads, weights=lengths)
        table.say(f"the net load has a peak of {loads.max():,.7g} MW and a mean of {mean:,.7g} MW")
    if local[0] % DAY == lengths[0] and local[-1] % DAY == 0 and lengths.sum() >= DAY:
        local = local - lengths  # From 01:00 to a midnight, each time is the end of its hour.
    if choices.daily and lengths.max() < DAY:
        starts = np.flatnonzero(np.append(True, np.diff(np.maximum.accumulate(local // DAY)) > 0))
        partial = int(np.count_nonzero(np.add.reduceat(lengths, starts) < DAY - 60))
        in_part = f"; {partial:,} of them are covered only in part" if partial else ""
        table.say(f"took the peak of each of {counted(len(starts), 'day')}{in_part}")
        return Series(np.maximum.reduceat(loads, starts), DAY)
    minutes = int(np.gcd.reduce(lengths))
    if minutes == 60 and len(loads) >= 24:
        _note_shifted_days(table, local, timed.axis.times)
    return Series(np.repeat(loads, lengths // minutes), minutes)


def _note_shifted_days(table: Columns, local: Minutes, times: Times) -> None:
    fix = "for the peak of each date, give --daily"
    if len(local) % 24:
        problem = "the loads do not make whole days of 24, so the study has no yearly table"
        table.say(f"{problem}; {fix}")
    elif times.has_clock and np.any(np.ptp(local.reshape(-1, 24) // DAY, axis=1)):
        shifted = "a gap, a clock change or a late start shifts the days of the yearly table"
        table.say(f"{shifted}, which are 24 loads from the first; {fix}")
