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
_MOST_GUESSES = 12  # Guesses that have not closed in by then are defeated by jumps in the sum.
_OVERSHOOT = 1.1  # A guess goes a little too far, so that the tries fall on both sides.
_NUDGE = 0.003  # MW. This is far enough to show the slope, and near enough to change few terms.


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

    The logarithm of a risk is nearly a straight line in x. So before an x is tried, the line
    through the last two tries is followed to the target, and that guess is tried instead. A few
    guesses settle most of the questions that a search asks. They never change an answer.
    """

    def __init__(self, terms_at: Callable[[float], Terms], target: float) -> None:
        self._terms_at, self._target = terms_at, target
        self._highest_within, self._lowest_beyond = -math.inf, math.inf
        self._floors: Floats | float = 0.0
        self._ceilings: Floats | float = math.inf
        self._tries: list[tuple[float, float]] = []
        """Each x that was tried, with the logarithm of its sum over the target."""

    def start_near(self, x: float) -> None:
        """Make the first two tries at an x that is known to be close to the answer."""
        self.is_within_target(x + _NUDGE if self.is_within_target(x) else x - _NUDGE)

    def is_within_target(self, x: float) -> bool:
        """Whether the sum at x is no more than the target."""
        while self._is_open(x):
            guess = self._guess()
            self._try(guess if self._is_open(guess) else x)
        return x <= self._highest_within

    def _is_open(self, x: float) -> bool:
        return self._highest_within < x < self._lowest_beyond

    def _guess(self) -> float:
        """Where the line through the last two tries meets the target, or NaN for no guess."""
        if not 2 <= len(self._tries) < 2 + _MOST_GUESSES:
            return math.nan
        (x0, gap0), (x1, gap1) = self._tries[-2:]
        if (gap1 - gap0) * (x1 - x0) <= 0:  # The sum seems flat here, so take a longer stride.
            return x1 - math.copysign(2 * (x1 - x0), gap1)
        return x1 - _OVERSHOOT * gap1 * (x1 - x0) / (gap1 - gap0)

    def _try(self, x: float) -> None:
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
        if floors.sum() > 0 and self._target > 0:
            self._tries.append((x, math.log(floors.sum()) - math.log(self._target)))
        if floors.sum() <= self._target:
            self._highest_within, self._floors = x, floors
        else:
            self._lowest_beyond, self._ceilings = x, ceilings


def _largest_first(sizes: Floats) -> Iterator[tuple[Indices, float]]:
    """Blocks of rows from the largest size down, each with the sum of the sizes that are left."""
    rows = np.flatnonzero(sizes)
    rows = rows[np.argsort(sizes[rows])]
    before = np.append(0, sizes[rows].cumsum())
    block = max(_TERMS_A_BLOCK, len(sizes) // _MOST_BLOCKS)
    for stop in tracked(range(len(rows), 0, -block), "block"):
        start = max(stop - block, 0)
        yield rows[start:stop], before[start]
