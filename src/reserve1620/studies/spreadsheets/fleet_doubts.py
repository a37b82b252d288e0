"""What a fleet's rows may mean besides what they were taken for."""

import re
from collections import defaultdict
from math import isclose

import numpy as np

from reserve1620.reading.delimited import spread
from reserve1620.studies.spreadsheets import headings
from reserve1620.studies.spreadsheets.arithmetic import ROUNDING, blocks
from reserve1620.studies.spreadsheets.cell_numbers import readings
from reserve1620.studies.spreadsheets.columns import Columns, filled_down, listed, row_numbers
from reserve1620.studies.spreadsheets.units import SheetUnit, in_mw

_ALWAYS_THERE = "are taken as always there, but for forced outages"
# The words in a row that cast doubt on its MW, and the warning that each gets.
_NOT_FIRM = {
    "wind, windfarm, windpark, wnd, wt, wtg, onwind, offwind, eoli*, solar*, solaire, sun, *pv, "
    "csp, *otovolt*": f"of wind and solar {_ALWAYS_THERE}; --subtract their output instead, and",
    "storage, batter*, bess, pumped, phs, psh": f"of storage {_ALWAYS_THERE}; if it can run empty,",
    "retired, decommissioned, mothballed, shut down, out of service, under construction, "
    "cancel*": "are counted, though their rows say retired or the like; if so,",
}
_BY_CHANCE = 1 / 3  # In a smaller share of the stations, one unit may happen to equal the rest.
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
    if table.choices.columns.get("name") != "none":
        _doubt_stations(table, [float(unit.megawatts) for unit in units], roles.get("name"))
    cells = {cell for row in table.rows for cell in row.cells}
    for terms, doubt in _NOT_FIRM.items():
        marks = {cell for cell in cells if headings.has(cell.rstrip("0123456789"), terms)}
        rows = zip(table.rows, units, strict=True)
        if megawatts := sum(unit.megawatts for row, unit in rows if marks & {*row.cells}):
            table.warn(f"{in_mw(megawatts)} {doubt} leave them out with --where")
    for column in unused:
        if table.has(column, "retire*, decommission*, status") and len({*table.cells(column)}) > 1:
            table.warn(f"units count whatever {table.names([column])} says; pick some with --where")
    for role in {"rate", "availability"} & roles.keys():
        _doubt_rates(table, role, roles[role], [float(unit.rate or 0) for unit in units])


def _doubt_stations(table: Columns, megawatts: list[float], name: int | None) -> None:
    """A station's row may stand above or under the rows of its own units, and so double them."""

    def sums_in(groups: list[list[int]]) -> list[int]:
        halves = [(group, sum(megawatts[n] for n in group) / 2) for group in groups if group[2:]]
        ends = ((n, half) for group, half in halves for n in (group[0], group[-1]))
        return sorted(n for n, half in ends if isclose(megawatts[n], half, rel_tol=ROUNDING))

    columns = [column for column in table.every if column == name or table.is_a("name", column)]
    groupings = [_namesakes(table.cells(column)) for column in columns]
    if table.choices.blank_rate is not None and megawatts[3:]:
        # A total under any name would get a rate. It may stand above its rows, or under them.
        upwards = [[len(megawatts) - 1 - n for n in run] for run in blocks(np.flip(megawatts))]
        groupings += [blocks(np.array(megawatts)), upwards]
    groups = max(groupings, key=lambda groups: len(sums_in(groups)), default=[])
    if not (sums := sums_in(groups)):
        return
    marker = _marker(table, sums, [group[0] for group in groups if group[1:]])
    is_usual = len(sums) >= _BY_CHANCE * sum(len(group) > 2 for group in groups)
    pairs = [run[0] for run in groups if len(run) == 2 and len({megawatts[n] for n in run}) == 1]
    if is_usual and pairs and marker in (None, *columns[:1]):  # Stations of one unit go too.
        sums, marker = sorted(sums + pairs), None
    rows = [table.rows[place] for place in sums]
    problem = f"{in_mw(sum(megawatts[place] for place in sums))} may be counted twice, "
    problem += f"because {row_numbers(rows)} may be the sum of other rows"
    fix = f"if so, {table.leaving_out(rows, marker)}; if each is a unit, give --name-column none"
    if is_usual:
        raise table.error(rows[0], problem, fix)
    table.warn(f"{problem}; {fix}")


def _namesakes(cells: list[str]) -> list[list[int]]:
    """For each name, the places of the rows that carry it: "Alder" is carried by "Alder B2"."""
    names = [tuple(re.findall(r"[^\W\d_]+|\d+", cell[:200])) for cell in filled_down(cells)]
    carriers = defaultdict(list)
    for place, name in enumerate(names):
        for length in range(1, len(name) + 1):
            carriers[name[:length]].append(place)
    return [carriers[name] for name in dict.fromkeys(names)]


def _marker(table: Columns, sums: list[int], heads: list[int]) -> int | None:
    """A column in which the stations have a value that no unit has, such as unit number 0."""
    for column in table.every:
        cells = table.cells(column)
        alike = {place for place, cell in enumerate(cells) if cell == cells[sums[0]]}
        if {*sums} <= alike <= {*sums, *heads}:
            return column
    return None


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
