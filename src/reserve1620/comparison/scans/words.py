"""The words of a page, and where they stand on its picture.

Places are counted in dots, from the top left corner of the picture.
"""

from collections.abc import Callable, Iterable
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

from reserve1620.text import numbered_lines

if TYPE_CHECKING:
    from PIL.Image import Image


class Word(NamedTuple):
    """Characters with no blank among them, and the box round their ink."""

    text: str
    left: float
    right: float
    height: float
    confidence: float = 100
    """How sure the first reading is of it, from 0 to 100."""
    first_reading: str = ""
    """What the first reading gave, if the second reading has put `text` in its place."""
    start: int = 0
    """Where the word starts in the text of its line."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def pitch(self) -> float:
        """The width of a character's cell, if all have the same."""
        # The box leaves out the blank sides of the first and last cells, and a point's are wide.
        left_out = 0.2 if self.text[0].isalnum() else 0.5
        return max(1, self.right - self.left) / (len(self.text) - left_out)

    def middle_of(self, place: int) -> float:
        """Where the middle of the character `text[place]` is."""
        return self.right - (len(self.text) - place - 0.6) * self.pitch


class TextLine(NamedTuple):
    """A line of words. They stand on the straight line y = baseline + slope * x."""

    text: str
    words: tuple[Word, ...] = ()
    """Empty if the line was typeset, and so is on no picture."""
    baseline: float = 0
    slope: float = 0

    @property
    def height(self) -> float:
        return median(word.height for word in self.words)

    def words_in(self, start: int, end: int) -> list[Word]:
        """The words that have a character in this part of the line's text."""
        return [word for word in self.words if word.start < end and start < word.end]


class Paper(NamedTuple):
    """How to make the pictures of a page, since a book's pictures are too large to keep."""

    load: "Callable[[], Image]"
    """Gives the page in grey."""
    degrees: float = 0
    """By how much it is turned anticlockwise."""
    palest: float = 0
    """As a share of black. Paler ink is taken for paper."""


class Page(NamedTuple):
    """A page of a PDF or of a picture file."""

    number: int
    """Counted from the first page of the file."""
    lines: list[TextLine]
    paper: Paper | None = None
    """The picture on which the lines stand, if there is one."""
    is_pdf_text: bool = False
    """Whether the lines are the text that a PDF hides in or under the picture."""
    hindrance: str | None = None
    """Why there is no second reading. It is empty after one, and None until one is tried."""
    rare_digits: str = ""
    """Those that the second reading has no template for."""
    marked: tuple[int, ...] = ()
    """The lines, counted from 1, that have ink which the type does not explain."""


def line_of(words: Iterable[Word], baseline: float, slope: float) -> TextLine:
    """The line of these words, with the start of each filled in."""
    placed, start = [], 0
    for word in words:
        # Every reader makes its lines plain, and that must not move the words afterwards.
        text = "".join(part for _, part in numbered_lines(word.text, "")).strip()
        if text:
            placed.append(word._replace(text=text, start=start))
            start += len(text) + 1
    return TextLine(" ".join(word.text for word in placed), tuple(placed), baseline, slope)
