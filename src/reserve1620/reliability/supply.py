"""How often each load point is cut off, by the two methods of Billinton's section 2.2.

A *load point* is a bus that is not a source. One of its *minimal cut sets* is a set of lines whose
loss cuts it off from every source, while the loss of only some of them would not. Both methods add
up a figure for each such set, which is close to the truth if lines are seldom out.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from reserve1620 import limits
from reserve1620.reliability.helpers.checks import listed, require
from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR, HOURS_A_YEAR, Flags
from reserve1620.reliability.network import Line, refuse_too_many_lines, supplied

__all__ = ["Continuity", "continuity", "minimal_cut_sets"]


@dataclass(frozen=True)
class Continuity:
    """The indices of a load point, or of one of its cut sets. Products run over a set's lines."""

    interruptions: float
    """Method 1, in days a year: 365 x the product of (failures a year / 365)."""
    failure_rate: float
    """Method 2, in failures a year: product(rate x repair time) x sum(1 / repair time)."""
    outage_hours: float
    """Method 2, in hours a year: 8760 x the product of (rate x repair time)."""


def minimal_cut_sets(lines: Iterable[Line], sources: Iterable[str]) -> dict[str, list[list[Line]]]:
    """The minimal cut sets of each load point, with the smallest sets first."""
    lines = listed(lines, Line, "lines")
    refuse_too_many_lines(limits.SUPPLY_LINES, lines, "cut sets")
    return {bus: _cut_sets(lines, states) for bus, states in supplied(sources, lines).items()}


def _cut_sets(lines: Sequence[Line], is_supplied: Flags) -> list[list[Line]]:
    is_minimal = ~is_supplied
    for line in range(len(lines)):
        # Each state with this line out is set beside the same state with it back in.
        is_minimal.reshape(-1, 2, 1 << line)[:, 1] &= is_supplied.reshape(-1, 2, 1 << line)[:, 0]
    states = sorted(np.flatnonzero(is_minimal).tolist(), key=int.bit_count)
    return [[line for bit, line in enumerate(lines) if state >> bit & 1] for state in states]


def continuity(cut_sets: Iterable[Iterable[Line]]) -> Continuity:
    """The indices of a load point that has these minimal cut sets."""
    days = failures = hours = 0.0
    for given in listed(cut_sets, Iterable, "cut_sets"):
        cut = listed(given, Line, "a cut set")
        require(len(cut) > 0, "a cut set must have at least one line")
        days += DAYS_A_YEAR * math.prod(line.failure_rate / DAYS_A_YEAR for line in cut)
        all_out = math.prod(line.failure_rate * line.repair_hours / HOURS_A_YEAR for line in cut)
        failures += all_out * sum(HOURS_A_YEAR / line.repair_hours for line in cut)
        hours += all_out * HOURS_A_YEAR
    return Continuity(days, failures, hours)
