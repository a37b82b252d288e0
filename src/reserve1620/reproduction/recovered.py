"""Recover a printout's deck, run it, and say how much of the printout it gives."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.comparison.compare import Comparison, Difference, compare
from reserve1620.comparison.read import PrintedRecord, Printout
from reserve1620.comparison.values import Precision, plain_value
from reserve1620.errors import InputError, LimitError, counted, ignore
from reserve1620.job1966.deck import LARGEST_COUNT, Deck
from reserve1620.job1966.job import punch
from reserve1620.job1966.keypunch import punch_deck
from reserve1620.job1966.recovery import UNITS_WITH_NO_K, Recovery, recover

_Tables = dict[tuple[int, int | None], list[PrintedRecord]]
_AGAIN = 4  # rows
_MANY_SLIPS = 0.15
_FEW_LAST_DIGITS = 0.03  # of the records; more than slips would explain


class Verdict(NamedTuple):
    cards: list[str]
    """The deck, or none if no deck explains most of the records."""
    slips: list[Difference]
    remarks: list[str]


def recovered(printout: Printout) -> Verdict:
    """The deck that best explains a printout, and how sure that is."""
    if not printout.records:
        fix = "recover takes a printout of the 1966 programme, with CO and CP in each row"
        raise InputError("there is no record here", where=printout.source, fix=fix)
    tables = _tables(printout.records)
    steps = _steps(tables)
    remarks = ["no deck was found that gives most of these records"]
    try:
        found = _search(tables, steps)
    except LimitError as error:
        found, remarks = None, [f"no deck was looked for: {error.problem}"]
    if found:
        comparison = _compared(found.deck, printout, every_step=len(steps) > 1)
        if 2 * _same(comparison) > len(printout.records):
            how_sure = list(_how_sure(found, comparison))
            return Verdict(punch_deck(found.deck), comparison.differences, how_sure)
        remarks.append(
            "one fleet gives most of them to five digits, but no order of it gives the rest: "
            "the table may be rounded, or from another machine"
        )
    breaks = list(_breaks(tables))
    return Verdict([], [], [*remarks, *(breaks or ["no row breaks the order of its table"])])


def _search(tables: _Tables, steps: list[int | None]) -> Recovery | None:
    """It goes by the last table of each case. Earlier steps only hint at the order."""
    last = defaultdict[int, list[PrintedRecord]](list)
    for (case, unit), records in tables.items():
        if 0 < case <= LARGEST_COUNT and unit not in steps[:-1]:
            last[case] += records
    if not last:
        return None
    units = mode(record.unit for records in last.values() for record in records)
    if max(map(len, last.values())) * (units or UNITS_WITH_NO_K) > limits.RECOVERED_ROWS:
        raise LimitError(f"a table passes the limit of {limits.RECOVERED_ROWS:,} rows times units")
    rows = {
        case: [(r.level.number, r.probability.number) for r in sorted(records, key=lambda r: r.row)]
        for case, records in last.items()
    }
    first = [tables[min(last), unit] for unit in steps if (min(last), unit) in tables]
    capacities = [records[-1].level.number or Decimal(0) for records in first]
    return recover(rows, units, [after - before for before, after in pairwise(capacities)])


def _tables(records: list[PrintedRecord]) -> _Tables:
    """If a table's labels and first row are illegible, it starts where the levels come again."""
    tables: _Tables = defaultdict(list)
    seen = defaultdict[object, dict[object, object]](dict)
    unmarked = 0
    for place, record in enumerate(records):
        if record.is_labelled:
            unmarked = 0
        known, ahead = seen[record.case + unmarked, record.unit], records[place : place + _AGAIN]
        is_again = all(known.get(r.level.number) not in (None, r.probability.key) for r in ahead)
        if is_again and len(ahead) == _AGAIN and not record.is_labelled:
            unmarked += 1
        table = record.case + unmarked, record.unit
        tables[table].append(record)
        if record.level.number:
            seen[table][record.level.number] = record.probability.key
    return tables


def _steps(tables: _Tables) -> list[int | None]:
    """Each K of a printout that shows every step; otherwise none. A lone K is a slip."""
    units = {
        unit
        for (_, unit), records in tables.items()
        if unit and records[0].row == 1 and records[1:]
    }
    return [*sorted(units)] if len(units) > 1 and 2 * len(units) > max(units) else []


def _compared(deck: Deck, printout: Printout, *, every_step: bool) -> Comparison:
    tables = punch(deck, "1620", ignore, every_step)
    ours = Printout.computed(record for table in tables for record in table.records())
    return compare(ours, printout, ignore)


def _same(comparison: Comparison) -> int:
    return comparison.identical + len(comparison.lookalikes)


def _how_sure(found: Recovery, comparison: Comparison) -> Iterator[str]:
    missing = sum(difference.kind == "missing" for difference in comparison.differences)
    slips, printed = len(comparison.differences) - missing, comparison.records - missing
    yield f"the deck reproduces {_same(comparison):,} of {counted(printed, 'record')}"
    yield f"left as slips: {counted(slips, 'row')}"
    if missing:
        yield f"not in the printout: {counted(missing, 'record')} that the deck punches"
    if found.other_orders:
        yield f"other orders of the units do as well: at least {found.other_orders:,}"
    else:
        yield "no other order that was tried does as well"
    if slips > _MANY_SLIPS * printed:
        yield "warning: that is many slips, so a part of the printout may be of another deck"
    for case in found.unseen_cases:
        yield f"warning: case {case} is not there to be read, so it has the rate of its neighbour"
    if sum(map(_is_in_last_digit, comparison.differences)) > max(_FEW_LAST_DIGITS * printed, 2):
        yield "warning: many slips are in the last digit alone, so the order may be wrong"


def _is_in_last_digit(slip: Difference) -> bool:
    values = [plain_value(text) for field in slip.fields for text in (field.a, field.b)]
    if slip.kind != "changed" or len(values) != 2 or not (values[0] and values[1]):
        return False
    return Precision(digits=7).agree(values[0], values[1])


def _breaks(tables: _Tables) -> Iterator[str]:
    """Down a table, CO must rise and CP must fall."""
    for (case, _), records in tables.items():
        for name, way, sign in (("CO", "falls", 1), ("CP", "rises", -1)):
            rows = sorted(records, key=lambda record: record.row)
            values = [(r.row, r.level if name == "CO" else r.probability) for r in rows]
            legible = [(row, v.text, v.number) for row, v in values if v.number is not None]
            for (row, text, a), (below, then, b) in pairwise(legible):
                if sign * a > sign * b and row != below:
                    place = f"L={case} M={row} to M={below}"
                    yield f"out of order, {place}: {name} {way} from {text} to {then}"
