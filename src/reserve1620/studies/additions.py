"""What the units on ADD cards let a system carry, as they are put in one at a time."""

import math
from collections import Counter
from collections.abc import Callable, Sequence

from reserve1620 import limits
from reserve1620.errors import counted
from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.risk import Period
from reserve1620.results import Table
from reserve1620.studies import cards
from reserve1620.studies.deck import Entry, Section
from reserve1620.studies.fleet import Fleet

_UNITS = {"unit": "", "capacity": "MW", "peak": "MW", "gain": "MW", "margin": "% of peak"}


def units_to_add(common: Section, fleets: Sequence[Fleet]) -> list[Entry]:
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
            raise entry.error(problem, "unit", "keep one, which adds all its units in turn")
        added += [unit] * (unit["count"] // times)
        if len(added) > limits.SWEEP_POINTS:
            problem = f"the units to add pass the limit of {limits.SWEEP_POINTS:,}"
            raise entry.error(problem, "unit", "put the last few on a UNIT card of their own")
    return added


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
        name, gain = unit["name"] if unit else "none", settle(peak - peak_before)
        rows.append((name, capacity, peak, gain, risk.margin(capacity, peak)))
        peak_before = peak
    caption = "the highest peak as each unit is added; the gain is that unit's ELCC"
    return Table.of_rows("additions", caption, _UNITS, rows)
