"""The loss-of-load probability at many sizes of a load, quickly enough to draw it.

`OutageTable.lolp` goes through every level of a table, and a chart would do so hundreds of times.
This module turns that sum round. With A for the available MW,

    LOLP = the sum, over the pieces of the load, of  (its share of the time) x P(A < its load)

The result is exact for a duration curve or a short series. A long series and a normal load are
first drawn as duration curves, which moves the result by less than one part in a hundred.
"""

from collections.abc import Sequence

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.loads import Curve, Load, Normal, Scaled
from reserve1620.reliability.outage import OutageTable

_FLAT_MW = 1e-6  # A load that falls by less than this is taken as constant, or we divide by noise.
_MOST_PIECES = 1000
_VARIATES = np.linspace(12, -6, 451)  # where a normal load is cut, in standard deviations
_CELLS_A_BLOCK = 1 << 16  # This keeps the arrays small enough to be quick.


class MeanBelow:
    """When called, it gives the mean of P(A < y) as y falls evenly from `high` to `low`."""

    def __init__(self, table: OutageTable) -> None:
        self._table, self._levels = table, table.available[::-1].copy()
        self._areas = np.append(0, np.cumsum(table.cumulative[:0:-1] * np.diff(self._levels)))

    def __call__(self, high: Floats | float, low: Floats) -> Floats:
        is_flat = high - low < _FLAT_MW
        mean = (self._area_up_to(high) - self._area_up_to(low)) / np.where(is_flat, 1, high - low)
        mean[is_flat] = self._table.below(low[is_flat])
        return mean

    def _area_up_to(self, megawatts: Floats | float) -> Floats:
        """The integral of P(A < y) over y, from 0 up to the MW."""
        past_the_top = (megawatts - self._levels[-1]).clip(0)
        return np.asarray(np.interp(megawatts, self._levels, self._areas) + past_the_top)


class RiskCurve:
    """One table against some loads, each of which lasts for its share of the time."""

    def __init__(self, table: OutageTable, loads: Sequence[Load], shares: Sequence[float]) -> None:
        own_shares, highs, lows = zip(*map(_pieces, loads), strict=True)
        self._shares = np.concatenate([a * b for a, b in zip(shares, own_shares, strict=True)])
        self._high, self._low = np.concatenate(highs), np.concatenate(lows)
        is_flat = np.array_equal(self._high, self._low)
        self._mean_below = (lambda _, low: table.below(low)) if is_flat else MeanBelow(table)

    def lolp(self, factors: Floats | float = 1.0, less: Floats | float = 0.0) -> Floats:
        """The LOLP with the load multiplied by each of the `factors`, or `less` each of some MW."""
        changes = np.column_stack(np.broadcast_arrays(factors, less))
        blocks, found = min(len(changes) * len(self._low) // _CELLS_A_BLOCK + 1, len(changes)), []
        for block in np.array_split(changes, blocks):
            high, low = (block[:, :1] * side - block[:, 1:] for side in (self._high, self._low))
            found.append(self._mean_below(high, low) @ self._shares)
        return np.concatenate(found).clip(0, 1)


def _pieces(load: Load) -> tuple[Floats, Floats, Floats]:
    """The share of the time, the highest MW and the lowest MW of each piece of a load."""
    if isinstance(load, Scaled):
        shares, high, low = _pieces(load.load)
        pairs = (load.weights, shares), (load.factors, high), (load.factors, low)
        shares, high, low = (np.outer(*pair).ravel() for pair in pairs)
        return shares, high, low
    if isinstance(load, Normal):
        points = load.mean + load.deviation * _VARIATES
        return np.diff(load.exceeds(points)), points[:-1], points[1:]
    if not isinstance(load, Curve):
        raise TypeError(f"{load!r} cannot be cut into pieces")
    curve = load.ranked
    cuts = np.arange(len(curve.edges))
    if len(cuts) > _MOST_PIECES:
        # The highest loads matter most, so the pieces are joined in runs that grow from the top.
        cuts = np.unique(np.geomspace(1, len(cuts), _MOST_PIECES).round().astype(int)) - 1
    return np.diff(curve.edges[cuts]), curve.start[cuts[:-1]], curve.end[cuts[1:] - 1]
