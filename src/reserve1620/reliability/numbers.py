"""What the methods share: the length of a year, and one search."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from reserve1620.progress import tracked

Floats = NDArray[np.float64]

HOURS_A_YEAR = 8760
DAYS_A_YEAR = 365


def largest(holds: Callable[[float], bool], high: float, steps: int) -> float:
    """The largest of `steps` even steps up to `high` at which `holds`, or else 0.

    Risk rises in jumps, so this bisects and does not look for a root.
    """
    low, above = 0, steps + 1
    for _ in tracked(range(steps.bit_length()), "try"):
        if (middle := (low + above) // 2) > low:
            low, above = (middle, above) if holds(high * middle / steps) else (low, middle)
    return high * low / steps
