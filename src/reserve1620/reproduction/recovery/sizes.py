"""Find the units of one printed table, and the rate that a fleet needs to give another.

The rows up to a level depend only on the units below it. So the sizes are found in rising order:
the next one is where the units so far stop explaining the rows.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620.reliability.helpers.convolution import Levels, convolve
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reproduction.recovery.rates import CLOSE, Rates, short_decimals

_KEPT = 24  # fleets at each step, since a slip can make a wrong one look best for a while
_SIZES_TRIED = 7  # levels, from the first that is not yet explained, as the next unit's size
_HALVINGS = 45  # Bisection then gives a rate of a millionth to about seven digits.
_ROWS_FOR_A_RATE = 60  # So many rows outvote any likely number of slips.


class Rows(NamedTuple):
    """The legible rows of a table, by rising level. Levels are whole numbers of a small step."""

    levels: Levels
    chances: Floats


class _SmallestUnits(NamedTuple):
    """The smallest units, and each of their levels' probability over that of nothing out."""

    sizes: tuple[int, ...]
    first: int
    """The size that is out at the first unit's rate, or 0 if none is yet."""
    levels: Levels
    weights: Floats

    def plus(self, size: int, rate: float, *, is_first: bool) -> "_SmallestUnits":
        levels, places = np.unique(np.append(self.levels, self.levels + size), return_inverse=True)
        both = np.append(self.weights, self.weights * rate / (1 - rate))
        weights = np.bincount(places, both).astype(float)
        return _SmallestUnits(
            (*self.sizes, size), size if is_first else self.first, levels, weights
        )

    def fit(self, rows: Rows, rates: Rates) -> tuple[int, Levels]:
        """How many probabilities are met; and those of its own levels at which they are."""
        none_out = (1 - rates.first_rate) * (1 - rates.rate) ** rates.added
        places = self.levels.searchsorted(rows.levels)
        if len(self.sizes) > rates.added:
            ours = none_out * np.append(self.weights[::-1].cumsum()[::-1], 0)[places]
        else:
            ours = 1 - none_out * np.append(0, self.weights.cumsum())[places]
        is_level = self.levels.take(places, mode="clip") == rows.levels
        is_met = np.abs(ours - rows.chances) < CLOSE * rows.chances
        return int(is_met.sum()), rows.levels[is_level & is_met]


def sizes_of(rows: Rows, rates: Rates, possible: Levels) -> tuple[int, tuple[int, ...]]:
    """How many rows the best fleet meets at these rates, and its sizes, from those `possible`."""
    empty = _SmallestUnits((), 0, np.zeros(1, np.int64), np.ones(1))
    kept = [(empty, *empty.fit(rows, rates))]
    most_levels = 3 * len(rows.levels) + 8  # A fleet with far more levels than rows is wrong.
    for count in range(rates.added + 1):
        grown = {}
        for fleet, _, met in kept:
            # Go back to the last row but one that is met, since the last one's level may be a slip.
            least = max(fleet.sizes[-1] if fleet.sizes else 0, met[-2] if len(met) > 1 else 0)
            kinds = [False] if count < rates.added or fleet.first else []
            if not fleet.first and (rates.first_rate != rates.rate or not kinds):
                kinds.append(True)
            for size in possible[possible.searchsorted(least) :][:_SIZES_TRIED].tolist():
                for is_first in kinds:
                    rate = rates.first_rate if is_first else rates.rate
                    larger = fleet.plus(size, rate, is_first=is_first)
                    if len(larger.levels) <= most_levels:
                        grown[larger.sizes, larger.first] = larger, *larger.fit(rows, rates)
        # Of those that fit alike, a fleet that has gone less far has more ways left open.
        kept = sorted(grown.values(), key=lambda g: (-g[1] - len(g[2]), g[0].sizes[::-1]))[:_KEPT]
    return (len(kept[0][2]), kept[0][0].sizes) if kept else (0, ())


def possible_sizes(levels: Levels) -> Levels:
    """The sizes that a unit could have.

    Each size is one of the levels. If that row is lost, the total less the size is a level too.
    """
    levels = np.unique(levels)
    totals = [*levels[-4:], *(levels[-2:] + levels[:2][-1])]
    total = max(totals, key=lambda total: np.isin(total - levels, levels).sum())
    both = np.union1d(levels, total - levels)
    return both[both > 0]


def levels_of(sizes: Sequence[int]) -> Levels:
    return convolve([((0, size), (0.5, 0.5)) for size in sizes])[0]


def rows_less(levels: Levels, size: int) -> NDArray[np.intp]:
    """For each level x, the row that holds P(x - size)."""
    return levels.searchsorted(levels - size)


def rate_of(rows: Rows, sizes: Sequence[int], first_rate: float | None) -> tuple[int, float]:
    """How many rows the best rate meets, and that rate. With no `first_rate`, all units have it."""
    levels = levels_of(sizes)
    # Row j is the weight of q^j p^(k - j) in each level's probability.
    terms = np.zeros((len(sizes) + 1, len(levels)))
    terms[0, 0] = 1
    if first_rate is not None:
        terms[0, (levels > 0) & (levels <= sizes[0])] = first_rate
        terms, sizes = terms[:-1], sizes[1:]
    for size in sizes:
        terms[1:] += terms[:-1, rows_less(levels, size)]
    is_level = np.isin(rows.levels, levels[1:])
    if not is_level.any():
        return 0, 0.5
    terms, printed = terms[:, levels.searchsorted(rows.levels[is_level])], rows.chances[is_level]
    out = np.arange(len(terms))[:, None]

    def chances(q: Floats | float, some: slice) -> Floats:
        return np.asarray((terms[:, some] * q**out * (1 - q) ** out[::-1]).sum(axis=0))

    # Each row gives a rate by bisection, and the slips are outvoted.
    some = slice(None, None, len(printed) // _ROWS_FOR_A_RATE + 1)
    q = np.zeros(len(printed[some]))
    for step in 0.5 ** np.arange(1, _HALVINGS + 1):
        q += step * (chances(q + step, some) <= printed[some])
    middle = float(np.sort(q)[len(q) // 2])
    rate = [*short_decimals(middle, CLOSE / 5), *short_decimals(middle, CLOSE), 0.5][0]
    return int((np.abs(chances(rate, slice(None)) - printed) < CLOSE * printed).sum()), rate
