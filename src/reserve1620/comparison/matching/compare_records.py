"""Compare two printouts of the 1966 job, record by record."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from reserve1620.comparison.differences import (
    ABSENT,
    Difference,
    FieldDifference,
    Kind,
    Matching,
    Pair,
    judge,
)
from reserve1620.comparison.layout.columns import KnownRows
from reserve1620.comparison.layout.printout import Printout
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.matching import doubts
from reserve1620.comparison.matching.further_columns import columns_of, not_compared, shared_columns
from reserve1620.comparison.matching.pairing import (
    Place,
    TableRow,
    align_records,
    paired_blocks,
    spelling,
    table_rows,
)
from reserve1620.comparison.matching.rejoin import rejoined
from reserve1620.comparison.precision import Precision, with_column_digits
from reserve1620.comparison.source import Side, lines_option
from reserve1620.errors import InputError, Notify, numbered
from reserve1620.machine.number import DIGITS, plain
from reserve1620.reading.scanner import Numeral

_ROWS_NAMED = 6  # A note that names no more rows than this fits on about one line.


def compare_records(precision: Precision, a: Side, b: Side, note: Notify) -> Matching:
    """Every record that only one printout has, or that differs between the two."""
    x, y = _read_together(a, b, precision, note)
    precision = precision._replace(to_card_digits=True)
    if precision.as_printed:
        for records in (x, y):
            _give_column_digits(records)
        precision = precision.as_printed_in(*([r.probability for r in side] for side in (x, y)))
    alignment = align_records(x, y, precision)
    rows = _without_closing_rows(table_rows(x, y, alignment), a.name, b.name, note)
    shared = shared_columns(rows, precision)
    used_a, used_b = paired_blocks(x, y, alignment)
    renumbered = set(_renumbered(rows))
    pairs, differences = [], []
    for index, (place, first, second) in enumerate(rows):
        values = _value_pairs(rows[index])
        fields = [_judged(pair, precision, rows, index) for pair in values]
        pairs += values
        kind: Kind = "changed"
        block = None
        if first and second:
            fields[:0] = _label_fields(first, second, "LK" if index in renumbered else "LKM")
            for j, i in shared.items():
                name = f"column {b.column_number(j)}"
                pairs.append(
                    Pair(name, first.further.get(i, ABSENT), second.further.get(j, ABSENT))
                )
                fields.append(
                    judge(pairs[-1], precision, lambda value: value.reading or value.text)
                )
        elif first:
            kind, block = "missing", first.block if used_a and first.block not in used_a else None
        elif second:
            kind, block = "extra", second.block if used_b and second.block not in used_b else None
        if found := [field for field in fields if field]:
            lines = first.line if first else None, second.line if second else None
            differences.append(Difference(kind, found, *place, *lines, block))
    differences.sort(key=lambda found: (found.L, found.K or 0, found.M))
    turns = [x[i] for turn in alignment.turns() for i in turn]
    columns = [
        *columns_of(
            "a", a, x, y, {i: f"column {b.column_number(j)} of B" for j, i in shared.items()}
        ),
        *columns_of(
            "b", b, y, x, {j: f"column {a.column_number(i)} of A" for j, i in shared.items()}
        ),
    ]
    for remark in (
        *_remarks(a.name, b.name, rows, turns),
        *not_compared(a, x, shared.values()),
        *not_compared(b, y, shared),
        *doubts.exact_for_cumulative(a.name, x, y),
        *doubts.exact_for_cumulative(b.name, y, x),
        *doubts.tables_out_of_place(a.name, b.name, rows),
        *doubts.loose_levels(rows, precision),
    ):
        note(remark)
    option_a, option_b = (
        lines_option(used, {record.block for record in side} - used)
        for side, used in ((x, used_a), (y, used_b))
    )
    return Matching(
        "record", len(rows), pairs, differences, precision, (option_a, option_b), columns
    )


def _read_together(
    a: Side, b: Side, precision: Precision, note: Notify
) -> tuple[list[PrintedRecord], list[PrintedRecord]]:
    """The records of both printouts, each read by the evidence of the other."""
    lines_a, lines_b = a.scanned(note), b.scanned(note)
    lines_b = rejoined(lines_b, lines_a)
    first = Printout(a, rejoined(lines_a, lines_b), KnownRows())
    second = Printout(b, lines_b, known := KnownRows(first.rows, precision))
    if not first.leaves_no_choice:
        first.read(KnownRows(second.rows, precision))
        second.read(known := KnownRows(first.rows, precision))
    if not first.records and not second.records:
        raise InputError(
            f"neither {a.name} nor {b.name} has a record to compare",
            fix="diff takes printouts; to make one from a deck, run: reserve1620 run DECK",
        )
    for printout in (first, second):
        for remark in printout.notes():
            note(remark)
        if lines := printout.lines_with_spare_numbers():
            problem = f"numbers outside the columns are not compared, on {numbered('line', lines)}"
            note(f"warning: {printout.name}: {problem}")
        if not printout.records:
            note(f"{printout.name} has no records: diff takes printouts, not decks")
    if not known.bears_out(second.rows):
        note(
            f"no columns of {b.name} agree with {a.name}: if the wrong ones were compared, "
            "name those of CO and CP with --columns or --a-columns"
        )
    return first.records, second.records


def _give_column_digits(records: list[PrintedRecord]) -> None:
    levels, chances = (with_column_digits([r.values[n] for r in records]) for n in (0, 1))
    for record, level, chance in zip(records, levels, chances, strict=True):
        record.level, record.probability = level, chance


def _without_closing_rows(rows: list[TableRow], a: str, b: str, note: Notify) -> list[TableRow]:
    """A table that is worked by hand may end with a row of zeros, as the programme's does."""
    kept = []
    for row, following in zip(rows, [*rows[1:], None], strict=True):
        alone = None if row.a and row.b else row.a or row.b
        ends_table = following is None or following.place[2] == 1
        if (
            alone
            and ends_table
            and all(v.number == 0 and not v.is_card_value for v in alone.values)
        ):
            note(f"{a if row.a else b}: line {alone.line} is a closing row of zeros, skipped")
        else:
            kept.append(row)
    return kept


