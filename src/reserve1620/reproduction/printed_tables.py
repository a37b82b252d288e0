"""The outage tables of a printout that is read alone: where they are, and their faults."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import mode

from reserve1620.comparison.layout.columns import could_be_row, is_in_order, is_share, key
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.errors import counted
from reserve1620.machine.number import DIGITS

Tables = dict[tuple[int, int | None], list[PrintedRecord]]
"""The records of each L and K."""
_AGAIN = 4  # rows. So many levels that come again, with other probabilities, start a new case.


def own_blocks(records: list[PrintedRecord]) -> set[range]:
    """The blocks of lines that hold the programme's output, in a report with other tables too."""
    blocks = [list(block) for _, block in groupby(records, lambda record: record.block)]
    if punched := [block for block in blocks if any(map(_is_punched, block))]:
        return {block[0].block for block in punched}
    # With plain numbers, a table starts at certainty, and may go on in the blocks after it.
    tables: list[list[PrintedRecord]] = []
    for block in blocks:
        if any(record.level.number == 0 and could_be_row(*record.values) for record in block):
            tables.append(block)
        elif tables and _goes_on(tables[-1], block):
            tables[-1] += block
    # The cases of one fleet have the same levels.
    levels = [{key(record.level) for record in table} for table in tables]
    most = max(levels, key=len, default=set())
    own = (t for t, found in zip(tables, levels, strict=True) if 2 * len(found & most) > len(most))
    return {record.block for table in list(own) or blocks for record in table}


def _is_punched(record: PrintedRecord) -> bool:
    return record.probability.is_card_value or {"L", "K"} <= record.labels.keys()


def _goes_on(table: list[PrintedRecord], block: list[PrintedRecord]) -> bool:
    """Whether a block carries a table on. Two rows of each are tried, since one may have a slip."""
    return any(is_in_order(a.values, b.values) for a in table[-2:] for b in block[:2])


def tables_of(records: list[PrintedRecord]) -> Tables:
    """The records of each table.

    If a table's labels and its first row cannot be read, it starts where the levels come again.
    """
    tables: Tables = defaultdict(list)
    seen = defaultdict[object, dict[object, object]](dict)
    unmarked = 0
    for place, record in enumerate(records):
        if record.is_labelled:
            unmarked = 0
        known, ahead = seen[record.case + unmarked, record.unit], records[place : place + _AGAIN]
        is_again = all(known.get(r.level.number) not in (None, key(r.probability)) for r in ahead)
        if is_again and len(ahead) == _AGAIN and not record.is_labelled:
            unmarked += 1
        table = record.case + unmarked, record.unit
        tables[table].append(record)
        if record.level.number:
            seen[table][record.level.number] = key(record.probability)
    return {table: sorted(rows, key=lambda record: record.row) for table, rows in tables.items()}


def rounding(records: list[PrintedRecord]) -> str:
    """What the probabilities are rounded to, or nothing if they show the machine's eight digits."""
    chances = (r.probability.number for r in records if is_share(r.probability))
    shown = [chance.as_tuple() for chance in chances if chance]
    if not shown:
        return ""
    places = [-int(number.exponent) for number in shown]
    digits = [len(number.digits) for number in shown]
    # With a fixed number of places, the small values are rounded even if most have eight digits.
    is_fixed = places.count(mode(places)) > digits.count(mode(digits)) and min(digits) < DIGITS
    if not is_fixed and 2 * sum(count >= DIGITS for count in digits) > len(shown):
        return ""
    if places.count(max(places)) >= digits.count(max(digits)):
        return f"{counted(max(places), 'place')} of decimals"
    return counted(max(digits), "significant digit")


def missing_ends(tables: Tables) -> Iterator[str]:
    """A remark if the first or the last rows are missing. The search needs both, for the rates."""
    longest = max(tables.values(), key=len)
    levels = {record.level.number for record in longest if record.level.number is not None}
    if not any(record.level.number == 0 for table in tables.values() for record in table):
        first = longest[0].level.text
        yield f"the first rows are missing: the table starts at CO={first}, and not at 0"
    # For each level at which some units are out, there is one at which all the others are. So a
    # whole table is symmetric about half its last level. Slips may spoil a quarter of the levels.
    elif levels and not any(
        4 * sum(total - level in levels for level in levels) > 3 * len(levels)
        for total in sorted(levels)[-3:]
    ):
        yield "the levels are not those of a whole table, as when the last rows are missing"


def breaks(tables: Tables) -> Iterator[str]:
    """A remark on each two rows between which CO falls or CP rises."""
    for (case, _), records in tables.items():
        for place, (name, way, sign) in enumerate((("CO", "falls", 1), ("CP", "rises", -1))):
            values = [(record.row, record.values[place]) for record in records]
            legible = [(row, v.text, v.number) for row, v in values if v.number is not None]
            for (row, text, a), (below, then, b) in pairwise(legible):
                if sign * a > sign * b and row != below:
                    rows = f"L={case} M={row} to M={below}"
                    yield f"out of order, {rows}: {name} {way} from {text} to {then}"
