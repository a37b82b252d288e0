"""The columns beside CO and CP: compare those that both printouts have, and name the rest."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import product
from typing import Literal

from reserve1620.comparison.differences import ColumnUse
from reserve1620.comparison.layout.columns import counts_up
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.matching.pairing import TableRow
from reserve1620.comparison.precision import NEARLY, Precision
from reserve1620.comparison.source import Side
from reserve1620.reading.delimited import spread

_ROWS_TRIED = 100  # So many show whether a column counts the rows.


def shared_columns(rows: list[TableRow], precision: Precision) -> dict[int, int]:
    """For each further column of B that mostly agrees with one of A, the number of that one."""
    both = [(a.further, b.further) for _, a, b in rows if a and b and a.further and b.further]
    if not both:
        return {}
    first, shared = both[0], dict[int, int]()
    for j, i in product(first[1], first[0]):
        pairs = [(a[i], b[j]) for a, b in spread(both) if i in a and j in b]
        agreeing = sum(precision.agree(x, y) or NEARLY.agree(x, y) for x, y in pairs)
        # A data frame's index agrees too, but it changes with the order of the rows.
        is_index = counts_up([b[j] for _, b in both[:_ROWS_TRIED] if j in b])
        if (
            2 * agreeing > len(pairs)
            and not is_index
            and j not in shared
            and i not in shared.values()
        ):
            shared[j] = i
    return shared


def columns_of(
    letter: Literal["a", "b"],
    side: Side,
    records: list[PrintedRecord],
    others: list[PrintedRecord],
    shared: dict[int, str],
) -> Iterator[ColumnUse]:
    """What became of each column of a printout's usual row."""
    usual = Counter(tuple(record.columns.items()) for record in spread(records)).most_common(1)
    labelled = {name for record in spread(others) for name in record.labels}
    for column, name in sorted(usual[0][0]) if usual else ():
        is_compared = name in ("CO", "CP") or name in labelled
        yield ColumnUse(
            letter, side.column_number(column), name if is_compared else shared.get(column, "")
        )


def not_compared(
    side: Side, records: list[PrintedRecord], shared: Collection[int]
) -> Iterator[str]:
    """A warning on the further columns that the other printout lacks."""
    left = sorted({number for record in spread(records) for number in record.further} - {*shared})
    if left:
        numbers = ", ".join(str(side.column_number(number)) for number in left)
        which = f"columns {numbers} were" if left[1:] else f"column {numbers} was"
        yield f"warning: {side.name}: {which} not compared; verify checks more columns"
