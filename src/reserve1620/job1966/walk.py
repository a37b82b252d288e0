"""The one walk through a 1966 deck: the counts on card 1 say which cards come next.

`run`, `run --as-punched` and `keypunch` all take this walk. They differ only in the function
that they give it for reading one card.
"""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, NamedTuple

from reserve1620.job1966 import deck
from reserve1620.job1966.deck import Case, Counts, Deck, StartingRow
from reserve1620.machine.cards import Card


class Wanted(NamedTuple):
    """The card that the programme reads next."""

    kind: Literal["row", "sizes", "case"]
    number: int
    """The number of the row, of the card's first unit, or of the case, counted from 1."""
    names: Sequence[str]
    """The names of the card's fields."""

    def __str__(self) -> str:
        if self.kind == "row":
            return f"row {self.number} of the starting table"
        return f"case {self.number}" if self.kind == "case" else self.names[0]


class DataCard(NamedTuple):
    """A card, its place in the deck, and the values that were read from it."""

    card: Card
    wanted: Wanted
    values: list[Decimal]


def cards_wanted(counts: Counts) -> Iterator[Wanted]:
    """The READ statements of legacy/unit_addition.f, in the order in which they run."""
    for row in range(1, counts.rows + 1):  # DO 100 M=1,N
        yield Wanted("row", row, deck.ROW_NAMES)
    for first in range(0, counts.units, deck.SIZES_PER_CARD):  # READ 902,(SIZE(K),K=1,KA)
        yield Wanted("sizes", first + 1, deck.size_names(first, counts.units))
    for case in range(1, counts.cases + 1):  # DO 800 L=1,LA
        yield Wanted("case", case, deck.CASE_NAMES)


def walk(
    counts: Counts, read_card: Callable[[Wanted], DataCard | None]
) -> tuple[list[DataCard], Wanted | None]:
    """Read the cards after card 1. Returns them, and the first one that could not be read."""
    data: list[DataCard] = []
    for wanted in cards_wanted(counts):
        card = read_card(wanted)
        if card is None:
            return data, wanted
        data.append(card)
    return data, None


def deck_of(source: str, data: Sequence[DataCard]) -> Deck:
    """The deck that these cards make."""
    return Deck(
        source,
        rows=[StartingRow(*card.values) for card in data if card.wanted.kind == "row"],
        sizes=[size for card in data if card.wanted.kind == "sizes" for size in card.values],
        cases=[Case(*card.values) for card in data if card.wanted.kind == "case"],
    )
