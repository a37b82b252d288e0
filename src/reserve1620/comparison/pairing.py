"""Pair the records of two printouts, and give each row of the tables its L, K and M."""

from collections.abc import Hashable
from typing import NamedTuple

from reserve1620.comparison.align import Alignment
from reserve1620.comparison.columns import key
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.records import PrintedRecord
from reserve1620.reading.grammar import AS_PUNCHED
from reserve1620.reading.scanner import Numeral
from reserve1620.results import card_number

# What it costs to pair two records. Leaving both unpaired costs 2, so records are paired if they
# agree in one value, or if their CPs are a slip apart.
_OTHER_LEVEL = 1.0
_OTHER_CHANCE = 1.125
_SLIP_IN_CHANCE = 0.5
_SAME_ROW_NUMBER = -0.25  # This tips the scale for records that are unlike in both values.
_OTHER_CASE = 0.0625  # This only decides between records that match equally well.
_CHARACTERS_OF_A_SLIP = 2

Place = tuple[int, int | None, int]
"""L, K and M."""


class TableRow(NamedTuple):
    """One row of the tables, and its record on each side."""

    place: Place
    a: PrintedRecord | None
    b: PrintedRecord | None


def align_records(
    a: list[PrintedRecord], b: list[PrintedRecord], precision: Precision
) -> Alignment:
    """Rows are matched by their values. The printed L, K and M decide between equal matches."""
    values_a, values_b = list(map(_values, a)), list(map(_values, b))
    loosely = precision._replace(as_printed=True)

    def may_be_one(i: int, j: int) -> bool:
        x, y = a[i], b[j]
        is_other_table = x.case != y.case or (x.unit != y.unit and None not in (x.unit, y.unit))
        return not (x.is_labelled and y.is_labelled and is_other_table)

    def is_near(i: int, j: int) -> bool:
        x, y = a[i].probability, b[j].probability
        return may_be_one(i, j) and loosely.agree(x, y)

    def cost(i: int, j: int) -> float:
        x, y = a[i], b[j]
        total = 0 if precision.agree(x.level, y.level) else _OTHER_LEVEL
        if not precision.agree(x.probability, y.probability):
            is_slip = _is_slip(x.probability, y.probability)
            total += _SLIP_IN_CHANCE if is_slip else _OTHER_CHANCE
        if total:
            total += _SAME_ROW_NUMBER if x.row == y.labels.get("M") == x.labels.get("M") else 0
            total += _OTHER_CASE if x.case != y.case else 0
        return total if may_be_one(i, j) else max(total, _OTHER_LEVEL)

    alignment = Alignment(len(a), len(b))
    alignment.anchor(values_a, values_b, may_be_one)
    alignment.anchor([v[0] for v in values_a], [v[0] for v in values_b], is_near)
    alignment.fill_gaps(cost)
    # Rows that are shuffled one by one have no neighbours to go by.
    used_a, used_b = paired_blocks(a, b, alignment)
    for name in (_printed_place, _values, _case_and_level):
        alignment.pair_in_order(
            [name(record) if record.block in used_a else None for record in a],
            [name(record) if record.block in used_b else None for record in b],
        )
    return alignment


def _values(record: PrintedRecord) -> tuple[Hashable, Hashable]:
    return key(record.level), key(record.probability)


def _printed_place(record: PrintedRecord) -> Hashable:
    return (record.table, record.row) if record.is_labelled and "M" in record.labels else None


def _case_and_level(record: PrintedRecord) -> Hashable:
    return (record.case, key(record.level)) if record.level.text else None


def paired_blocks(
    a: list[PrintedRecord], b: list[PrintedRecord], alignment: Alignment
) -> tuple[set[range], set[range]]:
    """The blocks of A, and those of B, in which some record has a partner."""
    pairs = alignment.pairs()
    return {a[i].block for i, _ in pairs}, {b[j].block for _, j in pairs}


def spelling(value: Numeral) -> str:
    """A value as a card would have it."""
    if value.number is None or (value.is_card_value and value.reading):
        return value.reading or value.text
    return value.text if AS_PUNCHED.fullmatch(value.text) else card_number(value.number).strip()


def _is_slip(x: Numeral, y: Numeral) -> bool:
    if x.number is None or y.number is None:
        return True
    return sum(map(str.__ne__, spelling(x), spelling(y))) <= _CHARACTERS_OF_A_SLIP


def table_rows(
    a: list[PrintedRecord], b: list[PrintedRecord], alignment: Alignment
) -> list[TableRow]:
    """The rows in the order of the sounder printout, which also gives them their L, K and M."""
    if _soundness(a) < _soundness(b):
        return [TableRow(place, x, y) for place, y, x in table_rows(b, a, alignment.swapped())]
    # A printout with no K shows the last table of each case.
    last_unit = {record.case: record.unit for record in a}
    rows: list[TableRow] = []
    for i, j in alignment.side_by_side():
        x, y = None if i is None else a[i], None if j is None else b[j]
        if x:
            place = x.case, y.unit if y and x.unit is None else x.unit, x.row
        elif y and (y.is_labelled or y.row == 1 or not rows):
            place = y.case, last_unit.get(y.case) if y.unit is None else y.unit, y.row
        elif y:
            case, unit, row = rows[-1].place
            place = case, unit, row + 1 if y.labels.get("M") is None else y.row
        rows.append(TableRow(place, x, y))
    return rows


def _soundness(records: list[PrintedRecord]) -> float:
    """How many of a record's labels and values can be read as they stand, on average."""
    sound = sum(
        record.is_labelled
        + (record.labels.get("M") is not None)
        + record.level.is_intact
        + record.probability.is_intact
        for record in records
    )
    return sound / max(len(records), 1)
