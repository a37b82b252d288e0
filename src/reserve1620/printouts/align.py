"""Pair the records of two printouts, so that a lost line or a misplaced page upsets no other."""

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable
from typing import NamedTuple

from reserve1620.errors import Notify
from reserve1620.printouts.read import PrintedRecord, Printout

# From the surest likeness to the weakest. Each pass sees only what the passes before it left.
_PASSES: tuple[Callable[[PrintedRecord], Hashable], ...] = (
    lambda e: (e.table, e.row, e.level.key, e.probability.key),
    lambda e: (e.table, e.level.key, e.probability.key),
    lambda e: (e.table, e.row, e.level.key),
    lambda e: (e.table, e.row, e.probability.key),
    lambda e: (e.table, e.level.key),
    lambda e: (e.table, e.row),
    lambda e: (e.row, e.level.key, e.probability.key),
    lambda e: (e.case, e.row, e.level.key),
)


class Alignment(NamedTuple):
    pairs: list[tuple[PrintedRecord, PrintedRecord]]
    only_a: list[PrintedRecord]
    only_b: list[PrintedRecord]


def align(a: Printout, b: Printout, note: Notify) -> Alignment:
    """Pair the records. Those on a page with no L or K take them from the other printout."""
    surer, looser = sorted((a, b), key=lambda p: sum(e.page is not None for e in p.entries))
    _lend_units(surer, looser)
    _lend_units(looser, surer)
    _place_pages(looser, surer, note)
    pairs, only_a, only_b = [], a.entries, b.entries
    for likeness in _PASSES:
        waiting = defaultdict[Hashable, deque[PrintedRecord]](deque)
        for entry in only_b:
            waiting[likeness(entry)].append(entry)
        found = [(e, match.popleft()) for e in only_a if (match := waiting.get(likeness(e)))]
        paired = {entry for pair in found for entry in pair}
        only_a, only_b = ([e for e in side if e not in paired] for side in (only_a, only_b))
        pairs += found
    return Alignment(pairs, only_a, only_b)


def _lend_units(lender: Printout, borrower: Printout) -> None:
    """A printout with no K shows the last table of each case."""
    last_unit = {entry.case: entry.unit for entry in lender.entries}
    for entry in borrower.entries:
        if entry.unit is None:
            entry.unit = last_unit.get(entry.case)


def _place_pages(printout: Printout, other: Printout, note: Notify) -> None:
    """Move each unlabelled page to the table with which it shares the most values."""
    pages = defaultdict[int, list[PrintedRecord]](list)
    for entry in printout.entries:
        if entry.page is not None:
            pages[entry.page].append(entry)
    tables_with = defaultdict[Hashable, list[tuple[int, int | None]]](list)
    for entry in other.entries if pages else ():
        tables_with[entry.level.key, entry.probability.key].append(entry.table)
    for page in pages.values():
        votes = Counter(
            t for e in page for t in tables_with.get((e.level.key, e.probability.key), ())
        )
        best = max(votes, key=votes.__getitem__, default=page[0].table)
        if votes[best] > votes[page[0].table]:
            for entry in page:
                entry.case, entry.unit = best
            lines = f"lines {page[0].line}-{page[-1].line}"
            note(f"{printout.source}: {lines} have no L; by their values they are of L={best[0]}")
