"""Kucharczyk's distribution of the deficit.

The deficit Q is demand less supply, in MW, and the two are independent. G(c) is the probability
that Q is c or less.
"""

from dataclasses import dataclass

import numpy as np

from reserve1620.reliability.helpers.checks import Values, checked, instance
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.helpers.search import largest
from reserve1620.reliability.loads import Load, require_load
from reserve1620.reliability.outage import OutageTable

__all__ = ["Deficit", "deficit_above", "deficit_indices"]

_STEINHAUS_STEPS = 2**32  # This finds the index to more digits than a table shows.


@dataclass(frozen=True)
class Deficit:
    """The indices of section 4 of Kucharczyk's paper."""

    lolp: float
    """1 - G(0): the probability of any shortage."""
    expected_deficit: float
    """His d: the mean of max(Q, 0), in MW."""
    expected_surplus: float
    """His s: the mean of max(-Q, 0), in MW."""
    mismatch: float
    """His e, which is d + s."""
    steinhaus: float
    """Steinhaus's index: the x at which P(Q > x times the mean demand) has fallen to x."""


def deficit_above(table: OutageTable, load: Load, bounds: Values) -> Floats:
    """1 - G(c): the probability that demand exceeds supply by more than each bound c, in MW."""
    instance(table, OutageTable, "table")
    require_load(load)
    shifted = (table.available + c for c in checked(bounds, "bounds", np.inf, -np.inf).tolist())
    return np.minimum([table.exact @ load.exceeds(supply) for supply in shifted], 1.0)


def deficit_indices(table: OutageTable, load: Load) -> Deficit:
    """Kucharczyk's indices, for a fleet's outage table against a load."""
    instance(table, OutageTable, "table")
    risk, demand = table.risk_against(load), load.mean
    surplus = max(risk.eens + float(table.exact @ table.available) - demand, 0)
    # A level that leaves enough for every load adds nothing, and most levels do.
    is_short = load.exceeds(table.available) > 0
    supply, chance = table.available[is_short], table.exact[is_short]
    steinhaus = largest(
        lambda x: bool(chance @ load.exceeds(supply + x * demand) >= x), risk.lolp, _STEINHAUS_STEPS
    )
    return Deficit(risk.lolp, risk.eens, surplus, risk.eens + surplus, steinhaus)
