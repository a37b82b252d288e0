"""`recover`: find a printout's deck, run it, and say how much of the printout it gives."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from itertools import pairwise
from math import sqrt
from statistics import mode
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.comparison.diff import compare
from reserve1620.comparison.differences import Difference, FieldDifference
from reserve1620.comparison.errata import errata_text
from reserve1620.comparison.layout.columns import KnownRows
from reserve1620.comparison.layout.printout import Printout, as_records
from reserve1620.comparison.layout.records import PrintedRecord
from reserve1620.comparison.matching.compare_records import compare_records
from reserve1620.comparison.matching.folding import folded
from reserve1620.comparison.precision import Precision, in_column_digits, usual_place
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
from reserve1620.job1966.job import ArithmeticName, punch
from reserve1620.job1966.keypunch import punch_deck
from reserve1620.machine.number import plain
from reserve1620.reproduction import printed_tables
from reserve1620.reproduction.printed_tables import Tables
from reserve1620.reproduction.recovery import UNITS_WITH_NO_K, Recovery, best_deck
from reserve1620.results import Records

_MANY_SLIPS = 0.15  # A typist spoils a smaller share of the records than this.
# A typist's slips fall in the last digits in at most a few rows, and beyond those in a smaller
# share than this of the other slips, and of the records.
_FEW_ROWS, _SHARE_OF_SLIPS, _SHARE_OF_RECORDS = 2, 1 / 3, 0.03
_CUT = 1e-7  # of a value: the most that one cut to eight digits loses
_SPREAD = 1.5  # cuts, times the root of the units. Random orders were seen to differ by up to 1.2.
_NO_ORDER = "warning: the order of the units was not found"


class Recovered(NamedTuple):
    """What `recover` found. `str(recovered)` is what the command says about it."""

    deck: str | None
    """The deck as text, or None if no deck gives most of the records."""
    slips: list[Difference]
    """Where the printout differs from the deck's cards by more than order or rounding explain."""
    remarks: list[str]
    """How sure the deck is, or why there is none."""

    @property
    def is_order_found(self) -> bool:
        """Whether there is a deck, and the slips are all that it does not give."""
        # This is no field, so that the result still unpacks into three names.
        return bool(self.deck) and not any(line.startswith(_NO_ORDER) for line in self.remarks)

    @property
    def errata(self) -> str:
        """The slips as an errata file for `diff`."""
        return errata_text("record", ((slip, "slip") for slip in self.slips))

    def __str__(self) -> str:
        return "\n".join(self.remarks)


class _Trial(NamedTuple):
    """A deck's cards beside the printout."""

    printed: int
    identical: int
    slips: list[Difference]
    near: int
    """How many records differ only as the order of the units, or rounding, would make them."""
    rounding: str
    """What the table is rounded to, if that accounts for some of them."""
    notes: list[str]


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
    chosen_lines, chosen_columns = spans(lines, "lines"), spans(columns, "columns")
    (opened,) = open_sources({"printout": printout}, spans(pages, "pages"), None, note)
    opened = as_records(opened._replace(lines=chosen_lines, columns=chosen_columns))
    source, alone, remarks = _table_alone(opened)
    tables, rounding = (
        printed_tables.tables_of(alone.records),
        printed_tables.rounding(alone.records),
    )
    steps = _steps(tables)
    try:
        found = _search(tables, steps)
    except LimitError as error:
        remarks.append(f"no deck was looked for: {error.problem}")
    else:
        is_from_doubles = False
        if found:
            tried = partial(_tried, found.deck, source, rounding, every_step=bool(steps))
            trial = tried("1620")
            if 2 * trial.identical <= trial.printed and not trial.rounding:
                is_from_doubles = 2 * tried("double").identical > trial.printed
            if 2 * (trial.identical + trial.near) > trial.printed and not is_from_doubles:
                for remark in trial.notes:
                    note(remark)
                deck = "".join(f"{card}\n" for card in punch_deck(found.deck))
                return Recovered(deck, trial.slips, [*remarks, *_how_sure(found, trial)])
        remarks += _why_not(tables, found, rounding, is_from_doubles=is_from_doubles)
    # With a deck, the notes of the comparison replace these, since it reads with more evidence.
    for remark in alone.notes():
        note(remark)
    if source.scan and source.scan.has_pictures:
        remarks.append("these notes rest on the first reading of the pages, which was not checked")
    remarks += list(printed_tables.breaks(tables)) or ["no row breaks the order of its table"]
    return Recovered(None, [], remarks)


def _table_alone(source: Side) -> tuple[Side, Printout, list[str]]:
    """The source without any other tables that it holds, its reading, and a remark on that."""
    printout = Printout(source, source.scanned(), KnownRows())
    if not printout.records:
        fix = "recover takes a printout of the 1966 programme, with CO and CP in each row"
        raise InputError("there is no record here", where=source.name, fix=fix)
    own, remarks = printed_tables.own_blocks(printout.records), []
    if chosen := lines_option(own, {record.block for record in printout.records} - own):
        remarks.append(f"only lines {chosen} were used; give diff the same with --lines {chosen}")
        source = source._replace(lines=spans(chosen, "lines"))
        printout = Printout(source, source.scanned(), KnownRows())
    return source, printout, remarks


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


