"""Compare two printouts of the 1966 job, record by record."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from typing import Literal, NamedTuple

from reserve1620.comparison.align import align
from reserve1620.comparison.read import PrintedRecord, Printout
from reserve1620.comparison.values import ABSENT, Precision, Value, differ_only_where_unreadable
from reserve1620.errors import InputError, Notify

Kind = Literal["changed", "missing", "extra", "lookalike", "erratum-not-found"]
Place = tuple[int, int | None, int]
"""L, K and M."""
_ROWS_NAMED = 6


class FieldDifference(NamedTuple):
    """One field's two values: as a card would have them, and in the files' own characters."""

    name: str
    a: str
    b: str
    a_text: str
    b_text: str
    unreadable: bool = False
    a_breaks_order: bool = False
    b_breaks_order: bool = False


class Difference(NamedTuple):
    """A record that is not identical in A and B, or an erratum that was not found."""

    kind: Kind
    case: int
    unit: int | None
    row: int
    fields: list[FieldDifference]

    @property
    def unreadable(self) -> bool:
        return self.kind == "changed" and all(field.unreadable for field in self.fields)


class Comparison(NamedTuple):
    records: int
    identical: int
    differences: list[Difference]
    lookalikes: list[Difference]
    known: list[Difference]
    """Differences that errata list."""
    settled_as_printed: int = 0
    """How many of the differences `--as-printed` would settle."""


class _Row(NamedTuple):
    """One row of the tables, and its record on each side."""

    place: Place
    a: PrintedRecord | None
    b: PrintedRecord | None


def compare(
    a: Printout,
    b: Printout,
    note: Notify,
    precision: Precision | None = None,
    *,
    strict: bool = False,
) -> Comparison:
    """Every difference between two printouts. With `strict`, a look-alike is one too."""
    precision = precision or Precision()
    if not a.records and not b.records:
        raise InputError(
            f"neither {a.source} nor {b.source} has a record to compare",
            fix="diff takes printouts; to make one from a deck, run: reserve1620 run DECK",
        )
    for empty in (printout for printout in (a, b) if not printout.records):
        note(f"{empty.source} has no records: diff takes printouts, not decks")
    rows = _rows(a, b, note, precision)
    renumbered = set(_renumbered(rows))
    differences, lookalikes, settled = [], [], 0
    for index, (place, x, y) in enumerate(rows):
        if not (x and y):
            differences.append(_unpaired(rows[index], precision))
            continue
        labels = list(_label_fields(x, y, "LK" if index in renumbered else "LKM"))
        changed, alike = _value_fields(rows, index, precision)
        if labels or changed or (strict and alike):
            differences.append(
                Difference("changed", *place, labels + changed + (alike if strict else []))
            )
            loosely = Precision(precision.digits, as_printed=True)
            settled += bool(changed) and not labels and not _value_fields(rows, index, loosely)[0]
        elif alike:
            lookalikes.append(Difference("lookalike", *place, alike))
    identical = len(rows) - len(differences) - len(lookalikes)
    differences.sort(key=lambda found: (found.unreadable, found.case, found.unit or 0, found.row))
    return Comparison(len(rows), identical, differences, lookalikes, [], settled)


def _soundness(printout: Printout) -> float:
    """The share of its labels and values that can be read as they stand."""
    sound = sum(
        record.is_labelled
        + (record.labels.get("M") is not None)
        + record.level.is_intact
        + record.probability.is_intact
        for record in printout.records
    )
    return sound / max(len(printout.records), 1)


def _rows(a: Printout, b: Printout, note: Notify, precision: Precision) -> list[_Row]:
    """The rows in the order of the sounder printout, which also gives them their L, K and M."""
    clean, other = (a, b) if _soundness(a) >= _soundness(b) else (b, a)
    clean.guided_by(other)
    other.guided_by(clean)
    last_unit = {record.case: record.unit for record in clean.records}
    for record in other.records:  # A printout with no K shows the last table of each case.
        record.unit = last_unit.get(record.case) if record.unit is None else record.unit
    partners = align(clean.records, other.records, precision)
    partner_of = {i: other.records[j] for j, i in partners.items()}
    extras = defaultdict[int, list[_Row]](list)
    last, place = -1, (1, last_unit.get(1), 0)
    for j, record in enumerate(other.records):
        if j in partners:
            last = partners[j]
            place = (*clean.records[last].table, clean.records[last].row)
            continue
        is_own = record.is_labelled or record.row == 1 or not j
        row = record.row if is_own or record.labels.get("M") is not None else place[2] + 1
        place = (*(record.table if is_own else place[:2]), row)
        extras[last].append(_Row(place, None, record))
    rows = extras[-1]
    for i, record in enumerate(clean.records):
        mate = partner_of.get(i)
        unit = mate.unit if mate and record.unit is None else record.unit
        rows += [_Row((record.case, unit, record.row), record, mate), *extras.get(i, ())]
    _note_disorder(clean, other, partners, note)
    if clean is b:
        rows = [_Row(row.place, row.b, row.a) for row in rows]
    _note_unread_labels(a.source, [(row.place, row.a) for row in rows], note)
    _note_unread_labels(b.source, [(row.place, row.b) for row in rows], note)
    return rows


def _note_unread_labels(
    source: str, records: list[tuple[Place, PrintedRecord | None]], note: Notify
) -> None:
    if unread := [place for place, found in records if found and None in found.labels.values()]:
        note(f"{source}: a label cannot be read at {_named(unread)}")


def _note_disorder(
    clean: Printout, other: Printout, partners: dict[int, int], note: Notify
) -> None:
    order = [partners[j] for j in sorted(partners)]
    turns = [
        (*record.table, record.row)
        for before, after in pairwise(order)
        if after < before
        for record in (clean.records[before], clean.records[after])
    ]
    if turns:
        order_in = f"another order than in {clean.source}"
        note(f"{other.source}: rows stand in {order_in}, at {_named(turns)}")


def _named(places: list[Place]) -> str:
    names = ", ".join(f"L={case} M={row}" for case, _, row in places[:_ROWS_NAMED])
    return f"{names} and {len(places) - _ROWS_NAMED:,} more" if places[_ROWS_NAMED:] else names


def _label_fields(x: PrintedRecord, y: PrintedRecord, letters: str) -> Iterator[FieldDifference]:
    """A label counts where it is printed, against the other's own or that of its page."""
    for letter in letters:
        own = [record.labels.get(letter) for record in (x, y)]
        if own == [None, None]:
            continue
        for side, record in enumerate((x, y)):
            if letter not in record.labels and letter != "M" and record.is_labelled:
                own[side] = record.case if letter == "L" else record.unit
        if None not in own and own[0] != own[1]:
            first, second = map(str, own)
            yield FieldDifference(letter, first, second, first, second)


