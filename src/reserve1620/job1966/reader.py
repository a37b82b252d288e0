"""Read 1966 decks: the exact reading first, then past titles and blank lines, or else a message."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from reserve1620.job1966 import deck, fields, loose, rules
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.walk import DataCard, Wanted, deck_of, walk
from reserve1620.machine.cards import Card
from reserve1620.reading import card_fields
from reserve1620.reading.inspection import Inspection


class ValidDeck(NamedTuple):
    """The data cards of a deck with no mistake, and the place in the stack after its last card."""

    data: list[DataCard]
    end: int


def read_decks(cards: Sequence[Card], inspection: Inspection) -> Iterator[Deck]:
    """Each valid deck of a stack. The mistakes of any other go to the inspection."""
    place, is_past_titles = 0, False
    while place < len(cards):
        card = cards[place]
        if found := _exact_deck(cards, place) or _typed_deck(cards, place):
            fields.report_counts(card, inspection)
            data_by_card = {data_card.card: data_card for data_card in found.data}
            for line in cards[place + 1 : found.end]:
                if line in data_by_card:
                    fields.report(data_by_card[line], inspection)
                else:
                    _pass_over(line, inspection)
            yield deck_of(card.source, found.data)
            place, is_past_titles = found.end, True
        elif loose.is_blank(card) or loose.is_remark(card, within_deck=is_past_titles):
            if is_past_titles:
                _pass_over(card, inspection)
            place += 1
        else:
            from reserve1620.job1966.diagnosis import diagnose  # A good deck never needs it.

            place, is_past_titles = diagnose(cards, place, inspection), True


def _pass_over(card: Card, inspection: Inspection) -> None:
    fields.warn_if_like_data(card, card.text[: fields.LAST_FIELD_END], inspection.note)


def is_exact(cards: Sequence[Card]) -> bool:
    """Whether the lines are nothing but valid decks, so that no guess about them is needed."""
    place = 0
    while place < len(cards) and (found := _exact_deck(cards, place)):
        place = found.end
    return place > 0 and not any(card.text for card in cards[place:])


def _exact_deck(cards: Sequence[Card], start: int) -> ValidDeck | None:
    """The deck that starts here, if every line is a valid card, as the machine needed."""
    return _valid_deck(cards, start, passes_over=lambda card, wanted: False)


def _typed_deck(cards: Sequence[Card], start: int) -> ValidDeck | None:
    """The deck that starts here, if it is valid once comments and blank lines are passed over."""
    if not deck.is_counts_card(cards[start]):
        return None
    closing_row = Wanted("row", fields.read_counts(cards[start]).rows, deck.ROW_NAMES)

    def is_aside(card: Card, wanted: Wanted) -> bool:
        has_values = card.text[: len(wanted.names) * card_fields.WIDTH].strip()
        return not (has_values and fields.read_card(card, wanted)) and _is_blank_or_remark(card)

    def is_aside_but_for_closing_row(card: Card, wanted: Wanted) -> bool:
        return is_aside(card, wanted) and not (wanted == closing_row and loose.is_blank(card))

    return _valid_deck(cards, start, is_aside) or _valid_deck(
        cards, start, is_aside_but_for_closing_row
    )


def _valid_deck(
    cards: Sequence[Card], start: int, passes_over: Callable[[Card, Wanted], bool]
) -> ValidDeck | None:
    counts = fields.read_counts(cards[start])
    if min(counts) < 1:
        return None
    place = start

    def read_card(wanted: Wanted) -> DataCard | None:
        nonlocal place
        place += 1
        while place < len(cards) and passes_over(cards[place], wanted):
            place += 1
        return fields.read_card(cards[place], wanted) if place < len(cards) else None

    data, unread = walk(counts, read_card)
    if unread or any(rules.deck_errors(data, counts)) or _has_card_left_over(cards, place + 1):
        return None
    punched = [cards[start], *(data_card.card for data_card in data)]
    if any(map(fields.has_bare_eighth_size, punched)) and not fields.is_numbered(punched):
        return None
    return ValidDeck(data, place + 1)


def _has_card_left_over(cards: Sequence[Card], end: int) -> bool:
    """Whether data follow the deck's last card, and come before any card 1 of another deck."""
    for place in range(end, len(cards)):
        card = cards[place]
        if deck.is_counts_card(card) or min(fields.read_counts(card)) > 0:
            return False
        if not _is_blank_or_remark(card):
            return True
    return False


def _is_blank_or_remark(card: Card) -> bool:
    return loose.is_blank(card) or loose.is_remark(card, within_deck=True)
