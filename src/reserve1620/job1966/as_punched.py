"""Read 1966 decks exactly as the 1620 did, mistakes and all, with a warning for each."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from reserve1620.errors import InputError, Notify, counted
from reserve1620.job1966 import deck, rules
from reserve1620.job1966.deck import SIZES_PER_CARD, Case, Deck, StartingRow
from reserve1620.job1966.fields import has_eighth_size, machine_reading
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.machine.fields import read_f, read_i
from reserve1620.reading import card_fields, numerals


def read_decks(cards: Sequence[Card], note: Notify) -> Iterator[Deck]:
    """Each deck of a stack. Every line is a card."""
    reader = _Hopper(cards, note)
    while True:
        yield reader.read_deck()
        unread = []
        while reader.hopper and not deck.is_counts_card(reader.hopper[0]):
            unread.append(reader.hopper.popleft())
        unread = [card for card in unread if card.text]
        if unread:
            problem = (
                f"the machine stopped with {counted(len(unread), 'card')} unread, from this one"
            )
            reader.warn([unread[0].error(problem)])
        if not reader.hopper:
            return


class _Hopper:
    def __init__(self, cards: Sequence[Card], note: Notify) -> None:
        self.hopper, self.last, self.note = deque(cards), cards[-1], note

    def read_deck(self) -> Deck:
        first = self._next("card 1")
        counts = [self._count(first, *pair) for pair in enumerate(deck.COUNT_SPANS)]
        if counts[1] < 1:
            problem = (
                f"the machine reads KA as {counts[1]}, so no unit is the last: it punches nothing"
            )
            fix = "with --as-punched every line is a card, and the first must hold the counts"
            raise first.error(problem, deck.COUNT_SPANS[1], deck.COUNT_NAMES[1], fix)
        # A DO loop runs at least once, whatever its limit.
        row_count, unit_count, case_count = (max(count, 1) for count in counts)

        rows: list[StartingRow] = []
        for index in range(row_count):
            card = self._next(f"row {index + 1} of the starting table")
            row = StartingRow(*self._values(card, deck.ROW_NAMES))
            if any(row) or index < row_count - 1:
                self.warn(rules.row_errors(card, row, rows[-1] if rows else None))
            rows.append(row)
        sizes: list[Decimal] = []
        for index in range(0, unit_count, SIZES_PER_CARD):
            card, names = self._next(f"unit size {index + 1}"), deck.size_names(index, unit_count)
            sizes += self._values(card, names, may_be_blank=False)
            self.warn(rules.size_errors(card, names, sizes[index:]))
        cases: list[Case] = []
        while len(cases) < case_count and (self.hopper or not cases):
            card = self._next("case 1")
            cases.append(Case(*self._values(card, deck.CASE_NAMES)))
            self.warn(rules.case_errors(card, cases[-1]))
        stop = self._out_of_cards(f"case {len(cases) + 1}") if len(cases) < case_count else None
        return Deck(first.source, rows, sizes, cases, stop)

    def warn(self, doubts: Iterable[InputError]) -> None:
        for doubt in doubts:
            self.note(f"warning: {doubt.where}: {doubt.problem}")

    def _next(self, wanted: str) -> Card:
        if not self.hopper:
            raise self._out_of_cards(wanted)
        return self.hopper.popleft()

    def _out_of_cards(self, wanted: str) -> InputError:
        problem = f"after this card the machine runs out of cards, and waits for {wanted}"
        return self.last.error(
            problem, fix="add the missing cards, or correct the counts on card 1"
        )

    def _count(self, card: Card, index: int, span: tuple[int, int]) -> int:
        text = card.columns(*span)
        value = read_i(text)
        if not value or value < 0 or text.endswith(" "):
            self.warn([card.error(machine_reading(text, value), span, deck.COUNT_NAMES[index])])
        return value or 0

    def _values(
        self, card: Card, names: Sequence[str], *, may_be_blank: bool = True
    ) -> list[Decimal]:
        values = []
        for index, name in enumerate(names):
            span = card_fields.span(index)
            text = card.columns(*span)
            value = read_f(text, 0)
            meant = numerals.number(text.strip(" ") or ("0" if may_be_blank else ""))
            if value is None or value != meant or card_fields.straddler(card.text, span[1]):
                self.warn([card.error(machine_reading(text, value), span, name)])
            values.append(value or Decimal(0))
        start = len(names) * card_fields.WIDTH
        if card.text[start:SEQUENCE_START].strip() or has_eighth_size(card):
            self.warn(
                [card.error("the machine never reads these columns", (start, len(card.text)))]
            )
        return values
