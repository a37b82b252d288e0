"""Compare two printouts of the 1966 job, record by record."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.number import EXACT, exponent, plain
from reserve1620.printouts.align import Alignment, align
from reserve1620.printouts.lines import Value
from reserve1620.printouts.read import PrintedRecord, Printout
from reserve1620.results import card_number

_CARD_FORM = re.compile(r"-?\.\d{8}E[+-]\d\d")


class FieldDifference(NamedTuple):
    """One field's two values, each with whether it breaks the order of its own table."""

    name: str
    a: str
    b: str
    a_breaks_order: bool = False
    b_breaks_order: bool = False


class Difference(NamedTuple):
    """A record that changed, is missing from B, is extra in B, or is an erratum not found."""

    kind: Literal["changed", "missing", "extra", "erratum-not-found"]
    case: int
    unit: int | None
    row: int
    fields: list[FieldDifference]


class Comparison(NamedTuple):
    records: int
    identical: int
    differences: list[Difference]
    known: list[Difference]
    """Differences that errata list."""


def compare(a: Printout, b: Printout, note: Notify, digits: int | None = None) -> Comparison:
    """Every difference between two printouts, to eight digits or to `digits`."""
    if not a.entries and not b.entries:
        raise InputError(
            f"neither {a.source} nor {b.source} has a record to compare",
            fix="diff takes printouts; to make one from a deck, run: reserve1620 run DECK",
        )
    for empty in (printout for printout in (a, b) if not printout.entries):
        note(f"{empty.source} has no records: diff takes printouts, not decks")
    alignment = align(a, b, note)
    renumbered = set(_renumbered(alignment))
    breaks_a, breaks_b = _order_check(a), _order_check(b)
    differences = []
    for x, y in alignment.pairs:
        labels = [("L", x.case, y.case), ("K", x.unit, y.unit)]
        labels += [("M", x.printed_row, y.printed_row)] * (x not in renumbered)
        fields = [FieldDifference(n, str(p), str(q)) for n, p, q in labels if _both_differ(p, q)]
        for name, p, q in (("CO", x.level, y.level), ("CP", x.probability, y.probability)):
            if not _agree(p, q, digits):
                texts = _shown(p, digits), _shown(q, digits)
                fields.append(FieldDifference(name, *texts, breaks_a(x, name), breaks_b(y, name)))
        if fields:
            row = y.row if x.printed_row is None else x.row
            differences.append(Difference("changed", x.case, x.unit, row, fields))
    identical = len(alignment.pairs) - len(differences)
    differences += [_unpaired(entry, is_extra=False) for entry in alignment.only_a]
    differences += [_unpaired(entry, is_extra=True) for entry in alignment.only_b]
    differences.sort(key=lambda difference: (difference.case, difference.unit or 0, difference.row))
    return Comparison(identical + len(differences), identical, differences, [])


def _both_differ(x: int | None, y: int | None) -> bool:
    return x is not None and y is not None and x != y


def _agree(x: Value, y: Value, digits: int | None) -> bool:
    """To `digits`, values agree when less than one unit of that digit apart: cut or rounded."""
    if digits is None or not (x.number and y.number):
        return x.key == y.key
    place = min(exponent(x.number), exponent(y.number)) - digits
    return EXACT.subtract(x.number, y.number).copy_abs() < Decimal(f"1E{place}")


def _shown(value: Value, digits: int | None = None) -> str:
    if value.number is None or _CARD_FORM.fullmatch(value.text):
        return value.text
    return plain(value.number) if digits and digits > 8 else card_number(value.number).strip()


def _unpaired(entry: PrintedRecord, *, is_extra: bool) -> Difference:
    values = (("CO", _shown(entry.level)), ("CP", _shown(entry.probability)))
    fields = [
        FieldDifference(n, "", v) if is_extra else FieldDifference(n, v, "") for n, v in values
    ]
    return Difference("extra" if is_extra else "missing", entry.case, entry.unit, entry.row, fields)


def _renumbered(alignment: Alignment) -> Iterator[PrintedRecord]:
    """Records whose row numbers differ only because rows before them were lost or added."""
    lost, added = defaultdict[object, list[int]](list), defaultdict[object, list[int]](list)
    for rows, entries in ((lost, alignment.only_a), (added, alignment.only_b)):
        for entry in sorted(entries, key=lambda entry: entry.row):
            rows[entry.table].append(entry.row)
    shifts = {
        (x.table, x.row): (y.printed_row or 0) - (x.printed_row or 0) for x, y in alignment.pairs
    }
    for x, y in alignment.pairs:
        shift = shifts[x.table, x.row]
        explained = (
            bisect_left(added[y.table], y.row) if shift > 0 else bisect_left(lost[x.table], x.row)
        )
        # A misprint shifts one row alone.
        in_step = shift in (
            shifts.get((x.table, x.row - 1)),
            shifts.get((x.table, x.row + 1), shift),
        )
        if abs(shift) <= explained and in_step:
            yield x


def _order_check(printout: Printout) -> Callable[[PrintedRecord, str], bool]:
    """Whether a record's CP fails to descend, or its CO to ascend, beside its neighbours."""
    rows = defaultdict[object, list[PrintedRecord]](list)
    for entry in printout.entries:
        rows[entry.table, entry.row].append(entry)

    def descending(entry: PrintedRecord, field: str) -> Decimal | None:
        level = entry.level.number
        return entry.probability.number if field == "CP" else level and level.copy_negate()

    def breaks(entry: PrintedRecord, field: str) -> bool:
        own = descending(entry, field)
        for step in (-1, 1):
            # Stacked decks repeat L and K, so the neighbour is the nearest in the file.
            near = rows.get((entry.table, entry.row + step), [])
            place = bisect_left(near, entry.line, key=lambda other: other.line)
            near = sorted(
                near[max(place - 1, 0) : place + 1], key=lambda e: abs(e.line - entry.line)
            )
            other = descending(near[0], field) if near else None
            if own is not None and other is not None and (own - other) * step < 0:
                return True
        return False

    return breaks
