"""Pair the rows of a printed table, in any order, with the levels that it should have."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from reserve1620.comparison.align import APART, Alignment
from reserve1620.comparison.tables.fit import NEAR, Reading
from reserve1620.comparison.tables.grid import PrintedRow
from reserve1620.comparison.tables.rows import earned
from reserve1620.errors import counted
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Floats

_FEWEST_SAMPLES = 4  # Fewer rows may be at even steps by chance.
_MOST_TRIALS = 5_000_000  # rows times free levels. More belong to another fleet, and are slow.
_MOST_FREE = 20  # levels for each printed row. If more lie between the rows, this is an excerpt.
_FREE_ANYWAY = 10_000  # So many levels cost little time, however short the table is.


class Expected(NamedTuple):
    """The levels that a table should have, in ascending order."""

    levels: Floats
    caveat: str = ""
    is_whole: bool = True
    """False if the fleet has too many levels between the printed ones to list them."""


def expectations(levels: Floats, reading: Reading, *, excerpt: bool) -> Iterator[Expected]:
    """The fleet's own levels round the printed ones; and then any steps that those may be."""
    computed, printed = reading.computed, np.unique(levels[np.isfinite(levels)])
    rows, is_own = computed.rows_of(printed)
    own = computed.levels[max(rows.min(initial=len(computed.levels)) - 1, 0) :]
    own = own[: own.searchsorted(printed.max(initial=0), "right") + 1]
    is_whole = len(own) <= _MOST_FREE * len(levels) + _FREE_ANYWAY
    yield Expected(own if is_whole else printed[is_own], is_whole=is_whole)
    is_cumulative = all(fit.quantity.between is not None for fit in reading.figures)
    others = np.count_nonzero(~is_own)
    if excerpt and others and is_cumulative:
        where = f"the table has {counted(int(others), 'level')} that the fleet has not"
        yield Expected(printed, f"{where}, so the sizes are only partly checked")
    if len(printed) < (_FEWEST_SAMPLES - 1 if excerpt else _FEWEST_SAMPLES):
        return
    steps = settled(np.diff(printed))
    step, count = Counter(steps.tolist()).most_common(1)[0]
    start = printed[:-1][steps == step][0]
    counts = np.rint((printed - start) / step)
    is_on_step = settled(start + counts * step) == printed
    ends = np.intersect1d(printed, computed.levels[[0, -1]])  # These may be off the steps.
    span = counts[is_on_step][[0, -1]]
    if 4 * np.count_nonzero(is_on_step) >= 3 * len(printed) and np.ptp(span) < 2 * len(printed):
        grid = np.union1d(settled(start + np.arange(span[0], span[1] + 1) * step), ends)
        if not is_cumulative:  # Exact probabilities may be filled out with rows of 0.
            yield Expected(np.union1d(grid, own), is_whole=is_whole)
        elif count >= len(steps) - 2:
            caveat = f"the rows are at steps of {step:g} MW, so sizes are checked only to that step"
            yield Expected(grid, caveat)


def pair_rows(rows: list[PrintedRow], reading: Reading, expected: Floats) -> Alignment:
    """The expected levels are A, and the rows B. A row with a wrong level finds the right one."""
    levels = reading.key.levels(rows, reading.computed)
    ours, theirs = expected.tolist(), levels.tolist()
    agrees = earned(rows, reading, levels) == 1
    alignment = Alignment(len(ours), len(rows))
    alignment.anchor(ours, theirs, lambda _, j: bool(agrees[j]))
    claims, is_free = Counter(theirs), ~np.isin(expected, levels)
    known = set(ours)
    doubted = [j for j, i in enumerate(alignment.in_a) if i is None]
    for j in doubted if len(doubted) * is_free.sum() <= _MOST_TRIALS else ():
        if not (free := np.flatnonzero(is_free)).size:
            break
        there = earned([rows[j]], reading, expected[free])
        best = np.lexsort((np.abs(expected[free] - np.nan_to_num(levels[j])), -there))[0]
        if theirs[j] in known and claims[theirs[j]] == 1:
            # Its level is a sound one, so only figures that prove otherwise can move it.
            has_digits = all(rows[j].cells[fit.column].number for fit in reading.figures)
            is_moved = there[best] == 1 and has_digits and _lies_inside(free[best], alignment)
        else:
            is_moved = there[best] >= NEAR and not (agrees[j] and _is_in_order(theirs, j))
        if is_moved:
            alignment.pair(int(free[best]), j)
            is_free[free[best]] = False
            claims[theirs[j]] -= 1
    alignment.pair_in_order(ours, theirs)
    # A row that is wrong in all its cells is still the one that belongs between its neighbours.
    if not alignment.turns():
        alignment.fill_gaps(lambda i, j: APART)
    return alignment


def _lies_inside(level: int, alignment: Alignment) -> bool:
    """Whether a level has a row on each side of it, or one beside it at the end of the table."""
    beside = alignment.in_b[max(level - 1, 0) : level + 2]
    return sum(row is not None for row in beside) >= min(2, len(beside) - 1)


def _is_in_order(levels: list[float], place: int) -> bool:
    """Whether a level that comes twice is the one that stands in order between its neighbours."""
    near = levels[max(place - 1, 0) : place + 2]
    is_sorted = sorted(set(near)) in (near, near[::-1])
    return is_sorted and levels.count(levels[place]) > 1
