"""Pair the records of two printouts, so that a lost line or a misplaced page upsets no other.

Records that are surely the same are paired first, and each such pair takes along the run of
records beside it. A record that is left then goes to the one that its neighbours point to.
"""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterator
from decimal import Context

from reserve1620.comparison.read import PrintedRecord
from reserve1620.comparison.values import Precision, Value

Likeness = Callable[[PrintedRecord], Hashable]
"""Records are alike if this gives the same for both, and not None."""

_ROUGHLY = Context(prec=4)
_REACH = 3  # how far a run goes on past records that do not fit it


def _values(record: PrintedRecord) -> Hashable:
    return record.level.key, record.probability.key


def _level(record: PrintedRecord) -> Hashable:
    return record.level.key if record.level.text else None


def _chance(record: PrintedRecord) -> Hashable:
    return record.probability.key if record.probability.text else None


def _rough_values(record: PrintedRecord) -> Hashable:
    chance = record.probability.number
    return (record.level.key, _ROUGHLY.plus(chance)) if chance else None


def _in_labelled_row(likeness: Likeness) -> Likeness:
    def in_row(record: PrintedRecord) -> Hashable:
        is_sure = record.is_labelled and record.labels.get("M") is not None
        return (record.table, record.row, likeness(record)) if is_sure else None

    return in_row


def align(
    clean: list[PrintedRecord], other: list[PrintedRecord], precision: Precision
) -> dict[int, int]:
    """For each of the other records that has a partner, the place of that among the clean."""
    pairing = _Pairing(clean, other, precision)
    for by_labels in (True, False):  # Labels are believed until nothing else is left.
        pairing.by_labels = by_labels
        pairing.pair_alike(_in_labelled_row(_values), along=_values)
        for likeness in (_values, _rough_values):
            pairing.pair_alike(likeness, along=likeness, only_unique=True)
            pairing.pair_alike(likeness, along=likeness)
        pairing.pair_alike(_chance, along=_chance, only_unique=True)
        pairing.fill_holes()
        pairing.pair_alike(_in_labelled_row(_level), along=_level)
    pairing.pair_alike(lambda record: (record.table, record.row, _level(record)), along=_level)
    pairing.pair_alike(lambda record: (record.case, _level(record)), along=_level)
    pairing.fill_holes()
    pairing.pair_alike(lambda record: (record.table, record.row), along=_level)
    return pairing.partners


class _Pairing:
    def __init__(
        self, clean: list[PrintedRecord], other: list[PrintedRecord], precision: Precision
    ) -> None:
        self.clean, self.other, self.precision = clean, other, precision
        self.partners: dict[int, int] = {}
        self.taken: set[int] = set()
        self.by_labels = True

    def _can_pair(self, i: int, j: int) -> bool:
        if not (0 <= i < len(self.clean) and 0 <= j < len(self.other)):
            return False
        if i in self.taken or j in self.partners:
            return False
        a, b = self.clean[i], self.other[j]
        return not (self.by_labels and a.is_labelled and b.is_labelled and a.case != b.case)

    def _pair(self, i: int, j: int) -> None:
        self.partners[j] = i
        self.taken.add(i)

    def pair_alike(self, likeness: Likeness, *, along: Likeness, only_unique: bool = False) -> None:
        """Pair alike records in order. Each takes the run beside it that is alike by `along`."""
        left = [(j, likeness(b)) for j, b in enumerate(self.other) if j not in self.partners]
        counts = Counter(key for _, key in left if key is not None)
        waiting = defaultdict[Hashable, deque[int]](deque)
        for i, record in enumerate(self.clean if counts else ()):
            if i not in self.taken and (key := likeness(record)) in counts:
                waiting[key].append(i)
        if only_unique:
            left = [(j, key) for j, key in left if counts[key] == 1 == len(waiting[key])]
        for j, key in left:
            queue = waiting[key]
            while queue and queue[0] in self.taken:
                queue.popleft()
            if queue and self._can_pair(queue[0], j):
                self._pair(i := queue.popleft(), j)
                self._take_run(i, j, 1, along)
                self._take_run(i, j, -1, along)

    def _take_run(self, i: int, j: int, step: int, along: Likeness) -> None:
        misses = 0
        while misses <= _REACH and self._can_pair(i := i + step, j := j + step):
            key = along(self.clean[i])
            if key is not None and key == along(self.other[j]):
                self._pair(i, j)
                misses = 0
            else:
                misses += 1

    def fill_holes(self) -> None:
        """Pair each record that is left with the likest of those that its neighbours point to."""
        offers = defaultdict[tuple[int, int], int](int)
        for order in (range(len(self.other)), range(len(self.other) - 1, -1, -1)):
            for i, j, is_in_step in self._pointed_to(order):
                offers[i, j] += is_in_step
        scored = [(self._score(i, j, votes), i, j) for (i, j), votes in offers.items()]
        for score, i, j in sorted(scored, key=lambda offer: -offer[0]):
            if score >= 1 and self._can_pair(i, j):
                self._pair(i, j)

    def _pointed_to(self, order: range) -> Iterator[tuple[int, int, bool]]:
        """Each record that is left, with those near where the last paired record leads."""
        shift = None
        for j in order:
            if j in self.partners:
                shift = self.partners[j] - j
            elif shift is not None:
                for near in range(-_REACH, _REACH + 1):
                    if self._can_pair(j + shift + near, j):
                        yield j + shift + near, j, near == 0

    def _score(self, i: int, j: int, votes: int) -> float:
        """1 or more for records that are taken to be the same row."""
        a, b = self.clean[i], self.other[j]
        level = self._resemblance(a.level, b.level)
        chance = self._resemblance(a.probability, b.probability)
        is_same_row = b.labels.get("M") == a.row
        is_sure = 1 in (level, chance) or votes == 2 or (votes and (is_same_row or chance > 0.6))
        # A level recurs in every case, so by itself it may not lead across a table's end.
        if (
            level == 1
            and not votes
            and chance < 0.6
            and not is_same_row
            and abs(a.row - b.row) > _REACH
        ):
            return 0
        return 1 + level + 2 * chance + votes / 4 + is_same_row / 2 if is_sure else 0

    def _resemblance(self, x: Value, y: Value) -> float:
        """1 for values that agree, and otherwise less than the share of characters that do."""
        if not (x.text and y.text):
            return 0
        if self.precision.agree(x, y):
            return 1
        first, second = self.precision.shown(x), self.precision.shown(y)
        return sum(map(str.__eq__, first, second)) / (max(len(first), len(second)) + 1)
