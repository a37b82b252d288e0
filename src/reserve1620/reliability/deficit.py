"""Kucharczyk's distribution of the deficit Q: demand less supply, the two being independent."""

from dataclasses import dataclass

import numpy as np

from reserve1620.reliability.checks import (
    Values,
    checked,
    instance,
)
from reserve1620.reliability.loads import Load, require_load
from reserve1620.reliability.numbers import Floats, largest
from reserve1620.reliability.outage import OutageTable

__all__ = ["Deficit", "deficit_above", "deficit_indices"]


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


def deficit_above(table: OutageTable, load: Load, bounds: Values) -> Floats:
    """1 - G(c): the probability that demand exceeds supply by more than each bound c, in MW."""
    instance(table, OutageTable, "table")
    require_load(load)
    shifted = (table.available + c for c in checked(bounds, "bounds", np.inf, -np.inf).tolist())
    return np.minimum([table.exact @ load.exceeds(supply) for supply in shifted], 1.0)


def deficit_indices(table: OutageTable, load: Load) -> Deficit:
    """The indices of a fleet against a load."""
    instance(table, OutageTable, "table")
    risk, demand = table.risk_against(load), load.mean
    surplus = max(risk.eens + float(table.exact @ table.available) - demand, 0)
    # A level that leaves enough for every load adds nothing, and most levels do.
    is_short = load.exceeds(table.available) > 0
    supply, chance = table.available[is_short], table.exact[is_short]
    steinhaus = largest(
        lambda x: bool(chance @ load.exceeds(supply + x * demand) >= x), risk.lolp, 2**32
    )
    return Deficit(risk.lolp, risk.eens, surplus, risk.eens + surplus, steinhaus)
