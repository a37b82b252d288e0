"""Loss of load over periods with their own fleets: indices, shares, and the load carried."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserve1620.errors import InputError
from reserve1620.progress import tracked
from reserve1620.reliability.checks import (
    instance,
    keep,
    listed,
    number,
    positive,
    require,
)
from reserve1620.reliability.loads import Curve, Load, Scaled, energy, require_load
from reserve1620.reliability.numbers import Floats, largest
from reserve1620.reliability.outage import OutageTable, Risk

__all__ = [
    "Period",
    "Shares",
    "at_peak",
    "carried_peak",
    "index_of_reliability",
    "shares",
    "total_risk",
]

_STEPS_PER_MW = 1_000_000


@dataclass(frozen=True)
class Period:
    """A stretch of `length` hours or days with one fleet and one load."""

    table: OutageTable
    load: Load
    length: float

    def __post_init__(self) -> None:
        instance(self.table, OutageTable, "table")
        require_load(self.load)
        keep(self, length=number(self.length, "length"))

    def risk(self) -> Risk:
        return self._risk

    @cached_property
    def _risk(self) -> Risk:
        return self.table.risk_against(self.load, self.length)


def _checked(periods: Iterable[Period]) -> list[Period]:
    periods = listed(periods, Period, "periods")
    require(any(period.length for period in periods), "there is no period with a length")
    return periods


def total_risk(periods: Iterable[Period]) -> Risk:
    """LOLE and EENS add up over the periods, and LOLP is LOLE over their length."""
    periods = _checked(periods)
    risks = [period.risk() for period in tracked(periods, "period")]
    lole, length = sum(risk.lole for risk in risks), sum(period.length for period in periods)
    return Risk(lole / length, lole, sum(risk.eens for risk in risks))


def each_lolp(period: Period) -> Floats:
    """The loss-of-load probability at each load of a period's series, in its order."""
    load = period.load if isinstance(period.load, Scaled) else Scaled(period.load, [1])
    if not isinstance(load.load, Curve):
        raise InputError("the period's load is no series")
    each = [period.table.below(factor * load.load.start) for factor in load.factors]
    return np.asarray(np.dot(load.weights, each))


def index_of_reliability(periods: Iterable[Period]) -> float:
    """Energy supplied over energy demanded: 1 - EENS / demand (thesis, 2.5)."""
    periods = _checked(periods)
    demand = sum(energy(period.load) * period.length for period in periods)
    return 1 - total_risk(periods).eens / demand if demand else 1


def system_peak(periods: Sequence[Period]) -> float:
    return max(period.load.peak for period in periods)


def at_peak(periods: Iterable[Period], peak: float) -> list[Period]:
    """The periods with every load scaled alike, so that the highest is `peak` MW."""
    periods = _checked(periods)
    positive(peak=peak, load=system_peak(periods))
    factor = float(peak) / system_peak(periods)
    return [
        Period(period.table, Scaled(period.load, [factor]), period.length) for period in periods
    ]


def carried_peak(periods: Iterable[Period], target_lolp: float) -> float:
    """The highest peak, in MW, at which LOLP is within the target."""
    periods = _checked(periods)
    length = sum(period.length for period in periods)

    def lolp(peak: float) -> float:
        scaled = tracked(at_peak(periods, peak), "period")
        return sum(p.table.lolp(p.load) * p.length for p in scaled) / length

    return carried_load(lolp, target_lolp, max(period.table.capacity for period in periods))


def carried_load(risk: Callable[[float], float], target: float, capacity: float) -> float:
    """The highest load, to a millionth of a MW, at which a rising risk is within the target."""
    target = number(target, "the target risk", 1)
    require(0 < target < 1, f"the target risk is {target:g}, and must be between 0 and 1")
    high = int(capacity) + 1
    while risk(high) <= target:
        require(high < 1000 * (capacity + 1), "no load has a risk as high as the target")
        high *= 2
    return largest(lambda load: risk(load) <= target, high, min(high * _STEPS_PER_MW, 2**52))


@dataclass(frozen=True, eq=False)
class Shares:
    """Calabrese's two sums for LOLP (thesis, 2.6), with a term for each level of a table."""

    time_short: Floats
    """t: the share of the time for which the load is above the capacity left."""
    by_exact: Floats
    """P(exactly this outage) x t. These add up to LOLP."""
    greater: Floats
    """The probability of a greater outage."""
    interval: Floats
    """How much longer t is at the next level."""
    by_greater: Floats
    """greater x interval. These add up to LOLP too: the first term includes the first t."""

    def __repr__(self) -> str:
        return f"<Shares of {len(self.by_exact):,} levels: LOLP {self.by_exact.sum():.8g}>"


def shares(table: OutageTable, load: Load) -> Shares:
    """Each outage level's share of the loss-of-load probability."""
    instance(table, OutageTable, "table")
    require_load(load)
    time_short = load.exceeds(table.available)
    greater, interval = (
        np.append(table.cumulative[1:], 0),
        np.diff(time_short, append=time_short[-1]),
    )
    by_greater = greater * interval
    by_greater[0] += time_short[0]
    return Shares(time_short, table.exact * time_short, greater, interval, by_greater)
