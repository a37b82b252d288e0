"""What a fleet's rows may mean besides what they were taken for."""

from collections import Counter
from itertools import compress

import numpy as np

from reserve1620.reading.delimited import spread
from reserve1620.studies.spreadsheets import headings
from reserve1620.studies.spreadsheets.arithmetic import towering
from reserve1620.studies.spreadsheets.cell_numbers import readings
from reserve1620.studies.spreadsheets.columns import Columns, listed, row_numbers
from reserve1620.studies.spreadsheets.counted_twice import doubt_repeats, doubt_stations
from reserve1620.studies.spreadsheets.units import SheetUnit, in_mw

_ALWAYS_THERE = "are taken as always there"
# The words in a row that cast doubt on its MW, and the warning that each gets.
_NOT_FIRM = {
    "wind, windfarm, windpark, wnd, wt, wtg, onwind, offwind, eoli*, solar*, solaire, sun, *pv, "
    "csp, *otovolt*": f"of wind and solar {_ALWAYS_THERE}; --subtract their output instead, and",
    "storage, batter*, bess, pumped, phs, psh": f"of storage {_ALWAYS_THERE}; if it can run empty,",
    "retired, decommissioned, mothballed, shut down, out of service, under construction, "
    "cancel*": "are counted, though their rows say retired or the like; if so,",
}
_TOWERING = 10  # No real unit is so many times as large as every other in its fleet.
# Rounding can set a rate and its mean times apart by this share, and by this amount.
_RATE_SHARE, _RATE_AMOUNT = 0.25, 0.005


def doubt_the_count(table: Columns, units: list[SheetUnit], column: int) -> None:
    """For a fleet in which nothing says what a capacity is of."""
    if (most := max(units, key=lambda unit: unit.units)).units > 1:
        table.warn(
            f"{table.names([column])} is taken as that of each unit, so row {most.row} has "
            f"{most.units} x {in_mw(most.capacity)} = {in_mw(most.megawatts)}; say which: "
            f"--capacity-of each ({in_mw(sum(unit.megawatts for unit in units))} in the fleet) "
            f"or --capacity-of all ({in_mw(sum(unit.capacity for unit in units))})"
        )


def raise_doubts(
    table: Columns, units: list[SheetUnit], roles: dict[str, int], unused: list[int]
) -> None:
    """The table has just one row for each of the units."""
    names = [unit.name for unit in units]
    for column in table.best("version", unused):
        versions = table.cells(column)
        is_grid = len(set(zip(names, versions, strict=True))) == len({*names}) * len({*versions})
        if is_grid and len(set(names)) > 1 < len(set(versions)):
            problem = f"every unit stands under each of {listed(versions)}"
            raise table.question(problem, table.keeping(column), column)
    megawatts = [float(unit.megawatts) for unit in units]
    if table.choices.columns.get("name") != "none":
        doubt_stations(table, megawatts, roles.get("name"))
        doubt_repeats(table, megawatts, roles.get("name"))
    sizes = np.array([unit.capacity for unit in units], float)
    if ratio := towering(sizes, _TOWERING):
        rows = list(compress(table.rows, sizes == sizes.max()))
        problem = f"{in_mw(sizes.max())} is {ratio:,.0f} times the next largest unit"
        table.warn(f"{row_numbers(rows)}: {problem}; if it is no unit, {table.leaving_out(rows)}")
    _doubt_firmness(table, megawatts, unused)
    for role in {"rate", "availability"} & roles.keys():
        _doubt_rates(table, role, roles[role], [float(unit.rate or 0) for unit in units])


def _doubt_firmness(table: Columns, megawatts: list[float], unused: list[int]) -> None:
    cells = Counter(cell for row in table.rows for cell in set(row.cells))
    # PV alone is also a kind of bus. It is that if most rows have it, and it may be if a second
    # column of words could give the kind of plant. The receipt then only shows its MW.
    if 2 * cells["PV"] > len(megawatts) or sum(not table.has_numbers(c) for c in unused) > 1:
        del cells["PV"]
    for terms, doubt in _NOT_FIRM.items():
        marks = {cell for cell in cells if headings.has(cell.rstrip("0123456789"), terms)}
        is_marked = [not marks.isdisjoint(row.cells) for row in table.rows]
        if marked := sum(compress(megawatts, is_marked)):
            fix = table.leaving_out(list(compress(table.rows, is_marked)))
            table.warn(f"{in_mw(marked)} {doubt} {fix}", marked / sum(megawatts))


def _doubt_rates(table: Columns, role: str, column: int, outage_rates: list[float]) -> None:
    name, cells = table.names([column]), table.cells(column)
    if np.median(outage_rates) > 0.5:
        other = "availability" if role == "rate" else "rate"
        table.warn(
            f"by {name}, most units are out more than half of the time; if it is the {other}, "
            f"give {table.option(other, column)} and no --{role}-column"
        )
    times = table.best("mttf")[:1] + table.best("mttr")[:1]
    if len(times) == 2:
        up, down = table.sample(times) * [[float(headings.to_hours(table.name(c)))] for c in times]
        rates, by_times = spread(outage_rates), down / np.where(up > 0, up + abs(down), np.nan)
        is_apart = abs(rates - by_times) > _RATE_SHARE * by_times + _RATE_AMOUNT
        for n in np.flatnonzero(is_apart)[:1]:
            table.warn(
                f"in row {spread(table.rows)[n].number}, the mean times give an outage rate of "
                f"{by_times[n]:.3g}, but {name} gives {rates[n]:.3g}; "
                f"to use the mean times, give {table.option('mttf', times[0])}"
            )
    elif table.best("mttr") and headings.words(name) in ("outage rate", "rate"):
        fix = f"if it is failures a year, give {table.option('failures', column)}"
        table.warn(f"{name} is taken as a probability; {fix}")
    bare = [cell for cell in cells if "%" not in cell and any(readings(cell).values())]
    is_per_cent = table.choices.percent or table.is_a("share", column)
    if bare and "%" in "".join(cells) and not is_per_cent:
        table.warn(f"took {listed(bare, 3)} as a fraction; if it is in per cent, give --percent")
