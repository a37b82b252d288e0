"""Read a whole printout into records, each placed in its table."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from reserve1620.errors import InputError, Notify
from reserve1620.printouts import lines
from reserve1620.printouts.lines import PrintedLine, Value
from reserve1620.text import numbered_lines, printable


@dataclass(eq=False, slots=True)
class PrintedRecord:
    """A record as it was printed."""

    line: int
    case: int
    unit: int | None
    printed_row: int | None
    level: Value
    probability: Value
    page: int | None
    """Set if the record's page does not say which case it is of, and may be out of place."""
    row: int = 0
    """The printed row number, unless that is missing or its neighbours prove it wrong."""

    @property
    def table(self) -> tuple[int, int | None]:
        return self.case, self.unit


@dataclass(frozen=True)
class Printout:
    source: str
    entries: list[PrintedRecord]


def read_printout(text: str, source: str, note: Notify) -> Printout:
    """The records of a printout in any format. Each line that is skipped gets a note."""
    if re.match(r"\s*STUDY [A-Z]+\b|study,table,|\[\s*\{\s*\"study\"", text):
        fix = "compare the output of studies as text, or with their published tables by `reproduce`"
        raise InputError("this is a study, and has no L/K/M records", where=source, fix=fix)
    is_json = re.match(r'\ufeff?\s*(?:\[\s*[{\]]|\{\s*")', text)
    entries = _place(_json_lines(text, source) if is_json else _text_lines(text, source, note))
    _number_rows(entries)
    return Printout(source, entries)


def _text_lines(text: str, source: str, note: Notify) -> Iterator[tuple[int, PrintedLine]]:
    header = None
    for number, content in numbered_lines(text, source):
        line = (header and header.read(content)) or lines.read_line(content)
        is_label_alone = line.labels and not re.search(r"\.", content) and "M" not in line.labels
        if content and not line.values and not is_label_alone:
            if named := lines.header(content):
                header = named
            else:
                note(f"{source}: line {number} is no record, skipped: {printable(content.strip())}")
        yield number, line


def _json_lines(text: str, source: str) -> Iterator[tuple[int, PrintedLine]]:
    try:
        content = json.loads(text.strip("\ufeff\x1a \r\n"), parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the JSON cannot be read: {error}", where=source) from None
    records = content.get("records") if isinstance(content, dict) else content
    if not isinstance(records, list):
        raise InputError("the JSON is not a list of records", where=source)
    for number, record in enumerate(records, 1):
        fields = {k.upper(): str(v) for k, v in record.items()} if isinstance(record, dict) else {}
        level, chance = (lines.value(fields.get(name, "")) for name in ("CO", "CP"))
        if not (level and chance):
            raise InputError(f"record {number} has no numbers for CO and CP", where=source)
        labels = {name: lines.whole(fields.get(name, "")) for name in "LKM"}
        yield (
            number,
            PrintedLine({k: n for k, n in labels.items() if n is not None}, (level, chance)),
        )


def _place(read: Iterator[tuple[int, PrintedLine]]) -> list[PrintedRecord]:
    """Give each record the L and K last seen, and note the pages on which none was."""
    entries: list[PrintedRecord] = []
    case, unit, page = 1, None, 0
    is_labelled = page_ended = False
    for number, (labels, values) in read:
        if "L" in labels or "K" in labels:
            case, unit, is_labelled = labels.get("L", case), labels.get("K", unit), "L" in labels
        if not values:
            page_ended = True
            continue
        previous = entries[-1] if entries else None
        entry = PrintedRecord(number, case, unit, labels.get("M"), *values, None)
        if (
            previous
            and not is_labelled
            and entry.table == previous.table
            and _restarts(entry, previous)
        ):
            entry.case = case = case + 1
        if not is_labelled:
            before = previous.printed_row if previous else None
            jumps = before is not None and entry.printed_row not in (None, before + 1)
            if not previous or page_ended or jumps or entry.table != previous.table:
                entry.page = page = page + 1
            else:
                entry.page = previous.page
        entries.append(entry)
        is_labelled = page_ended = False
    return entries


def _restarts(entry: PrintedRecord, previous: PrintedRecord) -> bool:
    """Whether a record with no label is the first of a new table."""
    level, before = entry.level.number, previous.level.number
    falls = level is not None and before is not None and level < before
    chance = entry.probability.number
    return falls and chance is not None and abs(chance - 1) < 1e-4


def _number_rows(entries: list[PrintedRecord]) -> None:
    for index, entry in enumerate(entries):
        before = entries[index - 1] if index else None
        after = entries[index + 1] if index + 1 < len(entries) else None
        expected = before.row + 1 if before and before.table == entry.table else 1
        is_between = after is not None and after.printed_row == expected + 1
        entry.row = expected if entry.printed_row is None or is_between else entry.printed_row
