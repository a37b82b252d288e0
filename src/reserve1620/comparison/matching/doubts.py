"""Warnings on two printouts whose rows have been paired: what a count of differences would hide."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from reserve1620.comparison.layout.columns import key
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.matching.pairing import TableRow
from reserve1620.comparison.precision import Precision
from reserve1620.errors import counted
from reserve1620.reading.delimited import spread
from reserve1620.reading.scanner import Numeral

_ROUGHLY = Precision(as_printed=True, within=Decimal("0.02"))  # Subtracting loses digits.


def exact_for_cumulative(
    name: str, records: list[PrintedRecord], others: list[PrintedRecord]
) -> Iterator[str]:
    """That a printout has each level's own probability, where the other has that or more."""
    exact = {}
    for upper, lower in pairwise(others):
        high, low = upper.probability.number, lower.probability.number
        if high is not None and low is not None and upper.table == lower.table:
            exact[upper.case, key(upper.level)] = upper.probability, Numeral("", high - low)
    found = [
        (record.probability, *exact[record.case, key(record.level)])
        for record in spread(records)
        if (record.case, key(record.level)) in exact
    ]
    like_exact = sum(_ROUGHLY.agree(alone, own) for own, _, alone in found)
    like_other = sum(_ROUGHLY.agree(other, own) for own, other, _ in found)
    if 2 * like_exact > len(found) and like_exact > like_other + 1:
        yield (
            f"warning: {name} has the exact probability of each outage, and not that of the outage "
            "or more; to check such a table, use: reserve1620 verify"
        )


def tables_out_of_place(a: str, b: str, rows: list[TableRow]) -> Iterator[str]:
    """That tables with no labels are right, but for another case than their place suggests."""
    # The first row is the same in every case, so it is the second that tells.
    seconds = [(y.line, x.case) for _, x, y in rows if x and y and x.row == y.row == 2]
    is_labelled = all(y.is_labelled and x.is_labelled for _, x, y in rows if x and y)
    cases = [case for _, case in sorted(seconds, key=lambda second: second[0])]
    if not is_labelled and cases != sorted(cases):
        yield (
            f"warning: the tables of {b} stand in each other's place: "
            f"in their order, they are cases {', '.join(map(str, cases))} of {a}"
        )


def loose_levels(rows: list[TableRow], precision: Precision) -> Iterator[str]:
    """That `--within` has let a wrong level pass."""
    if precision.within is None or precision.exact_levels:
        return
    strictly = precision._replace(exact_levels=True).for_levels()
    levels = [(a.level, b.level) for _, a, b in rows if a and b]
    if loose := [(x, y) for x, y in levels if precision.agree(x, y) and not strictly.agree(x, y)]:
        right, printed = loose[0]
        yield (
            f"warning: --within lets {counted(len(loose), 'wrong level')} pass, such as "
            f"{printed.text} for {float(right.number or 0):g}; to refuse that, add --exact-levels"
        )
