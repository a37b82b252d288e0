"""Two areas joined by a tie line (thesis, chapter 5).

An area lends only its surplus, and no more than the tie carries. So A loses load when

    deficit of A > min(tie, surplus of B)

and the pool's risk is P(A) + P(B) - P(both).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from reserve1620.errors import InputError
from reserve1620.progress import tracked
from reserve1620.reliability.checks import (
    Values,
    checked,
    instance,
    listed,
    number,
    positive,
)
from reserve1620.reliability.loads import Curve, side_by_side
from reserve1620.reliability.megawatts import settle, settled
from reserve1620.reliability.numbers import Floats, largest
from reserve1620.reliability.outage import OutageTable
from reserve1620.reliability.risk import carried_load

__all__ = ["Area", "TieRisk", "enough_tie", "peak_with_tie", "tie_risk"]

_FLAT = 1e-6  # MW; over a smaller change of load, a difference of areas would be all noise


@dataclass(frozen=True)
class Area:
    """Two series go hour by hour. Two duration curves peak together, as in the thesis."""

    table: OutageTable
    load: Curve

    def __post_init__(self) -> None:
        instance(self.table, OutageTable, "table")
        instance(self.load, Curve, "load")


@dataclass(frozen=True)
class TieRisk:
    """Loss-of-load probabilities with a tie of `capacity` MW."""

    capacity: float
    a: float
    b: float
    both: float
    pool: float


def tie_risk(a: Area, b: Area, capacities: Values, outage_rate: float = 0) -> list[TieRisk]:
    """The risks with a tie of each capacity, which may be `math.inf`."""
    listed((a, b), Area, "areas")
    _require_one_clock(a.load, b.load)
    ties = np.append(checked(capacities, "capacities", np.inf), 0)
    out = number(outage_rate, "outage_rate", 1)
    load_a, load_b = side_by_side([a.load, b.load])
    risk_a, both = _borrowing(Area(a.table, load_a), Area(b.table, load_b), ties)
    risk_b, _ = _borrowing(Area(b.table, load_b), Area(a.table, load_a), ties)
    with_tie = ((1 - out) * risk[:-1] + out * risk[-1] for risk in (risk_a, risk_b))
    return [
        TieRisk(float(tie), float(x), float(y), both, float(x + y - both))
        for tie, x, y in zip(ties[:-1], *with_tie, strict=True)
    ]


def peak_with_tie(
    own: Area, other: Area, capacity: float, target_lolp: float, outage_rate: float = 0
) -> float:
    """The highest peak, in MW, at which the first area's LOLP is within the target.

    Its whole load is scaled alike, and the other area's stays as it is.
    """
    risk, tie = _risk_at(own, other, outage_rate), number(capacity, "capacity", math.inf)
    return carried_load(lambda peak: risk(peak, tie), target_lolp, own.table.capacity)


def enough_tie(
    own: Area, other: Area, peak: float, target_lolp: float, outage_rate: float = 0
) -> float:
    """The smallest tie, to .001 MW, with which the first area carries a peak; or infinity."""
    risk, peak = _risk_at(own, other, outage_rate), number(peak, "peak")
    target, most = number(target_lolp, "the target risk", 1), math.ceil(peak)
    if risk(peak, 0) <= target:
        return 0
    if risk(peak, most) > target:
        return math.inf
    return settle(largest(lambda tie: risk(peak, tie) > target, most, 1000 * most) + 0.001)


def _risk_at(own: Area, other: Area, outage_rate: float) -> Callable[[float, float], float]:
    """The first area's LOLP, by its peak and the tie's capacity."""
    listed((own, other), Area, "areas")
    _require_one_clock(own.load, other.load)
    positive(load=own.load.peak)
    out = number(outage_rate, "outage_rate", 1)
    load, others = side_by_side([own.load, other.load])

    def risk(peak: float, tie: float) -> float:
        factor = peak / load.peak
        scaled = Curve(load.edges, factor * load.start, factor * load.end)
        alone = own.table.lolp(scaled)
        if not tie:
            return alone
        tied, _ = _borrowing(Area(own.table, scaled), Area(other.table, others), np.array([tie]))
        return (1 - out) * float(tied[0]) + out * alone

    return risk


def _require_one_clock(a: Curve, b: Curve) -> None:
    """A series can stand only beside one of its own length, or beside a constant load."""
    lengths = [len(load.start) if load.is_series else 0 for load in (a, b)]
    if 1 in lengths or lengths[0] == lengths[1]:
        return
    # Even steps that only fall are a duration curve too, and can stand beside another.
    if 0 in lengths and a.ranked is a and b.ranked is b:
        return
    held = " and ".join(f"{n} loads" if n else "a duration curve" for n in lengths)
    fix = "give two series of one length, or two duration curves"
    raise InputError(f"the areas have {held}", fix=fix)


def _borrowing(own: Area, other: Area, ties: Floats) -> tuple[Floats, float]:
    """The first area's risk with each tie, and the risk that both are short at once."""
    pieces = np.column_stack([own.load.start, own.load.end, other.load.start, other.load.end])
    distinct, which = np.unique(pieces, axis=0, return_inverse=True)
    times = np.bincount(which.ravel(), np.diff(own.load.edges))
    available, exact = settled(own.table.available[::-1]), own.table.exact[::-1].copy()
    at_most = np.append(0, own.table.cumulative[::-1])
    lender = _Lender(other.table)
    risk, both = np.zeros(len(ties)), 0.0
    timed = np.column_stack([distinct, times]).tolist()
    for start, end, other_start, other_end, time in tracked(timed, "load"):
        short = int(available.searchsorted(settle(start)))
        left, chance = available[:short], exact[:short]
        if start == end and other_start == other_end:
            # One running sum, from the smallest deficit up, serves every size of tie.
            unmet = chance * other.table.below(start + other_start - left)
            beyond_tie = left.searchsorted(np.where(ties, settled(start - ties), np.inf))
            within_tie = np.append(0, unmet[::-1].cumsum())[short - beyond_tie]
            risk += time * (at_most[beyond_tie] + within_tie)
            both += time * at_most[short] * float(other.table.below(other_start))
            continue
        in_deficit = _share_above(start, end, left)
        other_then = other_start + (other_end - other_start) * in_deficit
        both += time * chance @ (in_deficit * lender.mean_below(other_start, other_then))
        total, fall = start + other_start, start + other_start - end - other_end
        for place, tie in enumerate(ties.tolist()):
            past_tie = _share_above(start, end, left + tie)
            unmet = lender.mean_below(
                total - fall * past_tie - left, total - fall * in_deficit - left
            )
            risk[place] += time * chance @ (past_tie + (in_deficit - past_tie) * unmet)
    return risk, float(both)


def _share_above(start: float, end: float, capacity: Floats) -> Floats:
    """The share of a falling piece for which the load is above each capacity."""
    if start == end:
        return (settled(capacity) < settle(start)).astype(float)
    return np.clip((start - capacity) / (start - end), 0, 1)


class _Lender:
    """Averages P(available < x) exactly, as x falls in a straight line."""

    def __init__(self, table: OutageTable) -> None:
        self._table = table
        self._levels = table.available[::-1].copy()
        self._areas = np.append(0, np.cumsum(table.cumulative[:0:-1] * np.diff(self._levels)))

    def _area(self, load: Floats | float) -> Floats:
        beyond = np.maximum(load - self._levels[-1], 0)
        return np.asarray(np.interp(load, self._levels, self._areas) + beyond)

    def mean_below(self, high: Floats | float, low: Floats) -> Floats:
        is_flat = high - low < _FLAT
        mean = (self._area(high) - self._area(low)) / np.where(is_flat, 1, high - low)
        mean[is_flat] = self._table.below(low[is_flat])
        return mean
