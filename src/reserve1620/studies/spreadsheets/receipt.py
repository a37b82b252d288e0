"""The receipt for a file: what was taken, and then what could change its total."""

from collections.abc import Iterable
from typing import NamedTuple

_LINES = 10  # With the notes on a deck's names and rounding, that makes a dozen.
_FEWEST_OFFERS = 2  # So many other readings are shown, however much else there is to say.


class Line(NamedTuple):
    text: str
    effect: float
    """The share of the total that is at stake."""
    heading: str = ""


def first_of(items: Iterable[str], most: int) -> str:
    shown = list(dict.fromkeys(items))
    return ", ".join(shown[:most]) + (f" and {len(shown) - most:,} more" if shown[most:] else "")


class Receipt:
    """Warnings and notes are always shown. Offers of other readings get the room that is left."""

    def __init__(self, source: str) -> None:
        self.source, self.taken = source, "read in part"
        self.figure = 0.0  # the fleet's total, or the peak of the loads
        self.warnings: list[Line] = []
        self.offers: list[Line] = []
        self.notes: list[str] = []
        self.unused: list[str] = []
        self.multiplied: set[str] = set()

    def __str__(self) -> str:
        warnings, notes = _largest_first(self.warnings), list(dict.fromkeys(self.notes))
        room = _LINES - len(warnings) - 2  # The first line and the last are spoken for.
        offers = _largest_first(self.offers)[: max(room - len(notes), _FEWEST_OFFERS)]
        if notes and len(notes) + len(offers) > room:
            notes = ["; ".join(notes)]
        shown = {line.heading for line in warnings + offers}
        if unused := first_of((heading for heading in self.unused if heading not in shown), 6):
            notes.append(f"passed over {unused}")
        lines = [f"{self.source}: {self.taken}", *(f"warning: {line.text}" for line in warnings)]
        return "\n  - ".join(["\n".join(lines), *(line.text for line in offers), *notes])


def _largest_first(lines: list[Line]) -> list[Line]:
    return sorted(dict.fromkeys(lines), key=lambda line: -line.effect)
