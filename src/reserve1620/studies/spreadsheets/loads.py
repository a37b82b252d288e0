"""The series of a RISK deck, from a spreadsheet of loads and any that are taken off it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reserve1620.errors import InputError, counted
from reserve1620.reading.cells import Sheet
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.studies.spreadsheets import arithmetic, headings, load_columns
from reserve1620.studies.spreadsheets.choices import Choices
from reserve1620.studies.spreadsheets.columns import Columns
from reserve1620.studies.spreadsheets.day_rows import (
    FEWEST_PERIODS,
    alike_but_for_a_number,
    one_load_a_row,
)
from reserve1620.studies.spreadsheets.load_rows import doubt_the_heading, load_rows
from reserve1620.studies.spreadsheets.receipt import Receipt
from reserve1620.studies.spreadsheets.series import Timed, along_axis
from reserve1620.studies.spreadsheets.stamps import DAY, HOUR
from reserve1620.studies.spreadsheets.times import read_times
from reserve1620.studies.spreadsheets.units import in_mw
from reserve1620.studies.spreadsheets.unused import show_divisions, show_rivals

_LARGEST_SHARE = 1.5  # Loads that all stay under this may be per unit of a peak.
_TOWERING = 3  # No real load is so many times as high as every other.


class Series(NamedTuple):
    loads: Floats
    minutes: int
    """How long each load lasts."""


def read_loads(
    sheet: Sheet, to_subtract: Sequence[Sheet], choices: Choices, receipt: Receipt
) -> Series:
    """The net loads in MW. The receipt says what was read, and what could change the peak."""
    table = load_rows(sheet, choices, receipt)._replace(where_option="--load-where")
    doubt_the_heading(table)
    if choices.adds_all or not choices.load_columns:
        table = one_load_a_row(table, to_add=choices.adds_all)
    table = table.where(choices.load_where)
    load_columns.refuse_durations(table)
    times = read_times(table)
    taken_off = sorted({table.named(n, "--subtract-column") for n in choices.subtract_columns})
    numeric = load_columns.numeric_columns(table, [*times.columns, *taken_off])
    columns = load_columns.load_columns(table, numeric)
    table = table.with_stated_unit(columns[0])
    if both := set(columns) & set(taken_off):
        raise InputError(f"{table.names(both)} is the load itself", where="--subtract-column")
    _refuse_shares(table, taken_off if choices.peak else columns + taken_off)
    timed = along_axis(table, times, columns + taken_off)
    loads, off = (part.sum(axis=0) for part in np.split(timed.megawatts, [len(columns)]))
    _note_reading(table, timed, loads, columns)
    _warn_of_oddities(table, timed, loads, columns)

    def peak_from(column: int) -> float:
        return float(along_axis(table.on_trial(), times, [column]).megawatts.max())

    unused = [column for column in numeric if column not in columns]
    table.note_passed_over(unused)
    show_rivals(table, "load", columns, unused, peak_from)
    used = {*times.columns, *columns, *taken_off, *table.filters}
    labels = [column for column in table.every if column not in used]
    show_divisions(table._replace(rows=timed.rows), "peak", labels, loads)
    net = loads
    if choices.peak:
        if loads.max() <= 0:
            raise InputError("no load is above 0, so there is no peak to scale", where=sheet.source)
        net = loads / loads.max() * float(choices.peak)
        table.say(f"scaled the loads from a peak of {loads.max():,.7g} to {net.max():,.10g} MW")
    if taken_off:
        table.say(f"subtracted {table.names(taken_off)}: mean {off.mean():,.7g} MW")
    for place, other in enumerate(to_subtract):
        if any(other.rows == earlier.rows for earlier in (sheet, *to_subtract[:place])):
            table.warn(f"{other.source} is the loads themselves, or is given more than once")
        off = off + _subtracted(other, timed, choices, receipt)
    if taken_off or to_subtract:
        net = net - off
        table.say(f"net load: {_peak_and_mean(net, timed)}")
        table.say("a TARGET or PEAKS card will scale what was subtracted along with the load")
    return _series(table, timed, net)


def _refuse_shares(table: Columns, columns: list[int]) -> None:
    for column in columns:
        if table.is_a("share", column) or "%" in "".join(table.cells(column)):
            fix = "give the peak with --peak MW; what is subtracted must be in MW"
            raise table.question("the loads are shares of a peak", fix, column)


def _peak_and_mean(loads: Floats, timed: Timed) -> str:
    return f"peak {loads.max():,.7g} MW, mean {np.average(loads, weights=timed.lengths):,.7g} MW"


def _note_reading(table: Columns, timed: Timed, loads: Floats, columns: list[int]) -> None:
    choices, axis = table.choices, timed.axis
    spacings = tuple(dict.fromkeys(timed.lengths.tolist()))
    each = f"loads {' and '.join(map(str, spacings))} minutes apart"
    each = {(HOUR,): "hourly loads", (DAY,): "daily peaks"}.get(spacings, each)
    source = f"{'the sum of ' if columns[1:] else ''}{table.names(columns, 6)}"
    span = f", from {axis.shown(0)} to {axis.shown(-1)}" if axis.times.has_date else ""
    table.receipt.taken = (
        f"took {len(loads):,} {each} from {source}{span}; {_peak_and_mean(loads, timed)}"
    )
    table.receipt.figure = loads.max()
    if not axis.times.has_clock and not choices.minutes:
        table.say("no column tells the time, so loads are taken as hourly; if not, give --minutes")
    if not choices.peak and 0 < loads.max() <= _LARGEST_SHARE:
        table.warn("the loads are taken as MW; if they are per unit of a peak, give --peak")
    empty = table.rows[-1].number - table.rows[0].number + 1 - len(table.rows)
    if empty > 0 and not axis.times.columns and not choices.load_where:
        table.warn(f"passed over {counted(empty, 'empty row')} among the loads")


def _warn_of_oddities(table: Columns, timed: Timed, loads: Floats, columns: list[int]) -> None:
    def hint(place: int) -> str:
        if columns[1:] or table.choices.sum_zones or table.choices.minutes:
            return "blank its cells, and give --skip-blanks"
        return table.leaving_out([timed.rows[place]], columns[0])

    if ratio := arithmetic.towering(loads, _TOWERING):
        place = int(loads.argmax())
        problem = f"row {timed.rows[place].number}: {in_mw(loads.max())} is {ratio:,.0f} times"
        table.warn(f"{problem} the next highest load; if it is a slip, {hint(place)}")
    if len(runs := np.flatnonzero((loads[1:] == 0) & (loads[:-1] == 0))):
        zeros = np.count_nonzero(loads == 0)
        problem = f"{zeros:,} loads are 0, with a run from row {timed.rows[runs[0]].number}"
        table.warn(f"{problem}; if 0 is a missing load, {hint(runs[0])}", zeros / len(loads))
    numbered = alike_but_for_a_number(table).keys() & columns if table.choices.adds_all else ()
    if len(numbered) >= FEWEST_PERIODS and timed.lengths.min() >= DAY:
        table.warn(
            f"added {len(numbered)} numbered columns on rows that are days; if they are periods, "
            f"the peak is {in_mw(timed.megawatts[: len(columns)].max())}: head them with their "
            "clock times, and leave out --load-column all"
        )


def _subtracted(sheet: Sheet, loads: Timed, choices: Choices, receipt: Receipt) -> Floats:
    """The sum of a file's MW at each time of the loads."""
    table = load_rows(sheet, choices, receipt)
    table = one_load_a_row(table, to_add=len(table.rows) == len(loads.lengths))
    shared = [c for c in choices.load_where if headings.named(table.header, c.partition("=")[0])]
    table = table.where(shared)
    times = read_times(table)
    numeric = load_columns.numeric_columns(table, times.columns)
    columns = load_columns.parts(table, numeric, unless="load")
    _refuse_shares(table, columns)
    timed = along_axis(table.with_stated_unit(columns[0]), times, columns)
    values: Floats = timed.megawatts.sum(axis=0)[_matched(table, timed, loads)]
    unused = table.names((column for column in numeric if column not in columns), 3)
    but = f", and passed over {unused}" if unused else ""
    table.say(f"subtracted {table.names(columns, 3)}: mean {values.mean():,.7g} MW{but}")
    return values


