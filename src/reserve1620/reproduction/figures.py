"""Reproduce a study's published figures, within the tolerance that is stored with them.

golden/published/README.md describes the files.
"""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from textwrap import wrap
from typing import Any, NamedTuple

from reserve1620 import shipped
from reserve1620.batch.stack import read_file
from reserve1620.errors import counted, ignore
from reserve1620.reproduction.derived import DERIVED, Row, Run
from reserve1620.reproduction.outcome import Reproduction
from reserve1620.results import Cell
from reserve1620.studies.deck import StudyDeck

_USUAL_TOLERANCE = 0.001
_ERRATUM_TOLERANCE = Decimal("1e-6")  # An erratum gives its right value to seven digits.
_LAST_DIGIT = {
    1: "a unit of the last digit (half, if it is the only digit)",
    0.5: "half a unit of the last digit",
}


class Figure(NamedTuple):
    """One printed number, beside ours."""

    row: str
    column: str
    printed: Decimal
    computed: Decimal | None
    agrees: bool
    """Whether ours is within the tolerance of the print."""
    erratum: tuple[int, Decimal] | None
    """If the print is known to be wrong, the number of the note on that, and the right value."""

    @property
    def verdict(self) -> str:
        if self.erratum is None:
            return "agrees" if self.agrees else "DIFFERS"
        note, right = self.erratum
        is_right = (
            self.computed is not None and abs(self.computed - right) <= _ERRATUM_TOLERANCE * right
        )
        return f"erratum {note}" if is_right and not self.agrees else "DIFFERS from its erratum"


def reproduce(name: str, published: dict[str, Any]) -> Reproduction:
    decks = read_file(shipped.deck(name).read_text("utf-8"), name, ignore, as_punched=False)
    studies = [deck for deck in decks if isinstance(deck, StudyDeck)]
    run = Run(studies, [study.run() for study in studies])
    lines = wrap(f"{name}: {published['source']}", 80)
    if "checks" in published:
        lines += ["", *wrap(published["checks"], 80)]
    verdicts: list[str] = []
    for table in published["table"]:
        figures = list(compare(table, _rows(table, run)))
        verdicts += (figure.verdict for figure in figures)
        lines += ["", *_report(table, figures)]
    agreeing, wrong = verdicts.count("agrees"), sum("DIFFERS" in verdict for verdict in verdicts)
    errata = len(verdicts) - agreeing - wrong
    total = counted(len(verdicts), "figure")
    summary = f"{total}: {agreeing} agree, {errata} in the errata, {wrong} differ"
    if errata > agreeing:
        lines += ["", "Mostly errata: here we explain the print, more than we reproduce it."]
    report = "\n".join([*lines, "", summary]) + "\n"
    return Reproduction(report, summary, not wrong, errata > agreeing)


def _rows(table: dict[str, Any], run: Run) -> Iterable[Row]:
    if "derived" in table:
        keys = [row.split() for row, _, _ in printed_figures(table)]
        return DERIVED[table["derived"]](run, keys)
    results = {result.title: result for result in run.results}
    return results[table.get("study", next(iter(results)))].tables[table["result"]].rows()


def printed_figures(table: dict[str, Any]) -> Iterator[tuple[str, str, Decimal]]:
    """The row, the column and the value of each figure. A - stands where the print has none."""
    header, *rows = (line.split() for line in table["printed"].strip().splitlines())
    keys = table.get("keys", 1)
    for row in rows:
        for column, text in zip(header[keys:], row[keys:], strict=True):
            if text != "-":
                yield " ".join(row[:keys]), column, Decimal(text)


def compare(table: dict[str, Any], rows: Iterable[Row]) -> Iterator[Figure]:
    """Each printed figure of a table beside the study's."""
    keys = _key_columns(table)
    ours = {" ".join(_label(row[key]) for key in keys): row for row in rows}
    errata = {
        (" ".join(row), column): (note, Decimal(right))
        for note, listed in enumerate(table.get("errata", ()), 1)
        for *row, column, right in map(str.split, listed["right"].strip().splitlines())
    }
    relative = Decimal(str(table.get("tolerance", _USUAL_TOLERANCE)))
    absolute = Decimal(str(table.get("absolute", 0)))
    for row, column, printed in printed_figures(table):
        cell = ours.get(row, {}).get(column)
        computed = None if cell is None else Decimal(f"{cell:.12g}")
        _, digits, exponent = printed.as_tuple()
        units = min(table.get("last_digit", 1), 1 if len(digits) > 1 else 0.5)
        last_digit = Decimal(units).scaleb(int(exponent))
        allowed = max(last_digit, relative * printed, absolute)
        agrees = computed is not None and abs(computed - printed) <= allowed
        yield Figure(row, column, printed, computed, agrees, errata.pop((row, column), None))
    for (row, column), erratum in errata.items():  # listed, but not among the figures
        yield Figure(row, column, Decimal("NaN"), None, False, erratum)


def _key_columns(table: dict[str, Any]) -> list[str]:
    """The leading columns, which pick a row."""
    return str(table["printed"]).split()[: table.get("keys", 1)]


def _label(cell: Cell) -> str:
    return f"{cell:g}" if isinstance(cell, float) else str(cell).replace(" ", "_")


def _report(table: dict[str, Any], figures: list[Figure]) -> Iterator[str]:
    keys = " ".join(_key_columns(table))
    rows = [(keys, "figure", "printed", "computed", "")]
    for figure in figures:
        computed = "none" if figure.computed is None else f"{float(figure.computed):.8g}"
        rows.append((figure.row, figure.column, f"{figure.printed:g}", computed, figure.verdict))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield table["title"]
    yield from (f"  {'  '.join(map(str.ljust, row, widths))}".rstrip() for row in rows)
    tolerance = f"{100 * table.get('tolerance', _USUAL_TOLERANCE):g}%"
    tolerance += f", or {table['absolute']:g}" if "absolute" in table else ""
    if last_digit := table.get("last_digit", 1):
        tolerance = f"{_LAST_DIGIT[last_digit]}, or {tolerance}"
    yield f"  Tolerance: {tolerance}."
    if 2 * sum(figure.erratum is not None for figure in figures) > len(figures):
        yield "  Most of this table is errata."
    gaps = [
        (abs(f.computed - f.printed) / f.printed, f)
        for f in figures
        if f.agrees and f.computed and f.printed
    ]
    if gaps:
        gap, figure = max(gaps, key=lambda pair: pair[0])
        place = f"{figure.row} {figure.column}".strip()
        yield f"  Largest difference among those that agree: {float(100 * gap):.2g}% ({place})."
    for note, listed in enumerate(table.get("errata", ()), 1):
        yield from wrap(
            f"Erratum {note}: {listed['evidence']}",
            80,
            initial_indent="  ",
            subsequent_indent="    ",
        )
