"""What the methods share: the length of a year, and one search."""

from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

HOURS_A_YEAR = 8760
DAYS_A_YEAR = 365


def largest(holds: Callable[[float], bool], high: float, steps: int) -> float:
    """The largest of `steps` even steps up to `high` at which `holds`, or else 0.

    Risk rises in jumps, so this bisects and does not look for a root.
    """
    count = bisect_left(range(1, steps + 1), True, key=lambda step: not holds(high * step / steps))
    return high * count / steps
