"""The true risk at each load point: that some maximum flow leaves it short.

A set of buses lacks its load, less its plant and the lines into it. By the max-flow min-cut
theorem, a load point can be left short just when every set that lacks the most has it inside.

More plant never makes that worse. So a whole range of the plants' states is settled at once if its
best and its worst corner agree. The ranges that are left open give bounds.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from reserve1620 import limits
from reserve1620.reliability.loads import Curve, side_by_side
from reserve1620.reliability.network import Flags, Line, all_states
from reserve1620.reliability.numbers import Floats
from reserve1620.reliability.outage import OutageTable

Indices = NDArray[np.intp]
_HALVINGS = 52  # of the time, which is then known to a double's last digit
_NOISE = 1e-13  # in a sum of MW, as a share of the whole load
_CELLS_A_ROUND = 1 << 21
_CELLS_FOR_BOUNDS = 300_000_000


class Shortage:
    """Plants and loads by bus, and whether each line is in service in each state."""

    def __init__(
        self,
        plants: Mapping[str, OutageTable],
        loads: Mapping[str, Curve],
        lines: Sequence[Line],
        in_service: Flags,
    ) -> None:
        # Load points take the low bits of a set's number.
        buses = list(dict.fromkeys([*loads, *plants, *(b for line in lines for b in line.ends)]))
        inside = dict(zip(buses, ~all_states(len(buses)), strict=True))
        self._tables = list(plants.values())
        self._has_plant = np.array([inside[bus] for bus in plants], float)
        self._has_load = ~all_states(len(loads))
        self._in_service = in_service.T
        self._crossing = np.array(
            [(inside[x.ends[0]] != inside[x.ends[1]]) * min(x.capacity, 1e15) for x in lines]
        ).reshape(len(lines), 1 << len(buses))
        curves = side_by_side([load.ranked for load in loads.values()])
        self._edges = curves[0].edges
        self._start = np.column_stack([curve.start for curve in curves])
        self._end = np.column_stack([curve.end for curve in curves])
        self._cells = 0
        states = len(self._in_service) * math.prod(len(t.outage) for t in self._tables)
        self._is_small = states * len(loads) << len(buses) <= limits.COMPOSITE_EXACT

    def bounds(self, factor: float, chances: Floats, effort: float = 1) -> tuple[Floats, Floats]:
        """The least and the most risk in each state of the lines (rows), at each load point.

        Loads are times `factor`. The lines' `chances` say where the effort is best spent.
        """
        shape = len(chances), len(self._has_load)
        settled = np.zeros(shape)
        # A range is a state of the lines, and the first and last row of each plant's table.
        state = np.arange(len(chances))
        first = np.zeros((len(state), len(self._tables)), np.intp)
        last = first + np.array([len(table.outage) - 1 for table in self._tables], np.intp)
        low, high, weight = np.zeros(shape), np.ones(shape), np.ones(len(state))
        most = max(_CELLS_A_ROUND // (self._has_plant.shape[1] * shape[1]) // 4, 1)
        self._cells = 0
        while len(state) and (self._is_small or self._cells < effort * _CELLS_FOR_BOUNDS):
            doubt = chances[state] * weight * (high - low).sum(axis=1)
            count = min(len(state), most, len(state) // 4 + 32)
            order = np.argpartition(-doubt, count - 1)
            now, later = order[:count], order[count:]
            low[now] = self._shares(factor, state[now], first[now])
            high[now] = self._shares(factor, state[now], last[now])
            is_open = (low[now] != high[now]).any(axis=1) & (first[now] != last[now]).any(axis=1)
            done, now = now[~is_open], now[is_open]
            np.add.at(settled, state[done], weight[done, None] * low[done])
            firsts, lasts = self._halves(first[now], last[now])
            kept = np.concatenate([later, now, now])
            state, low, high = state[kept], low[kept], high[kept]
            first, last = np.vstack([first[later], firsts]), np.vstack([last[later], lasts])
            weight = np.append(weight[later], self._probability(firsts, lasts))
            self._cells += 16 * len(state)
        least, utmost = settled, settled.copy()
        np.add.at(least, state, weight[:, None] * low)
        np.add.at(utmost, state, weight[:, None] * high)
        return least, utmost

    def _available(self, rows: Indices) -> Floats:
        return np.column_stack([t.available[r] for t, r in zip(self._tables, rows.T, strict=True)])

    def _probability(self, first: Indices, last: Indices) -> Floats:
        product = np.ones(len(first))
        for table, a, b in zip(self._tables, first.T, last.T, strict=True):
            between = table.cumulative[a] - table.cumulative[b] + table.exact[b]
            product *= np.where(a == b, table.exact[a], between)
        return product

    def _halves(self, first: Indices, last: Indices) -> tuple[Indices, Indices]:
        """Each range cut in two, across the plant whose MW are most in doubt."""
        spans = np.where(first < last, self._available(first) - self._available(last), -1)
        place = np.arange(len(first)), spans.argmax(axis=1)
        middle, after = last.copy(), first.copy()
        middle[place] = (first[place] + last[place]) // 2
        after[place] = middle[place] + 1
        return np.vstack([first, after]), np.vstack([middle, last])

    def _shares(self, factor: float, state: Indices, rows: Indices) -> Floats:
        """The share of the time for which each load point is short, in each of these states."""
        supply = self._available(rows) @ self._has_plant + self._in_service[state] @ self._crossing
        self._cells += supply.size
        # A bus with no load goes inside a set or outside it, whichever leaves the set less.
        supply = supply.reshape(len(state), -1, self._has_load.shape[1]).min(axis=1)
        shares = np.zeros((len(state), len(self._has_load)))
        for point, share in enumerate(shares.T):
            at_peak, always = (self._is_short(factor, point, supply, np.full(1, t)) for t in (0, 1))
            share[always] = 1
            # Loads only fall with time, so there is one time at which a shortage ends.
            if (ending := np.flatnonzero(at_peak & ~always)).size:
                time, theirs = np.zeros(len(ending)), supply[ending]
                for step in 0.5 ** np.arange(1, _HALVINGS + 1):
                    time += step * self._is_short(factor, point, theirs, time + step)
                share[ending] = time
        return shares

    def _is_short(self, factor: float, point: int, supply: Floats, time: Floats) -> Flags:
        piece = np.minimum(self._edges.searchsorted(time, "right"), len(self._start)) - 1
        along = (time - self._edges[piece]) / (self._edges[piece + 1] - self._edges[piece])
        start = self._start[piece]
        loads = factor * (start + (self._end[piece] - start) * along[:, None])
        lacks, has_it = loads @ self._has_load - supply, self._has_load[point]
        self._cells += lacks.size + 16 * len(supply) + 4000
        more = lacks[:, has_it].max(axis=1) - lacks[:, ~has_it].max(axis=1)
        is_short: Flags = np.minimum(more, loads[:, point]) > _NOISE * np.abs(loads).sum(axis=1)
        return is_short
