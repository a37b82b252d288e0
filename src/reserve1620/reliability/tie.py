"""Two areas that are joined by a tie line (thesis, chapter 5).

An area lends only its surplus, and no more than the tie can carry. So area A loses load when

    the deficit of A > min(the tie, the surplus of B)

The two areas together are the pool, whose risk is P(A) + P(B) - P(both). The module `lending`
works out the first of these for one hour, and `neighbours` takes three areas or more.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserve1620.reliability.helpers.checks import (
    Values,
    checked,
    instance,
    listed,
    number,
    positive,
)
from reserve1620.reliability.helpers.even_tables import rough_table
from reserve1620.reliability.helpers.lending import Lending
from reserve1620.reliability.helpers.long_sums import RisingSum, total
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.helpers.search import largest, with_noise
from reserve1620.reliability.helpers.stretches import (
    RiskInEach,
    Stretches,
    peak_within,
    risk_terms,
    stretches_of,
)
from reserve1620.reliability.loads import CERTAIN, Curve, Forecast, checked_forecast
from reserve1620.reliability.outage import OutageTable

__all__ = ["Area", "TieRisk", "enough_tie", "peak_with_tie", "tie_risk"]

TieStates = Mapping[float, float]
"""Each capacity that a tie can have, in MW, and its probability."""
_TIE_STEPS_PER_MW = 1000
# A search on tables of more levels than the first of these is tried out on ones of the second.
_LONG_TABLE, _ROUGH_LEVELS = 100_000, 10_000


@dataclass(frozen=True)
class Area:
    """An area's outage table and its load.

    Two series of loads go hour by hour. Two duration curves peak together, as in the thesis.
    """

    table: OutageTable
    load: Curve

    def __post_init__(self) -> None:
        instance(self.table, OutageTable, "table")
        instance(self.load, Curve, "load")

    @cached_property
    def _rough(self) -> "Area":
        """The area with a short table, on which a search comes close to its answer quickly."""
        step = int(self.table.capacity / _ROUGH_LEVELS) + 1
        return Area(rough_table(self.table, step), self.load)


@dataclass(frozen=True)
class TieRisk:
    """The loss-of-load probabilities with a tie of `capacity` MW."""

    capacity: float
    a: float
    """The probability that the first area loses load."""
    b: float
    """The probability that the second area loses load."""
    both: float
    """The probability that both lose load at once."""
    pool: float
    """The probability that either loses load."""


def tie_risk(
    a: Area, b: Area, capacities: Values, outage_rate: float = 0, forecast: Forecast = CERTAIN
) -> list[TieRisk]:
    """The risks with a tie of each capacity in MW, which may be `math.inf`.

    `outage_rate` is the tie's own. Each step of the `forecast` scales both loads alike.
    """
    listed((a, b), Area, "areas")
    given = checked(capacities, "capacities", np.inf)
    out, forecast = number(outage_rate, "outage_rate", 1), checked_forecast(forecast)
    ties = np.unique(np.append(0, given))
    risk_a, risk_b = (
        (1 - out) * risk[ties.searchsorted(given)] + out * risk[0]
        for risk in (_lolp_by_tie(a, b, ties, forecast), _lolp_by_tie(b, a, ties, forecast))
    )
    both = Lending(a.table, b.table).both_short(stretches_of([a.load, b.load], forecast))
    return [
        TieRisk(tie, first, second, both, first + second - both)
        for tie, first, second in zip(given.tolist(), risk_a.tolist(), risk_b.tolist(), strict=True)
    ]


def _lolp_by_tie(own: Area, other: Area, ties: Floats, forecast: Forecast) -> Floats:
    lending = Lending(own.table, other.table)
    stretches = stretches_of([own.load, other.load], forecast)
    terms = risk_terms(own.table, stretches, lambda some: lending.risk(some, ties))
    return np.broadcast_to(total(terms), ties.shape)


def peak_with_tie(
    own: Area,
    other: Area,
    capacity: float,
    target_lolp: float,
    outage_rate: float = 0,
    forecast: Forecast = CERTAIN,
) -> float:
    """The highest peak, in MW, at which the first area's LOLP is within the target.

    The first area's whole load is scaled to each trial peak. The other's load stays as it is.
    """
    listed((own, other), Area, "areas")
    tie = tie_states(number(capacity, "capacity", math.inf), number(outage_rate, "outage_rate", 1))
    risk_in_each = risk_through(tie, Lending(own.table, other.table))
    stretches = stretches_of([own.load, other.load], forecast)
    near = None
    if len(own.table.outage) > _LONG_TABLE and capacity:
        near = peak_with_tie(own._rough, other._rough, capacity, target_lolp, outage_rate, forecast)
    return peak_within(own.table, stretches, risk_in_each, target_lolp, near)


def enough_tie(
    own: Area,
    other: Area,
    peak: float,
    target_lolp: float,
    outage_rate: float = 0,
    forecast: Forecast = CERTAIN,
) -> float:
    """The smallest tie, to .001 MW, with which the first area carries a peak within the target.

    It is `math.inf` if no tie is enough.
    """
    listed((own, other), Area, "areas")
    positive(load=own.load.peak)
    out, lending = number(outage_rate, "outage_rate", 1), Lending(own.table, other.table)
    stretches = stretches_of([own.load, other.load], forecast).with_peak(number(peak, "peak"))
    # The risk falls as the tie grows, so it rises with minus the tie.
    lolp = RisingSum(
        lambda x: risk_terms(own.table, stretches, risk_through(tie_states(-x, out), lending)),
        with_noise(number(target_lolp, "the target risk", 1)),
    )
    if len(own.table.outage) > _LONG_TABLE:
        near = enough_tie(own._rough, other._rough, peak, target_lolp, outage_rate, forecast)
        if 1 < near < math.inf:  # Near no tie at all, the second try would be a negative one.
            lolp.start_near(-near)
    whole_load = math.ceil(settle(stretches.start[0].max()))
    if lolp.is_within_target(0):
        return 0
    if not lolp.is_within_target(-whole_load):
        return math.inf
    too_small = largest(
        lambda tie: not lolp.is_within_target(-tie), whole_load, _TIE_STEPS_PER_MW * whole_load
    )
    return settle(too_small + 1 / _TIE_STEPS_PER_MW)


def tie_states(capacity: float, outage_rate: float) -> TieStates:
    """The states of one tie line, which is either in service or out."""
    return {0: outage_rate, capacity: 1 - outage_rate} if capacity else {0: 1}


def risk_through(tie: TieStates, lending: Lending) -> RiskInEach:
    """The borrower's risk in each stretch, averaged over the states of the tie."""
    capacities, chances = np.array(sorted(tie.items()), float).T

    def risk_in_each(stretches: Stretches) -> Floats:
        risk: Floats = lending.risk(stretches, capacities) @ chances
        return risk

    return risk_in_each