def _value_pairs(row: TableRow) -> list[Pair]:
    a, b = (record.values if record else (ABSENT, ABSENT) for record in (row.a, row.b))
    return [Pair("CO", a[0], b[0]), Pair("CP", a[1], b[1])]


def _judged(
    pair: Pair, precision: Precision, rows: list[TableRow], index: int
) -> FieldDifference | None:
    """How two values of the row at `index` differ, and whether either breaks its table's order."""

    def spelt(value: Numeral) -> str:
        is_long = (precision.digits or 0) > DIGITS
        return plain(value.number) if is_long and value.number is not None else spelling(value)

    if not (rows[index].a and rows[index].b):
        return FieldDifference(pair, spelt(pair.a), spelt(pair.b))
    field = judge(pair, precision.for_levels() if pair.field == "CO" else precision, spelt)
    if field is None or field.agrees or field.unreadable:
        return field
    near = rows[max(index - 1, 0) : index + 2]
    a_breaks, b_breaks = (_breaks_order(near, pair.field, side) for side in "ab")
    return field._replace(a_breaks_order=a_breaks, b_breaks_order=b_breaks)


def _breaks_order(rows: list[TableRow], field: str, side: str) -> bool:
    """Whether CP rises, or CO falls, from one of these rows to the next."""

    def number(row: TableRow) -> Decimal | None:
        pair = _value_pairs(row)[field == "CP"]
        return (pair.a if side == "a" else pair.b).number

    for upper, lower in pairwise(rows):
        first, second = number(upper), number(lower)
        is_next = lower.place == (*upper.place[:2], upper.place[2] + 1)
        if not is_next or first is None or second is None:
            continue
        if first < second if field == "CP" else first > second:
            return True
    return False


def _label_fields(a: PrintedRecord, b: PrintedRecord, letters: str) -> Iterator[FieldDifference]:
    """The labels that differ.

    A label is compared if either record has it on its own line. The other record may have it from
    the heading of its page.
    """

    def label(record: PrintedRecord, letter: str) -> int | None:
        of_page = {"L": record.case, "K": record.unit} if record.is_labelled else {}
        return (of_page | record.labels).get(letter)

    is_reread = any(numeral.first_reading for numeral in (*a.numerals, *b.numerals))
    for letter in letters if is_reread or a.labels != b.labels else "":
        x, y = label(a, letter), label(b, letter)
        is_printed = a.labels.get(letter) is not None or b.labels.get(letter) is not None
        if is_printed and x is not None and y is not None:
            pair = Pair(letter, _label_numeral(a, letter, x), _label_numeral(b, letter, y))
            field = FieldDifference(pair, str(x), str(y), agrees=x == y)
            if x != y or field.reread:
                yield field


def _label_numeral(record: PrintedRecord, letter: str, number: int) -> Numeral:
    """A label's number, with its place in the record's line if it stands there."""
    equal = [numeral for numeral in record.numerals if numeral.text == str(number)]
    if not equal:
        return Numeral(str(number), Decimal(number), line=record.line)
    return equal[-1] if letter == "M" else equal[0]


def _renumbered(rows: list[TableRow]) -> Iterator[int]:
    """The rows whose numbers differ only because rows before them were lost or added."""
    shifts = {
        index: (b.labels.get("M") or b.row) - (a.labels.get("M") or a.row)
        for index, (_, a, b) in enumerate(rows)
        if a and b
    }
    lost = added = 0
    for index, (place, a, b) in enumerate(rows):
        if not index or place[:2] != rows[index - 1].place[:2]:
            lost = added = 0
        lost, added = lost + (b is None), added + (a is None)
        if shift := shifts.get(index):
            is_last = index + 1 == len(rows) or rows[index + 1].place[:2] != place[:2]
            # Renumbering shifts the neighbours by as much, while a misprint shifts one row alone.
            in_step = is_last or shift in (shifts.get(index - 1), shifts.get(index + 1, shift))
            if -lost <= shift <= added and in_step:
                yield index


def _remarks(a: str, b: str, rows: list[TableRow], turns: list[PrintedRecord]) -> Iterator[str]:
    """Notes on rows that are out of order and labels that cannot be read. Neither is a slip."""
    in_a = {row.a: row.place for row in rows if row.a}
    in_b = {row.b: row.place for row in rows if row.b}
    if turns:
        where = _named([in_a[record] for record in turns])
        yield f"{b}: rows stand in another order than in {a}, at {where}"
    for name, places in ((a, in_a), (b, in_b)):
        if unread := [place for record, place in places.items() if None in record.labels.values()]:
            yield f"{name}: a label cannot be read at {_named(unread)}"


def _named(places: list[Place]) -> str:
    names = ", ".join(f"L={case} M={row}" for case, _, row in places[:_ROWS_NAMED])
    return f"{names} and {len(places) - _ROWS_NAMED:,} more" if places[_ROWS_NAMED:] else names
