"""Read a whole printout into records, each placed in its table."""

import json
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, pairwise
from typing import NamedTuple

from reserve1620.comparison import lone_values
from reserve1620.comparison.lines import Piece, PrintedLine, printed_lines
from reserve1620.comparison.lone_values import Guide, Lone
from reserve1620.comparison.markup import END_OF_PAGE
from reserve1620.comparison.tokens import Labels
from reserve1620.comparison.values import ABSENT, Value, plain_value, whole
from reserve1620.errors import InputError, Notify, counted, ignore
from reserve1620.results import Record
from reserve1620.text import printable

_SKIPPED_LINES_QUOTED = 8
_NEARLY_CERTAIN = Decimal("1e-4")


@dataclass(eq=False, slots=True)
class PrintedRecord:
    """A record as it was printed."""

    line: int
    labels: Labels
    """Those that stand on its line, or alone just above it."""
    level: Value
    probability: Value
    opens_page: bool = False
    case: int = 1
    unit: int | None = None
    row: int = 0
    """The printed row number, unless that is missing or its neighbours prove it wrong."""
    is_labelled: bool = False
    """Whether its page says which case it is of. If not, the page may be out of place."""

    @property
    def table(self) -> tuple[int, int | None]:
        return self.case, self.unit


class Printout:
    """The records of a printout in any format. Lines that are skipped get a note."""

    def __init__(self, text: str, source: str, note: Notify) -> None:
        if re.match(r"\s*STUDY [A-Z]+\b|study,table,|\[\s*\{\s*\"study\"", text):
            fix = "compare it number by number, with --listing"
            raise InputError("this is a study, and has no L/K/M records", where=source, fix=fix)
        self.source = source
        self._lines: list[PrintedLine] = []
        if re.match(r'\ufeff?\s*(?:\[\s*[{\]]|\{\s*")', text):
            self.records = _placed(list(_json_records(text, source)))
        else:
            self._lines = printed_lines(text, source)
            self.records = _placed(_records(self._lines, {}))
            _note_skipped(self._lines, source, note)

    @classmethod
    def computed(cls, records: Iterable[Record]) -> "Printout":
        """The cards of a run, to set beside a print."""
        return cls("\n".join(map(str, records)), "computed", ignore)

    def guided_by(self, other: "Printout") -> None:
        """Make the rows again. Where a column has lost a value, the other printout shows which."""
        if any(len(piece.values) == 1 for line in self._lines for piece in line.pieces):
            guide = defaultdict[Hashable, set[Hashable]](set)
            for record in other.records:
                if record.level.text and record.probability.text:
                    guide[record.probability.key].add(record.level.key)
            self.records = _placed(_records(self._lines, dict(guide)))


def _note_skipped(lines: list[PrintedLine], source: str, note: Notify) -> None:
    def is_used(line: PrintedLine) -> bool:
        is_label_alone = bool(line.pieces) and "." not in line.text
        return (
            line.has_values
            or line.is_header
            or is_label_alone
            or line.text.strip() in ("", END_OF_PAGE)
        )

    skipped = [line for line in lines if not is_used(line)]
    for line in skipped[:_SKIPPED_LINES_QUOTED]:
        note(f"{source}: line {line.number} is no record, skipped: {printable(line.text.strip())}")
    if rest := skipped[_SKIPPED_LINES_QUOTED:]:
        more = counted(len(rest), "more line")
        note(f"{source}: skipped {more} with no record, from {rest[0].number} to {rest[-1].number}")


class _Held(NamedTuple):
    """A piece that has values, with where it stands."""

    order: tuple[int, int, int]
    """Its sheet, which of the sheet's pages side by side, and its place in the file."""
    line: int
    piece: Piece
    above: dict[str, list[int | None]]
    """The labels that stand alone between it and the values before it."""
    opens_page: bool


def _held(lines: list[PrintedLine]) -> Iterator[_Held]:
    sheet, places, opens_page = 0, count(), True
    above = defaultdict[str, list[int | None]](list)
    for line in lines:
        if not line.has_values:
            sheet, opens_page = sheet + bool(line.text), True
        for page, piece in enumerate(line.pieces):
            if piece.values:
                yield _Held((sheet, page, next(places)), line.number, piece, above, opens_page)
                above, opens_page = defaultdict(list), False
            else:
                for letter, number in piece.labels.items():
                    above[letter].append(number)


def _records(lines: list[PrintedLine], guide: Guide) -> list[PrintedRecord]:
    """In reading order: down the page on the left, and then down each page beside it."""
    pieces = list(_held(lines))
    ordered = [
        (held.order, _record(held, *held.piece.values)) for held in pieces if held.piece.values[1:]
    ]
    alone = [held for held in pieces if len(held.piece.values) == 1]
    values = [Lone(held.piece.values[0], held.piece.field) for held in alone]
    for block in lone_values.blocks(values, guide):
        for row, places in enumerate(block):
            head = alone[min(place for place in block[0] if place is not None)]
            own = alone[min(place for place in places if place is not None)]
            level, chance = (ABSENT if p is None else values[p].value for p in places)
            # A column of labels is used only if it has one for every row.
            above = {
                letter: [found[row]]
                for letter, found in head.above.items()
                if len(found) == len(block)
            }
            ordered.append((head.order, _record(own._replace(above=above), level, chance)))
    ordered.sort(key=lambda pair: pair[0])
    for (before, _), (order, record) in pairwise(ordered):
        record.opens_page |= order[:2] != before[:2]
    return [record for _, record in ordered]


def _record(held: _Held, level: Value, chance: Value) -> PrintedRecord:
    above = {letter: found[0] for letter, found in held.above.items() if len(found) == 1}
    return PrintedRecord(held.line, above | held.piece.labels, level, chance, held.opens_page)


def _json_records(text: str, source: str) -> Iterator[PrintedRecord]:
    try:
        content = json.loads(text.strip("\ufeff\x1a \r\n"), parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the JSON cannot be read: {error}", where=source) from None
    records = content.get("records") if isinstance(content, dict) else content
    if not isinstance(records, list):
        raise InputError("the JSON is not a list of records", where=source)
    for number, record in enumerate(records, 1):
        fields = {k.upper(): str(v) for k, v in record.items()} if isinstance(record, dict) else {}
        level, chance = (plain_value(fields.get(name, "").strip()) for name in ("CO", "CP"))
        if not (level and chance):
            raise InputError(f"record {number} has no numbers for CO and CP", where=source)
        labels = {name: whole(fields[name]) for name in "LKM" if name in fields}
        yield PrintedRecord(number, labels, level, chance)


def _placed(records: list[PrintedRecord]) -> list[PrintedRecord]:
    """Give each record its row, and the L and K last seen."""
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
    return records


def _restarts(record: PrintedRecord, before: PrintedRecord) -> bool:
    """Whether a record is the first of a new table."""
    level, last, chance = record.level.number, before.level.number, record.probability.number
    if level is None or chance is None or abs(chance - 1) >= _NEARLY_CERTAIN:
        return level == 0 and last != 0 and record.labels.get("M", 1) == 1
    return level < last if last is not None else level == 0
