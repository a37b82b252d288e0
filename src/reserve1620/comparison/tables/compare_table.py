"""Compare a printed outage table with what its fleet gives, and say what was left unchecked."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from reserve1620.comparison.differences import (
    ABSENT,
    ColumnUse,
    Difference,
    FieldDifference,
    Kind,
    Matching,
    Pair,
)
from reserve1620.comparison.markup import json_as_lines
from reserve1620.comparison.matching.compare_listings import unpaired_blocks
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.source import Side, line_spans
from reserve1620.comparison.tables import grid, objections
from reserve1620.comparison.tables.computed import Computed
from reserve1620.comparison.tables.fit import (
    SURE_DIGITS,
    Cells,
    Reading,
    best_reading,
    fit_columns,
)
from reserve1620.comparison.tables.grid import Layout, Line, PrintedRow
from reserve1620.comparison.tables.judging import CheckedColumn
from reserve1620.comparison.tables.levels import Expected, expectations, pair_rows
from reserve1620.comparison.tables.rows import rows_of, sure_lines, tables_of
from reserve1620.errors import InputError, Notify, counted
from reserve1620.reading.delimited import spread
from reserve1620.reliability.helpers.numbers import Floats

_LINES_TRIED = 50  # So many from the start, and as many from the rest, show what the columns are.
_SOUND = 0.75  # the share of a perfect score that a table with many slips still has


@dataclass
class _Verdict:
    """What was found in one table."""

    reading: Reading
    columns: list[Cells]
    compared: int = 0
    pairs: list[Pair] = field(default_factory=list)
    differences: list[Difference] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    objections: list[str] = field(default_factory=list)
    extent: str = ""


def compare_table(
    fleets: Sequence[Computed], side: Side, precision: Precision, note: Notify, *, excerpt: bool
) -> Matching:
    """Every cell that is wrong, and every row that is missing or extra."""
    whole = side._replace(text=json_as_lines(side.text, side.name), columns=())
    lines = grid.numbered(whole.scanned(note))
    layout, overall = _best_layout(lines, side, fleets)
    sure = sure_lines(layout)
    tables = tables_of(sure, layout.chosen[overall.key.column])
    sure_places = {line.place for line in sure}
    others = [line for line in layout.lines if line.place not in sure_places]
    verdicts, uses, used, all_rows = list[_Verdict](), list[ColumnUse](), set[str](), []
    for number, table in enumerate(tables, 1):
        reading = _reading(table, layout, fleets) if tables[1:] else overall
        end = tables[number][0].place if tables[number:] else np.inf
        near = [line for line in others if line.place < end] if reading.figures else []
        rows = rows_of(table, near, layout, reading, is_last=number == len(tables))
        verdict = _verdict(rows, reading, layout, precision, excerpt, used)
        taken = {row.line.place for row in rows}
        others = [line for line in others if line.place > max(taken)]
        used |= {fit.quantity.title for fit in verdict.reading.figures}
        numbers = [row.line.number for row in rows]
        span = f"{min(numbers)}-{max(numbers)}" if tables[1:] else ""
        uses += _uses(verdict.reading, layout, span)
        verdicts.append(verdict)
        all_rows += rows
    found = [(verdict.reading, verdict.columns) for verdict in verdicts]
    absent_cases, unexplained = objections.about_cases(found, layout)
    differences = [item for verdict in verdicts for item in verdict.differences]
    extra = {item.b_line for item in differences if item.kind == "extra"}
    firsts = [row.line.values[0] for row in all_rows]
    blocks, option = unpaired_blocks(firsts, {value.line for value in firsts} - extra)
    caveats = [*(text for verdict in verdicts for text in verdict.caveats), *absent_cases]
    return Matching(
        "row",
        sum(verdict.compared for verdict in verdicts),
        [pair for verdict in verdicts for pair in verdict.pairs],
        [item._replace(block=blocks.get(item.b_line or 0)) for item in differences],
        precision,
        ("", option),
        uses,
        list(dict.fromkeys([*caveats, *_left_out(lines, all_rows, layout)])),
        [*(text for verdict in verdicts for text in verdict.objections), *unexplained],
        "; ".join(dict.fromkeys(verdict.extent for verdict in verdicts if verdict.extent)),
    )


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
        columns = (
            len(reading.checked) * len(layout.chosen) // layout.period if reading.figures else 0
        )
        # Lines that are wrongly cut into panels still fit in the first of them.
        is_sound = layout.period == len(layout.chosen) or a_line > _SOUND * columns
        found.append(
            ((bool(columns), columns if is_sound else 0, a_line * len(sure)), layout, reading)
        )
    if not found:
        fix = "verify takes a table with a level and at least one probability in each row"
        problem = "no line has two numbers" + (" in those columns" if side.columns else "")
        raise InputError(problem, where=side.name, fix=fix)
    return max(found, key=lambda item: item[0])[1:]


def _verdict(
    rows: list[PrintedRow],
    reading: Reading,
    layout: Layout,
    precision: Precision,
    excerpt: bool,
    used: set[str],
) -> _Verdict:
    """The verdict on one table, under whichever choice of levels leaves the fewest differences."""
    columns = [Cells(rows, column) for column in range(layout.period)]
    levels = reading.key.levels(rows, reading.computed)
    verdicts = []
    for expected in expectations(levels, reading, excerpt=excerpt) if reading.figures else ():
        partners = pair_rows(rows, reading, expected.levels).in_a
        paired = np.array([np.nan if i is None else expected.levels[i] for i in partners])
        fits = fit_columns(
            columns, reading.computed, reading.key, paired, excerpt=excerpt, used=used
        )
        verdict = _Verdict(reading._replace(others=fits), columns)
        if not verdict.reading.figures:
            continue
        _judge(verdict, rows, paired, expected, layout, precision, excerpt)
        verdicts.append(verdict)
        if not verdict.differences and not verdict.objections:
            break
    if not verdicts:
        why = objections.nothing_fits(reading, columns, levels, layout)
        return _Verdict(reading._replace(others=[]), columns, objections=[why])
    best = min(verdicts, key=lambda verdict: (len(verdict.objections), len(verdict.differences)))
    best.objections += objections.about_other_columns(best.reading, columns, levels, layout)
    return best


def _judge(
    verdict: _Verdict,
    rows: list[PrintedRow],
    levels: Floats,
    expected: Expected,
    layout: Layout,
    precision: Precision,
    excerpt: bool,
) -> None:
    """Fill in a verdict. `levels` has the level of each row, or NaN if the row has none."""
    reading, computed = verdict.reading, verdict.reading.computed
    checked = [
        CheckedColumn(layout.name(fit.column), fit, verdict.columns[fit.column], computed, levels)
        for fit in reading.checked
    ]
    cases = {fit.quantity.case for fit in reading.figures}
    case = cases.pop() if len(cases) == 1 else None

    by_level: list[tuple[float, list[Pair]]] = []

    def differs(kind: Kind, fields: list[FieldDifference], level: float, line: int | None) -> None:
        (row,), (is_own,) = computed.rows_of(np.array([level]))
        number, name = int(row) + 1 if is_own else None, f"{level:.{SURE_DIGITS}g}"
        verdict.differences.append(
            Difference(kind, fields, case, None, number, None, line, None, name)
        )

    for place, (row, level) in enumerate(zip(rows, levels.tolist(), strict=True)):
        if np.isnan(level):
            printed = [
                Pair(column.name, ABSENT, row.cells[column.fit.column]) for column in checked
            ]
            if row is rows[-1] and all(
                row.cells[fit.column].number == 0 for fit in reading.figures
            ):
                verdict.caveats.append(
                    f"line {row.line.number} is taken for a closing row of zeros"
                )
                continue
            (level,) = reading.key.levels([row], computed)
            fields = [FieldDifference(pair, "", pair.b.text) for pair in printed]
            differs("extra", fields, level, row.line.number)
            by_level.append((level, printed))
        else:
            judged = [column.judged(place, precision) for column in checked]
            by_level.append((level, [pair for pair, _ in judged]))
            if fields := [found for _, found in judged if found]:
                differs("changed", fields, level, row.line.number)
        verdict.compared += 1

    shown = levels[~np.isnan(levels)]
    first, last = shown.min(initial=np.inf), shown.max(initial=0)
    inside = expected.levels[(expected.levels > first) & (expected.levels < last)]
    lacking = np.setdiff1d(inside, shown)
    figures = [column for column in checked if not column.fit.quantity.is_key]
    chances = [column for column in figures if column.fit.quantity.kind == "probability"]
    would_show = np.any([column.would_show(lacking) for column in chances or figures], axis=0)
    if not excerpt:
        for level in lacking[would_show].tolist():
            fields = [column.lacking(level) for column in figures]
            differs("missing", fields, level, None)
            by_level.append((level, [field.pair for field in fields]))
            verdict.compared += 1
        if count := int(np.sum(~would_show)):
            verdict.caveats.append(
                f"it leaves out {counted(count, 'row')} that would print as zero"
            )
        if not expected.is_whole:
            verdict.objections.append(objections.MOST_ROWS_MISSING)
    by_level.sort(key=lambda row: row[0])
    verdict.pairs = [pair for _, pairs in by_level for pair in pairs]
    verdict.differences.sort(key=lambda difference: float(difference.level))
    verdict.caveats += filter(None, [expected.caveat, computed.name and f"it is {computed.name}"])
    if not any(fit.quantity.is_megawatts for fit in reading.checked):
        verdict.caveats.append("no column gives MW, so the sizes of the units are not checked")
    if any(column.has_unsure_digits for column in figures):
        verdict.caveats.append(f"only the first {SURE_DIGITS} digits of a value are checked")
    is_partial = first > computed.levels[0] or last < computed.levels[-1]
    if len(shown) and (is_partial or (excerpt and len(lacking))):
        verdict.extent = f"the table covers {first:g} to {last:g} MW out"
        if computed.rows_of(shown)[1].all():
            verdict.extent += (
                f", with {len(shown):,} of the fleet's {len(computed.levels):,} levels"
            )


def _uses(reading: Reading, layout: Layout, lines: str) -> Iterator[ColumnUse]:
    """What each column of a line was taken for."""
    fits = {fit.column: fit for fit in reading.checked} if reading.figures else {}
    for place in range(layout.width):
        fit = (
            fits.get(layout.chosen.index(place) % layout.period) if place in layout.chosen else None
        )
        if fit:
            yield ColumnUse("b", place + 1, fit.quantity.name, fit.quantity.case, fit.power, lines)
        else:
            yield ColumnUse("b", place + 1, "", lines=lines)


def _left_out(lines: list[Line], rows: list[PrintedRow], layout: Layout) -> Iterator[str]:
    """The lines with numbers that are no rows, and the rows with numbers in no column."""
    if layout.is_on_its_side:
        yield "the table lies on its side, so each of its lines is called a column"
    used = {value.line for row in rows for value in row.line.values}
    if skipped := [line.number for line in lines if line.number not in used]:
        yield f"not taken for rows: {line_spans(skipped)}"
    if long := [row.line.number for row in rows if len(row.line.values) > layout.width]:
        yield f"not checked: numbers outside the columns, on {line_spans(long)}"
