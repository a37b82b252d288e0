"""What reading a deck finds: the value of each field, the mistakes and the notes."""

from typing import NamedTuple

from reserve1620.errors import InputError, Notify
from reserve1620.machine.cards import Card


class CardField(NamedTuple):
    """One field of a card, and the value read from it."""

    card: Card
    span: tuple[int, int]
    name: str
    value: str


class Inspection:
    """Follows a reader. A run stops at the first mistake; `check` is thorough and lists all."""

    def __init__(self, note: Notify, *, thorough: bool = False) -> None:
        self.note = note
        self.thorough = thorough
        self.fields: list[CardField] = []
        self.mistakes: list[InputError] = []

    def field(self, card: Card, span: tuple[int, int], name: str, value: str) -> None:
        if self.thorough:
            self.fields.append(CardField(card, span, name, value))

    def mistake(self, error: InputError) -> None:
        if not self.thorough:
            raise error
        self.mistakes.append(error)
