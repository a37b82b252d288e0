"""`recover`: find a printout's deck, run it, and say how much of the printout it gives."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import pairwise
from statistics import mode
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.comparison.diff import compare
from reserve1620.comparison.differences import Difference
from reserve1620.comparison.errata import errata_text
from reserve1620.comparison.layout.columns import KnownRows
from reserve1620.comparison.layout.printout import Printout, as_records
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.matching.compare_records import compare_records
from reserve1620.comparison.precision import Precision
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.source import (
    Numbers,
    Printed,
    Side,
    lines_option,
    open_sources,
    spans,
)
from reserve1620.errors import InputError, LimitError, Notify, check_notify, counted, ignore
from reserve1620.job1966.deck import LARGEST_COUNT, Deck
from reserve1620.job1966.job import punch
from reserve1620.job1966.keypunch import punch_deck
from reserve1620.machine.number import DIGITS, plain
from reserve1620.reproduction import printed_tables
from reserve1620.reproduction.printed_tables import Tables
from reserve1620.reproduction.recovery import UNITS_WITH_NO_K, Recovery, best_deck
from reserve1620.results import Records

_MANY_SLIPS = 0.15  # A typist spoils a smaller share of the records than this.
_FEW_LAST_DIGITS = 0.03  # By chance, slips hit only the last digit in a smaller share than this.


class Recovered(NamedTuple):
    """What `recover` found. `str(recovered)` is what the command says about it."""

    deck: str | None
    """The deck as text, or None if no deck gives most of the records."""
    slips: list[Difference]
    """Where the printout differs from the deck's cards."""
    remarks: list[str]
    """How sure the deck is, or why there is none."""

    @property
    def errata(self) -> str:
        """The slips as an errata file for `diff`."""
        return errata_text("record", ((slip, "slip") for slip in self.slips))

    def __str__(self) -> str:
        return "\n".join(self.remarks)


def recover(
    printout: Printed,
    *,
    pages: Numbers = None,
    lines: Numbers = None,
    columns: Numbers = None,
    note: Notify = ignore,
) -> Recovered:
    """Find the 1966 deck that best explains a printout: records, a text, bytes or a `Path`.

    The options are those of `reserve1620 recover`, and are given as for `diff`. `note` is called
    with each remark on how the printout was read. Bad input raises `InputError`.
    """
    check_notify(note)
    choice = spans(lines, "lines"), spans(columns, "columns")
    (opened,) = open_sources({"printout": printout}, spans(pages, "pages"), None, note)
    source, records, remarks = _table_alone(
        as_records(Side(opened.name, opened.text, *choice)), note
    )
    tables = printed_tables.tables_of(records)
    steps = _steps(tables)
    try:
        found = _search(tables, steps)
    except LimitError as error:
        remarks.append(f"no deck was looked for: {error.problem}")
    else:
        if found:
            comparison = _compared(found.deck, source, every_step=bool(steps))
            if 2 * _same(comparison) > len(records):
                deck = "".join(f"{card}\n" for card in punch_deck(found.deck))
                remarks += _how_sure(found, comparison, records)
                return Recovered(deck, comparison.differences, remarks)
        remarks += _why_not(records, tables, found)
    remarks += list(printed_tables.breaks(tables)) or ["no row breaks the order of its table"]
    return Recovered(None, [], remarks)


def _table_alone(source: Side, note: Notify) -> tuple[Side, list[PrintedRecord], list[str]]:
    """The source without any other tables that it holds, its records, and a remark on that."""
    printout = Printout(source, source.scanned(), KnownRows())
    if not printout.records:
        fix = "recover takes a printout of the 1966 programme, with CO and CP in each row"
        raise InputError("there is no record here", where=source.name, fix=fix)
    own, remarks = printed_tables.own_blocks(printout.records), []
    if chosen := lines_option(own, {record.block for record in printout.records} - own):
        remarks.append(f"only lines {chosen} were used; give diff the same with --lines {chosen}")
        source = source._replace(lines=spans(chosen, "lines"))
        printout = Printout(source, source.scanned(), KnownRows())
    for remark in printout.notes():
        note(remark)
    return source, printout.records, remarks


