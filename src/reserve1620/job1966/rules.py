"""What the values of a 1966 deck must satisfy if its table is to mean anything."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from reserve1620.errors import InputError
from reserve1620.job1966 import deck
from reserve1620.job1966.deck import CLOSING_ROW, Case, Counts, StartingRow
from reserve1620.job1966.walk import DataCard
from reserve1620.machine.cards import Card
from reserve1620.machine.number import EXACT, plain
from reserve1620.reading import card_fields

# How far PO + P1 may be from 1. It lets through thirds that are typed to six places.
_RATE_TOLERANCE = Decimal("1e-6")


def deck_errors(data: Sequence[DataCard], counts: Counts) -> Iterator[InputError]:
    """Every value of a deck that breaks a rule."""
    rows = [(card, StartingRow(*values)) for card, wanted, values in data if wanted.kind == "row"]
    yield from table_errors(rows, counts)
    for card, wanted, values in data:
        if wanted.kind == "sizes":
            yield from size_errors(card, wanted.names, values)
        elif wanted.kind == "case":
            yield from case_errors(card, Case(*values))


def table_errors(
    rows: Sequence[tuple[Card, StartingRow | None]], counts: Counts
) -> Iterator[InputError]:
    """The faults of a starting table. A row is None if its card could not be read."""
    if len(rows) == counts.rows and rows[-1][1] not in (None, CLOSING_ROW):
        yield no_closing_row(rows[-1][0], counts._replace(rows=len(rows) + 1))
    # Rows of zeros may pad the table, as long as none comes before a real row.
    real = [number for number, (_, row) in enumerate(rows, 1) if row != CLOSING_ROW]
    previous = None
    for index, (card, row) in enumerate(rows[: real[-1]] if real else rows):
        if row and (previous or index == 0):
            yield from _row_errors(card, row, previous)
        previous = row or previous


def no_closing_row(last_row: Card, mended: Counts) -> InputError:
    """The error for a starting table that ends at `last_row`, with no row of zeros."""
    problem = (
        "the starting table has no closing row after this card, "
        "so the machine reads on past the end of the table"
    )
    fix = f'add a row of zeros, and count it on card 1 ("{deck.counts_card(mended)}")'
    fix += deck.corrected(last_row.text, *deck.value_cards(CLOSING_ROW))
    return last_row.error(problem, (0, 40), fix=fix)


def _error(
    card: Card,
    names: Sequence[str],
    values: Sequence[Decimal],
    index: int,
    fault: str,
    advice: str,
    better: Sequence[Decimal] = (),
) -> InputError:
    problem = f"the machine reads {plain(values[index])}, {fault}"
    fix = advice + (deck.corrected(*deck.value_cards(better)) if better else "")
    return card.error(problem, card_fields.span(index), names[index], fix)


def _row_errors(card: Card, row: StartingRow, previous: StartingRow | None) -> Iterator[InputError]:
    def error(index: int, fault: str, advice: str, *better: Decimal) -> InputError:
        return _error(card, deck.ROW_NAMES, row, index, fault, advice, better)

    level, _, probability, _ = row
    one = Decimal(1)
    if level < 0:
        yield error(0, "and an outage cannot be negative", "punch the MW that are out")
    if not 0 <= probability <= 1:
        advice = "punch a fraction, not per cent: .02 for 2%"
        fraction = probability.scaleb(-2)
        better = (level, level, fraction, fraction) if 0 < fraction <= 1 else ()
        yield error(2, "and a probability lies between 0 and 1", advice, *better)
    elif previous is None and probability != 1:
        fault = "but a cumulative table begins at probability 1"
        advice = "give each level the probability of that outage or more"
        yield error(2, fault, advice, Decimal(0), Decimal(0), one, one)
    for index in (1, 3):
        if row[index] != row[index - 1]:
            fault = f"but the field before it is {plain(row[index - 1])}: the two copies differ"
            advice = "punch the level twice, then the probability twice"
            yield error(index, fault, advice, level, level, probability, probability)
    advice = "put the rows in order: levels rise, and probabilities of that outage or more fall"
    if previous and level <= previous.level:
        yield error(0, f"out of order after the level {plain(previous.level)}", advice)
    elif previous and previous.probability < probability <= 1:
        yield error(2, f"out of order after the probability {plain(previous.probability)}", advice)


def size_errors(card: Card, names: Sequence[str], sizes: Sequence[Decimal]) -> Iterator[InputError]:
    """An error for each negative size on a card."""
    for index, size in enumerate(sizes):
        if size < 0:
            fault, better = "and a size cannot be negative", [abs(size) for size in sizes]
            yield _error(card, names, sizes, index, fault, "punch the size in MW", better)


def case_errors(card: Card, case: Case) -> Iterator[InputError]:
    """The error, if the rates of a case are not two probabilities that add up to 1."""

    def error(index: int, fault: str, advice: str, *better: Decimal) -> InputError:
        return _error(card, deck.CASE_NAMES, case, index, fault, advice, better)

    total = EXACT.add(*case)
    outside = [index for index, rate in enumerate(case) if not 0 <= rate <= 1]
    if outside and min(case) >= 0 and abs(total - 100) <= 100 * _RATE_TOLERANCE:
        fault = "because the rates are given in per cent"
        yield error(outside[0], fault, "punch fractions", *(rate.scaleb(-2) for rate in case))
    elif outside:
        advice = "punch a fraction, not per cent: .02 for 2%"
        yield error(outside[0], "and a probability lies between 0 and 1", advice)
    elif EXACT.subtract(total, 1).copy_abs() > _RATE_TOLERANCE:
        fault = f"so PO + P1 is {plain(total)} and not 1"
        if case.service_rate:
            better = case.service_rate, 1 - case.service_rate
            yield error(1, fault, "make the two add up to 1; this keeps PO", *better)
        else:  # PO was left blank
            better = 1 - case.outage_rate, case.outage_rate
            yield error(0, fault, "make the two add up to 1; this keeps P1", *better)
