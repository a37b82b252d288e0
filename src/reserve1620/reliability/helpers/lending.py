"""The risk of an area A that can borrow from an area B, within each stretch of time.

With loads a and b and a tie of T MW, A loses load if its deficit is more than the tie can carry,
or if the deficit is within the tie and B cannot spare that much:

    risk = P(A < a - T)  +  the sum, over each x from a - T up to a, of  P(A = x) P(B < a + b - x)

Here A and B are the MW that are available in each area. Every term is positive, so the smallest
risks keep their accuracy. The sum is worked in one of three ways:

- For constant loads and tables that share a step, it is a dot product of two slices.
- For constant loads and other tables, each x is looked up in B's table.
- For sloping loads, each term is also averaged over the stretch.
"""

from functools import cache, cached_property

import numpy as np

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.even_tables import EvenTable, on_common_step
from reserve1620.reliability.helpers.megawatts import settle, settled
from reserve1620.reliability.helpers.numbers import Floats, Indices
from reserve1620.reliability.helpers.risk_curves import MeanBelow
from reserve1620.reliability.helpers.stretches import Stretches
from reserve1620.reliability.outage import OutageTable

# What the parts of the work cost, roughly, as so many rows of a dot product.
_LOOK_UP_COST = 100  # for each level that is looked up
_STRETCH_COST = 100_000  # for each stretch that is worked by look-ups
_MOST_SLICES = 50  # With more ties than this, one running sum is quicker than a slice for each.


class _SlicedTables:
    """The tables of A and B on their common step, where the sum is a dot product."""

    def __init__(self, borrower: EvenTable, lender: EvenTable) -> None:
        self._borrower, self._lender = borrower, lender
        # B's column is reversed, because a + b - x falls as x rises.
        self._lender_below = lender.below[::-1].copy()
        self._below_but_row_0 = np.append([0, 0], borrower.exact[1:].cumsum())
        exact, below = borrower.exact, self._lender_below
        # The last tries of a search are so close together that most hours keep their slices.
        self._dot = cache(
            lambda start, stop, by: exact[start:stop].dot(below[start + by : stop + by])
        )

    def risk(self, a: Floats, b: Floats, ties: Floats) -> Floats:
        """A's risk for each pair of constant loads (rows) and each tie (columns), which ascend."""
        lost, edges, shift = self.bounds(a, b, ties)
        starts, stops = edges[:, 1:], edges[:, :-1]
        places = np.nonzero(starts < stops)
        bounds = (starts[places].tolist(), stops[places].tolist(), shift[places[0]].tolist())
        slices = np.zeros(lost.shape)
        slices[places] = list(map(self._dot, *bounds))
        with_no_plant = self._borrower.exact[0] * self._risk_with_no_plant(a, b, ties)
        risk: Floats = with_no_plant + self._below_but_row_0[lost] + slices.cumsum(axis=1)
        return risk

    def bounds(self, a: Floats, b: Floats, ties: Floats) -> tuple[Indices, Indices, Indices]:
        """Which of A's rows take part in the sum, for each pair of loads.

        - The rows before `lost` lose load for certain: the tie is too small, or B's whole plant is.
        - Each tie's slice lies between two `edges`. A larger tie adds a slice below the last one.
        - Row i of A's table pairs with place i + `shift` of B's reversed column.
        """
        own = self._borrower
        short = own.rows_short_of(a)
        # When A is at row i, B needs `total` - i steps. That is worked out for the last row that is
        # short, where a + b - x is small, so that it is rounded just as in a look-up.
        total = self._lender.steps_in(a + b - own.megawatts_at(short - 1)) + (short - 1)
        shift = len(self._lender_below) - 1 - total
        lost = np.maximum(own.rows_short_of(a[:, None] - ties), np.minimum(-shift, short)[:, None])
        # If b is negative, B covers the smallest deficits with no plant at all. They add nothing.
        last = np.minimum(own.rows_short_of(a + b), total)
        edges = np.minimum(np.column_stack([short, lost]), last[:, None])
        return lost, np.maximum(edges, 1), shift

    def _risk_with_no_plant(self, a: Floats, b: Floats, ties: Floats) -> Floats:
        """The risk at A's row 0. That row may be off the step, so it is in no slice."""
        cannot_spare = self._lender.below[self._lender.rows_short_of(a + b)] * (settled(a) > 0)
        return np.where(settled(a[:, None] - ties) > 0, 1, cannot_spare[:, None])


