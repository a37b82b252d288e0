"""Find the order of the units from the last digits of their table.

The machine cuts every product and sum, so each order loses other digits. This climbs from order to
order, towards the most printed values met in all eight digits. The last unit leaves the strongest
trace, since later cuts blur the earlier ones. So the places are filled from the last to the first.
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
_MOST_KEPT = 8  # orders at each place. The first climb keeps one, and each restart twice as many.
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


def _moved(order: Order, source: int, place: int) -> Order:
    rest = order[:source] + order[source + 1 :]
    return (*rest[:place], order[source], *rest[place:])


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
            peaks.append(self._climb(tuple(start), min(2**climb, _MOST_KEPT)))
            best = max(peaks, key=self._scores.__getitem__)
            top = self._scores[best]
            is_confirmed = sum(self._scores[peak] == top for peak in peaks) >= _CONFIRMATIONS
            if not top.closeness or is_confirmed or len(self._scores) > self._most:
                break
            start[self._fixed :] = chance.sample(start[self._fixed :], len(start) - self._fixed)
        return self._ties(best)

    def _climb(self, order: Order, kept: int) -> Order:
        """Fill the places again and again. When that gains nothing, try the neighbours."""
        self._score([order])
        while self._scores[order].closeness:
            best = self._filled_backward(order, kept)
            if self._scores[best] <= self._scores[order]:
                (best,) = self._best_of([order, *self._near(order)], 1)
            if self._scores[best] <= self._scores[order]:
                break
            order = best
        return order

    def _filled_backward(self, order: Order, kept: int) -> Order:
        """Give each place, from the last, the best of the units that stand at it or before it."""
        orders = [order]
        for place in reversed(range(self._fixed + 1, len(order))):
            earlier = range(self._fixed, place)
            moved = [_moved(each, source, place) for each in orders for source in earlier]
            orders = self._best_of(orders + moved, kept)
        return orders[0]

    def _best_of(self, orders: list[Order], count: int) -> list[Order]:
        return sorted(self._score(orders), key=self._scores.__getitem__, reverse=True)[:count]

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
            yield _moved(order, a, b)
        for a, b in combinations(places, 2):
            yield (*order[:a], order[b], *order[a + 1 : b], order[a], *order[b + 1 :])

    def _score(self, orders: Iterable[Order]) -> list[Order]:
        """Score as many of these as the limit allows, and return those."""
        orders, printed = list(dict.fromkeys(orders)), self._evidence.printed
        new = [order for order in orders if order not in self._scores]
        new = new[: max(self._most + 1 - len(self._scores), 0)]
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
