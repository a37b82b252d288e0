"""READ, ACCEPT, PUNCH, PRINT and TYPE: their lists, and the devices at their other end."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from reserve1620 import limits
from reserve1620.errors import LimitError, Notify
from reserve1620.fortran.frame import Frame, Getter, Setter
from reserve1620.fortran.loops import repeater
from reserve1620.fortran.syntax import ImpliedLoop, Transfer, Variable
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.formats import LINE_WIDTH
from reserve1620.machine.lists import Target, read_list, write_list

ListItem = tuple[bool, Getter, Setter]
"""Whether it is fixed point, and how to fetch and store it."""
Walk = Callable[[], Iterator[ListItem]]

_CARRIAGE_CONTROL = {"0": "\n", "1": "\f"}


@dataclass
class Devices:
    """Where a run's cards and lines come from and go to."""

    punch: Callable[[str], object]
    print: Callable[[str], object]
    typewriter: Iterator[Card]
    hopper: Iterator[Card] = iter(())  # noqa: RUF009 (an empty iterator has no state to share)
    lines_written: int = 0


class OutOfInputError(Exception):
    """A READ found the hopper empty, which is how many programmes ended."""


class Transfers:
    def __init__(self, devices: Devices, note: Notify, count: Callable[[], None]) -> None:
        self.devices, self.note, self.count = devices, note, count

    def instruction(self, frame: Frame, action: Transfer) -> Callable[[], None]:
        form, items = frame.routine.formats[action.format], self._walk(frame, action.items)
        sizes = frame.core.sizes

        def read() -> None:
            targets = (Target(is_fixed, store) for is_fixed, _, store in items())
            read_list(form, targets, lambda: self._next_card(action.verb), self.note, sizes)

        def write() -> None:
            width = COLUMNS if action.verb == "PUNCH" else LINE_WIDTH + 1
            for line in write_list(
                form, (value() for _, value, _ in items()), width, self.note, sizes
            ):
                self._put(action.verb, line)

        return read if action.verb in ("READ", "ACCEPT") else write

    def _walk(self, frame: Frame, items: Sequence[Variable | ImpliedLoop]) -> Walk:
        parts = [
            self._loop(frame, item) if isinstance(item, ImpliedLoop) else self._words(frame, item)
            for item in items
        ]
        return lambda: (item for part in parts for item in part())

    def _words(self, frame: Frame, variable: Variable) -> Walk:
        def item(element: Variable) -> ListItem:
            return element.is_fixed, frame.getter(element), frame.setter(element)

        def whole_array() -> Iterator[ListItem]:
            for element in frame.elements(variable.name):
                self.count()
                yield item(element)

        if variable.name in frame.routine.arrays and not variable.subscripts:
            return whole_array
        return [item(variable)].__iter__

    def _loop(self, frame: Frame, loop: ImpliedLoop) -> Walk:
        inner, repeats = self._walk(frame, loop.items), repeater(frame, loop.range, self.note)
        store, first = frame.setter(loop.range.variable), frame.getter(loop.range.first)

        def walk() -> Iterator[ListItem]:
            store(first())
            yield from inner()
            while repeats():
                self.count()
                yield from inner()

        return walk

    def _next_card(self, verb: str) -> Card:
        card = next(self.devices.hopper if verb == "READ" else self.devices.typewriter, None)
        if card is None and verb == "READ":
            raise OutOfInputError("the reader ran out of cards, so the run ends here")
        if card is None:
            raise OutOfInputError(
                "nothing more was typed, so the run ends here; --typed FILE gives the lines"
            )
        return card

    def _put(self, verb: str, line: str) -> None:
        self.devices.lines_written += 1
        if self.devices.lines_written > limits.FORTRAN_CARDS:
            problem = f"the output has passed the limit of {limits.FORTRAN_CARDS:,} cards and lines"
            raise LimitError(problem, fix="look for an endless loop here")
        if verb == "PUNCH":
            self.devices.punch(line)
        elif verb == "PRINT":
            self.devices.print(_CARRIAGE_CONTROL.get(line[:1], "") + line[1:])
        else:
            self.devices.print(line)
