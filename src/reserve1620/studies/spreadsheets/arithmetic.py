"""Is this row or column the sum, or the product, of some others? That outweighs any heading.

Each function takes series of numbers, in which NaN stands for a cell that has none.
"""

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats

ROUNDING = 0.005  # Published figures are rounded, so they add up only to within this share.
LOSSES = 0.05  # A system's total may be above the sum of its zones by this share.
_TOO_FEW, _CORRELATED = 10, 0.5  # Ten unrelated pairs seldom have a higher correlation.
_MOST = 0.9  # A relation holds if this share of the values obey it, since a file may have slips.


def agrees(stated: Floats, worked_out: Floats, within: float = ROUNDING) -> bool:
    """Whether two series are the same where both have a number other than 0."""
    counts = np.isfinite(stated + worked_out) & ((stated != 0) | (worked_out != 0))
    is_close = np.abs(stated - worked_out)[counts] <= within * np.abs(stated[counts])
    return bool(counts.any() and is_close.mean() >= _MOST)


def is_product(total: Floats, each: Floats, count: Floats) -> bool:
    several = (count > 1) & (count % 1 == 0)
    return agrees(total, each * count) and agrees(total[several], (each * count)[several])


def is_sum(total: Floats, parts: Floats, within: float = ROUNDING) -> bool:
    """`parts` has one series to a row. A copy of one series is no sum."""
    is_shared = np.nan_to_num(parts).any(axis=1).sum() > 1
    return bool(is_shared) and agrees(total, parts.sum(axis=0), within)


def is_constant_in_groups(cells: list[str], labels: list[str]) -> bool:
    """Whether some rows share a label, and those that do have one value."""
    repeats = len(labels) - len(set(labels))
    return len(labels) - len(set(zip(labels, cells, strict=True))) >= _MOST * repeats > 0


def is_sum_in_groups(total: Floats, parts: Floats, labels: list[str]) -> bool:
    """Whether each of the rows that share a label has the sum of all their parts."""
    groups = np.unique(labels, return_inverse=True)[1]
    is_shared = np.bincount(groups)[groups] > 1
    sums = np.bincount(groups, np.nan_to_num(parts)).astype(float)[groups]
    return agrees(total, sums) and agrees(total[is_shared], sums[is_shared])


def may_be_alike(one: Floats, other: Floats) -> bool:
    """Whether two series rise and fall together, or are too short or too even to tell."""
    if len(one) < _TOO_FEW or not (np.ptp(one) and np.ptp(other)):
        return True
    return bool(np.corrcoef(one, other)[0, 1] > _CORRELATED)


def towering(values: Floats, factor: float) -> float:
    """The highest value over the next highest, if it is rare and that is `factor` or more; or 0."""
    others = values[values < values.max()]
    is_rare = len(others) >= max(min(_MOST * len(values), len(values) - 1), 2)
    ratio = values.max() / others.max() if is_rare and others.max() > 0 else 0
    return float(ratio) if ratio >= factor else 0


def exceeds(total: Floats, parts: Floats, by: float = 0) -> bool:
    """Whether a series is above the sum of some others throughout."""
    margins = total - parts.sum(axis=0) - by * np.abs(total)
    return bool(np.any(margins > 0) and not np.any(margins <= 0))


def sums(series: Floats) -> list[int]:
    """The places of the series that add up some of the others: subtotals, and the whole."""
    others = series.sum(axis=0) - series
    for place, own in enumerate(series):
        if agrees(own, others[place]) and is_sum(own, np.delete(series, place, axis=0)):
            return [place]
    complete = series[:, np.isfinite(series).all(axis=0)]
    parts: list[int] = []
    found = []
    for place in np.argsort(np.abs(complete).sum(axis=1)).tolist():  # Parts come before their sum.
        if 1 < len(parts) < complete.shape[1] and _is_sum_of_some(complete[place], complete[parts]):
            found.append(place)
        elif complete[place].any():
            parts.append(place)
    return found


def _is_sum_of_some(total: Floats, others: Floats) -> bool:
    """Least squares gives each part a weight of 1, and every other series a weight of 0.

    Series that are shares of one shape prove nothing, since many weights fit them.
    """
    weights, _, rank, _ = np.linalg.lstsq(others.T, total, rcond=None)
    is_part = weights > 0.5
    is_clear = rank == len(others) and np.allclose(weights, is_part, atol=0.1)
    return bool(is_clear) and is_sum(total, others[is_part])


def blocks(values: Floats) -> list[list[int]]:
    """The places of some numbers, cut into runs that each start with the sum of their rest.

    There are none unless such runs take up all the numbers, as regions over their stations do.
    Two equal numbers make a run by chance, so most runs must be longer.
    """
    found, start = [], 0
    while start < len(values):
        misses = np.abs(np.cumsum(values[start + 1 :]) - values[start])
        if not np.any(misses <= ROUNDING * values[start]):
            return []
        found.append(list(range(start, start + int(misses.argmin()) + 2)))
        start += len(found[-1])
    return found if 2 * sum(len(run) == 2 for run in found) < len(found) else []


def wholes(series: Floats) -> list[int]:
    """The place of the series, if there is one, that adds up all the others but their subtotals."""
    totals = sums(series)
    parts = np.delete(series, totals, axis=0)
    # One that nearly always equals a single part shows nothing.
    shown = (n for n in totals if not any(agrees(series[n], part, within=0) for part in parts))
    return [n for n in shown if is_sum(series[n], parts)][:1]
