"""Hicks's way to put a run-of-river plant into an outage table (thesis, 4.2 and 4.3).

A plant's *capability* is the MW that its river lets it give. A drought lowers it, and so does a
flood, which lowers the head. A curve gives the capability over the time of a month or a year.
"""

import math
from collections.abc import Iterable, Sized

import numpy as np

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.reliability.helpers.checks import checked, listed, number, positive, require
from reserve1620.reliability.helpers.megawatts import settle, settled
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.loads import Curve
from reserve1620.reliability.units import Unit, complement

__all__ = ["hydro_plant"]


def hydro_plant(
    capacity: float,
    capability: Curve | Iterable[tuple[float, float]],
    step: float,
    outage_rate: float = 0,
) -> Unit:
    """A plant of `capacity` MW, as a unit with one state for each `step` of its capability.

    The capability is a duration curve, or else points (share of the time, MW) that are joined by
    straight lines. Such points run from time 0 to time 1, and their MW may rise as well as fall.
    Each capability counts as the nearest multiple of `step`, or as `capacity` if that is nearer.
    A forced outage, at `outage_rate`, takes out the whole plant whatever the river does.
    """
    positive(capacity=capacity, step=step)
    capacity, step, rate = float(capacity), float(step), number(outage_rate, "outage_rate", 1)
    if capacity / step > limits.SWEEP_POINTS:
        problem = f"the plant's states pass the limit of {limits.SWEEP_POINTS:,}"
        raise LimitError(problem, fix="give a larger step")
    outputs = np.append(step * np.arange(math.ceil(settle(capacity / step))), capacity)
    halfway = settled((outputs[:-1] + outputs[1:]) / 2)
    time_at = np.zeros(len(outputs))
    for width, start, end in _straight_pieces(capability):
        low, high = sorted((start, end))
        if low == high:
            time_at[halfway.searchsorted(low)] += width
        else:  # A sloping piece spends equal times at each MW that it passes.
            crossed = np.diff(halfway.clip(low, high), prepend=low, append=high)
            time_at += width * crossed / (high - low)
    chances = complement(rate) * time_at
    chances[0] += rate
    outages = settled(capacity - outputs)
    return Unit(capacity, tuple(outages[::-1].tolist()), tuple(chances[::-1].tolist()))


def _straight_pieces(capability: Curve | Iterable[tuple[float, float]]) -> Floats:
    """A row for each piece of the curve: its share of the time, its first MW and its last MW."""
    if isinstance(capability, Curve):
        times, start, end = capability.edges, capability.start, capability.end
    else:
        points = listed(capability, Sized, "capability")
        require(all(len(point) == 2 for point in points), "each point must be (time, MW)")
        times = checked([time for time, _ in points], "times", 1)
        megawatts = checked([mw for _, mw in points], "capabilities")
        require(
            len(times) > 1 and times[0] == 0 and times[-1] == 1 and np.all(np.diff(times) >= 0),
            "the times of the points must rise from 0 to 1",
        )
        start, end = megawatts[:-1], megawatts[1:]
    return np.column_stack([np.diff(times), settled(start), settled(end)])
