"""Cards as archives keep them: record marks, commercial characters and sequence numbers."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from reserve1620.errors import InputError, Notify
from reserve1620.machine.cards import COLUMNS, SEQUENCE_START, Card
from reserve1620.text import from_commercial, without_record_marks

_Read = TypeVar("_Read")
_SEQUENCE_NUMBER = re.compile(r"(.*?)([0-9]+)")
_TRANSLATIONS = (
    ("took the record marks off the ends of the cards", without_record_marks),
    (
        "read the commercial characters # % < & as = ( ) +, which have the same holes",
        lambda text: from_commercial(without_record_marks(text)),
    ),
)


class _HeldNotes:
    """The notes of a reading that may yet be given up. After release, they pass straight on."""

    def __init__(self, *notes: str) -> None:
        self._notes = list(notes)
        self._note: Notify = self._notes.append

    def __call__(self, text: str) -> None:
        self._note(text)

    def release(self, note: Notify) -> None:
        self._note = note
        for text in self._notes:
            note(text)


def as_archived(
    cards: Sequence[Card], read: Callable[[Sequence[Card], Notify], _Read], note: Notify
) -> _Read:
    """Read the cards as they stand. Only if that fails are they translated, with a note."""
    warn_of_disorder(cards, note)
    notes = _HeldNotes()
    try:
        found = read(cards, notes)
    except InputError as refusal:
        found, notes = _translated(cards, read, refusal, notes, note)
    notes.release(note)
    return found


def _translated(
    cards: Sequence[Card],
    read: Callable[[Sequence[Card], Notify], _Read],
    refusal: InputError,
    first_notes: _HeldNotes,
    note: Notify,
) -> tuple[_Read, _HeldNotes]:
    tried = list(cards)
    for remark, translate in _TRANSLATIONS:
        changed = [card._replace(text=translate(card.text)) for card in cards]
        if changed != tried:
            tried, notes = changed, _HeldNotes(f"{cards[0].source}: {remark}")
            try:
                return read(changed, notes), notes
            except InputError as error:
                # A fault that lies further on is the real one.
                refusal = error if error.line > refusal.line else refusal
    first_notes.release(note)
    raise refusal from None


def warn_of_disorder(cards: Sequence[Card], note: Notify) -> None:
    """Sequence numbers show when a deck has been dropped. The cards are read as they lie."""
    numbered = [
        (card, found[1].strip(), int(found[2]))
        for card in cards
        if len(card.text) == COLUMNS
        and (found := _SEQUENCE_NUMBER.fullmatch(card.text, SEQUENCE_START))
        and "." not in found[1]
    ]
    steps = Counter(b[2] - a[2] for a, b in pairwise(numbered) if b[2] > a[2])
    is_padded = all(
        card.text[SEQUENCE_START].isalpha() or card.text[SEQUENCE_START] == "0"
        for card, _, _ in numbered
    )
    is_even = len(numbered) >= sum(bool(card.text) for card in cards) and 2.5 * max(
        steps.values(), default=0
    ) >= len(numbered)
    if not (is_padded or is_even):
        return
    first, length, turns = 0, 0, []
    for place, (card, prefix, number) in enumerate(numbered):
        before, last_prefix, last = numbered[place - 1]
        if (
            not place
            or prefix != last_prefix
            or (number <= first and length > 2 and _goes_on(numbered, place))
        ):
            first, length = number, 0  # A new deck starts its numbers again.
        elif number < last:
            turns.append(f"{_named(card)} follows {_named(before)}")
        length += 1
    if turns:
        more = f", and {len(turns) - 3:,} more" if turns[3:] else ""
        problem = f"the sequence numbers are out of order: {'; '.join(turns[:3])}{more}"
        note(f"warning: {cards[0].source}: {problem}")


def _named(card: Card) -> str:
    return f"card {card.number} ({card.text[SEQUENCE_START:].strip()})"


def _goes_on(numbered: list[tuple[Card, str, int]], place: int) -> bool:
    """Whether the card after this one counts on from it, and not from the card before it."""
    return place + 1 < len(numbered) and numbered[place + 1][2] <= numbered[place - 1][2]
