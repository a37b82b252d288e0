"""Loss of load over one or more periods, each of which has its own fleet and load (thesis, 2.5-6).

LOLP, the loss-of-load probability, is the share of the time in which load is lost. LOLE, the
loss-of-load expectation, is that time as a number of hours or days. EENS is the expected energy
that is not supplied. A *period* is a part of the year, such as a month or a season.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserve1620.errors import InputError
from reserve1620.progress import tracked
from reserve1620.reliability.helpers.checks import instance, keep, listed, number, positive, require
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.helpers.search import allowed_risk, highest_load
from reserve1620.reliability.loads import Curve, Load, Scaled, mean_demand, require_load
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


@dataclass(frozen=True)
class Period:
    """A part of the year, `length` hours or days long, that has one fleet and one load."""

    table: OutageTable
    load: Load
    length: float

    def __post_init__(self) -> None:
        instance(self.table, OutageTable, "table")
        require_load(self.load)
        keep(self, length=number(self.length, "length"))

    def risk(self) -> Risk:
        """The risk within this period."""
        return self._risk

    @cached_property
    def _risk(self) -> Risk:
        return self.table.risk_against(self.load, self.length)


def _checked(periods: Iterable[Period]) -> list[Period]:
    periods = listed(periods, Period, "periods")
    require(any(period.length for period in periods), "no period has a length above 0")
    return periods


def total_risk(periods: Iterable[Period]) -> Risk:
    """The risk over all the periods. LOLE and EENS add up, and LOLP is LOLE over the length."""
    periods = _checked(periods)
    risks = [period.risk() for period in tracked(periods, "period")]
    lole, length = sum(risk.lole for risk in risks), sum(period.length for period in periods)
    return Risk(lole / length, lole, sum(risk.eens for risk in risks))


def each_lolp(period: Period) -> Floats:
    """The loss-of-load probability at each load of a period's series, in the order of time."""
    load = period.load if isinstance(period.load, Scaled) else Scaled(period.load, [1])
    if not isinstance(load.load, Curve):
        raise InputError("the period's load is not a series")
    each = [period.table.below(factor * load.load.start) for factor in load.factors]
    return np.asarray(np.dot(load.weights, each))


def index_of_reliability(periods: Iterable[Period]) -> float:
    """The share of the energy demanded that is supplied: 1 - EENS / demand (thesis, 2.5)."""
    periods = _checked(periods)
    demand = sum(mean_demand(period.load) * period.length for period in periods)
    return 1 - total_risk(periods).eens / demand if demand else 1


def system_peak(periods: Sequence[Period]) -> float:
    """The highest load of any period, in MW."""
    return max(period.load.peak for period in periods)


def system_capacity(periods: Sequence[Period]) -> float:
    """The most capacity that any period has, in MW."""
    return max(period.table.capacity for period in periods)


def capacity_at_peak(periods: Sequence[Period]) -> float:
    """The MW of the period that has the highest load. Of several such periods, the least counts."""
    return min(periods, key=lambda p: (-settle(p.load.peak), p.table.capacity)).table.capacity


def at_peak(periods: Iterable[Period], peak: float) -> list[Period]:
    """The periods with every load scaled alike, so that the highest is `peak` MW."""
    periods = _checked(periods)
    positive(peak=peak, load=system_peak(periods))
    factor = float(peak) / system_peak(periods)
    return [
        Period(period.table, Scaled(period.load, [factor]), period.length) for period in periods
    ]


def carried_peak(periods: Iterable[Period], target_lolp: float) -> float:
    """The highest peak, in MW, at which LOLP is within the target. All loads are scaled alike.

    The amount by which a new unit raises this peak is the unit's effective load carrying
    capability, or ELCC (Billinton, 3.1).
    """
    periods, target = _checked(periods), allowed_risk(target_lolp)
    length = sum(period.length for period in periods)

    def is_within_target(peak: float) -> bool:
        scaled = tracked(at_peak(periods, peak), "period")
        return sum(p.table.lolp(p.load) * p.length for p in scaled) / length <= target

    return highest_load(is_within_target, system_capacity(periods))


def margin(capacity: float, peak: float) -> float:
    """The reserve margin: capacity less peak, in per cent of the peak. It is NaN with no peak."""
    return 100 * settle(capacity - peak) / peak if peak else math.nan


@dataclass(frozen=True, eq=False)
class Shares:
    """The terms of Calabrese's two sums for LOLP (thesis, 2.6), with one for each outage level."""

    time_short: Floats
    """The share of the time for which the load is above the capacity that is left."""
    by_exact: Floats
    """P(exactly this outage) x `time_short`. These terms add up to LOLP."""
    greater: Floats
    """The probability of a greater outage."""
    interval: Floats
    """The next level's `time_short`, less this level's."""
    by_greater: Floats
    """`greater` x `interval`. These terms add up to LOLP too.

    For that, the first level's term also includes its `time_short`, which is the time for which
    load is lost whatever the outage.
    """

    def __repr__(self) -> str:
        return f"<Shares of {len(self.by_exact):,} levels: LOLP {self.by_exact.sum():.8g}>"


def shares(table: OutageTable, load: Load) -> Shares:
    """Each outage level's share of the loss-of-load probability."""
    instance(table, OutageTable, "table")
    require_load(load)
    time_short = load.exceeds(table.available)
    greater = np.append(table.cumulative[1:], 0)
    interval = np.diff(time_short, append=time_short[-1])
    by_greater = greater * interval
    by_greater[0] += time_short[0]
    return Shares(time_short, table.exact * time_short, greater, interval, by_greater)
