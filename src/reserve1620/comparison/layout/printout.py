"""Read a whole printout into records, and say how it was read."""

import re
from collections import defaultdict
from collections.abc import Iterator

from reserve1620.comparison.layout.columns import ColumnPlaces, KnownRows, choose_columns
from reserve1620.comparison.layout.labels import phrases
from reserve1620.comparison.layout.records import PrintedRecord, records_in_order
from reserve1620.comparison.layout.rows import Candidate, table_items
from reserve1620.comparison.markup import END_OF_PAGE, json_as_lines
from reserve1620.comparison.source import ScannedLine, Side
from reserve1620.errors import InputError, counted
from reserve1620.reading.scanner import Numeral
from reserve1620.text import printable

_STUDY = re.compile(r"""\s*STUDY[ ][A-Z]+\b | study,table, | \[\s*\{\s*"study" """, re.VERBOSE)
_SKIPPED_LINES_QUOTED = 8  # More notes than this would push the report off the screen.
_NO_COLUMNS = {1: "CO", 2: "CP"}  # of a row that is short, or is made of values that stand alone
_SHORTEST_LIST = 4  # A line that holds all the levels has at least the four of two units.


def as_records(side: Side) -> Side:
    """A file that is to hold records of the 1966 job, with any JSON turned into lines."""
    if _STUDY.match(side.text):
        fix = "compare it number by number with --listing, or check an outage table with verify"
        raise InputError("this is a study, and has no L/K/M records", where=side.name, fix=fix)
    return side._replace(text=json_as_lines(side.text, side.name))


class Printout:
    """The records in some lines: as punched, typed, scanned or exported."""

    def __init__(self, side: Side, lines: list[ScannedLine], known: KnownRows) -> None:
        self.name, self._hidden = side.name, side.hidden_after
        self._lines = [phrases(line) for line in lines]
        self._phrases = [phrase for line in self._lines for phrase in line]
        self.read(known)

    def read(self, known: KnownRows) -> None:
        """Make the records, in the way that best fits the other printout's rows."""
        self._names: dict[tuple[str, int], dict[int, str]] = {}
        self._columns = choose_columns(self._phrases, known)
        self._items = table_items(self._phrases, self._columns, known)
        self.records = records_in_order(self._lines, self._items, known, self._hidden)
        if known.chances_at:
            self._try_on_its_side(known)
        numerals = {phrase.line.number: phrase.line.numerals for phrase in self._phrases}
        for record in self.records:
            record.numerals = numerals.get(record.line, ())
            record.columns = self._columns_of(record)

    def _columns_of(self, record: PrintedRecord) -> dict[int, str]:
        """Labels with letters, such as M= 12, are the first columns. Like rows share one answer."""
        columns = self._columns
        if not record.cells:
            return _NO_COLUMNS
        letters = "".join(letter for letter in record.labels if letter not in columns.labels)
        if (letters, len(record.cells)) not in self._names:
            names = {place: letter for letter, place in columns.labels.items()}
            names |= {columns.level: "CO", columns.chance: "CP"}
            of_row = [*letters, *(names.get(place, "") for place in range(len(record.cells)))]
            self._names[letters, len(record.cells)] = dict(enumerate(of_row, 1))
        return self._names[letters, len(record.cells)]

    def lines_with_spare_numbers(self) -> list[int]:
        """The lines of rows that also have numbers in no column, as in a remark."""
        taken = defaultdict[int, list[Numeral]](list)
        for item in self._items:
            taken[item.line] += [*item.values, *item.cells]
            if "M" in item.labels and "M" not in item.phrase.labels:  # a row number with no M=
                taken[item.line].append(item.phrase.values[0])
        return [
            phrase.line.number
            for phrase in self._phrases
            for value in (phrase.values if phrase.line.number in taken else ())
            if not any(own.start <= value.start < own.end for own in taken[phrase.line.number])
        ]

    def _try_on_its_side(self, known: KnownRows) -> None:
        """If few rows agree, see whether all the levels are on one line, and the CPs on another."""
        longest = max((len(phrase.values) for phrase in self._phrases), default=0)
        if longest < _SHORTEST_LIST:
            return
        agreeing = known.count(self.rows)
        if 2 * agreeing > max(len(self.records), longest // 2):
            return
        lists = (
            phrase for phrase in self._phrases if len(phrase.values) > 2 or phrase.is_bare_data
        )
        cells = [Candidate(phrase, {}, (value,)) for phrase in lists for value in phrase.values]
        records = records_in_order(self._lines, cells, known, self._hidden)
        if known.count(record.values for record in records) > agreeing:
            self._columns, self._items, self.records = ColumnPlaces(), cells, records

    @property
    def rows(self) -> list[tuple[Numeral, Numeral]]:
        """The CO and CP of each record."""
        return [record.values for record in self.records]

    @property
    def leaves_no_choice(self) -> bool:
        """Whether every row is two values, CO first, so that no evidence could change them."""
        are_pairs = all(len(item.values) == len(item.phrase.values) == 2 for item in self._items)
        return bool(self.records) and are_pairs and self._columns.level == 0

    def notes(self) -> Iterator[str]:
        """Which columns were taken, and which lines were not."""
        rows = (item for item in self._items if sum(v.is_intact for v in item.values) == 2)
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

    def _skipped_lines(self) -> list[ScannedLine]:
        """The lines that are neither records, nor their labels, nor the heading just above them."""
        used = {item.phrase for item in self._items}
        lines = [
            (line[0].line, any(phrase in used or phrase.labels_rows_below for phrase in line))
            for line in self._lines
            if line[0].line.text.strip() not in ("", END_OF_PAGE)
        ]
        is_above_used = [is_used for _, is_used in lines[1:]] + [False]
        return [
            line
            for (line, is_used), is_heading in zip(lines, is_above_used, strict=False)
            if not is_used and (line.numerals or not is_heading)
        ]
