"""Hicks's way to put a run-of-river plant into an outage table (thesis, 4.2 and 4.3)."""

import math

import numpy as np

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.reliability.checks import instance, number, positive
from reserve1620.reliability.loads import Curve
from reserve1620.reliability.megawatts import settle, settled
from reserve1620.reliability.units import Unit, many_state

__all__ = ["hydro_plant"]


def hydro_plant(capacity: float, capability: Curve, step: float, outage_rate: float = 0) -> Unit:
    """A plant from the duration curve of what its river lets it give, in MW.

    Each capability counts as the nearest multiple of `step`, or as `capacity` if that is nearer.
    A forced outage, at `outage_rate`, takes out the whole plant whatever the river does.
    """
    instance(capability, Curve, "capability")
    positive(capacity=capacity, step=step)
    capacity, step, rate = float(capacity), float(step), number(outage_rate, "outage_rate", 1)
    if capacity / step > limits.SWEEP_POINTS:
        problem = f"the plant's states pass the limit of {limits.SWEEP_POINTS:,}"
        raise LimitError(problem, fix="give a larger step")
    levels = np.append(step * np.arange(math.ceil(settle(capacity / step))), capacity)
    above = capability.exceeds((levels[:-1] + levels[1:]) / 2)
    chances = (1 - rate) * np.maximum(-np.diff(above, prepend=1), 0)
    chances[0] += rate
    states = zip(settled(capacity - levels[:-1]).tolist(), chances.tolist(), strict=True)
    return many_state(capacity, [(out, chance, None) for out, chance in states][::-1])
