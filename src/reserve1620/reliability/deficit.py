"""Kucharczyk's distribution of the deficit Q: demand less supply, the two being independent."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.reliability.loads import Load
from reserve1620.reliability.numbers import MW_PLACES, Floats, largest
from reserve1620.reliability.outage import OutageTable


@dataclass(frozen=True)
class Deficit:
    """The indices of section 4 of his paper."""

    lolp: float
    """1 - G(0): the probability of any shortage."""
    expected_deficit: float
    """d, the mean of Q where it is positive, in MW."""
    expected_surplus: float
    """s, the mean of -Q where that is positive, in MW."""
    mismatch: float
    """e = d + s."""
    steinhaus: float
    """The x at which P(Q > x times the mean demand) falls to x."""


def deficit_above(table: OutageTable, load: Load, bounds: ArrayLike) -> Floats:
    """1 - G(c): the probability that demand exceeds supply by more than each bound c, in MW."""
    shifted = (np.round(table.available + c, MW_PLACES) for c in np.atleast_1d(bounds).tolist())
    return np.minimum([table.exact @ load.exceeds(supply) for supply in shifted], 1.0)


def deficit_indices(table: OutageTable, load: Load) -> Deficit:
    """The indices of a fleet against a load."""
    risk, demand = table.risk_against(load), load.mean
    surplus = max(risk.eens + float(table.exact @ table.available) - demand, 0)
    # A level that leaves enough for every load adds nothing, and most levels do.
    is_short = load.exceeds(table.available) > 0
    supply, chance = table.available[is_short], table.exact[is_short]
    steinhaus = largest(
        lambda x: bool(chance @ load.exceeds(supply + x * demand) >= x), risk.lolp, 2**32
    )
    return Deficit(risk.lolp, risk.eens, surplus, risk.eens + surplus, steinhaus)
