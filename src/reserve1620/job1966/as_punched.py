"""Read 1966 decks exactly as the 1620 did, mistakes and all, with a warning for each."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from reserve1620.errors import InputError, Notify, counted
from reserve1620.job1966 import deck, rules
from reserve1620.job1966.deck import Counts, Deck
from reserve1620.job1966.fields import (
    has_eighth_size,
    machine_reading,
    machine_surprise,
    machine_value,
)
from reserve1620.job1966.walk import DataCard, Wanted, deck_of, walk
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.machine.fields import read_i
from reserve1620.reading import card_fields, numerals


def read_decks(cards: Sequence[Card], note: Notify) -> Iterator[Deck]:
    """Each deck of a stack. Every line is a card."""
    hopper = _Hopper(cards, note)
    yield hopper.read_deck()
    while hopper.skip_to_next_deck():
        yield hopper.read_deck()


class _Hopper:
    """The cards that wait in the machine's reader."""

    def __init__(self, cards: Sequence[Card], note: Notify) -> None:
        self.cards, self.last, self.note = deque(cards), cards[-1], note

    def read_deck(self) -> Deck:
        first = self.cards.popleft()
        rows, units, cases = (self._count(first, *pair) for pair in enumerate(deck.COUNT_SPANS))
        if units < 1:
            problem = f"the machine reads KA as {units}, so no unit is the last: it punches nothing"
            fix = "with --as-punched every line is a card, and the first must hold the counts"
            raise first.error(problem, deck.COUNT_SPANS[1], deck.COUNT_NAMES[1], fix)
        counts = Counts(max(rows, 1), units, max(cases, 1))  # A DO loop runs at least once.
        data, missing = walk(counts, self._read_card)
        self._warn(rules.deck_errors(data, counts))
        values = deck_of(first.source, data)
        if missing is None:
            return values
        problem = f"after this card the machine runs out of cards, and waits for {missing}"
        stop = self.last.error(
            problem, fix="add the missing cards, or correct the counts on card 1"
        )
        if not values.cases:
            raise stop
        return values._replace(stop=stop)

    def skip_to_next_deck(self) -> bool:
        """Pass over the cards that a deck left unread. Returns whether another deck follows."""
        unread = []
        while self.cards and not deck.is_counts_card(self.cards[0]):
            if (card := self.cards.popleft()).text:
                unread.append(card)
        if unread:
            cards = counted(len(unread), "card")
            self._warn([unread[0].error(f"the machine stopped with {cards} unread, from this one")])
        return bool(self.cards)

    def _warn(self, doubts: Iterable[InputError]) -> None:
        for doubt in doubts:
            self.note(f"warning: {doubt.where}: {doubt.problem}")

    def _count(self, card: Card, index: int, span: tuple[int, int]) -> int:
        text = card.columns(*span)
        value = read_i(text)
        if not value or value < 0 or text.endswith(" "):
            self._warn([card.error(machine_reading(text, value), span, deck.COUNT_NAMES[index])])
        return value or 0

    def _read_card(self, wanted: Wanted) -> DataCard | None:
        if not self.cards:
            return None
        card, values = self.cards.popleft(), []
        for index, name in enumerate(wanted.names):
            span = card_fields.span(index)
            text = card.columns(*span)
            value = machine_value(card, span)
            meant = numerals.number(text.strip(" ") or ("" if wanted.kind == "sizes" else "0"))
            if value is None or value != meant or card_fields.straddler(card.text, span[1]):
                reason = machine_surprise(card, span)
                problem = machine_reading(text, value) + (f", because {reason}" if reason else "")
                self._warn([card.error(problem, span, name)])
            values.append(value or Decimal(0))
        start = len(wanted.names) * card_fields.WIDTH
        if card.text[start:SEQUENCE_START].strip() or has_eighth_size(card):
            self._warn(
                [card.error("the machine never reads these columns", (start, len(card.text)))]
            )
        return DataCard(card, wanted, values)
