"""Pair the items of two sequences, so that a lost line or a misplaced page upsets no other.

Items that are equal and unique are paired first, wherever they stand. Each gap between those
anchors is then filled by an ordinary sequence alignment, under one cost: an item that is left with
no partner costs 1, and a pair costs what the caller says, from 0 for equal items upwards. So two
items are worth pairing if they cost less than `APART`.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import groupby, pairwise

APART = 2.0
"""The cost of leaving two items unpaired."""
_BARELY_PAIRED = APART - 0.01  # the highest cost at which two items are still paired
_MOST_ALIKE = (
    16  # If more items share a key, a unique pair among them is unlikely, and slow to find.
)
_CELLS_A_GAP = 60_000  # A larger gap is searched only in a band, so that time stays linear.
_NARROWEST_BAND = 10  # items to each side, which is room for a few lost lines
_PRICE_OF_A_LEAP = 0.25  # for each item skipped, so that a chance match cannot draw the band away

Run = list[tuple[int, int]]
"""Pairs that follow one another in B, and that all have the same distance from i to j."""
Cost = Callable[[int, int], float]


class Alignment:
    """The pairs found so far between A and B. Items are known by their places, i in A, j in B."""

    def __init__(self, length_a: int, length_b: int) -> None:
        self.in_b: list[int | None] = [None] * length_a
        """For each item of A, the place of its partner."""
        self.in_a: list[int | None] = [None] * length_b
        """For each item of B, the place of its partner."""

    def pairs(self) -> list[tuple[int, int]]:
        """The pairs, in the order of B."""
        return [(i, j) for j, i in enumerate(self.in_a) if i is not None]

    def turns(self) -> list[tuple[int, int]]:
        """Each two items of A that B has side by side, but in the other order."""
        return [(first, then) for (first, _), (then, _) in pairwise(self.pairs()) if then < first]

    def swapped(self) -> "Alignment":
        """The same pairs, with A and B exchanged."""
        other = Alignment(0, 0)
        other.in_a, other.in_b = self.in_b, self.in_a
        return other

    def side_by_side(self) -> Iterator[tuple[int | None, int | None]]:
        """All items in the order of A. One that only B has follows the pair before it in B."""
        only_in_b = defaultdict[int, list[tuple[None, int]]](list)
        last = -1
        for j, i in enumerate(self.in_a):
            if i is None:
                only_in_b[last].append((None, j))
            else:
                last = i
        yield from only_in_b[-1]
        for i, partner in enumerate(self.in_b):
            yield i, partner
            yield from only_in_b.get(i, ())

    def anchor(
        self, a: Sequence[Hashable], b: Sequence[Hashable], match: Callable[[int, int], bool]
    ) -> None:
        """Pair two items if they have equal keys and `match`, and neither matches a third.

        `a` and `b` hold the key of each item. An item whose key is None is passed over.
        """
        for here, there in self._unpaired_by_key(a, b):
            if max(len(here), len(there)) > _MOST_ALIKE:
                continue
            partners = {i: [j for j in there if match(i, j)] for i in here}
            wanted = [j for found in partners.values() for j in found]
            for i, found in partners.items():
                if len(found) == 1 and wanted.count(found[0]) == 1:
                    self.pair(i, found[0])

    def runs(self) -> list[Run]:
        """The pairs in the order of B, cut wherever an item is lost, added or out of place."""
        return [list(run) for _, run in groupby(self.pairs(), lambda pair: pair[0] - pair[1])]

    def unpair(self, run: Run) -> None:
        for i, j in run:
            self.in_b[i] = self.in_a[j] = None

    def fill_gaps(self, cost: Cost) -> None:
        """Align each unpaired run of B with the unpaired items of A beside its two anchors."""
        length_a, length_b = len(self.in_b), len(self.in_a)
        anchors = [(-1, -1), *self.pairs(), (length_a, length_b)]
        for (before, start), (after, stop) in pairwise(anchors):
            if stop - start > 1:
                # Usually the same items of A follow the one anchor and precede the other. Where a
                # page is out of order, the anchors are far apart in A, and each has its own.
                following = self._unpaired(range(before + 1, length_a))
                preceding = self._unpaired(range(after - 1, -1, -1))[::-1]
                here = following if following == preceding else following + preceding
                self._fill(here, list(range(start + 1, stop)), cost, start >= 0, stop < length_b)

    def pair_in_order(self, a: Sequence[Hashable], b: Sequence[Hashable]) -> None:
        """Pair the items with equal keys, the first with the first, wherever they stand."""
        for here, there in self._unpaired_by_key(a, b):
            for i, j in zip(here, there, strict=False):
                self.pair(i, j)

    def _unpaired_by_key(
        self, a: Sequence[Hashable], b: Sequence[Hashable]
    ) -> Iterable[tuple[list[int], list[int]]]:
        alike = defaultdict[Hashable, tuple[list[int], list[int]]](lambda: ([], []))
        for side, (keys, partners) in enumerate(((a, self.in_b), (b, self.in_a))):
            for place, key in enumerate(keys):
                if key is not None and partners[place] is None:
                    alike[key][side].append(place)
        return alike.values()

    def pair(self, i: int, j: int) -> None:
        self.in_b[i], self.in_a[j] = j, i

    def _unpaired(self, places: range) -> list[int]:
        """The first of these places of A, up to one that has a partner."""
        paired = (count for count, i in enumerate(places) if self.in_b[i] is not None)
        return list(places[: next(paired, len(places))])

    def _fill(
        self, here: list[int], there: list[int], cost: Cost, follows: bool, precedes: bool
    ) -> None:
        """Pair the items `here` in A with those `there` in B.

        `follows` says that there is an anchor before the gap, and `precedes` that one is after it.
        """
        # Equal items beside an anchor need no search.
        if follows or not precedes:
            equal = self._pair_while_equal(here, there, cost)
            here, there = here[equal:], there[equal:]
        if precedes and (equal := self._pair_while_equal(here[::-1], there[::-1], cost)):
            here, there = here[:-equal], there[:-equal]
        # If both sides have as many items between two anchors, nothing was lost or added there.
        # So those items are worth pairing, however unlike they are.
        most = _BARELY_PAIRED if follows and precedes and len(here) == len(there) else APART
        for i, j in _cheapest(here, there, lambda i, j: APART - min(cost(i, j), most)):
            self.pair(i, j)

    def _pair_while_equal(self, here: list[int], there: list[int], cost: Cost) -> int:
        """Pair the first items of both lists for as long as they are equal, and count them."""
        for count, (i, j) in enumerate(zip(here, there, strict=False)):
            if cost(i, j):
                return count
            self.pair(i, j)
        return min(len(here), len(there))


def _cheapest(here: list[int], there: list[int], saving: Cost) -> Iterator[tuple[int, int]]:
    """The pairs, in order on both sides, that save the most. This is Needleman and Wunsch's way.

    `best[m][n]` is the most that the first m and the first n items can save. Each row of that
    table is worked out only in a band round the place where the row above did best.
    """
    reach = max(_NARROWEST_BAND, _CELLS_A_GAP // max(len(here), 1))
    best, starts = [[0.0]], [0]

    def saved(m: int, n: int) -> float:
        """`best[m][n]`. Right of the band it is the band's last value, and left of it, -1."""
        return best[m][min(n - starts[m], len(best[m]) - 1)] if n >= starts[m] else -1

    for m, i in enumerate(here):
        leads = [total - _PRICE_OF_A_LEAP * n for n, total in enumerate(best[m])]
        middle = starts[m] + leads.index(max(leads))
        start = max(middle - reach, starts[m])
        row = [saved(m, start)]
        for n in range(start, min(middle + reach, len(there))):
            row.append(max(row[-1], saved(m, n + 1), saved(m, n) + saving(i, there[n])))
        best.append(row)
        starts.append(start)
    # Walk back from the end, to find the pairs that gave the best total.
    m, n = len(here), len(there)
    while m and n:
        if saved(m, n) == saved(m, n - 1):
            n -= 1
        elif saved(m, n) == saved(m - 1, n):
            m -= 1
        else:
            m, n = m - 1, n - 1
            yield here[m], there[n]