def _steps(tables: Tables) -> list[int | None]:
    """The values of K, if the printout shows the table after each unit; or else an empty list.

    A K counts only if its table has a first row and another, since a K on one row may be a slip.
    """
    units = {unit for (_, unit), rows in tables.items() if unit and rows[0].row == 1 and rows[1:]}
    return [*sorted(units)] if len(units) > 1 and 2 * len(units) > max(units) else []


def _search(tables: Tables, steps: list[int | None]) -> Recovery | None:
    """The search goes by the last table of each case. Earlier steps only hint at the order."""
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
    return best_deck(rows, units, [after - before for before, after in pairwise(capacities)])


def _compared(deck: Deck, printout: Side, *, every_step: bool) -> Comparison:
    tables = punch(deck, "1620", ignore, every_step)
    cards = Records(record for table in tables for record in table.records()).text()
    return compare(Side("computed", cards), printout, partial(compare_records, Precision()))


def _same(comparison: Comparison) -> int:
    return comparison.identical + len(comparison.lookalikes)


def _how_sure(
    found: Recovery, comparison: Comparison, records: list[PrintedRecord]
) -> Iterator[str]:
    missing = sum(difference.kind == "missing" for difference in comparison.differences)
    slips, printed = len(comparison.differences) - missing, comparison.compared - missing
    yield f"the deck reproduces {_same(comparison):,} of {counted(printed, 'record')}"
    yield f"left as slips: {counted(slips, 'row')}"
    if missing:
        yield f"not in the printout: {counted(missing, 'record')} that the deck punches"
    if found.other_orders:
        yield f"other orders of the units do as well: at least {found.other_orders:,}"
    else:
        yield "no other order that was tried does as well"
    for case in found.unseen_cases:
        yield f"warning: case {case} is not in the printout, so it has the nearest case's rate"
    rounding = printed_tables.rounding(records)
    if rounding and 2 * _excused(comparison, Precision(as_printed=True)) > slips:
        yield (
            f"warning: the table is rounded to {rounding}, which explains most of those slips, "
            "and the order of the units may be wrong"
        )
        return
    if slips > _MANY_SLIPS * printed:
        yield "warning: that is many slips, so a part of the printout may be of another deck"
    if _excused(comparison, Precision(digits=DIGITS - 1)) > max(_FEW_LAST_DIGITS * printed, 2):
        yield "warning: many slips are in the last digit alone, so the order may be wrong"


def _excused(comparison: Comparison, precision: Precision) -> int:
    """How many of the differences would be none at a looser precision."""
    return sum(
        all(precision.agree(field.pair.a, field.pair.b) for field in slip.fields)
        for slip in comparison.differences
    )


def _why_not(records: list[PrintedRecord], tables: Tables, found: Recovery | None) -> Iterator[str]:
    """Why no deck gives most of the records, as far as the printout shows."""
    yield "no deck was found that gives most of these records"
    causes = list(printed_tables.missing_ends(tables))
    if rounding := printed_tables.rounding(records):
        causes.append(f"the table is rounded to {rounding}, and a deck needs all eight digits")
    yield from causes or [
        "the starting table may hold more than one unit, or the table may be from another machine"
    ]
    if found:
        yield f"this fleet gives most of the rows to five digits: {_fleet(found.deck)}"


def _fleet(deck: Deck) -> str:
    sizes = ", ".join(map(plain, sorted(deck.sizes)))
    rates = ", ".join(plain(case.outage_rate) for case in deck.cases)
    first = [f"a unit of {plain(r.level)} MW at {plain(r.probability)}" for r in deck.rows[1:-1]]
    return " and ".join([*first, f"units of {sizes} MW at {rates}"])
