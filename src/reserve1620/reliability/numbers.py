"""What the methods share: conventions, checks on their arguments, and one search."""

import math
from bisect import bisect_left
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reserve1620.errors import InputError

Floats = NDArray[np.float64]

HOURS_A_YEAR = 8760
DAYS_A_YEAR = 365
MW_PLACES = 9
"""Sums and products of MW are rounded to this place before they are compared, so that the
noise of doubles never turns "equal to the load" into "below it"."""
LARGEST = 1e15


def checked(values: ArrayLike, name: str, high: float = LARGEST) -> Floats:
    """The values as a row of doubles. An `InputError` says which is not from 0 to `high`."""
    try:
        array = np.atleast_1d(values)
        if array.dtype.kind == "c":
            raise TypeError
        # A float32 0.1 means 0.1, and not the double that is nearest to its bits.
        array = (array.astype(str) if array.dtype == np.float32 else array).astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list or an array of numbers") from None
    if array.ndim != 1:
        raise InputError(f"{name} must be one row of numbers, not of shape {array.shape}")
    is_sound = (array >= 0) & (array <= high)
    if not is_sound.all():
        place = int(is_sound.argmin())
        where = f"{name}[{place}]" if np.ndim(values) else name
        fix = "give a fraction, not per cent: .02 for 2%" if high == 1 < array[place] else ""
        raise InputError(f"{where} is {array[place]:g}, and must be from 0 to {high:g}", fix=fix)
    return array


def require(holds: bool | np.bool_, problem: str) -> None:
    if not holds:
        raise InputError(problem)


def positive(**values: float) -> None:
    """Refuse any named value that is not a finite number above zero."""
    for name, value in values.items():
        require(0 < value < math.inf, f"{name} is {value:g}, and must be above 0")


def largest(holds: Callable[[float], bool], high: float, steps: int) -> float:
    """The largest of `steps` even steps up to `high` at which `holds`, or else 0.

    Risk rises in jumps, so this bisects and does not look for a root.
    """
    count = bisect_left(range(1, steps + 1), True, key=lambda step: not holds(high * step / steps))
    return high * count / steps
