"""The true risk at each load point of a network, over the states of its lines and its plants.

Power takes any path that has room. A load point counts as short if some maximum flow leaves it
short, so a shortage counts against every load behind the bottleneck. With priorities, the loads
that are served after a load point are left out of its test (Billinton, 5.5).

No flow has to be found. For any set of buses, even the empty one, let

    its lack = the load inside it - the plant available inside it - the capacity of lines into it

By the max-flow min-cut theorem, the greatest lack of any set is the MW that must be shed. A load
point is behind the bottleneck if that figure would fall were its own load to fall. That is so when
the greatest lack among the sets that hold it is more than the greatest among those that do not.

Nor does each state of the plants have to be visited, since more plant never makes a shortage worse.
A *range* is one state of the lines with a run of rows of each plant's outage table. Its best
*corner* has every plant at the first row of its run, and its worst has them all at the last. If
those two give the same risk, the whole range has that risk. Otherwise the range is halved.
Any ranges that are still open when the effort runs out give bounds on the risk.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from reserve1620 import limits
from reserve1620.reliability.helpers.checks import LARGEST
from reserve1620.reliability.helpers.numbers import Flags, Floats, Indices
from reserve1620.reliability.loads import Curve, side_by_side
from reserve1620.reliability.network import Line, all_states
from reserve1620.reliability.outage import OutageTable

_HALVINGS = 52  # So many halvings find a share of the time to the last digit of a double.
_NOISE = 1e-13  # A sum of MW may be off by this share of the whole load.
# Effort is counted in cells of the arrays that are worked on, so every machine gets one result.
_CELLS_FOR_BOUNDS = 300_000_000  # This takes a few seconds.
_CELLS_A_ROUND = 1 << 19  # This keeps the arrays of one round within a few megabytes.
_CELLS_A_RANGE, _CELLS_A_CALL = 16, 4000  # These stand for the cost of bookkeeping.
_FEWEST_A_ROUND = 32  # Fewer ranges than this would cost a round as much.


class Shortage:
    """The plants, loads and priorities by bus, and which lines are in service in each state."""

    def __init__(
        self,
        plants: Mapping[str, OutageTable],
        loads: Mapping[str, Curve],
        priorities: Mapping[str, int],
        lines: Sequence[Line],
        in_service: Flags,
    ) -> None:
        # Bit i of a set's number says whether bus i is inside it. The load points come first.
        buses = list(dict.fromkeys([*loads, *plants, *(b for line in lines for b in line.ends)]))
        inside = dict(zip(buses, ~all_states(len(buses)), strict=True))
        self._tables = list(plants.values())
        self._has_plant = np.array([inside[bus] for bus in plants], float)
        self._has_load = ~all_states(len(loads))
        self._priorities = np.array([priorities.get(bus, math.inf) for bus in loads])
        self._in_service = in_service.T
        self._crossing = np.array(
            [(inside[x.ends[0]] != inside[x.ends[1]]) * min(x.capacity, LARGEST) for x in lines]
        ).reshape(len(lines), 1 << len(buses))
        curves = side_by_side([load.ranked for load in loads.values()])
        self._edges = curves[0].edges
        self._start = np.column_stack([curve.start for curve in curves])
        self._end = np.column_stack([curve.end for curve in curves])
        self._cells = 0
        states = len(self._in_service) * math.prod(len(t.outage) for t in self._tables)
        self._is_small = states * len(loads) << len(buses) <= limits.COMPOSITE_EXACT

    def bounds(self, factor: float, chances: Floats, effort: float = 1) -> tuple[Floats, Floats]:
        """Lower and upper bounds on the risk, by state of the lines (rows) and load point.

        Every load is multiplied by `factor`. The `chances` of the lines' states say where the
        effort is best spent. In a small network the two bounds always meet.
        """
        shape = len(chances), len(self._has_load)
        closed = np.zeros(shape)  # the risk from the ranges whose corners agreed
        # Each open range has a state of the lines, and a first and last row of each plant's table.
        state = np.arange(len(chances))
        first = np.zeros((len(state), len(self._tables)), np.intp)
        last = first + np.array([len(table.outage) - 1 for table in self._tables], np.intp)
        low, high, weight = np.zeros(shape), np.ones(shape), np.ones(len(state))
        most = max(_CELLS_A_ROUND // (self._has_plant.shape[1] * shape[1]), 1)
        self._cells = 0
        while len(state) and (self._is_small or self._cells < effort * _CELLS_FOR_BOUNDS):
            # Each round takes the quarter of the ranges that leave the most doubt.
            doubt = chances[state] * weight * (high - low).sum(axis=1)
            count = min(len(state), most, len(state) // 4 + _FEWEST_A_ROUND)
            order = np.argpartition(-doubt, count - 1)
            now, later = order[:count], order[count:]
            low[now] = self._shares(factor, state[now], first[now])
            high[now] = self._shares(factor, state[now], last[now])
            is_open = (low[now] != high[now]).any(axis=1) & (first[now] != last[now]).any(axis=1)
            done, now = now[~is_open], now[is_open]
            np.add.at(closed, state[done], weight[done, None] * low[done])
            firsts, lasts = self._halves(first[now], last[now])
            kept = np.concatenate([later, now, now])
            state, low, high = state[kept], low[kept], high[kept]
            first, last = np.vstack([first[later], firsts]), np.vstack([last[later], lasts])
            weight = np.append(weight[later], self._probability(firsts, lasts))
            self._cells += _CELLS_A_RANGE * len(state)
        least, utmost = closed, closed.copy()
        np.add.at(least, state, weight[:, None] * low)
        np.add.at(utmost, state, weight[:, None] * high)
        return least, utmost

    def _available(self, rows: Indices) -> Floats:
        """The MW that each plant (columns) has at the given rows of its table."""
        return np.column_stack([t.available[r] for t, r in zip(self._tables, rows.T, strict=True)])

    def _probability(self, first: Indices, last: Indices) -> Floats:
        """The probability that the plants are within each range."""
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
        # Of sets that hold the same load points, only the one with the least supply matters.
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
        """Whether a load point is short at each time, given what each set of buses can get."""
        piece = np.minimum(self._edges.searchsorted(time, "right"), len(self._start)) - 1
        along = (time - self._edges[piece]) / (self._edges[piece + 1] - self._edges[piece])
        start = self._start[piece]
        loads = factor * (start + (self._end[piece] - start) * along[:, None])
        # Loads that are served later take nothing from this one. A negative one still gives.
        is_later = self._priorities > self._priorities[point]
        loads[:, is_later] = np.minimum(loads[:, is_later], 0)
        lacks, has_it = loads @ self._has_load - supply, self._has_load[point]
        self._cells += lacks.size + _CELLS_A_RANGE * len(supply) + _CELLS_A_CALL
        more = lacks[:, has_it].max(axis=1) - lacks[:, ~has_it].max(axis=1)
        is_short: Flags = np.minimum(more, loads[:, point]) > _NOISE * np.abs(loads).sum(axis=1)
        return is_short
