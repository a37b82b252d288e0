"""What the units on ADD cards let a system carry, as they are put in one at a time."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence

from reserve1620 import limits
from reserve1620.errors import Notify, counted
from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.risk import Period
from reserve1620.results import Chart, Table
from reserve1620.studies import cards, row_names
from reserve1620.studies.curves import true_curves
from reserve1620.studies.deck import Entry, Section
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import Fleet
from reserve1620.studies.risk_charts import lole_by_peak, peak_chart

_NO_UNIT = "none"
_UNITS = {"unit": "", "capacity": "MW", "peak": "MW", "gain": "MW", "margin": "% of peak"}
_ROOM = 0.15  # The chart runs this share of a peak beyond the lowest and highest that are carried.
_MOST_CURVES = 40  # More than this could not be told apart.

PeriodsWith = Callable[[dict[str, int]], list[Period]]
"""A function that gives the study's periods when so many units of each name are installed."""


def units_to_add(common: Section, fleets: Sequence[Fleet], note: Notify) -> list[Entry]:
    """The UNIT card of each unit that is added, in the order of adding.

    One ADD card adds all the units of its name. To mix units of several names, a deck may instead
    have one ADD card for each unit.
    """
    entries = common.all(cards.ADD)
    if entries and not common.one(cards.TARGET):
        fix = "add a TARGET card, with the risk at which the peaks are to be found"
        raise entries[0].error("an ADD card needs a TARGET", fix=fix)
    times_named = Counter(entry.name for entry in entries)
    added: list[Entry] = []
    for entry in entries:
        units = [fleet.groups[entry.name] for fleet in fleets if entry.name in fleet.groups]
        if not units:
            problem = f'there is no UNIT named "{entry["unit"]}"'
            raise entry.error(problem, "unit", "check the spelling")
        unit, times = max(units, key=lambda unit: unit["count"]), times_named[entry.name]
        if times not in (1, unit["count"]):
            held = counted(unit["count"], "unit")
            problem = f"{unit['name']} has {held}, and is repeated on {times} ADD cards"
            fix = "give it one ADD card"
            if unit["count"] > 1:
                fix = f"give it {unit['count']} ADD cards, one for each unit, or one for them all"
            raise entry.error(problem, "unit", fix)
        added += [unit] * (unit["count"] // times)
        if len(added) > limits.SWEEP_POINTS:
            problem = f"the units to add pass the limit of {limits.SWEEP_POINTS:,}"
            raise entry.error(problem, "unit", "put the last few on a UNIT card of their own")
    row_names.refuse_if_taken(added, [_NO_UNIT], "additions")
    _note_maintenance(times_named, fleets, note)
    return added


def _note_maintenance(names: Collection[str], fleets: Sequence[Fleet], note: Notify) -> None:
    """The first units of a name that are added are those that its MAINTAIN card takes out."""
    noted = set()
    for fleet in fleets:
        for name, (*_, entry) in fleet.about(cards.MAINTAIN).items():
            if name in names and name not in noted:
                noted.add(name)
                note(
                    f"{entry.card.where}: this takes out the first "
                    f"{counted(entry['count'], 'unit')} of {entry['unit']} to be added, so in the "
                    "table additions the gain there is 0, or is only that of the other periods"
                )


def _stages(added: Sequence[Entry]) -> Iterator[tuple[str, dict[str, int]]]:
    """The name of the last unit to be added, and how many of each name are installed by then."""
    installed = {unit.name: 0 for unit in added}
    yield _NO_UNIT, dict(installed)
    for unit in added:
        installed[unit.name] += 1
        yield unit["name"], dict(installed)


def table_of(
    added: Sequence[Entry], periods_with: PeriodsWith, target: float, remark: str
) -> Table:
    """The table `additions`. The `remark` ends its caption."""
    rows, peak_before = [], math.nan
    for name, installed in tracked(list(_stages(added)), "addition"):
        periods = periods_with(installed)
        peak = risk.carried_peak(periods, target)
        margin = risk.margin(risk.capacity_at_peak(periods), peak)
        rows.append((name, risk.system_capacity(periods), peak, settle(peak - peak_before), margin))
        peak_before = peak
    caption = "the highest peak as each unit is added; the gain is that unit's ELCC"
    return Table.of_rows("additions", caption + remark, _UNITS, rows)


def chart_of(
    added: Sequence[Entry], periods_with: PeriodsWith, table: Table, target: float, time: Time
) -> Chart:
    """The risk before and after each unit, as in Billinton's Figure 3.1.

    The distance between two curves, along the line of the target, is a unit's gain in the `table`.
    """
    stages = list(zip(_stages(added), table.rows(), strict=True))
    title = "Risk as each unit is added"
    if len(stages) > _MOST_CURVES:
        every = math.ceil(len(added) / (_MOST_CURVES - 1))
        stages, title = (
            [*stages[:-1:every], stages[-1]],
            f"Risk as units are added, {every} at a time",
        )
    peaks = [float(row["peak"] or 0) for _, row in stages]
    ends = (1 - _ROOM) * min(peaks), (1 + _ROOM) * max(*peaks, 1)
    curves = []
    for ((name, installed), row), peak in zip(tracked(stages, "addition"), peaks, strict=True):
        label = f"+ {name}" if any(installed.values()) else "before"
        lole = lole_by_peak(periods_with(installed))
        curves += true_curves([f"{label}: {row['capacity']:g} MW"], lole, [*ends, peak])
    return peak_chart(title, target, time)._replace(curves=curves)
