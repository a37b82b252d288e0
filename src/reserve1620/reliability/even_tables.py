"""Outage tables that are spread out on one even step, such as 1 MW.

Row i of such a table is for exactly i steps of available capacity. A load can then be turned into
a row by a division, and the rows of two tables can be paired off with no search.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from reserve1620 import limits
from reserve1620.reliability.megawatts import MILLIWATTS_PER_MW, milliwatts
from reserve1620.reliability.numbers import Floats, Indices
from reserve1620.reliability.outage import OutageTable

_LARGEST_MW = 1e6  # Past this a double cannot be trusted to count single milliwatts.
_FAR_PAST_ANY_TABLE = 1e15  # This many steps stand for any more, even those of an unlimited tie.


class EvenTable:
    """A fleet's available capacity, on a `step` of so many milliwatts."""

    def __init__(self, table: OutageTable, step: int) -> None:
        self._step = step
        self.step_mw = step / MILLIWATTS_PER_MW
        self.exact = np.bincount(self.steps_in(table.available), table.exact)
        """The probability that exactly i steps are available."""
        self.below = np.minimum(np.append(0, self.exact.cumsum()), 1)
        """The probability that fewer than i steps are available. It has one row more."""

    @cached_property
    def at_least(self) -> Floats:
        """1 - `below`, but summed from the top so that small values keep their digits."""
        return np.append(self.exact[::-1].cumsum()[::-1], 0)

    def steps_in(self, megawatts: Floats) -> Indices:
        """The MW as a number of steps, rounded up. Fewer steps than that cannot carry them."""
        steps = np.ceil(milliwatts(megawatts) / self._step)
        return steps.clip(-_FAR_PAST_ANY_TABLE, _FAR_PAST_ANY_TABLE).astype(np.intp)

    def rows_short_of(self, megawatts: Floats) -> Indices:
        """How many of the table's rows cannot carry the MW."""
        return np.minimum(np.maximum(self.steps_in(megawatts), 0), len(self.exact))


def on_common_step(tables: Sequence[OutageTable], most_rows: float) -> list[EvenTable] | None:
    """The tables on the largest step that all their levels share, if none passes `most_rows`."""
    highest = max(table.available.max() for table in tables)
    if highest > _LARGEST_MW:
        return None
    levels = milliwatts(np.concatenate([table.available for table in tables]))
    step = int(np.gcd.reduce(levels.astype(np.int64))) or MILLIWATTS_PER_MW
    if levels.max() / step > min(most_rows, limits.OUTAGE_LEVELS):
        return None
    return [EvenTable(table, step) for table in tables]
