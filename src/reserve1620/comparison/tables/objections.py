"""Why a table cannot pass, even where every column that was recognised is right.

A column that fits nothing is usually something else, such as energy. But if the units are wrong,
it may be just the column that would have shown that.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from reserve1620.comparison.tables.fit import Cells, Reading
from reserve1620.comparison.tables.grid import Layout, Line
from reserve1620.errors import numbered
from reserve1620.reliability.helpers.numbers import Floats

MOST_ROWS_MISSING = "most of the fleet's rows are missing; if the table picks rows, add --excerpt"
_IN_STEP = 0.99  # Two columns of one table that correlate so closely measure the same thing.
_ROUGHLY_IN_STEP = 0.9  # The logarithms of a probability under two sets of rates correlate so.
_OTHER_RATE = 2.5  # A wrong rate seldom changes the usual row by a larger factor.
_OTHER_CAPACITY = 0.25  # A margin over a load falls with the outage too, but starts much lower.
_TOTALS = 2
_LEAVE_OUT = "if it is something else, leave it out with --columns"


def nothing_fits(reading: Reading, columns: list[Cells], levels: Floats, layout: Layout) -> str:
    """That no column is a probability of the fleet, with the one that comes nearest."""
    chances = [q for q in reading.computed.quantities if q.kind == "probability"]
    rights = reading.computed.values_at(levels, chances)

    def distance(cells: Cells, right: Floats) -> float:
        with np.errstate(all="ignore"):
            apart = np.abs(np.log(cells.numbers / right))
        return float(np.median(np.where(np.isfinite(apart), apart, np.inf)))

    _, _, column, which = min(
        (-np.sum(cells.nearness(right)[right > 0] == 1), distance(cells, right), cells.column, n)
        for cells in columns
        if cells.column != reading.key.column
        for n, right in enumerate(rights)
    )
    cells, right, first = columns[column], rights[which], columns[0].values[0].line
    problem = f"no column of the table at line {first} fits a probability of these units"
    if fit := next((fit for fit in reading.figures if fit.power), None):  # Its scale was refused.
        return (
            f"{problem}. It would if {layout.name(fit.column)} were {10**fit.power:,} times "
            f"{fit.quantity.title}, but a table of fewer units can look just so. "
            "If the column really is scaled, add --excerpt"
        )
    wrong = np.flatnonzero((cells.nearness(right) < 1) & (right > 0))
    if not wrong.size:
        return problem
    row, printed = wrong[0], cells.values[wrong[0]].text
    problem += (
        f". Nearest is {layout.name(column)}, as {chances[which].title}: at {levels[row]:g} "
        f"MW out it has {printed}, where the units give {right[row]:.6g}"
    )
    if columns[0].values[-1].line < layout.lines[-1].number - len(levels):
        problem += ". If these lines are no outage table, leave them out with --lines"
    return problem


def _unchecked(reading: Reading, columns: list[Cells]) -> list[Cells]:
    return [columns[fit.column] for fit in reading.others if not fit.holds]


def about_other_columns(
    reading: Reading, columns: list[Cells], levels: Floats, layout: Layout
) -> Iterator[str]:
    """An objection to each unchecked column that is much like a quantity which no column is."""
    for cells in _unchecked(reading, columns):
        with np.errstate(all="ignore"):
            like = next(_likenesses(cells, reading, columns, levels), None)
        if like:
            yield f"{layout.name(cells.column)} is much like {like}, but does not fit; {_LEAVE_OUT}"


def _likenesses(
    cells: Cells, reading: Reading, columns: list[Cells], levels: Floats
) -> Iterator[str]:
    computed, numbers = reading.computed, cells.numbers
    kinds = {fit.quantity.kind for fit in reading.checked}
    if not kinds & {"out", "available"} and abs(_correlation(numbers, levels)) > _IN_STEP:
        yield "the MW of each row"
    for fit in reading.checked:
        beside = columns[fit.column].numbers
        if fit.quantity.is_megawatts and not kinds >= {"out", "available"}:
            totals = (numbers + beside) / 10.0**fit.power
            if np.ptp(totals) < 1e-6 and abs(totals[0] / computed.capacity - 1) < _OTHER_CAPACITY:
                yield "the rest of the capacity"
        # Then the rows are all the levels of some fleet, and not samples of this one's table.
        if fit.quantity.between is not None and len(beside) > 2:
            steps = np.abs(np.diff(beside))
            slack = 2 * cells.units.max()
            shifted = (numbers[1:], numbers[:-1]) if slack < steps.max() else ()  # Else all match.
            if any(np.allclose(steps, x, 1 - _IN_STEP, slack) for x in shifted):
                yield "the exact probability of each row"
    taken = {fit.quantity.title for fit in reading.checked}
    free = [q for q in computed.quantities if not q.is_key and q.title not in taken]
    scale = max(10.0**fit.power for fit in reading.figures)
    for quantity, right in zip(free, computed.values_at(levels, free), strict=True):
        in_step = _correlation(np.log(numbers), np.log(right))
        apart = np.abs(np.log10(numbers / (right * scale)))[right * scale >= cells.units]
        if quantity.kind == "time":
            is_like = "time" not in kinds and in_step > _IN_STEP
        else:
            is_near = apart.size and apart.max() < 1 and np.median(apart) < np.log10(_OTHER_RATE)
            is_like = is_near and in_step > _ROUGHLY_IN_STEP
        if is_like:
            yield quantity.title


def _correlation(x: Floats, y: Floats) -> float:
    both = np.isfinite(x) & np.isfinite(y)
    return float(np.corrcoef(x[both], y[both])[0, 1]) if np.count_nonzero(both) > 1 else 0


def about_cases(
    tables: list[tuple[Reading, list[Cells]]], layout: Layout
) -> tuple[list[str], list[str]]:
    """A caveat on the cases that fit no column; and an objection to each column that may be one."""
    fits = [fit for reading, _ in tables for fit in reading.figures]
    cases = {q.case for reading, _ in tables for q in reading.computed.quantities if q.case}
    absent = sorted(cases - {fit.quantity.case for fit in fits})
    if not fits or not absent:
        return [], []
    names = f"case{'s' if absent[1:] else ''} {', '.join(map(str, absent))}"
    certain = max(10.0**fit.power for fit in fits)
    unexplained = [
        f"{layout.name(cells.column)} may be {names}, but does not fit; {_LEAVE_OUT}"
        for reading, columns in tables
        for cells in (_unchecked(reading, columns) if reading.figures else ())
        if 2 * np.sum((cells.numbers >= 0) & (cells.numbers <= certain)) > len(cells.numbers)
        if np.any(cells.numbers % 1 > 0) or cells.numbers.max() > 1
        if len(set(cells.numbers)) > 1
    ]
    printed = Counter((fit.quantity.title, fit.power) for fit in fits)
    unexplained += [
        f"{title} is printed twice, where one may be meant for {names}"
        for (title, _), count in printed.items()
        if count > 1
    ]
    return [f"no column fits {names}"], unexplained


def about_skipped(skipped: list[Line], span: str) -> Iterator[str]:
    """Several lines of bare figures that are no rows. One or two may be totals or headings."""
    bare = [line.number for line in skipped if line.is_data and not line.has_lead_word]
    if len(bare) > _TOTALS:
        problem = f"{numbered('line', bare)} look like rows, but fit no table"
        yield f"{problem}; to leave them out, add --lines {span}"
