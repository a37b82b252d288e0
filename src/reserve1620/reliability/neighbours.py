"""An area with a tie to each of several neighbours (thesis, 5.4).

The thesis works only with two areas, and offers two short cuts for more:

- *added*: find the gain from each neighbour alone, and add the gains up.
- *merged*: make one area of all the neighbours' units and loads, behind the sum of their ties.

Both are set beside the exact figure, which the module `joint_help` works out.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.reliability.helpers.checks import instance, keep, listed, number, require
from reserve1620.reliability.helpers.joint_help import Helper, risk_with_helpers
from reserve1620.reliability.helpers.lending import Lending
from reserve1620.reliability.helpers.long_sums import total
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.stretches import (
    RiskInEach,
    Stretches,
    peak_within,
    risk_terms,
    stretches_of,
)
from reserve1620.reliability.loads import CERTAIN, Curve, Forecast, checked_forecast, total_load
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.reliability.tie import Area, TieStates, risk_through, tie_states
from reserve1620.reliability.units import Unit

__all__ = ["Benefit", "Neighbour", "neighbour_benefits"]


@dataclass(frozen=True)
class Neighbour:
    """An area that lends its surplus over a tie of `tie` MW, whose own outage rate is given."""

    name: str
    units: Sequence[Unit]
    load: Curve
    tie: float
    outage_rate: float = 0

    def __post_init__(self) -> None:
        instance(self.name, str, "name")
        instance(self.load, Curve, "load")
        keep(
            self,
            units=tuple(listed(self.units, Unit, "units")),
            tie=number(self.tie, "tie"),
            outage_rate=number(self.outage_rate, "outage_rate", 1),
        )


@dataclass(frozen=True)
class Benefit:
    """What one method finds for the area that borrows. A figure that it cannot give is NaN."""

    method: str
    """`alone`, the name of one neighbour, `added`, `merged` or `exact`."""
    lolp: float
    peak: float
    """The highest peak within the target, in MW."""
    gain: float
    """How many MW higher that is than the peak that the area carries alone."""


def neighbour_benefits(
    own: Area,
    neighbours: Iterable[Neighbour],
    target_lolp: float | None = None,
    forecast: Forecast = CERTAIN,
    step: float | None = None,
) -> list[Benefit]:
    """The area alone, with each neighbour, by each short cut, and exactly.

    Peaks and gains need a target. The exact figures need loads that are constant or series.
    With `step`, the neighbours' tables are prorated onto multiples of that many MW.
    """
    instance(own, Area, "own")
    neighbours, forecast = listed(neighbours, Neighbour, "neighbours"), checked_forecast(forecast)
    require(len(neighbours) > 0, "there are no neighbours")
    if len(neighbours) >= limits.TIE_AREAS:
        problem = f"{len(neighbours) + 1} areas pass the limit of {limits.TIE_AREAS}"
        raise LimitError(problem, fix="merge the smallest neighbours into one area")
    loads = [neighbour.load for neighbour in neighbours]
    all_loads = stretches_of([own.load, *loads], forecast)
    tables = [fleet_table(neighbour.units, step) for neighbour in neighbours]

    def lolp_and_peak(stretches: Stretches, risk_in_each: RiskInEach) -> tuple[float, float]:
        lolp = float(total(risk_terms(own.table, stretches, risk_in_each)))
        if target_lolp is None:
            return lolp, math.nan
        return lolp, peak_within(own.table, stretches, risk_in_each, target_lolp)

    def as_two_areas(table: OutageTable, load: Curve, tie: TieStates) -> tuple[float, float]:
        risk_in_each = risk_through(tie, Lending(own.table, table))
        return lolp_and_peak(stretches_of([own.load, load], forecast), risk_in_each)

    lolp_alone, peak_alone = as_two_areas(tables[0], loads[0], tie_states(0, 0))

    def benefit(method: str, lolp: float, peak: float) -> Benefit:
        return Benefit(method, lolp, peak, settle(peak - peak_alone))

    each = [
        benefit(n.name, *as_two_areas(table, n.load, tie_states(n.tie, n.outage_rate)))
        for n, table in zip(neighbours, tables, strict=True)
    ]
    added = math.nan, settle(peak_alone + sum(one.gain for one in each))
    all_units = [unit for neighbour in neighbours for unit in neighbour.units]
    merged = as_two_areas(fleet_table(all_units, step), total_load(loads), _sum_of_ties(neighbours))
    exact = math.nan, math.nan
    if all_loads.is_flat:
        helpers = [Helper(t, n.tie, n.outage_rate) for n, t in zip(neighbours, tables, strict=True)]
        exact = lolp_and_peak(all_loads, risk_with_helpers(own.table, helpers))
    return [
        benefit("alone", lolp_alone, peak_alone),
        *each,
        benefit("added", *added),
        benefit("merged", *merged),
        benefit("exact", *exact),
    ]


def _sum_of_ties(neighbours: Sequence[Neighbour]) -> TieStates:
    """Each total that the ties in service can have, and its probability."""
    totals: TieStates = {0: 1}
    for neighbour in neighbours:
        with_this = defaultdict[float, float](float)
        for capacity, chance in tie_states(neighbour.tie, neighbour.outage_rate).items():
            for so_far, chance_so_far in totals.items():
                with_this[settle(so_far + capacity)] += chance * chance_so_far
        totals = with_this
    return {capacity: chance for capacity, chance in totals.items() if chance}
