"""Outage tables that are spread out on one even step, such as 1 MW.

Each row of such a table has one step more of available capacity than the row before. A load can
then be turned into a row by a division, and the rows of two tables can be paired with no search.

Row 0 is always for 0 MW, and so it may be less than a step below row 1. For example, a fleet of
25.3 MW whose outages are prorated onto a step of 10 has rows for 0, 5.3, 15.3 and 25.3 MW.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from reserve1620 import limits
from reserve1620.reliability.helpers.megawatts import MILLIWATTS_PER_MW, milliwatts
from reserve1620.reliability.helpers.numbers import Floats, Indices
from reserve1620.reliability.outage import OutageTable

_LARGEST_MW = 1e6  # Past this a double cannot be trusted to count single milliwatts.
_HALF_A_MILLIWATT = 0.5 / MILLIWATTS_PER_MW  # No more than this is settled to 0 MW.
_FAR_PAST_ANY_TABLE = 1e15  # This many steps stand for any more, even those of an unlimited tie.


class EvenTable:
    """A fleet's available capacity, on a `step` of so many milliwatts."""

    def __init__(self, table: OutageTable, step: int) -> None:
        self._step = step
        self.step_mw = step / MILLIWATTS_PER_MW
        self.origin = -(-int(milliwatts(table.available.max())) % step)
        """The milliwatts, 0 or fewer, that are one whole step below row 1."""
        rows = np.where(milliwatts(table.available) > 0, self.steps_in(table.available), 0)
        self.exact = np.bincount(rows, table.exact)
        """The probability of each row."""
        self.below = np.minimum(np.append(0, self.exact.cumsum()), 1)
        """At place i, the probability of the rows before row i. It has one place more."""

    @cached_property
    def at_least(self) -> Floats:
        """1 - `below`, but summed from the top so that small values keep their digits."""
        return np.append(self.exact[::-1].cumsum()[::-1], 0)

    def steps_in(self, megawatts: Floats) -> Indices:
        """How many steps the MW lie above the `origin`, rounded up."""
        steps = np.ceil((milliwatts(megawatts) - self.origin) / self._step)
        return steps.clip(-_FAR_PAST_ANY_TABLE, _FAR_PAST_ANY_TABLE).astype(np.intp)

    def rows_short_of(self, megawatts: Floats) -> Indices:
        """How many of the table's rows cannot carry the MW."""
        rows = np.minimum(self.steps_in(megawatts), len(self.exact))
        return np.where(megawatts > _HALF_A_MILLIWATT, rows, 0)

    def megawatts_at(self, steps: Indices) -> Floats:
        """The MW that lie so many steps above the `origin`."""
        return (self.origin + steps * float(self._step)) / MILLIWATTS_PER_MW


def rough_table(table: OutageTable, step: int) -> OutageTable:
    """The table with each available capacity shared between the two nearest multiples of `step`."""
    rows, over = np.divmod(table.available / step, 1)
    both_rows = np.append(rows, rows + 1).astype(np.intp)
    exact = np.bincount(both_rows, np.append(table.exact * (1 - over), table.exact * over))[::-1]
    levels = step * np.arange(len(exact))
    return OutageTable.on_grid(levels, exact.astype(float), int(levels[-1]), 1)


def on_common_step(tables: Sequence[OutageTable], most_rows: float) -> list[EvenTable] | None:
    """The tables on the largest step that suits them all, or None if one passes `most_rows`."""
    highest = max(table.available.max() for table in tables)
    if highest > _LARGEST_MW:
        return None
    levels = [milliwatts(table.available).astype(np.int64) for table in tables]
    gaps = np.concatenate([np.diff(each[each > 0]) for each in levels])
    step = int(np.gcd.reduce(gaps)) or MILLIWATTS_PER_MW
    if highest * MILLIWATTS_PER_MW / step > min(most_rows, limits.OUTAGE_LEVELS):
        return None
    return [EvenTable(table, step) for table in tables]
