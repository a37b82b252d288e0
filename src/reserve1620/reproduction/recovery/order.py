"""Find the order of the units from the last digits of their table.

The machine cuts every product and sum, so each order loses other digits. This climbs from order to
order, by moving one unit or swapping two, towards the most printed values met in all eight digits.
"""

import random
from collections.abc import Iterable, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np

from reserve1620.machine.columns import ColumnProcessor, Words
from reserve1620.progress import tracked
from reserve1620.reproduction.recovery.sizes import levels_of, rows_less

Order = tuple[int, ...]
_SEED = 1620
_CLIMBS = 40  # the most restarts
_CONFIRMATIONS = 3  # So many restarts that reach the same score end the search.
_ROWS_IN_ALL = 300_000_000  # The effort is counted in rows, so that every machine finds the same.
_ROWS_AT_ONCE = 30_000  # enough for numpy to be quick, and few enough for the processor's cache
_NEAR = 12  # units of the last digit, within which a value is taken to miss by its order alone


class Evidence(NamedTuple):
    """A row for each case. Values are the machine's words."""

    printed: Words
    """The probability at each level, or 0 where there is none."""
    rates: Words
    """p and q of the first unit, and p and q of the others."""
    one: int


class Score(NamedTuple):
    identical: int
    closeness: int
    """Minus the sum of the near misses, in units of the last digit."""


class OrderSearch:
    """The first `fixed` units stay where they are."""

    def __init__(self, sizes: Sequence[int], fixed: int, evidence: Evidence) -> None:
        self._sizes, self._fixed, self._evidence = tuple(sizes), fixed, evidence
        levels = levels_of(sizes)
        self._less = {size: rows_less(levels, size) for size in sizes}
        self._scores: dict[Order, Score] = {}
        self._most = _ROWS_IN_ALL // (evidence.printed.size * len(sizes))

    def best(self) -> list[Order]:
        """The best order, and then the others that were found to do as well."""
        chance, peaks = random.Random(_SEED), list[Order]()
        start = list(self._sizes)
        for climb in tracked(range(_CLIMBS), "climb"):
            peaks.append(self._climb(tuple(start)))
            best = max(peaks, key=self._scores.__getitem__)
            top = self._scores[best]
            is_confirmed = sum(self._scores[peak] == top for peak in peaks) >= _CONFIRMATIONS
            if not top.closeness or is_confirmed or len(self._scores) > self._most:
                break
            # Start afresh, or from the best with its first units shuffled, as their order
            # leaves the least trace in the digits.
            start = list(best)
            stop = len(start) if climb % 2 else chance.randint(len(start) // 2, len(start))
            free = slice(self._fixed, stop)
            start[free] = chance.sample(start[free], len(start[free]))
        return self._ties(best)

    def _climb(self, order: Order) -> Order:
        self._score([order])
        while len(self._scores) <= self._most:
            best = max(self._score(self._near(order)), key=self._height, default=order)
            if self._height(best) <= self._height(order):
                break
            order = best
        return order

    def _height(self, order: Order) -> int:
        """What a climb goes by. Near misses count too, since they show which way is up."""
        identical, closeness = self._scores[order]
        return 2 * identical + closeness

    def _ties(self, best: Order) -> list[Order]:
        """All orders that have met as many values as the best, with its neighbours tried too."""
        self._most = max(self._most, len(self._scores) + len(self._sizes) ** 2)
        self._score(self._near(best))
        top = max(self._scores.values())
        ties = [order for order, score in self._scores.items() if score.identical == top.identical]
        return sorted(ties, key=self._scores.__getitem__, reverse=True)

    def _near(self, order: Order) -> Iterable[Order]:
        """Each order that has one unit moved, or two swapped."""
        places = range(self._fixed, len(order))
        for a, b in permutations(places, 2):
            rest = order[:a] + order[a + 1 :]
            yield (*rest[:b], order[a], *rest[b:])
        for a, b in combinations(places, 2):
            yield (*order[:a], order[b], *order[a + 1 : b], order[a], *order[b + 1 :])

    def _score(self, orders: Iterable[Order]) -> list[Order]:
        """Score as many of these as the limit allows, and return those."""
        orders, printed = list(dict.fromkeys(orders)), self._evidence.printed
        new = [order for order in orders if order not in self._scores]
        new = new[: max(self._most + 1 - len(self._scores), 1)]
        at_once = _ROWS_AT_ONCE // printed.size + 1
        for start in tracked(range(0, len(new), at_once), "batch"):
            batch = new[start : start + at_once]
            for order, miss in zip(batch, np.abs(self._tables(batch) - printed), strict=True):
                self._scores[order] = Score(int((miss == 0).sum()), -int(miss[miss <= _NEAR].sum()))
        return [order for order in orders if order in self._scores]

    def _tables(self, orders: list[Order]) -> Words:
        """The job's recurrence, on many orders at once. Each table has all the final levels."""
        printed, rates, one = self._evidence
        machine, tables = ColumnProcessor(), np.zeros((len(orders), *printed.shape), np.int64)
        tables[:, :, 0] = one
        for unit, sizes in enumerate(zip(*orders, strict=True)):
            p, q = rates.T[2:, :, None] if unit else rates.T[:2, :, None]
            less = np.array([self._less[size] for size in sizes])[:, None, :]
            out = np.take_along_axis(tables, less, axis=2)
            tables = machine.add(machine.multiply(p, tables), machine.multiply(q, out))
        return tables
