"""Lay a loosely typed 1966 deck out in its columns, or make one from sizes and rates."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from decimal import Decimal

from reserve1620.errors import InputError, Notify, counted, ignore
from reserve1620.job1966 import deck, fields, loose, reader
from reserve1620.job1966.deck import CERTAIN_ROW, CLOSING_ROW, Case, Deck
from reserve1620.machine.cards import Card
from reserve1620.machine.number import EXACT, cut, plain
from reserve1620.reading import card_fields, numerals
from reserve1620.reading.inspection import Inspection


def punch_deck(values: Deck) -> list[str]:
    """The cards of a deck."""
    counts = deck.counts_card([len(values.rows), len(values.sizes), len(values.cases)])
    groups = (*values.rows, values.sizes, *values.cases)
    return [counts, *(card for group in groups for card in deck.value_cards(group))]


def from_nothing(sizes: Sequence[Decimal], rates: Sequence[Decimal], note: Notify) -> list[str]:
    """A deck that adds every unit to a table with nothing out, once for each outage rate."""
    if max(len(sizes), len(rates)) > deck.LARGEST_COUNT:
        fix = "a larger fleet goes in a study deck: reserve1620 keypunch FLEET.csv"
        raise InputError("card 1 can count 99 sizes and 99 rates at most", fix=fix)
    for size in sizes:
        if size < 0:
            raise InputError(f"the size {plain(size)} is negative", where="--sizes")
    for rate in rates:
        if not 0 <= rate <= 1:
            fix = "give a fraction or per cent: .02 or 2%"
            raise InputError(f"{plain(rate)} is not between 0 and 1", where="--rates", fix=fix)
    if len(rates) > 1:
        remark = (
            f"each of the {len(rates)} rates is a separate case, for all the units; "
            "to give each unit its own rate, use --units, as in 2x50@4%,3x30@2%"
        )
        note(f"warning: {remark}" if len(rates) == len(sizes) else remark)
    cases = [Case(EXACT.subtract(1, rate), rate) for rate in rates]
    _report_losses(sizes, "--sizes", note)
    _report_losses([rate for case in cases for rate in case], "--rates", note)
    return punch_deck(Deck("", [CERTAIN_ROW, CLOSING_ROW], list(sizes), cases))


def repunch(cards: Sequence[Card], note: Notify) -> list[str]:
    """The decks among the cards in exact columns, checked as a run would check them."""
    inspection = Inspection(ignore, thorough=True)
    decks = list(reader.read_decks(cards, inspection))
    if inspection.mistakes:
        decks = list(reader.read_decks(_Retypist(cards, note).cards(), Inspection(ignore)))
    else:
        for field in inspection.fields:
            _report_losses([Decimal(field.value)], field.card.where, note)
    remarks = sum(bool(card.text) and loose.is_remark(card, within_deck=True) for card in cards)
    if decks and remarks:
        lines = counted(remarks, "title or comment line")
        note(f"{cards[0].source}: left out {lines}, which the machine would read as cards")
    return [card for values in decks for card in punch_deck(values)]


def _report_losses(values: Sequence[Decimal], where: str, note: Notify) -> None:
    for value in values:
        text = card_fields.field_text(value)
        punched = Decimal(text)
        if punched != value:
            note(
                f"{where}: ten columns and eight digits cannot hold {plain(value)}; punched {text}"
            )
        elif cut(value) != value:
            note(f"{where}: eight digits cannot hold {text}; the machine reads {plain(cut(value))}")
        if "E" in text:
            note(
                f"{where}: ten columns hold {text} only with an exponent, which the 1620 read as 0"
            )


class _Retypist:
    """Retypes each line as exact cards that keep its number, so messages still point at it."""

    def __init__(self, cards: Sequence[Card], note: Notify) -> None:
        self.note = note
        self.lines: deque[Card] = deque()
        for card in cards:
            if loose.is_blank(card) or not loose.is_remark(card, within_deck=bool(self.lines)):
                self.lines += [card] if self.lines or not loose.is_blank(card) else []
        texts = [loose.before_remark(card) for card in self.lines]
        # One role for the comma in the whole file. Counts and rows show it as a separator.
        self.decimal_comma = any(";" in text for text in texts) or not any(
            re.search(r"\.|,[^\s,]*,|, ", text) for text in texts
        )

    def cards(self) -> Iterator[Card]:
        while first := self._next():
            counts = loose.counts(first)
            if not counts or max(counts) > deck.LARGEST_COUNT:
                yield first  # The reader has the message for it.
                return
            rows, units, cases = counts
            yield first._replace(text=deck.counts_card((rows, units, cases)))
            for _ in range(rows - 1):
                yield from self._retyped(self._next(), 4)
            yield from self._closing_row()
            yield from self._sizes(units)
            for _ in range(cases):
                yield from self._retyped(self._next(), 2)
            while (extra := self._peek()) and not loose.counts(extra):
                yield from self._retyped(self._next(), 2)

    def _peek(self) -> Card | None:
        while self.lines and loose.is_blank(self.lines[0]):
            self.lines.popleft()
        return self.lines[0] if self.lines else None

    def _next(self) -> Card | None:
        return self._peek() and self.lines.popleft()

    def _closing_row(self) -> Iterator[Card]:
        blank = self.lines[0] if self.lines and loose.is_blank(self.lines[0]) else None
        following = self._peek()
        if blank and not (following and reader.is_zero_row(following)):
            yield blank._replace(text="")
        else:
            yield from self._retyped(self._next(), 4)

    def _sizes(self, units: int) -> Iterator[Card]:
        first, sizes = self._peek(), list[Decimal]()
        # Two values that add up to 1 are a case, if the sizes fall short of their count.
        while len(sizes) < units and (card := self._next()):
            values = self._values(card, units - len(sizes))
            if sizes and len(values) == 2 and sum(values) == 1 and len(sizes) + 2 != units:
                self.lines.appendleft(card)
                break
            sizes += values
        if first:
            yield from (first._replace(text=text) for text in deck.value_cards(sizes))

    def _retyped(self, card: Card | None, count: int) -> Iterator[Card]:
        if card:
            yield from (card._replace(text=t) for t in deck.value_cards(self._values(card, count)))

    def _values(self, card: Card, count: int) -> list[Decimal]:
        text = card.text if fields.has_eighth_size(card) else loose.before_remark(card)
        in_columns = loose.by_columns(text)
        separated = loose.by_separators(text, decimal_comma=self.decimal_comma)
        if in_columns and len(in_columns) == count != len(separated or ()):
            if re.search(r"(?<![\d.])[1-9]\d{0,2},\d{3}(?!\d)", text) and not self.decimal_comma:
                fix = "take the comma out, or make it a point"
                raise card.error("the comma may be decimal or may mark thousands", fix=fix)
            separated = in_columns
        values = separated or in_columns
        if not values:
            fix = "type only numbers, or start the line with * to make it a comment"
            raise card.error("this line cannot be read as numbers", (0, len(card.text)), fix=fix)
        if numerals.with_digits(text) != text:
            self.note(f"{card.where}: took the letters O and l for the digits 0 and 1")
        _report_losses(values, card.where, self.note)
        return values
