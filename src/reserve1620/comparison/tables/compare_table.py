"""Compare a printed outage table with what its fleet gives, and say what was left unchecked."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from reserve1620.comparison.differences import (
    ColumnUse,
    Matching,
)
from reserve1620.comparison.markup import json_as_lines
from reserve1620.comparison.matching.compare_listings import unpaired_blocks
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.source import Side
from reserve1620.comparison.tables import grid, objections
from reserve1620.comparison.tables.computed import Computed
from reserve1620.comparison.tables.fit import (
    Reading,
    best_reading,
)
from reserve1620.comparison.tables.grid import Layout, Line, PrintedRow
from reserve1620.comparison.tables.rows import rows_of, sure_lines, tables_of
from reserve1620.comparison.tables.verdict import Terms, Verdict, verdict_on
from reserve1620.errors import InputError, Notify, numbered
from reserve1620.reading.delimited import spread

_LINES_TRIED = 50  # So many from the start, and as many from the rest, show what the columns are.
_SOUND = 0.75  # the share of a perfect score that a table with many slips still has


def compare_table(
    fleets: Sequence[Computed], side: Side, precision: Precision, note: Notify, *, excerpt: bool
) -> Matching:
    """Every cell that is wrong, and every row that is missing or extra."""
    whole = side._replace(text=json_as_lines(side.text, side.name), columns=())
    lines = grid.numbered(whole.scanned(note))
    layout, overall = _best_layout(lines, side, fleets)
    tables = list(_tables(Terms(layout, precision, excerpt), overall, fleets))
    verdicts = [verdict for _, verdict in tables]
    rows = [row for of_table, _ in tables for row in of_table]
    uses = [
        use
        for of_table, verdict in tables
        for use in _uses(verdict.reading, layout, _span(of_table) if tables[1:] else "")
    ]
    differences = [item for verdict in verdicts for item in verdict.differences]
    # Another table of the file is a block of extra rows, which --lines can leave out.
    extra = {item.b_line for item in differences if item.kind == "extra"}
    firsts = [row.line.values[0] for row in rows]
    blocks, option = unpaired_blocks(firsts, {value.line for value in firsts} - extra)
    used = {value.line for row in rows for value in row.line.values}
    skipped = [line for line in lines if line.number not in used]
    absent, unexplained = objections.about_cases([(v.reading, v.columns) for v in verdicts], layout)
    caveats = [
        *(text for v in verdicts for text in v.caveats),
        *absent,
        *_left_out(skipped, rows, layout),
    ]
    return Matching(
        "row",
        compared=sum(len(verdict.rows) for verdict in verdicts),
        pairs=[pair for verdict in verdicts for _, pairs in verdict.rows for pair in pairs],
        differences=[item._replace(block=blocks.get(item.b_line or 0)) for item in differences],
        precision=precision,
        paired_lines=("", option),
        columns=uses,
        caveats=list(dict.fromkeys(caveats)),
        objections=[
            *(text for verdict in verdicts for text in verdict.objections),
            *unexplained,
            *objections.about_skipped(skipped, _span(rows)),
        ],
        extent="; ".join(dict.fromkeys(verdict.extent for verdict in verdicts if verdict.extent)),
    )


def _tables(
    terms: Terms, overall: Reading, fleets: Sequence[Computed]
) -> Iterator[tuple[list[PrintedRow], Verdict]]:
    """The rows of each table of the file, and the verdict on it."""
    layout = terms.layout
    sure = sure_lines(layout)
    tables = tables_of(sure, layout.chosen[overall.key.column])
    sure_places = {line.place for line in sure}
    others = [line for line in layout.lines if line.place not in sure_places]
    used = set[str]()
    for table, following in zip_longest(tables, tables[1:]):
        reading = _reading(table, layout, fleets) if tables[1:] else overall
        near = [line for line in others if not following or line.place < following[0].place]
        rows = rows_of(
            table, near if reading.figures else [], layout, reading, is_last=not following
        )
        verdict = verdict_on(rows, reading, terms, used)
        yield rows, verdict
        end = max(row.line.place for row in rows)
        others = [line for line in others if line.place > end]
        used |= {fit.quantity.title for fit in verdict.reading.figures}


def _span(rows: list[PrintedRow]) -> str:
    numbers = [row.line.number for row in rows]
    return f"{min(numbers)}-{max(numbers)}"


def _reading(lines: list[Line], layout: Layout, fleets: Sequence[Computed]) -> Reading:
    sample = spread(lines, _LINES_TRIED)
    return best_reading([row for line in sample for row in layout.rows(line, line.values)], fleets)


def _best_layout(
    lines: list[Line], side: Side, fleets: Sequence[Computed]
) -> tuple[Layout, Reading]:
    """The layout in which a line has the most columns that fit, and then the most right cells."""
    found = []
    for layout in grid.layouts(lines, side.columns):
        sure = sure_lines(layout)
        reading = _reading(sure, layout, fleets)
        a_line = reading.score / len(spread(sure, _LINES_TRIED))
        panels = len(layout.chosen) // layout.period
        columns = panels * len(reading.checked) if reading.figures else 0
        # Lines that are wrongly cut into panels still fit in the first of them.
        is_sound = panels == 1 or a_line > _SOUND * columns
        merit = bool(columns), columns if is_sound else 0, a_line * len(sure)
        found.append((merit, layout, reading))
    if not found:
        fix = "verify takes a table with a level and at least one probability in each row"
        problem = "no line has two numbers" + (" in those columns" if side.columns else "")
        raise InputError(problem, where=side.name, fix=fix)
    return max(found, key=lambda item: item[0])[1:]


def _uses(reading: Reading, layout: Layout, lines: str) -> Iterator[ColumnUse]:
    """What each column of a line was taken for."""
    fits = {fit.column: fit for fit in reading.checked} if reading.figures else {}
    in_row = {place: order % layout.period for order, place in enumerate(layout.chosen)}
    for place in range(layout.width):
        fit = fits.get(in_row[place]) if place in in_row else None
        if fit:
            yield ColumnUse("b", place + 1, fit.quantity.name, fit.quantity.case, fit.power, lines)
        else:
            yield ColumnUse("b", place + 1, "", lines=lines)


def _left_out(skipped: list[Line], rows: list[PrintedRow], layout: Layout) -> Iterator[str]:
    """The lines with numbers that are no rows, and the rows with numbers in no column."""
    if layout.is_on_its_side:
        yield "the table lies on its side, so each of its lines is called a column"
    if skipped:
        yield f"not taken for rows: {numbered('line', [line.number for line in skipped])}"
    if long := [row.line.number for row in rows if len(row.line.values) > layout.width]:
        yield f"not checked: numbers outside the columns, on {numbered('line', long)}"