def _tried(
    deck: Deck, printout: Side, rounding: str, arithmetic: ArithmeticName, *, every_step: bool
) -> _Trial:
    """Compare as `diff` does, and tell the printer's slips from what the deck may have wrong."""
    tables, notes = punch(deck, arithmetic, ignore, every_step), list[str]()
    cards = Records(record for table in tables for record in table.records()).text()
    match = partial(folded, partial(compare_records, Precision()))
    comparison = compare(Side("computed", cards), printout, match, note=notes.append)
    differences = comparison.differences
    printed = comparison.compared - sum(item.kind == "missing" for item in differences)
    units = len(deck.sizes) + 1
    if rounding and _near_misses(comparison, 0, is_rounded=True):
        # A rounded table may be from exact arithmetic, which loses no cut for any of its units.
        near = _near_misses(comparison, units * _CUT, is_rounded=True)
    else:
        # Two orders lose about as much, so their cuts add up as random errors do.
        rounding, near = "", _near_misses(comparison, _SPREAD * sqrt(units) * _CUT)
        others = sum(item.kind == "changed" for item in differences) - len(near)
        if len(near) <= _FEW_ROWS + min(_SHARE_OF_SLIPS * others, _SHARE_OF_RECORDS * printed):
            near = set()
    left = (item._replace(fields=[f for f in item.fields if f not in near]) for item in differences)
    slips = [item for item in left if item.fields]
    identical = comparison.identical + len(comparison.lookalikes)
    return _Trial(printed, identical, slips, len(differences) - len(slips), rounding, notes)


def _near_misses(
    comparison: Comparison, share: float, *, is_rounded: bool = False
) -> set[FieldDifference]:
    """The printed CPs that differ, but would agree if ours were off by up to this share."""
    pairs = [pair for pair in comparison.matching.pairs if pair.field == "CP"]
    computed, printed = [pair.a for pair in pairs], [pair.b for pair in pairs]
    precision = Precision().as_printed_in(computed, printed) if is_rounded else Precision()
    place, near = usual_place(printed), set()
    for field in (field for item in comparison.differences for field in item.fields):
        name, a, b = field.pair
        if name == "CP" and a.number is not None and b.number is not None:
            margin = a.number * Decimal(share)
            nearest = min(max(b.number, a.number - margin), a.number + margin)
            if precision.agree(a._replace(number=nearest), in_column_digits(b, place)):
                near.add(field)
    return near


def _how_sure(found: Recovery, trial: _Trial) -> Iterator[str]:
    missing = sum(slip.kind == "missing" for slip in trial.slips)
    slips = len(trial.slips) - missing
    yield f"the deck reproduces {trial.identical:,} of {counted(trial.printed, 'record')}"
    yield f"left as slips: {counted(slips, 'row')}"
    if missing:
        yield f"not in the printout: {counted(missing, 'record')} that the deck punches"
    left_out = f"not counted as slips: {counted(trial.near, 'row')}"
    if trial.near and trial.rounding:
        yield f"{left_out} within the rounding and the last digits that the machine loses"
        yield f"{_NO_ORDER}, and the table is rounded to {trial.rounding}, which hides its traces"
    elif trial.near:
        yield f"{left_out} with a difference in the last digits alone, as another order would make"
        yield f"{_NO_ORDER}, so the deck's last digits are not those of the printout"
    elif found.other_orders:
        yield f"other orders of the units do as well: at least {found.other_orders:,}"
    else:
        yield "no other order that was tried does as well"
    for case in found.unseen_cases:
        yield f"warning: case {case} is not in the printout, so it has the nearest case's rate"
    if slips > _MANY_SLIPS * trial.printed:
        yield "warning: that is many slips; it was not checked whether some are of another deck"


def _why_not(
    tables: Tables, found: Recovery | None, rounding: str, *, is_from_doubles: bool
) -> Iterator[str]:
    """That no deck gives most of the records. Only what was checked is given as a cause."""
    yield "no deck was found that gives most of these records"
    if is_from_doubles:
        yield "double precision gives most of them exactly, so the table is from another machine"
    elif faults := list(printed_tables.missing_ends(tables)):
        yield from faults
    else:
        yield (
            "the cause is not known. Not checked: units with several outage rates, a starting "
            f"table of more than one unit, {'too few digits, ' if rounding else ''}many slips"
        )
    yield (
        "if you know the units, which may have several rates, check the table with: "
        "reserve1620 verify TABLE --units COUNTxMW@RATE,..."
    )
    if found:
        yield f"this fleet gives most of the rows to five digits: {_fleet(found.deck)}"


def _fleet(deck: Deck) -> str:
    sizes = ", ".join(map(plain, sorted(deck.sizes)))
    rates = ", ".join(plain(case.outage_rate) for case in deck.cases)
    first = [f"a unit of {plain(r.level)} MW at {plain(r.probability)}" for r in deck.rows[1:-1]]
    return " and ".join([*first, f"units of {sizes} MW at {rates}"])
