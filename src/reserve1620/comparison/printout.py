"""Read a whole printout into records, each placed in its table."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, pairwise
from typing import NamedTuple

from reserve1620.comparison import lone_values
from reserve1620.comparison.columns import Columns, Evidence, choose_columns
from reserve1620.comparison.labels import Labels, Phrase, phrases
from reserve1620.comparison.markup import END_OF_PAGE, json_as_lines
from reserve1620.comparison.rows import Entry, entries
from reserve1620.comparison.source import Line, Source
from reserve1620.errors import InputError, counted
from reserve1620.reading.scanner import Numeral
from reserve1620.text import printable

_STUDY = re.compile(r"""\s*STUDY[ ][A-Z]+\b | study,table, | \[\s*\{\s*"study" """, re.VERBOSE)
_SKIPPED_LINES_QUOTED = 8
_SHORTEST_LIST = 4  # values on one line: the levels of two units
_NEARLY_CERTAIN = Decimal("1e-4")  # The machine's first CP may miss 1 in its last digits.


@dataclass(eq=False, slots=True)
class PrintedRecord:
    """A record as it was printed."""

    labels: Labels
    """Those that stand on its line, or alone just above it."""
    level: Numeral
    probability: Numeral
    top_line: int
    """Its line, or that of the labels above it."""
    opens_page: bool
    block: range = range(0)
    """The lines of the run of rows that it stands in, between other text."""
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
    def line(self) -> int:
        return self.level.line or self.probability.line


def record_lines(source: Source) -> list[Line]:
    """The lines of a file that is to hold records of the 1966 job."""
    if _STUDY.match(source.text):
        fix = "compare it number by number, with --listing"
        raise InputError("this is a study, and has no L/K/M records", where=source.name, fix=fix)
    return source._replace(text=json_as_lines(source.text, source.name)).scanned()


class Printout:
    """The records in some lines: as punched, typed, scanned or exported."""

    def __init__(self, name: str, lines: list[Line], evidence: Evidence) -> None:
        self.name = name
        self._phrases = [phrase for line in lines for phrase in phrases(line)]
        self.read(evidence)

    def read(self, evidence: Evidence) -> None:
        """Make the records, in the way that fits this evidence best."""
        self._columns = choose_columns(self._phrases, evidence)
        self._entries = entries(self._phrases, self._columns, evidence)
        self.records = _records(self._phrases, self._entries, evidence)
        longest = max((len(phrase.values) for phrase in self._phrases), default=0)
        if longest < _SHORTEST_LIST or not evidence.chances_at:
            return
        agreeing = evidence.count_rows(self.rows)
        if 2 * agreeing <= max(len(self.records), longest // 2):
            # The table may lie on its side, with all its levels on one line.
            cells = [Entry(p, {}, (v,)) for p in self._phrases if p.values[2:] for v in p.values]
            records = _records(self._phrases, cells, evidence)
            if evidence.count_rows(record.values for record in records) > agreeing:
                self._columns, self._entries, self.records = Columns(2, 0, 1, {}), cells, records

    @property
    def rows(self) -> list[tuple[Numeral, Numeral]]:
        """The CO and CP of each record."""
        return [record.values for record in self.records]

    @property
    def could_be_read_otherwise(self) -> bool:
        """Whether evidence could change the records."""
        is_plain = all(
            len(entry.values) == len(entry.phrase.values) == 2 for entry in self._entries
        )
        return not (self.records and is_plain and self._columns.level == 0)

    def notes(self) -> Iterator[str]:
        """Which columns were taken, and which lines were not."""
        rows = (e for e in self._entries if e.values[1:] and all(v.is_intact for v in e.values))
        if self._columns.chosen_by and (row := next(rows, None)):
            level, chance = (row.phrase.line.numerals.index(value) + 1 for value in row.values)
            taken = f"CO is column {level} and CP is column {chance}"
            yield f"{self.name}: {taken}, since {self._columns.chosen_by}"
        skipped = self._skipped_lines()
        for number, text, _ in skipped[:_SKIPPED_LINES_QUOTED]:
            yield f"{self.name}: line {number} is no record, skipped: {printable(text.strip())}"
        if rest := skipped[_SKIPPED_LINES_QUOTED:]:
            more, span = counted(len(rest), "more line"), f"{rest[0].number} to {rest[-1].number}"
            yield f"{self.name}: skipped {more} with no record, from {span}"

    def _skipped_lines(self) -> list[Line]:
        """The lines that are neither records, nor their labels, nor the heading just above them."""
        used = {id(entry.phrase.line) for entry in self._entries}
        used |= {id(p.line) for p in self._phrases if _is_of_labels_alone(p)}
        lines = {
            id(p.line): p.line for p in self._phrases if p.line.text.strip(END_OF_PAGE + " \t")
        }
        return [
            line
            for line, below in pairwise([*lines.values(), None])
            if line and id(line) not in used and (line.numerals or id(below) not in used)
        ]


def _is_of_labels_alone(phrase: Phrase) -> bool:
    """Whether its labels are those of the rows below. M=118 with only points after it is empty."""
    return bool(phrase.labels) and ("M" not in phrase.labels or "." not in phrase.line.text)


class _Standing(NamedTuple):
    """Where an entry stands in the printout."""

    sheet: int
    """A new sheet begins after each line of other text."""
    page: int
    """Which of the sheet's pages side by side it is on."""
    order: int
    opens_page: bool
    top_line: int
    labels_above: dict[str, list[int | None]]
    """The labels that stand alone between it and the entry before it."""


def _standings(all_phrases: list[Phrase], found: list[Entry]) -> Iterator[_Standing]:
    counts = {phrase: len(list(group)) for phrase, group in groupby(id(e.phrase) for e in found)}
    sheet = index = top_line = 0
    opens_page, above = True, defaultdict[str, list[int | None]](list)
    for _, group in groupby(all_phrases, lambda phrase: id(phrase.line)):
        page = 0
        for phrase in group:
            if id(phrase) not in counts and _is_of_labels_alone(phrase):
                for letter, number in phrase.labels.items():
                    above[letter].append(number)
                    top_line = top_line or phrase.line.number
            for _ in range(counts.get(id(phrase), 0)):
                yield _Standing(
                    sheet, page, index, opens_page, top_line or phrase.line.number, above
                )
                page, index, top_line = page + 1, index + 1, 0
                opens_page, above = False, defaultdict(list)
        if not page:
            sheet, opens_page = sheet + bool(phrase.line.text), True


def _records(
    all_phrases: list[Phrase], found: list[Entry], evidence: Evidence
) -> list[PrintedRecord]:
    """In reading order: down the page on the left, and then down each page beside it."""
    placed: list[tuple[_Standing, PrintedRecord]] = []
    for head, rows in _pages(found, list(_standings(all_phrases, found)), evidence):
        for place, (labels, (level, chance)) in enumerate(rows):
            # A column of labels is used only if it has one for every row.
            above = {x: c[place] for x, c in head.labels_above.items() if len(c) == len(rows)}
            opens_page = head.opens_page and not place
            record = PrintedRecord(above | labels, level, chance, head.top_line, opens_page)
            placed.append((head, record))
    placed.sort(key=lambda pair: pair[0][:3])
    for (before, _), (standing, record) in pairwise(placed):
        record.opens_page |= standing[:2] != before[:2]
    records = [record for _, record in placed]
    _mark_blocks(records, [standing.sheet for standing, _ in placed])
    _number(records)
    return records


def _pages(
    found: list[Entry], standings: list[_Standing], evidence: Evidence
) -> Iterator[tuple[_Standing, list[tuple[Labels, tuple[Numeral, ...]]]]]:
    """Each row by itself, and the rows of each page of lone values together."""
    for is_row, group in groupby(range(len(found)), lambda place: len(found[place].values) == 2):
        places = list(group)
        run = found[places[0] : places[-1] + 1]
        if is_row:
            yield from ((standings[n], [(found[n].labels, found[n].values)]) for n in places)
            continue
        for first, rows in lone_values.pages(run, evidence):
            yield standings[places[first]], rows


def _mark_blocks(records: list[PrintedRecord], sheets: list[int]) -> None:
    """A block ends at other text, or at a blank line after which the levels start again."""
    blocks: list[list[PrintedRecord]] = []
    for place, record in enumerate(records):
        before = records[place - 1]
        is_apart = record.top_line > before.line + 1
        falls = (record.level.number or 0) < (before.level.number or 0)
        if not place or sheets[place] != sheets[place - 1] or (is_apart and falls):
            blocks.append([])
        blocks[-1].append(record)
    for block in blocks:
        last = max(value.line for record in block for value in record.values)
        lines = range(min(record.top_line for record in block), last + 1)
        for record in block:
            record.block = lines


def _number(records: list[PrintedRecord]) -> None:
    """Give each record its row, and the L and K that were last seen."""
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
        expected = before.row + 1 if before and goes_on else 1
        after = records[place + 1].labels.get("M") if place + 1 < len(records) else None
        record.row = expected if row is None or after == expected + 1 else row
        is_on_page = goes_on and record.row == expected and not record.opens_page
        record.is_labelled = case is not None or bool(before and before.is_labelled and is_on_page)


def _restarts(record: PrintedRecord, before: PrintedRecord) -> bool:
    """Whether a record is the first of a new table."""
    level, last, chance = record.level.number, before.level.number, record.probability.number
    if level is None or chance is None or abs(chance - 1) >= _NEARLY_CERTAIN:
        return level == 0 and last != 0 and record.labels.get("M", 1) == 1
    return level < last if last is not None else level == 0
