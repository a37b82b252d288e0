"""The types of array and the lengths of time that all the methods share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]

HOURS_A_DAY = 24
DAYS_A_YEAR = 365
HOURS_A_YEAR = HOURS_A_DAY * DAYS_A_YEAR