class Lending:
    """The outage tables of an area that borrows and of the area that lends to it."""

    def __init__(self, borrower: OutageTable, lender: OutageTable) -> None:
        self._borrower, self._lender = borrower, lender

    def effort(self, stretches: Stretches, ties: Floats) -> float:
        """About how long `risk` would take, counted as so many look-ups of one level."""
        if slices := self._slices_for(stretches, ties):
            _, edges, _ = slices.bounds(stretches.start[0], stretches.start[1], ties)
            return float((edges[:, 0] - edges[:, -1]).sum() / _LOOK_UP_COST)
        return len(stretches.shares) * len(self._borrower.outage)

    def risk(self, stretches: Stretches, ties: Floats) -> Floats:
        """The borrower's risk in each stretch (rows) with each tie (columns), which ascend."""
        if slices := self._slices_for(stretches, ties):
            return slices.risk(stretches.start[0], stretches.start[1], ties)
        loads = np.vstack([stretches.start, stretches.end]).T.tolist()
        return np.array(
            [
                self._by_look_ups(a, b, ties)
                if (a, b) == (a_end, b_end)
                else self._sloping(a, b, a_end, b_end, ties)
                for a, b, a_end, b_end in tracked(loads, "load")
            ]
        )

    def both_short(self, stretches: Stretches) -> float:
        """The probability that both areas are short at once, when no tie can help either."""
        (a, b), (a_end, b_end) = stretches.start, stretches.end
        both = self._borrower.below(a) * self._lender.below(b)
        for place in np.flatnonzero((a != a_end) | (b != b_end)):
            available, chances = self._levels_short_of(a[place])
            in_deficit = _share_above(a[place], a_end[place], available)
            b_by_then = b[place] + (b_end[place] - b[place]) * in_deficit
            both[place] = chances @ (in_deficit * self._mean_below(b[place], b_by_then))
        return float(stretches.shares @ both)

    def _slices_for(self, stretches: Stretches, ties: Floats) -> _SlicedTables | None:
        """The tables for the first and quickest of the three ways, if that way will serve."""
        return self._slices if stretches.is_flat and len(ties) <= _MOST_SLICES else None

    @cached_property
    def _slices(self) -> _SlicedTables | None:
        most_rows = _LOOK_UP_COST * len(self._borrower.outage) + _STRETCH_COST
        tables = on_common_step([self._borrower, self._lender], most_rows)
        return _SlicedTables(*tables) if tables else None

    # Constant loads, level by level

    @cached_property
    def _ascending(self) -> tuple[Floats, Floats]:
        return settled(self._borrower.available[::-1]), self._borrower.exact[::-1].copy()

    def _levels_short_of(self, load: float) -> tuple[Floats, Floats]:
        """Each of A's available capacities below a load, in ascending order, and its chance."""
        available, chances = self._ascending
        short = available.searchsorted(settle(load))
        return available[:short], chances[:short]

    def _by_look_ups(self, a: float, b: float, ties: Floats) -> Floats:
        available, chances = self._levels_short_of(a)
        lost = available.searchsorted(settled(a - ties))
        within = slice(lost[-1], None)
        unmet = chances[within] * self._lender.below(a + b - available[within])
        # One running sum, from the smallest deficit up, serves every size of tie.
        running = np.append(0, unmet[::-1].cumsum())
        risk: Floats = self._borrower.below(a - ties) + running[len(available) - lost]
        return risk

    # Sloping loads

    def _sloping(self, a: float, b: float, a_end: float, b_end: float, ties: Floats) -> Floats:
        """As the loads fall, A's deficit is first beyond the tie, then within it, and then gone."""
        available, chances = self._levels_short_of(a)
        in_deficit = _share_above(a, a_end, available)
        total, fall = a + b, a + b - a_end - b_end
        risks = []
        for tie in ties.tolist():
            beyond_tie = _share_above(a, a_end, available + tie)
            unmet = self._mean_below(
                total - fall * beyond_tie - available, total - fall * in_deficit - available
            )
            risks.append(chances @ (beyond_tie + (in_deficit - beyond_tie) * unmet))
        return np.array(risks)

    @cached_property
    def _mean_below(self) -> MeanBelow:
        return MeanBelow(self._lender)


def _share_above(start: float, end: float, capacity: Floats) -> Floats:
    """The share of a stretch for which a falling load is above each capacity."""
    if start == end:
        return (settled(capacity) < settle(start)).astype(float)
    return np.clip((start - capacity) / (start - end), 0, 1)
