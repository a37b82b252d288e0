"""The loads of several areas on one clock, and the risk that the first area runs over that time.

The time is cut into *stretches*, in each of which every load is constant or falls in a straight
line. For hourly loads a stretch is an hour.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from reserve1620.errors import InputError, counted
from reserve1620.reliability.helpers.checks import positive
from reserve1620.reliability.helpers.long_sums import RisingSum, Terms
from reserve1620.reliability.helpers.numbers import Floats, Indices
from reserve1620.reliability.helpers.search import allowed_risk, highest_load
from reserve1620.reliability.loads import Curve, Forecast, checked_forecast, side_by_side
from reserve1620.reliability.outage import OutageTable


class Stretches(NamedTuple):
    """Loads in MW, with a row for each area and a column for each stretch."""

    shares: Floats
    """Each stretch's share of the whole time."""
    start: Floats
    end: Floats
    peaks: Floats
    """Each area's peak load, as it was forecast."""

    @property
    def is_flat(self) -> bool:
        """Whether every load is constant within each stretch, as a series is."""
        return bool(np.array_equal(self.start, self.end))

    def at(self, places: Indices) -> "Stretches":
        """Some of the stretches."""
        return Stretches(
            self.shares[places], self.start[:, places], self.end[:, places], self.peaks
        )

    def with_peak(self, peak: float) -> "Stretches":
        """The first area's whole load is scaled to that peak, and the others stay as they are."""
        factors = np.ones((len(self.peaks), 1))
        factors[0] = peak / self.peaks[0]
        return self._replace(start=factors * self.start, end=factors * self.end)


RiskInEach = Callable[[Stretches], Floats]
"""A function that gives the first area's loss-of-load probability within each stretch."""


def stretches_of(loads: Sequence[Curve], forecast: Forecast) -> Stretches:
    """Cut the areas' loads into stretches of time that they all share.

    Two series are matched hour by hour, and two duration curves are taken to peak together.
    Each step of the forecast scales all the loads alike, and has its own copy of the stretches.
    """
    for a, b in combinations(loads, 2):
        _require_one_clock(a, b)
    factors, weights = checked_forecast(forecast)
    curves = side_by_side(loads)
    stretches = Stretches(
        shares=np.outer(weights, np.diff(curves[0].edges)).ravel(),
        start=np.array([np.outer(factors, curve.start).ravel() for curve in curves]),
        end=np.array([np.outer(factors, curve.end).ravel() for curve in curves]),
        peaks=np.array([curve.peak for curve in curves]),
    )
    # Loads are looked up in a table much faster when they are in order.
    return stretches.at(np.argsort(stretches.start[0]))


def _require_one_clock(a: Curve, b: Curve) -> None:
    """Refuse two loads if we cannot tell which of their values occur at the same time.

    Two series are matched hour by hour, so they must have one length. Two duration curves are
    matched peak to peak. A constant load matches anything.
    """
    lengths = [len(load.start) if load.is_series else 0 for load in (a, b)]
    if 1 in lengths or lengths[0] == lengths[1]:
        return
    # A series that never rises is also a duration curve, so it can be matched with one.
    if 0 in lengths and a.ranked is a and b.ranked is b:
        return
    held = " and ".join(counted(n, "load") if n else "a duration curve" for n in lengths)
    fix = "give two series of one length, or two duration curves"
    raise InputError(f"the areas have {held}, which cannot be matched in time", fix=fix)


def risk_terms(table: OutageTable, stretches: Stretches, risk_in_each: RiskInEach) -> Terms:
    """The terms of LOLP = the sum over the stretches of (share of the time) x (risk within it).

    No term can exceed what it would be if the first area, whose `table` this is, had no help.
    """

    def work_out(places: Indices) -> Floats:
        weighted: Floats = (stretches.shares[places] * risk_in_each(stretches.at(places)).T).T
        return weighted

    return Terms(stretches.shares * table.below(stretches.start[0]), work_out)


def peak_within(
    table: OutageTable,
    stretches: Stretches,
    risk_in_each: RiskInEach,
    target_lolp: float,
    near: float | None = None,
) -> float:
    """The highest peak of the first area, in MW, at which its LOLP is within the target.

    If the peak is known to be `near` some MW, the search is quicker.
    """
    positive(load=stretches.peaks[0])
    lolp = RisingSum(
        lambda peak: risk_terms(table, stretches.with_peak(peak), risk_in_each),
        allowed_risk(target_lolp),
    )
    if near is not None:
        lolp.start_near(near)
    return highest_load(lolp.is_within_target, table.capacity)
