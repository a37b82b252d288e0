"""Why a table cannot pass, even where every column that was recognised is right.

A column that fits nothing is usually something else, such as energy. But if the units are wrong,
it may be just the column that would have shown that.
"""

from collections.abc import Iterator

import numpy as np

from reserve1620.comparison.tables.fit import Cells, Reading
from reserve1620.comparison.tables.grid import Layout
from reserve1620.reliability.helpers.numbers import Floats

MOST_ROWS_MISSING = "most of the fleet's rows are missing; if the table picks rows, add --excerpt"
_IN_STEP = 0.99  # Two columns of one table that correlate so closely measure the same thing.
_LEAVE_OUT = "if it is something else, leave it out with --columns"


def nothing_fits(reading: Reading, columns: list[Cells], levels: Floats, layout: Layout) -> str:
    """That no column is a probability of the fleet, with the one that comes nearest."""
    chances = [q for q in reading.computed.quantities if q.kind == "probability"]
    rights = reading.computed.values_at(levels, chances)

    def distance(cells: Cells, right: Floats) -> float:
        with np.errstate(all="ignore"):
            apart = np.abs(np.log(cells.numbers / right))
        return float(np.median(np.where(np.isfinite(apart), apart, np.inf)))

    *_, column, which = min(
        (
            -np.sum(cells.nearness(right)[right > 0] == 1),
            distance(cells, right),
            cells.column,
            which,
        )
        for cells in columns
        if cells.column != reading.key.column
        for which, right in enumerate(rights)
    )
    cells, right, first = columns[column], rights[which], columns[0].values[0].line
    problem = f"no column of the table at line {first} fits a probability of these units"
    wrong = np.flatnonzero((cells.nearness(right) < 1) & (right > 0))
    if not wrong.size:
        return problem
    row, printed = wrong[0], cells.values[wrong[0]].text
    problem += (
        f". Nearest is {layout.name(column)}, as {chances[which].title}: at {levels[row]:g} "
        f"MW out it has {printed}, where the units give {right[row]:.6g}"
    )
    if distance(cells, right) > np.log(9) and chances[which].likeliest not in levels:
        problem += ". If it is in per cent or the like, add --excerpt"
    return problem


def _unchecked(reading: Reading, columns: list[Cells]) -> list[Cells]:
    return [columns[fit.column] for fit in reading.others if not fit.holds]


def about_other_columns(
    reading: Reading, columns: list[Cells], levels: Floats, layout: Layout
) -> Iterator[str]:
    """An unchecked column that runs in step with the MW, or the frequencies, when none is them."""
    computed, kinds = reading.computed, {fit.quantity.kind for fit in reading.checked}
    times = [] if "time" in kinds else [q for q in computed.quantities if q.kind == "time"]
    with np.errstate(all="ignore"):
        logs = np.log(computed.values_at(levels, times))
        for cells in _unchecked(reading, columns):
            name = layout.name(cells.column)
            if (
                not kinds & {"out", "available"}
                and abs(_correlation(cells.numbers, levels)) > _IN_STEP
            ):
                yield f"{name} runs in step with the outage, but fits no sizes given; {_LEAVE_OUT}"
            elif any(_correlation(np.log(cells.numbers), log) > _IN_STEP for log in logs):
                yield f"{name} runs in step with a frequency or a time, but fits none; {_LEAVE_OUT}"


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
    return [f"no column fits {names}"], unexplained