def _value_fields(
    rows: list[_Row], index: int, precision: Precision
) -> tuple[list[FieldDifference], list[FieldDifference]]:
    """The values of a row that differ, and those that are only alike."""
    changed, alike = [], []
    for name in ("CO", "CP"):
        x, y = _value(rows[index].a, name), _value(rows[index].b, name)
        if x.text == y.text:
            continue
        agree = precision.agree(x, y)
        if agree and x.is_intact and y.is_intact:
            continue
        field = FieldDifference(name, precision.shown(x, y), precision.shown(y, x), x.text, y.text)
        if agree:
            alike.append(field)
        elif differ_only_where_unreadable(x, y):
            changed.append(field._replace(unreadable=True))
        else:
            a_breaks, b_breaks = (_breaks_order(rows, index, side, name) for side in "ab")
            changed.append(field._replace(a_breaks_order=a_breaks, b_breaks_order=b_breaks))
    return changed, alike


def _value(record: PrintedRecord | None, name: str) -> Value:
    if record is None:
        return ABSENT
    return record.level if name == "CO" else record.probability


def _breaks_order(rows: list[_Row], index: int, side: str, name: str) -> bool:
    """Whether a record's CP fails to descend, or its CO to ascend, beside its neighbours."""

    def number(row: _Row) -> Decimal | None:
        return _value(row.a if side == "a" else row.b, name).number

    for upper, lower in pairwise(rows[max(index - 1, 0) : index + 2]):
        first, second = number(upper), number(lower)
        is_next = lower.place == (*upper.place[:2], upper.place[2] + 1)
        if not is_next or first is None or second is None:
            continue
        if first < second if name == "CP" else first > second:
            return True
    return False


def _unpaired(row: _Row, precision: Precision) -> Difference:
    fields = []
    for name in ("CO", "CP"):
        x, y = _value(row.a, name), _value(row.b, name)
        fields.append(FieldDifference(name, precision.shown(x), precision.shown(y), x.text, y.text))
    return Difference("missing" if row.a else "extra", *row.place, fields)


def _renumbered(rows: list[_Row]) -> Iterator[int]:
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
            # A misprint shifts one row alone.
            in_step = is_last or shift in (shifts.get(index - 1), shifts.get(index + 1, shift))
            if -lost <= shift <= added and in_step:
                yield index
