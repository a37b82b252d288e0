"""Pair the records of two printouts, and give each row of the tables its L, K and M."""

from collections.abc import Hashable, Iterator
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from reserve1620.comparison.align import Alignment, Run
from reserve1620.comparison.layout.columns import key
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.precision import Precision
from reserve1620.reading.grammar import AS_PUNCHED
from reserve1620.reading.scanner import Numeral
from reserve1620.results import card_number

# What it costs to pair two records. Leaving both unpaired costs 2, so records are paired if they
# agree in one value, or if their CPs are a slip apart.
_OTHER_LEVEL = 1.0
_OTHER_CHANCE = 1.125  # a little more, since a slip is likelier in CP than in CO
_SLIP_IN_CHANCE = 0.5
_SAME_ROW_NUMBER = -0.25  # Records that differ in both values are still paired if their M is equal.
_CHARACTERS_OF_A_SLIP = 2  # A typist strikes one wrong key, or swaps two.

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
    spelt_a, spelt_b = ([_legible_spelling(record.probability) for record in x] for x in (a, b))
    loosely = precision._replace(as_printed=True)

    def may_be_one(i: int, j: int) -> bool:
        """Two records cannot be one row if they are printed with another L, or another K."""
        x, y = a[i], b[j]
        is_other_table = x.case != y.case or (x.unit != y.unit and None not in (x.unit, y.unit))
        return not (x.is_labelled and y.is_labelled and is_other_table)

    def is_near(i: int, j: int) -> bool:
        return may_be_one(i, j) and loosely.agree(a[i].probability, b[j].probability)

    # Where rows repeat, the same values meet again and again, so each cost is worked out once.
    first_a, first_b = _first_alike(a), _first_alike(b)

    @cache
    def cost_of_values(i: int, j: int) -> float:
        x, y = a[i], b[j]
        total = 0 if precision.for_levels().agree(x.level, y.level) else _OTHER_LEVEL
        if precision.agree(x.probability, y.probability):
            return total
        is_slip = _is_slip(spelt_a[i], spelt_b[j])
        return total + (_SLIP_IN_CHANCE if is_slip else _OTHER_CHANCE)

    def cost(i: int, j: int) -> float:
        x, y = a[i], b[j]
        total = cost_of_values(first_a[i], first_b[j])
        if total and x.row == y.labels.get("M") == x.labels.get("M"):
            total += _SAME_ROW_NUMBER
        return total if may_be_one(i, j) else max(total, _OTHER_LEVEL)

    alignment = Alignment(len(a), len(b))
    alignment.anchor(values_a, values_b, may_be_one)
    # A table of fewer digits has no equal values, so its rows are anchored by their levels.
    alignment.anchor([level for level, _ in values_a], [level for level, _ in values_b], is_near)
    for run in list(_from_another_table(a, b, alignment.runs())):
        alignment.unpair(run)
    alignment.fill_gaps(cost)
    # A row that was moved by itself is in no gap with its partner, so it is looked for everywhere.
    used_a, used_b = paired_blocks(a, b, alignment)
    for name in (_printed_place, _values, _case_and_level):
        alignment.pair_in_order(
            [name(record) if record.block in used_a else None for record in a],
            [name(record) if record.block in used_b else None for record in b],
        )
    return alignment


def _from_another_table(
    a: list[PrintedRecord], b: list[PrintedRecord], runs: list[Run]
) -> Iterator[Run]:
    """The runs that have the values of one table of A, but stand among the rows of another.

    A misplaced page starts after a heading, or at a level that does not follow. If instead B's
    table simply goes on, then B has the wrong probabilities in the shorter of the two runs.
    """
    for upper, lower in pairwise(runs):
        (i, j), (next_i, next_j) = upper[-1], lower[0]
        is_one_table_in_b = (b[j].table, b[j].block) == (b[next_j].table, b[next_j].block)
        goes_on = a[next_i].row - a[i].row == next_j - j
        if is_one_table_in_b and goes_on and a[i].table != a[next_i].table:
            yield min(upper, lower, key=len)


def _first_alike(records: list[PrintedRecord]) -> list[int]:
    """For each record, the place of the first one whose values are printed just as its own."""
    first: dict[tuple[str, str], int] = {}
    return [
        first.setdefault((record.level.text, record.probability.text), place)
        for place, record in enumerate(records)
    ]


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


def _legible_spelling(value: Numeral) -> str:
    return "" if value.number is None else spelling(value)


def _is_slip(x: str, y: str) -> bool:
    """Whether a slip could make one spelling of the other. An empty one could be anything."""
    return sum(map(str.__ne__, x, y)) <= _CHARACTERS_OF_A_SLIP


def table_rows(
    a: list[PrintedRecord], b: list[PrintedRecord], alignment: Alignment
) -> list[TableRow]:
    """The rows of both printouts, each with its L, K and M.

    The order and the labels come from the printout that is easier to read. A row that only the
    other has keeps its own labels, or else is numbered on from the row before it.
    """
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
