"""The verdict on one table of a file, once its columns and its rows are known."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from reserve1620.comparison.differences import ABSENT, Difference, FieldDifference, Kind, Pair
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.tables import objections
from reserve1620.comparison.tables.fit import SURE_DIGITS, Cells, Reading, fit_columns
from reserve1620.comparison.tables.grid import Layout, PrintedRow
from reserve1620.comparison.tables.judging import CheckedColumn
from reserve1620.comparison.tables.levels import Expected, expectations, pair_rows
from reserve1620.errors import counted
from reserve1620.reliability.helpers.numbers import Floats


class Terms(NamedTuple):
    """What holds for every table of the file."""

    layout: Layout
    precision: Precision
    excerpt: bool


@dataclass
class Verdict:
    """What was found in one table."""

    reading: Reading
    columns: list[Cells]
    rows: list[tuple[float, list[Pair]]] = field(default_factory=list)
    """The level and the values of each row that was compared, printed or not."""
    differences: list[Difference] = field(default_factory=list)
    caveats: list[str] = field(default_factory=list)
    objections: list[str] = field(default_factory=list)
    extent: str = ""

    def differs(
        self, kind: Kind, fields: list[FieldDifference], level: float, line: int | None = None
    ) -> None:
        """Add a difference. L is its case and M its row of the fleet's table, if it has those."""
        cases = {fit.quantity.case for fit in self.reading.figures}
        (row,), (is_own,) = self.reading.computed.rows_of(np.array([level]))
        case, number = cases.pop() if len(cases) == 1 else None, int(row) + 1 if is_own else None
        name = f"{level:.{SURE_DIGITS}g}"
        self.differences.append(Difference(kind, fields, L=case, M=number, b_line=line, level=name))


def verdict_on(rows: list[PrintedRow], reading: Reading, terms: Terms, used: set[str]) -> Verdict:
    """The verdict under whichever choice of levels leaves the fewest differences.

    `used` has the title of each quantity that an earlier table of the file has taken.
    """
    computed, key, excerpt = reading.computed, reading.key, terms.excerpt
    columns = [Cells(rows, column) for column in range(terms.layout.period)]
    printed = key.levels(rows, computed)
    verdicts = []
    for expected in expectations(printed, reading, excerpt=excerpt) if reading.figures else ():
        partners = pair_rows(rows, reading, expected.levels).in_a
        levels = np.array([np.nan if i is None else expected.levels[i] for i in partners])
        # The columns were chosen on a sample, and before any wrong level was put right.
        fits = fit_columns(columns, computed, key, levels, excerpt=excerpt, used=used)
        verdict = Verdict(reading._replace(others=fits), columns)
        if verdict.reading.figures:
            _judge(verdict, rows, levels, expected, terms)
            verdicts.append(verdict)
            if not verdict.differences and not verdict.objections:
                break
    if not verdicts:
        why = objections.nothing_fits(reading, columns, printed, terms.layout)
        return Verdict(reading._replace(others=[]), columns, objections=[why])
    best = min(verdicts, key=lambda verdict: (len(verdict.objections), len(verdict.differences)))
    best.objections += objections.about_other_columns(best.reading, columns, printed, terms.layout)
    return best


def _judge(
    verdict: Verdict, rows: list[PrintedRow], levels: Floats, expected: Expected, terms: Terms
) -> None:
    """Fill in a verdict. `levels` has the level of each row, or NaN if the row is extra."""
    computed = verdict.reading.computed
    checked = [
        CheckedColumn(
            terms.layout.name(fit.column), fit, verdict.columns[fit.column], computed, levels
        )
        for fit in verdict.reading.checked
    ]
    for place, (row, level) in enumerate(zip(rows, levels.tolist(), strict=True)):
        if np.isnan(level):
            _add_extra(verdict, row, checked, is_last=row is rows[-1])
            continue
        judged = [column.judged(place, terms.precision) for column in checked]
        verdict.rows.append((level, [pair for pair, _ in judged]))
        if fields := [found for _, found in judged if found]:
            verdict.differs("changed", fields, level, row.line.number)

    shown = levels[~np.isnan(levels)]
    first, last = shown.min(initial=np.inf), shown.max(initial=0)
    lacking = np.setdiff1d(
        expected.levels[(expected.levels > first) & (expected.levels < last)], shown
    )
    if not terms.excerpt:
        _add_missing(verdict, lacking, [c for c in checked if not c.fit.quantity.is_key])
        verdict.objections += [] if expected.is_whole else [objections.MOST_ROWS_MISSING]
    verdict.rows.sort(key=lambda row: row[0])
    verdict.differences.sort(key=lambda difference: float(difference.level))
    verdict.caveats += _caveats(verdict.reading, checked, expected)

    is_partial = first > computed.levels[0] or last < computed.levels[-1]
    if len(shown) and (is_partial or (terms.excerpt and len(shown) < len(computed.levels))):
        share = f", with {len(shown):,} of the fleet's {len(computed.levels):,} levels"
        is_sampled = not computed.rows_of(shown)[1].all()
        verdict.extent = (
            f"the table covers {first:g} to {last:g} MW out{'' if is_sampled else share}"
        )


def _add_extra(
    verdict: Verdict, row: PrintedRow, checked: list[CheckedColumn], *, is_last: bool
) -> None:
    reading = verdict.reading
    if is_last and all(row.cells[fit.column].number == 0 for fit in reading.figures):
        verdict.caveats.append(f"line {row.line.number} is taken for a closing row of zeros")
        return
    (level,) = reading.key.levels([row], reading.computed)
    pairs = [Pair(column.name, ABSENT, row.cells[column.fit.column]) for column in checked]
    verdict.rows.append((level, pairs))
    fields = [FieldDifference(pair, "", pair.b.text) for pair in pairs]
    verdict.differs("extra", fields, level, row.line.number)


def _add_missing(verdict: Verdict, lacking: Floats, figures: list[CheckedColumn]) -> None:
    """A row may be left out if every probability in it would print as zero."""
    chances = [column for column in figures if column.fit.quantity.kind == "probability"]
    would_show = np.any([column.would_show(lacking) for column in chances or figures], axis=0)
    for level in lacking[would_show].tolist():
        fields = [column.lacking(level) for column in figures]
        verdict.rows.append((level, [field.pair for field in fields]))
        verdict.differs("missing", fields, level)
    if count := int(np.sum(~would_show)):
        verdict.caveats.append(f"it leaves out {counted(count, 'row')} that would print as zero")


def _caveats(reading: Reading, checked: list[CheckedColumn], expected: Expected) -> Iterator[str]:
    if reading.computed.name:
        yield f"the table is that of {reading.computed.name}"
    if expected.caveat:
        yield expected.caveat
    if not any(fit.quantity.is_megawatts for fit in reading.checked):
        yield "no column gives MW, so the sizes of the units are not checked"
    if any(column.has_unsure_digits for column in checked if not column.fit.quantity.is_key):
        yield f"only the first {SURE_DIGITS} digits of a value are checked"
