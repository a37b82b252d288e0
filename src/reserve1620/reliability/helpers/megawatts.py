"""The one way in which megawatts are compared.

100 x 1.1 is 110.00000000000001 in doubles, and a plant of 110 MW must still carry that load. So
both sides of every comparison are first *settled*. They are rounded to a milliwatt, or to 13
significant digits if they are 10,000 MW or more.
"""

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.reliability.helpers.numbers import Floats

_PLACES = 9
MILLIWATTS_PER_MW: int = 10**_PLACES
# A value keeps one decimal place fewer for each of these that it reaches.
_DECADES = 10.0 ** np.arange(4, 4 + _PLACES)
_SCALES = 10.0 ** np.arange(_PLACES, -1, -1)


def settled(megawatts: ArrayLike) -> Floats:
    """The values, with the noise of doubles rounded off."""
    values = np.asarray(megawatts, np.float64)
    sizes = np.abs(values)
    is_small = sizes.max(initial=0) < _DECADES[0]  # This is the usual case, and needs no search.
    scale = _SCALES[0] if is_small else _SCALES[_DECADES.searchsorted(sizes, "right")]
    return np.asarray(np.rint(values * scale) / scale)


def settle(megawatts: float) -> float:
    """One value, with the noise of doubles rounded off."""
    return float(settled(megawatts)) + 0.0  # The sum turns -0 into 0.


def milliwatts(megawatts: ArrayLike) -> Floats:
    """The settled values, as whole numbers of milliwatts."""
    return np.rint(settled(megawatts) * MILLIWATTS_PER_MW)


def is_above(megawatts: float, other: float) -> bool:
    """Whether one value is above another by more than noise."""
    return megawatts > other and settle(megawatts) > settle(other)
