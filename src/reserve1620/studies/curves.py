"""Choose the points of a chart, so that the straight lines between them are true."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.results import Trace

_FIRST_POINTS = 65
_HALVINGS = 6  # The closest points are then less than a dot apart, so that a jump looks upright.
_MOST_ERROR = 0.01  # A line may miss the curve by this share of its height.
_TOO_LOW_TO_SHOW = 1e-15  # No chart reaches down to this share of its highest value.


def true_curves(
    labels: Sequence[str], heights: Callable[[Floats], ArrayLike], places: Iterable[float]
) -> list[Trace]:
    """Curves for a logarithmic axis, which pass through the `places` and span their range.

    `heights` takes some values of x, and gives a row for each label. Wherever a straight line
    would miss a curve halfway between two points, that gap is halved and looked at again.
    """

    def rows_at(x: Floats) -> Floats:
        return np.asarray(heights(x), float).reshape(len(labels), len(x))

    given = np.array(list(places), float)
    x = np.union1d(given, np.linspace(given.min(), given.max(), _FIRST_POINTS))
    y = rows_at(x)
    floor = max(y.max() * _TOO_LOW_TO_SHOW, np.finfo(float).tiny)
    gaps = np.arange(len(x) - 1)  # Gap i lies between points i and i + 1.
    for _ in tracked(range(_HALVINGS), "round"):
        if not len(gaps):
            break
        middles = (x[gaps] + x[gaps + 1]) / 2
        found = rows_at(middles)
        left, middle, right = (np.log(v.clip(floor)) for v in (y[:, gaps], found, y[:, gaps + 1]))
        is_missed = (np.abs(middle - (left + right) / 2) > _MOST_ERROR).any(axis=0)
        x, y = np.insert(x, gaps + 1, middles), np.insert(y, gaps + 1, found, axis=1)
        first_halves = (gaps + np.arange(len(gaps)))[is_missed]
        gaps = np.union1d(first_halves, first_halves + 1)
    return [Trace(label, x.tolist(), row.tolist()) for label, row in zip(labels, y, strict=True)]
