"""Cards: eighty columns each, and the means to point at a place on one."""

from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.text import numbered_lines, printable

COLUMNS = 80
SEQUENCE_START = 72
"""Columns 73-80 carried a card's sequence number."""


class Card(NamedTuple):
    """One line of a file. Its number is the line number that an editor shows."""

    source: str
    number: int
    text: str

    @property
    def where(self) -> str:
        """How a message or a note names this card."""
        return f"{self.source}: card {self.number}"

    def columns(self, start: int, stop: int) -> str:
        """Columns start + 1 to stop. A short line is padded with blanks."""
        return self.text[start:stop].ljust(stop - start)

    def next_column(self, stop: int, width: int = COLUMNS) -> str:
        """The character after the first `stop` columns. Past the last column it is a blank."""
        return self.columns(stop, stop + 1) if stop < width else " "

    def error(
        self, problem: str, span: tuple[int, int] | None = None, field: str = "", fix: str = ""
    ) -> InputError:
        """An error that shows this card, with the columns of `span` marked."""
        where = self.where
        excerpt = f"    {printable(self.text)}"
        if span:
            start, stop = span
            where += f", columns {start + 1}-{stop}"
            excerpt += "\n    " + (" " * start + "^" * (stop - start))[:100]
        if field:
            where += f" ({field})"
        return InputError(
            problem, where=where, excerpt=excerpt, fix=fix, line=self.number, field=field
        )


def cards_from(text: str, source: str) -> list[Card]:
    """Every line of a text as a card."""
    return [Card(source, number, line) for number, line in numbered_lines(text, source)]