def _matched(table: Columns, own: Timed, loads: Timed) -> list[int]:
    """For each time of the loads, its place on this file's axis."""
    both, fix = (own.axis.times, loads.axis.times), "give both files the same times"
    if both[0].has_date != both[1].has_date or not all(times.has_clock for times in both):
        if len(own.lengths) != len(loads.lengths):
            sizes = f"{counted(len(own.lengths), 'row')} for {counted(len(loads.lengths), 'load')}"
            raise table.question(f"it has {sizes}, and no times to match them by", fix)
        table.say("matched to the loads row by row, since one of the files has no dates")
        return list(range(len(own.lengths)))
    zoned = [times.offsets is not None for times in both]
    if any(zoned) and not all(zoned):
        table.warn("only one of the files names its time zone, so times are matched as written")
    places = {key: place for place, key in enumerate(_keys(own, by_utc=all(zoned)))}
    found = [places.get(key, -1) for key in _keys(loads, by_utc=all(zoned))]
    if -1 in found:
        slot = found.index(-1)
        problem = f"it has nothing at {loads.axis.shown(slot)} that lasts {loads.lengths[slot]}"
        raise table.question(f"{problem} minutes, as the load there does", fix)
    return found


def _keys(timed: Timed, *, by_utc: bool) -> list[tuple[int, int, bool]]:
    """Each time, its length, and whether it is in the hour that a clock change has repeated."""
    minutes = timed.axis.instants if by_utc else timed.axis.local
    is_again = np.append(False, minutes[1:] <= np.maximum.accumulate(minutes)[:-1])
    return list(zip(minutes.tolist(), timed.lengths.tolist(), is_again.tolist(), strict=True))


def _series(table: Columns, timed: Timed, loads: Floats) -> Series:
    lengths, local = timed.lengths, timed.axis.local
    if local[0] % DAY == lengths[0] and local[-1] % DAY == 0 and lengths.sum() >= DAY:
        local = local - lengths  # From 01:00 to a midnight, each time is the end of its hour.
    if table.choices.daily and lengths.max() < DAY:
        starts = np.flatnonzero(np.append(True, np.diff(np.maximum.accumulate(local // DAY)) > 0))
        partial = np.count_nonzero(np.add.reduceat(lengths, starts) < DAY - HOUR)
        in_part = f"; {partial:,} of them are covered only in part" if partial else ""
        table.say(f"took the peak of each of {counted(len(starts), 'day')}{in_part}")
        return Series(np.maximum.reduceat(loads, starts), DAY)
    minutes, dates = int(np.gcd.reduce(lengths)), local // DAY
    is_shifted = len(loads) % 24 or any(dates[::24] != dates[23::24])
    if minutes == HOUR and len(loads) >= 24 and is_shifted:
        shifted = "a gap, a clock change or a part of a day shifts the days of the yearly table"
        table.say(f"{shifted}, or leaves none; for the peak of each date, give --daily")
    return Series(np.repeat(loads, lengths // minutes), minutes)
