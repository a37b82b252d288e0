"""What stands round the machine: the card reader, the punch, the printer and the console."""

from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import LimitError, Notify
from reserve1620.machine.cards import Card
from reserve1620.machine.formats import LINE_WIDTH

_CARRIAGE_CONTROL = {"0": "\n", "1": "\f"}


class OutOfInputError(Exception):
    """A READ or an ACCEPT found nothing to read, which is how many programmes ended."""


class Console(NamedTuple):
    """What the operator sets, and what the operator is told."""

    note: Notify
    trace: Callable[[str], object] | None
    switches: Collection[int]
    max_statements: int


class Hopper:
    """The data cards of one run, as they wait in the reader."""

    def __init__(self, cards: Iterable[Card], *, ends_the_stack: bool) -> None:
        self.cards = deque(cards)
        self._ends_the_stack = ends_the_stack
        """False if a closing card or another job lies behind them."""
        self._last_card_indicator = not self.cards
        self._ends_with_a_blank_card = bool(self.cards) and not self.cards[-1].text

    def read(self) -> Card:
        if not self.cards:
            raise OutOfInputError("the reader ran out of cards, so the run ends here")
        self._last_card_indicator = len(self.cards) == 1
        return self.cards.popleft()

    def test_last_card(self, note: Notify) -> bool:
        """IF (SENSE SWITCH 9). The machine turned this indicator off whenever it was tested."""
        is_on, self._last_card_indicator = self._last_card_indicator, False
        if is_on and not self._ends_the_stack:
            note("the data is used up, but switch 9 stays off, because a monitor card follows it")
            return False
        if is_on and self._ends_with_a_blank_card:
            note("the data ends with a blank line, which was read as its last card")
        return is_on


class Devices:
    """The punch, the printer and the typewriter, which serve all the jobs of a file.

    `punch` and `show` take the text of a card and of a line, with its line end.
    """

    def __init__(
        self, punch: Callable[[str], object], show: Callable[[str], object], typed: Iterator[Card]
    ) -> None:
        self._punch = punch
        self._show = show
        self._typed = typed
        self._lines_written = 0

    def accept(self) -> Card:
        """The next line that the operator types."""
        if line := next(self._typed, None):
            return line
        raise OutOfInputError(
            "nothing more was typed, so the run ends here; --typed FILE gives the lines"
        )

    def write(self, verb: str, line: str) -> None:
        """Send a line where the statement PUNCH, PRINT or TYPE sends it."""
        self._lines_written += max(1, len(line) // LINE_WIDTH)  # A long line counts as several.
        if self._lines_written > limits.FORTRAN_CARDS:
            problem = f"the output has passed the limit of {limits.FORTRAN_CARDS:,} cards and lines"
            raise LimitError(problem, fix="look for an endless loop here")
        if verb == "PUNCH":
            self._punch(f"{line}\n")
        elif verb == "PRINT":
            self._show(f"{_CARRIAGE_CONTROL.get(line[:1], '')}{line[1:]}\n")
        else:
            self._show(f"{line}\n")
