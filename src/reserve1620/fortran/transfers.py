"""READ, ACCEPT, PUNCH, PRINT and TYPE: the walk through a list, item by item."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from reserve1620.fortran.devices import Devices, Hopper
from reserve1620.fortran.evaluation import Evaluator, Runner
from reserve1620.fortran.frame import Frame, Getter
from reserve1620.fortran.loops import repeater, starter
from reserve1620.fortran.syntax import ImpliedLoop, Transfer, Variable
from reserve1620.machine.cards import COLUMNS
from reserve1620.machine.lists import Target, read_list, write_list

_WIDTHS = {"READ": COLUMNS, "PUNCH": COLUMNS, "ACCEPT": 87, "TYPE": 87, "PRINT": 121}
"""The columns of each device (golden/ibm/corners-2). The printer's include its carriage control."""


class _ListItem(NamedTuple):
    """One word of a list, ready to be read into or written out."""

    target: Target
    value: Getter


_Walk = Callable[[], Iterator[_ListItem]]
"""Each call goes through a list, or a part of one, from its start."""


class Transfers:
    """The input and output statements of one run."""

    def __init__(self, devices: Devices, hopper: Hopper, runner: Runner) -> None:
        self.devices = devices
        self.hopper = hopper
        self.note, self.note_once, self.count = runner.note, runner.note_once, runner.count

    def instruction(self, evaluator: Evaluator, action: Transfer) -> Callable[[], None]:
        """A function that carries the statement out."""
        routine = evaluator.frame.routine
        form, items = routine.formats[action.format], self._walk(evaluator, action.items)
        width = _WIDTHS[action.verb]

        def read() -> None:
            next_card = self.hopper.read if action.verb == "READ" else self.devices.accept
            targets = (item.target for item in items())
            read_list(form, targets, next_card, self.note, routine.sizes, width)

        def write() -> None:
            # A card has no more columns, but a line of text can show what the machine lost.
            overhang = None if action.verb == "PUNCH" else self.note_once
            values = (item.value() for item in items())
            for line in write_list(form, values, width, self.note, routine.sizes, overhang):
                self.devices.write(action.verb, line)

        return read if action.verb in ("READ", "ACCEPT") else write

    def _walk(self, evaluator: Evaluator, items: Sequence[Variable | ImpliedLoop]) -> _Walk:
        parts = [self._part(evaluator, item) for item in items]
        return lambda: (item for part in parts for item in part())

    def _part(self, evaluator: Evaluator, item: Variable | ImpliedLoop) -> _Walk:
        frame = evaluator.frame
        if isinstance(item, ImpliedLoop):
            return self._implied_loop(evaluator, item)
        if item.name in frame.routine.arrays and not item.subscripts:
            return lambda: self._whole_array(frame, item.name)
        one_word = [_list_item(frame, item)]
        return lambda: iter(one_word)

    def _whole_array(self, frame: Frame, name: str) -> Iterator[_ListItem]:
        for element in frame.elements(name):
            self.count()
            yield _list_item(frame, element)

    def _implied_loop(self, evaluator: Evaluator, loop: ImpliedLoop) -> _Walk:
        start = starter(evaluator, loop.range)
        repeats = repeater(evaluator, loop.range, self.note)
        inner = self._walk(evaluator, loop.items)

        def walk() -> Iterator[_ListItem]:
            start()
            yield from inner()
            while repeats():
                self.count()
                yield from inner()

        return walk


def _list_item(frame: Frame, variable: Variable) -> _ListItem:
    return _ListItem(Target(variable.is_fixed, frame.setter(variable)), frame.getter(variable))
