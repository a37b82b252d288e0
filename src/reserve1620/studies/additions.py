"""What the units on ADD cards let a system carry, as they are put in one at a time."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Sequence

from reserve1620 import limits
from reserve1620.errors import Notify, counted
from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.risk import Period
from reserve1620.results import Table
from reserve1620.studies import cards, row_names
from reserve1620.studies.deck import Entry, Section
from reserve1620.studies.fleet import Fleet

_NO_UNIT = "none"
_UNITS = {"unit": "", "capacity": "MW", "peak": "MW", "gain": "MW", "margin": "% of peak"}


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


def table_of(
    added: Sequence[Entry], periods_with: Callable[[dict[str, int]], list[Period]], target: float
) -> Table:
    """`periods_with` gives the study's periods when so many units of each name are installed."""
    installed = {unit.name: 0 for unit in added}
    rows, peak_before = [], math.nan
    for unit in tracked([None, *added], "addition"):
        if unit:
            installed[unit.name] += 1
        periods = periods_with(installed)
        capacity, peak = risk.system_capacity(periods), risk.carried_peak(periods, target)
        name, gain = unit["name"] if unit else _NO_UNIT, settle(peak - peak_before)
        rows.append((name, capacity, peak, gain, risk.margin(capacity, peak)))
        peak_before = peak
    caption = "the highest peak as each unit is added; the gain is that unit's ELCC"
    return Table.of_rows("additions", caption, _UNITS, rows)
