"""Run a programme: each statement becomes a small function that says where to go next."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify
from reserve1620.fortran.memory import Getter, Key, Memory, Setter, key_name
from reserve1620.fortran.parser import parse
from reserve1620.fortran.source import split_source
from reserve1620.fortran.syntax import (
    Action,
    Assign,
    Do,
    GoTo,
    If,
    ImpliedLoop,
    Programme,
    Range,
    Transfer,
    Variable,
)
from reserve1620.machine import formats
from reserve1620.machine.cards import COLUMNS, Card
from reserve1620.machine.fields import write_e
from reserve1620.machine.number import fixed

Instruction = Callable[[], int | None]
"""Runs a statement, and gives the index of the next unless that is simply the one after."""
ListItem = tuple[bool, Getter, Setter]
"""An item of a list: whether it is fixed point, and how to fetch and store it."""
Walk = Callable[[], Iterator[ListItem]]

_CARRIAGE_CONTROL = {"0": "\n", "1": "\f"}
_NOTES_PER_STATEMENT = 100


class Devices(NamedTuple):
    """Where a run's text goes. Each takes one card, line or remark."""

    punch: Callable[[str], object]
    print: Callable[[str], object]
    note: Notify
    trace: Callable[[str], object] | None = None


class _OutOfCardsError(Exception):
    """The READ found the hopper empty, which is how many programmes ended."""


def run_fortran(
    cards: Sequence[Card],
    source: str,
    data: Sequence[Card] | None,
    devices: Devices,
    max_statements: int = limits.FORTRAN_STATEMENTS,
) -> None:
    """Compile source cards and run them on `data`, or if that is None on the cards after END."""
    sources, after_end = split_source(cards, source, devices.note)
    programme = parse(sources)
    if data is not None and any(card.text for card in after_end):
        devices.note(f"{source}: the cards after END are not read, because a deck was given")
    _Run(programme, after_end if data is None else data, devices, max_statements).start()


