"""Sums of many costly terms, such as the risk in each hour of a year.

Most hours add next to nothing to a year's risk. So the terms that may be largest are worked out
first, and the work stops once the rest cannot change the answer.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.numbers import Floats, Indices

_TERMS_A_BLOCK = 256  # enough to make numpy's cost for each call small beside the work
_MOST_BLOCKS = 48  # A very long sum has larger blocks, which saves more of that cost.
_LAST_BIT = 2.0**-53


class Terms(NamedTuple):
    """The terms of a sum, none of which is negative."""

    ceilings: Floats
    """For each term, a value that is quick to find and that the term cannot exceed."""
    work_out: Callable[[Indices], Floats]
    """A function that gives the true values of the terms in some rows."""


def total(terms: Terms) -> Floats:
    """The sum, to the last bit of a double. If each term is a row, each column gets its sum."""
    found = np.zeros(())
    for rows, left_over in _largest_first(terms.ceilings):
        found = found + terms.work_out(rows).sum(axis=0)
        if left_over <= _LAST_BIT * found.min():
            break
    return found


class RisingSum:
    """A sum whose terms all rise with some x, such as the peak load, and a target for that sum.

    A search tries values of x ever closer together. Each term then lies between its value at the
    last x that was within the target and its value at the last x that was not. Only the terms for
    which those two are far apart have to be worked out again.
    """

    def __init__(self, terms_at: Callable[[float], Terms], target: float) -> None:
        self._terms_at, self._target = terms_at, target
        self._highest_within, self._lowest_beyond = -math.inf, math.inf
        self._floors: Floats | float = 0.0
        self._ceilings: Floats | float = math.inf

    def is_within_target(self, x: float) -> bool:
        """Whether the sum at x is no more than the target."""
        if not self._highest_within < x < self._lowest_beyond:
            return x <= self._highest_within
        terms = self._terms_at(x)
        ceilings = np.minimum(terms.ceilings, self._ceilings)
        floors = np.minimum(ceilings, self._floors)
        for rows, doubt in _largest_first(ceilings - floors):
            floors[rows] = ceilings[rows] = terms.work_out(rows)
            # The true sum is at most `doubt` above that of the floors. So once the doubt is less
            # than the gap to the target, we know on which side the sum lies. We go on to half the
            # gap, because terms that are worked out now give closer bounds at the next x.
            if doubt <= abs(floors.sum() - self._target) / 2:
                break
        if floors.sum() <= self._target:
            self._highest_within, self._floors = x, floors
            return True
        self._lowest_beyond, self._ceilings = x, ceilings
        return False


def _largest_first(sizes: Floats) -> Iterator[tuple[Indices, float]]:
    """Blocks of rows from the largest size down, each with the sum of the sizes that are left."""
    rows = np.flatnonzero(sizes)
    rows = rows[np.argsort(sizes[rows])]
    before = np.append(0, sizes[rows].cumsum())
    block = max(_TERMS_A_BLOCK, len(sizes) // _MOST_BLOCKS)
    for stop in tracked(range(len(rows), 0, -block), "block"):
        start = max(stop - block, 0)
        yield rows[start:stop], before[start]
