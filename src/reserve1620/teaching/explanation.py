"""A deck worked in text, as section 6.2 of the thesis works one by hand."""

from collections.abc import Callable, Iterator
from textwrap import wrap

from reserve1620.errors import counted
from reserve1620.job1966.deck import Deck
from reserve1620.teaching.working import (
    WIDTH,
    NewRow,
    Working,
    check_choice,
    underlined,
    workings,
    written,
)

_DEFAULT_ROWS = 40
"""With no step picked, steps are shown until their merged tables pass this many rows."""
_LONGEST_WHOLE_TABLE, _HEAD, _TAIL = 600, 20, 5

_INTRODUCTION = (
    "Each row of a cumulative outage table is a level CO, in MW, and the probability CP that CO "
    "or more is out. A new unit is either in service or out, so the old table is worked both "
    "ways, and the two are merged. The machine keeps eight digits and never rounds: the digits "
    "that it drops are shown in [brackets]."
)


def explain(deck: Deck, case: int | None, unit: int | None, *, everything: bool) -> Iterator[str]:
    """The lines of the explanation: of the chosen steps, or of as many as read easily."""
    check_choice(deck, case, unit)
    yield from wrap(_INTRODUCTION, WIDTH)
    cases = [case] if case else range(1, len(deck.cases) + 1)
    rows = 0
    for shown, working in enumerate(w for number in cases for w in workings(deck, number, unit)):
        rows += working.length
        if shown and rows > _DEFAULT_ROWS and not everything:
            total = len(cases) * (1 if unit else len(deck.sizes))
            yield ""
            yield f"That was {shown} of {counted(total, 'step')}. To see the rest, add one of:"
            yield f"    {f'--case {working.case} --unit {working.unit}':22}the next step"
            yield f"    {'--all':22}every step"
            yield f"    {'--html FILE':22}the lab, opened on this deck"
            return
        for line in _step(working, everything):
            yield from wrap(line, WIDTH, subsequent_indent=" " * 8, break_on_hyphens=False) or [""]


def _step(working: Working, everything: bool) -> Iterator[str]:
    p, q, size = map(written, (working.service_rate, working.outage_rate, working.size))
    title = f"Case L={working.case}, unit K={working.unit}: {size} MW, in service {p}, out {q}"
    yield from underlined(title)
    width = max(
        len(written(level))
        for level in working.table.levels[-_LONGEST_WHOLE_TABLE:] or [working.size]
    )

    def table(heading: str, length: int, row: Callable[[int], Iterator[str]]) -> Iterator[str]:
        yield from ("", heading)
        is_cut = length > _LONGEST_WHOLE_TABLE and not everything
        for index in (*range(_HEAD), *range(length - _TAIL, length)) if is_cut else range(length):
            if is_cut and index == length - _TAIL:
                yield f"    ... {length - _HEAD - _TAIL:,} rows left out; --all shows them"
            yield from row(index)

    def in_service(index: int) -> Iterator[str]:
        row = working.in_service[index]
        level = f"{written(row.level):>{width}}"
        yield f"    {level} MW   {p} x {written(row.chance)} = {row.product_worked}"

    def out(index: int) -> Iterator[str]:
        row = working.out[index]
        level = f"{written(row.level):>{width}} + {size} = {row.new_level_worked:>{width}}"
        yield f"    {level} MW   {q} x {written(row.chance)} = {row.product_worked}"

    def merged(index: int) -> Iterator[str]:
        row = working.merged[index]
        label = f"    M={index + 1:<{len(str(working.length))}} {written(row.level):>{width}} MW   "
        terms, products = _sum(working, row)
        yield f"{label}{terms} = {written(row.chance)}"
        if "[" in products + row.chance_worked:
            total = f" = {row.chance_worked}" if row.in_service_row is not None else ""
            yield f"{'dropped: ':>{len(label)}}{products}{total}"

    old_rows = len(working.out) - 1
    yield from table("With the unit in service, the levels stay:", old_rows, in_service)
    yield from table(f"With the unit out, each level rises by {size} MW:", old_rows, out)
    heading = "Merged: each level takes the first row at or above it from each table:"
    yield from table(heading, working.length, merged)


def _sum(working: Working, row: NewRow) -> tuple[str, str]:
    """A merged row's terms as factors, and as products."""
    terms = [(working.outage_rate, working.out[row.out_row])]
    if row.in_service_row is not None:
        terms.insert(0, (working.service_rate, working.in_service[row.in_service_row]))
    return (
        " + ".join(f"{written(rate)} x {written(old.chance)}" for rate, old in terms),
        " + ".join(old.product_worked for _, old in terms),
    )
