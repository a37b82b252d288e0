"""The 1966 deck as values, and its layout on cards."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.machine.cards import Card
from reserve1620.reading.card_fields import WIDTH, field_text

SIZES_PER_CARD = 7
LARGEST_COUNT = 99
COUNT_SPANS = ((0, 2), (2, 4), (4, 6))
COUNT_NAMES = ("N, starting rows", "KA, units", "LA, cases")
ROW_NAMES = ("level", "level again", "probability", "probability again")
CASE_NAMES = ("PO, in service", "P1, out")
_COUNTS_CARD = re.compile(r"(?:[ 0-9][0-9]){3}(?: |$)")


class Counts(NamedTuple):
    """Card 1: N, KA and LA."""

    rows: int
    """The rows of the starting table, with its closing row."""
    units: int
    cases: int


class StartingRow(NamedTuple):
    """A row of the starting table, once for the in-service copy and once for the out copy."""

    level: Decimal
    out_level: Decimal
    probability: Decimal
    out_probability: Decimal


CERTAIN_ROW = StartingRow(*map(Decimal, (0, 0, 1, 1)))
"""Opens a starting table: 0 MW or more are always out."""
CLOSING_ROW = StartingRow(*map(Decimal, (0, 0, 0, 0)))


class Case(NamedTuple):
    """The probability that each added unit is in service (PO), and that it is out (P1)."""

    service_rate: Decimal
    outage_rate: Decimal


class Deck(NamedTuple):
    """The input for one run of the 1966 programme. `source` names its file in messages."""

    source: str
    rows: list[StartingRow]
    sizes: list[Decimal]
    cases: list[Case]
    stop: InputError | None = None
    """Set when the machine would have run these cases and then found no more cards."""


def is_counts_card(card: Card) -> bool:
    """Whether the card is a well-punched card 1, which opens a deck."""
    return bool(_COUNTS_CARD.match(card.text))


def size_names(first: int, count: int) -> list[str]:
    """The names of the fields on the size card that starts at unit `first`, counted from 0."""
    return [f"unit size {unit + 1}" for unit in range(first, min(first + SIZES_PER_CARD, count))]


def counts_card(counts: Iterable[int]) -> str:
    """Card 1, under 3I2."""
    return "".join(f"{count:2d}" for count in counts)


def value_text(value: Decimal) -> str:
    """A value in ten columns, with its point. Only a whole number of ten digits goes without."""
    is_ten_digits = value.adjusted() == WIDTH - 1 and value == abs(int(value))
    return str(int(value)) if is_ten_digits else field_text(value)


def value_cards(values: Sequence[Decimal]) -> list[str]:
    """Values under 7F10.0, seven to a card, each at the right of its field."""
    fields = [value_text(value).rjust(WIDTH) for value in values]
    return ["".join(fields[i : i + SIZES_PER_CARD]) for i in range(0, len(fields), SIZES_PER_CARD)]


def corrected(*cards: str) -> str:
    """The end of a message, which shows the cards as they should be."""
    return "\n  corrected:" + "".join(f"\n    {card}" for card in cards)
