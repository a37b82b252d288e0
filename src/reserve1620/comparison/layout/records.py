"""Put the rows of a printout in reading order, and place each in its table."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby, pairwise

from reserve1620.comparison.layout import lone_values
from reserve1620.comparison.layout.columns import KnownRows
from reserve1620.comparison.layout.labels import Labels, Phrase
from reserve1620.comparison.layout.rows import Candidate
from reserve1620.reading.scanner import Numeral

_NEARLY_CERTAIN = Decimal("1e-4")  # The machine's first CP may miss 1 in its last digits.


@dataclass(eq=False, slots=True)
class PrintedRecord:
    """A record as it was printed."""

    labels: Labels
    """The labels that stand on its line, or alone just above it."""
    level: Numeral
    probability: Numeral
    top_line: int
    """Its line, or that of the labels above it."""
    page: tuple[int, int]
    """How many lines of other text come before it, and how many rows stand to its left.

    Sorting by this reads down the left page first, where two pages are printed side by side.
    """
    block: range = range(0)
    """The lines of the run of rows that it stands in, between other text."""
    numerals: Sequence[Numeral] = ()
    """All the numerals of its line, with those of its labels."""
    cells: Sequence[Numeral] = ()
    """The values of its row, with those of any further columns."""
    columns: dict[int, str] = field(default_factory=dict)
    """By its number, the field that each of its columns holds; or nothing for a further one."""
    case: int = 1
    unit: int | None = None
    row: int = 0
    """The printed row number, unless that is missing or its neighbours prove it wrong."""
    is_labelled: bool = False
    """Whether its page says which case it is of. If not, the page may be out of place."""

    @property
    def table(self) -> tuple[int, int | None]:
        return self.case, self.unit

    @property
    def values(self) -> tuple[Numeral, Numeral]:
        return self.level, self.probability

    @property
    def further(self) -> dict[int, Numeral]:
        """The values of its further columns, by their numbers."""
        numbers = [number for number, name in self.columns.items() if not name]
        first = max(self.columns, default=0) - len(self.cells) + 1
        return {number: self.cells[number - first] for number in numbers}

    @property
    def line(self) -> int:
        return self.level.line or self.probability.line


def records_in_order(
    lines: list[list[Phrase]], items: list[Candidate], known: KnownRows, hidden: Mapping[int, int]
) -> list[PrintedRecord]:
    """The records down the page on the left, and then down each page beside it.

    `hidden` says how many rows have been folded away after each line.
    """
    _find_on_pages(lines, items)
    records = []
    for is_row, run in groupby(items, lambda item: len(item.values) == 2):
        if is_row:
            groups = [(item, [(item.labels, item.values)]) for item in run]
        else:
            groups = list(lone_values.pages(list(run), known))
        for head, rows in groups:
            top = head.labels_above[0].line.number if head.labels_above else head.line
            above = _label_columns(head.labels_above, len(rows))
            for place, (own, (level, chance)) in enumerate(rows):
                labels = {letter: column[place] for letter, column in above.items()} | own
                records.append(
                    PrintedRecord(labels, level, chance, top, head.page, cells=head.cells)
                )
    records.sort(key=lambda record: record.page)
    _mark_blocks(records)
    _number(records, hidden)
    return records


def _find_on_pages(lines: list[list[Phrase]], items: list[Candidate]) -> None:
    """Give each item its page, and the labels that stand alone above it."""
    of_phrase = defaultdict[Phrase, list[Candidate]](list)
    for item in items:
        of_phrase[item.phrase].append(item)
    sheet, above = 0, list[Phrase]()
    for line in lines:
        on_line = [item for phrase in line for item in of_phrase.get(phrase, ())]
        for across, item in enumerate(on_line):
            item.page, item.labels_above, above = (sheet, across), above, []
        if not on_line and line[0].line.text:
            sheet += 1
            above += [phrase for phrase in line if phrase.labels_rows_below]


def _label_columns(phrases: list[Phrase], rows: int) -> dict[str, list[int | None]]:
    """The labels that are printed as a column of their own, with one number for each row."""
    columns = {x: [phrase.labels[x] for phrase in phrases if x in phrase.labels] for x in "LKM"}
    return {letter: column for letter, column in columns.items() if len(column) == rows}


def _is_apart(upper: PrintedRecord, lower: PrintedRecord) -> bool:
    """Whether any line, even a blank one, lies between two records."""
    return lower.line > max(value.line for value in upper.values) + 1


def _mark_blocks(records: list[PrintedRecord]) -> None:
    """A block ends at other text, or at a blank line after which the levels start again."""
    blocks = [records[:1]] if records else []
    for before, record in pairwise(records):
        falls = (record.level.number or 0) < (before.level.number or 0)
        if record.page[0] != before.page[0] or (falls and _is_apart(before, record)):
            blocks.append([])
        blocks[-1].append(record)
    for block in blocks:
        last = max(value.line for record in block for value in record.values)
        lines = range(min(record.top_line for record in block), last + 1)
        for record in block:
            record.block = lines


def _number(records: list[PrintedRecord], hidden: Mapping[int, int]) -> None:
    """Give each record its L, K and M.

    What is not printed is carried on from the record before: M counts up, and L goes up by one
    where a new table starts under the same K.
    """
    for place, record in enumerate(records):
        before = records[place - 1] if place else None
        case, unit, row = (record.labels.get(letter) for letter in "LKM")
        restarts = before is not None and _restarts(record, before)
        if before:
            record.case = before.case + (restarts and unit in (None, before.unit))
            record.unit = before.unit
        record.case = record.case if case is None else case
        record.unit = record.unit if unit is None else unit
        goes_on = before is not None and record.table == before.table and not restarts
        expected = before.row + 1 + hidden.get(before.line, 0) if before and goes_on else 1
        after = records[place + 1].labels.get("M") if place + 1 < len(records) else None
        # If the rows on both sides agree on this row's number, they outvote what is printed.
        record.row = expected if row is None or after == expected + 1 else row
        record.is_labelled = case is not None
        if before and before.is_labelled and goes_on and record.row == expected:
            touches = before.line in hidden or not _is_apart(before, record)
            record.is_labelled |= record.page == before.page and touches


def _restarts(record: PrintedRecord, before: PrintedRecord) -> bool:
    """Whether a record is the first of a new table."""
    level, last, chance = record.level.number, before.level.number, record.probability.number
    if level is None or chance is None or abs(chance - 1) >= _NEARLY_CERTAIN:
        return level == 0 and last != 0 and record.labels.get("M", 1) == 1
    return level < last if last is not None else level == 0