class _Run:
    def __init__(
        self, programme: Programme, data: Sequence[Card], devices: Devices, max_statements: int
    ) -> None:
        self.programme, self.devices, self.max_statements = programme, devices, max_statements
        self.hopper = iter(data)
        self.place = self.executed = self.lines_written = 0
        self.notes_given = [0] * len(programme.statements)
        self.memory = Memory(programme, self.count, self.show_value if devices.trace else None)

    def start(self) -> None:
        statements, trace = self.programme.statements, self.devices.trace
        try:
            steps = [self.step(action) for _, action in statements]
            # Loops that share a last statement are tested from the innermost out.
            loops_ending: list[list[tuple[Callable[[], bool], int]]] = [[] for _ in statements]
            for place, (_, action) in enumerate(statements):
                if isinstance(action, Do):
                    loop = self.repeats(action.range), place + 1
                    loops_ending[self.programme.places[action.end]].insert(0, loop)
            while (place := self.place) < len(steps):
                self.count()
                if trace:
                    trace(f"{statements[place][0].card.number:4d} {statements[place][0].shown}")
                following = steps[place]()
                if following is None:
                    following = place + 1
                    for repeats, body in loops_ending[place]:
                        if repeats():
                            following = body
                            break
                self.place = following
        except _OutOfCardsError:
            self.note("the reader ran out of cards, so the run ends here", always=True)
        except RecursionError:
            error = LimitError("statement functions and parentheses nest too deeply")
            raise statements[self.place][0].placed(error) from None
        except InputError as error:
            raise statements[self.place][0].placed(error) from None
        if summary := self.memory.processor.summary():
            self.devices.note(f"{statements[0][0].card.source}: {summary}")

    def count(self) -> None:
        self.executed += 1
        if self.executed > self.max_statements:
            raise LimitError(
                f"the run has passed the limit of {self.max_statements:,} statements",
                fix="look for an endless loop here, or raise the limit with --max-statements",
            )

    def note(self, text: str, *, always: bool = False) -> None:
        self.notes_given[self.place] += 1
        given = self.notes_given[self.place]
        if always or given <= _NOTES_PER_STATEMENT:
            source = self.programme.statements[self.place][0]
            last = " (no more notes for this statement)" * (given == _NOTES_PER_STATEMENT)
            self.devices.note(f"{source.where}: {text}{last}\n{source.shown}")

    def show_value(self, key: Key, value: formats.Number) -> None:
        shown = str(value) if isinstance(value, int) else write_e(value, 15, 8).strip()
        if self.devices.trace:
            self.devices.trace(f"{'':14}-> {key_name(key)} = {shown}")

    def step(self, action: Action) -> Instruction:
        memory, places = self.memory, self.programme.places
        if isinstance(action, Assign | Do):
            target, source = action if isinstance(action, Assign) else action.range[:2]
            store, value = memory.setter(target), memory.converted(source, target.name)
            return lambda: store(value())
        if isinstance(action, If):
            test = memory.getter(action.test)
            below, zero, above = (places[label] for label in action.labels)
            return lambda: zero if not (sign := test()) else below if sign < 0 else above
        if isinstance(action, GoTo):
            targets = [places[label] for label in action.labels]
            if action.selector is None:
                return lambda: targets[0]
            selector = memory.getter(action.selector)
            return lambda: _chosen(targets, selector())
        if isinstance(action, Transfer):
            return self.transfer(action)
        if action.verb == "PAUSE":
            return lambda: self.note("PAUSE: the run goes on, as if START had been pressed")
        end = len(self.programme.statements) if action.verb == "STOP" else None
        return lambda: end

    def repeats(self, loop: Range) -> Callable[[], bool]:
        """A function that steps the loop's index, and says whether the body runs again."""
        index, _, last, step = map(self.memory.getter, loop)
        store = self.memory.setter(loop.variable)

        def advance() -> bool:
            value = index() + step()
            store(fixed(value))
            return bool(value <= last())

        return advance

    def transfer(self, action: Transfer) -> Instruction:
        form, items = self.programme.formats[action.format], self.items(action.items)
        if action.verb == "READ":
            return lambda: formats.read_list(
                form,
                (formats.Target(is_fixed, store) for is_fixed, _, store in items()),
                self.next_card,
                self.note,
            )
        width = COLUMNS if action.verb == "PUNCH" else formats.LINE_WIDTH + 1

        def write() -> None:
            values = (value() for _, value, _ in items())
            for line in formats.write_list(form, values, width, self.note):
                self.put(action.verb, line)

        return write

    def items(self, items: Sequence[Variable | ImpliedLoop]) -> Walk:
        """A function that walks an input or output list."""
        parts = [self.loop_items(i) if isinstance(i, ImpliedLoop) else self.cells(i) for i in items]
        return lambda: (cell for part in parts for cell in part())

    def cells(self, variable: Variable) -> Walk:
        def cell(element: Variable) -> ListItem:
            return element.is_fixed, self.memory.getter(element), self.memory.setter(element)

        def whole_array() -> Iterator[ListItem]:
            for element in self.memory.elements(variable.name):
                self.count()
                yield cell(element)

        if variable.name in self.programme.arrays and not variable.subscripts:
            return whole_array
        return [cell(variable)].__iter__

    def loop_items(self, loop: ImpliedLoop) -> Walk:
        inner, repeats = self.items(loop.items), self.repeats(loop.range)
        begin = self.step(Assign(loop.range.variable, loop.range.first))

        def walk() -> Iterator[ListItem]:
            begin()
            yield from inner()
            while repeats():
                self.count()
                yield from inner()

        return walk

    def next_card(self) -> Card:
        card = next(self.hopper, None)
        if card is None:
            raise _OutOfCardsError
        return card

    def put(self, verb: str, line: str) -> None:
        self.lines_written += 1
        if self.lines_written > limits.FORTRAN_CARDS:
            problem = f"the output has passed the limit of {limits.FORTRAN_CARDS:,} cards and lines"
            raise LimitError(problem, fix="look for an endless loop here")
        if verb == "PUNCH":
            self.devices.punch(line)
        else:
            self.devices.print(
                _CARRIAGE_CONTROL.get(line[:1], "") + line[1:] if verb == "PRINT" else line
            )


def _chosen(targets: list[int], index: int) -> int:
    if not 1 <= index <= len(targets):
        raise InputError(f"the index of the computed GO TO is {index}, not 1 to {len(targets)}")
    return targets[index - 1]
