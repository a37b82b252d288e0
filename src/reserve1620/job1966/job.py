"""Run a 1966 deck: each case starts from the starting table and adds the units in order."""

from collections.abc import Iterator
from typing import Literal

from reserve1620.errors import InputError, Notify
from reserve1620.job1966.arithmetics import Doubles, Machine
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.unit_addition import CumulativeTable, add_unit
from reserve1620.progress import tracked
from reserve1620.results import PunchedTable

ArithmeticName = Literal["1620", "double"]

# The DIMENSION statement of 1966. Both counts of rows include the closing row.
_STARTING_ROWS, _UNITS, _TABLE_ROWS = 20, 20, 600


def starting_copies(
    deck: Deck, numbers: Machine | Doubles
) -> tuple[CumulativeTable, CumulativeTable]:
    """The in-service copy and the out copy of the starting table."""
    level, out_level, probability, out_probability = zip(*deck.rows, strict=True)
    return (
        CumulativeTable(numbers.levels(level), numbers.probabilities(probability)),
        CumulativeTable(numbers.levels(out_level), numbers.probabilities(out_probability)),
    )


def tables(deck: Deck, case: int, numbers: Machine | Doubles) -> Iterator[CumulativeTable]:
    """The table after each unit of one case. Cases are counted from 1."""
    copies = starting_copies(deck, numbers)
    rates = numbers.probabilities(deck.cases[case - 1])
    sizes = numbers.levels(deck.sizes)
    for unit in tracked(range(len(sizes)), "unit"):
        try:
            table = add_unit(copies, sizes[unit : unit + 1], rates[:1], rates[1:], numbers)
        except InputError as error:
            raise error.at(f"{deck.source}: case {case}, unit {unit + 1}") from None
        yield table
        copies = table, table


def punch(
    deck: Deck,
    arithmetic: ArithmeticName,
    note: Notify,
    every_step: bool = False,
) -> Iterator[PunchedTable]:
    """The tables that the deck punches."""
    if str(arithmetic) not in ("1620", "double"):
        raise InputError(f'there is no arithmetic "{arithmetic}"', fix='give "1620" or "double"')
    numbers = Doubles(deck) if arithmetic == "double" else Machine(deck)
    longest = 0
    for case, rates in enumerate(tracked(deck.cases, "case"), 1):
        for unit, (levels, cumulative) in enumerate(tables(deck, case, numbers), 1):
            longest = max(longest, len(levels))
            if every_step or unit == len(deck.sizes):
                yield PunchedTable(
                    deck.source,
                    case,
                    unit,
                    rates.outage_rate,
                    numbers.level_values(levels[:-1]),
                    numbers.probability_values(cumulative[:-1]),
                )
    for remark in (_dimensions_note(deck, longest), numbers.summary()):
        if remark:
            note(f"{deck.source}: {remark}")
    if deck.stop:
        raise deck.stop


def _dimensions_note(deck: Deck, table_rows: int) -> str:
    needs = (
        (len(deck.rows), _STARTING_ROWS, "starting rows"),
        (len(deck.sizes), _UNITS, "units"),
        (table_rows, _TABLE_ROWS, "table rows"),
    )
    past = [f"{need:,} {what}, where it had {room}" for need, room, what in needs if need > room]
    if not past:
        return ""
    return (
        f"the 1966 programme's dimensions would not have held this deck: {'; '.join(past)}; "
        "one array would have overwritten another, so the machine's cards would have differed "
        "from these"
    )
