"""Unit addition on exact probabilities, for outage levels that are whole numbers.

With P(x) the probability that exactly x is out, a new unit gives

    new P(x) = the sum, over the unit's states, of  (its probability) x P(x - its outage)

Only products and sums of positive numbers occur, so the far tail keeps its relative accuracy. The
rest of this module makes that sum quick for a fleet of thousands of units.
"""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.progress import tracked

Levels = NDArray[np.int64]
Weights = NDArray[Any]
States = tuple[Sequence[int], Sequence[Any]]
"""A unit's outage in each state, starting with 0, and the weight of each state.

A weight is a probability. It is complex if it also carries a frequency, as `units` explains.
"""

# The table is held scaled up, so that tails can be dropped before they reach the subnormal
# doubles, which are slow and inexact. What is dropped cannot show above 1e-290.
_SCALE = 2.0**200
_DROPPED = 1e-312 * _SCALE
_SMALLEST_KEPT = 1e-305
_MOST_GROWTH = 1e100  # The table is scaled back down at this, well before it could overflow.
_SMALL_GRID = 100_000  # A grid this short is always quick, however few levels it holds.
_CELLS_A_LEVEL = 64  # Merging one level costs about as much as this many cells of a grid.
_RING = 100_000_007  # This is a prime, and well above the limit on levels.


class TooManyLevels(LimitError):
    """An outage table would pass the limit on its levels."""


def convolve(units: Sequence[States]) -> tuple[Levels, Weights]:
    """The outage levels that the units can reach together, in ascending order, with weights."""
    grid = math.gcd(*(shift for shifts, _ in units for shift in shifts)) or 1
    # Small units go first, so that the table stays short for as long as it can.
    units = sorted((unit for unit in units if any(unit[0])), key=lambda unit: max(unit[0]))
    if grid > 1:
        units = [([shift // grid for shift in shifts], weights) for shifts, weights in units]
    reach = sum(max(shifts) for shifts, _ in units)
    kind = np.result_type(float, *{type(weights[0]) for _, weights in units})
    most_levels = reach + 1 if reach <= _SMALL_GRID else min(reach + 1, _combinations(units))
    if most_levels > limits.OUTAGE_LEVELS:
        _count_levels(units)
    with np.errstate(under="ignore"):
        is_dense = reach < min(limits.OUTAGE_LEVELS, _CELLS_A_LEVEL * most_levels)
        levels, weights = _on_grid(units, reach, kind) if is_dense else _on_levels(units, kind)
        weights /= weights.sum()  # This also takes out the rounding of each 1 - q.
    is_kept = weights.real >= _SMALLEST_KEPT
    return levels[is_kept] * grid, weights[is_kept]


def _on_grid(units: Sequence[States], reach: int, kind: np.dtype[Any]) -> tuple[Levels, Weights]:
    """Add the units in an array that has a cell for each whole number.

    Only the cells from `low` to `high` are in use. The array is `growth` times too large, until
    `convolve` scales it to add up to 1.
    """
    table, scratch = np.zeros(reach + 1, kind), np.empty(reach + 1, kind)
    table[0], low, high, growth = _SCALE, 0, 1, 1.0
    for shifts, weights in tracked(units, "unit"):
        live, product = table[low:high], scratch[: high - low]
        # Dividing through by the weight of "nothing out" saves a pass over the table.
        divisor = weights[0] if abs(weights[0]) >= 0.5 else 1.0
        is_in_place = len(shifts) == 2 and divisor == weights[0]
        old = live if is_in_place else live.copy()
        if divisor != weights[0]:
            live *= weights[0]
        for shift, weight in zip(shifts[1:], weights[1:], strict=True):
            table[low + shift : high + shift] += np.multiply(old, weight / divisor, out=product)
        high, growth = high + max(shifts), growth / abs(divisor)
        if growth > _MOST_GROWTH:
            table[low:high] /= growth
            growth = 1.0
        floor, stride = _DROPPED * growth, max(shifts)
        if abs(table[high - 1]) < floor:
            high -= _negligible(table[low:high][::-1], floor, stride)
        if abs(table[low]) < floor:
            low += _negligible(table[low:high], floor, stride)
    return np.arange(low, high), table[low:high]


def _negligible(cells: Weights, floor: float, stride: int) -> int:
    """Clear the leading cells that are below the floor, and count them."""
    is_large = cells[: 2 * stride].real >= floor
    count = int(is_large.argmax()) if is_large.any() else len(is_large)
    cells[:count] = 0
    return count


def _on_levels(units: Sequence[States], kind: np.dtype[Any]) -> tuple[Levels, Weights]:
    """Add the units with a cell only for each level reached, for sizes with no coarse step."""
    levels, table = np.zeros(1, np.int64), np.full(1, _SCALE, kind)
    for shifts, weights in tracked(units, "unit"):
        merged = levels
        for shift in shifts[1:]:
            merged = np.concatenate([merged, levels + shift])
            merged.sort(kind="stable")  # The two halves are in order, so this is one merge.
            is_new = np.append(True, merged[1:] != merged[:-1])
            refuse_too_many_levels(int(np.count_nonzero(is_new)))
            merged = merged[is_new]
        old, table = table, np.zeros(len(merged), kind)
        for shift, weight in zip(shifts, weights, strict=True):
            table[merged.searchsorted(levels + shift)] += old * weight
        is_kept = table.real >= _DROPPED
        levels, table = (merged, table) if is_kept.all() else (merged[is_kept], table[is_kept])
    return levels, table


def _combinations(units: Sequence[States]) -> int:
    """The most levels that there can be. Of like units, only the count in each state matters."""
    alike = Counter(tuple(shifts) for shifts, _ in units)
    return math.prod(math.comb(count + len(shifts) - 1, count) for shifts, count in alike.items())


def _count_levels(units: Sequence[States]) -> None:
    """Refuse a table that would pass the limit, before any of it is built.

    Each level sets the bit (level modulo `_RING`) of one long integer. Two levels can share a
    bit, so the count of bits is never too high.
    """
    reached, reach, ring = 1, 0, (1 << _RING) - 1
    for index, (shifts, _) in enumerate(units, 1):
        before, reach = reached, reach + max(shifts)
        for shift in shifts[1:]:
            reached |= before << shift % _RING
        if reach >= _RING:
            reached = reached & ring | reached >> _RING
        if reach >= limits.OUTAGE_LEVELS and (index % 4 == 0 or index == len(units)):
            refuse_too_many_levels(reached.bit_count())


def refuse_too_many_levels(levels: int) -> None:
    """Refuse a table of so many levels, if that passes the limit."""
    if levels > limits.OUTAGE_LEVELS:
        raise TooManyLevels(
            f"the outage table passes the limit of {limits.OUTAGE_LEVELS:,} levels",
            fix="round the unit sizes, to whole MW say",
        )
