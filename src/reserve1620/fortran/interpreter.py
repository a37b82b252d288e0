"""Run a programme: each statement becomes a small function that says where to go next."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError, Notify
from reserve1620.fortran.core import Core, Place, common_length, words_may_overlap
from reserve1620.fortran.frame import Frame
from reserve1620.fortran.loops import repeater
from reserve1620.fortran.operations import Operations
from reserve1620.fortran.source import Source
from reserve1620.fortran.syntax import (
    Action,
    Assign,
    Call,
    Do,
    GoTo,
    If,
    IfSwitch,
    Routine,
    Transfer,
    Variable,
)
from reserve1620.fortran.transfers import Devices, OutOfInputError, Transfers
from reserve1620.machine.fields import write_e
from reserve1620.machine.number import Number

Instruction = Callable[[], int | None]
"""Runs a statement, and gives the index of the next unless that is simply the one after."""
_NOTES_PER_STATEMENT = 100


class Console(NamedTuple):
    """What the operator sets, and what the operator is told."""

    note: Notify
    trace: Callable[[str], object] | None = None
    switches: Collection[int] = ()
    max_statements: int = limits.FORTRAN_STATEMENTS


class _HaltError(Exception):
    """STOP, CALL EXIT or END, at any depth of calls."""


class _Code(NamedTuple):
    frame: Frame
    statements: list[tuple[Source, Instruction, list[tuple[Callable[[], bool], int]]]]
    """Each with the loops that end on it, from the innermost out, and where their bodies start."""
    result: Callable[[], Any]


class Run:
    """One run of a main programme, which is the first of the routines."""

    def __init__(self, routines: list[Routine], devices: Devices, console: Console) -> None:
        self.routines, self.console = routines, console
        self.source, self.executed = routines[0].head, 0
        self._notes_given = Counter[Source]()
        self.core = Core(routines[0].sizes)
        self.operations = Operations(routines[0].sizes, self.note, self.count)
        self.watch: Callable[[str, Number], None] | None = (
            self._show_value if console.trace else None
        )
        self._transfers = Transfers(devices, self.note, self.count)
        self._code: dict[str, _Code] = {}

    def start(self) -> None:
        try:
            self._load()
            self.call("", [])
        except _HaltError:
            pass
        except OutOfInputError as ending:
            self.console.note(f"{self.source.where}: {ending}\n{self.source.shown}")
        except RecursionError:
            raise self.source.placed(LimitError("calls and parentheses nest too deeply")) from None
        except InputError as error:
            raise error if error.where else self.source.placed(error) from None
        file = self.routines[0].head.card.source
        if summary := self.operations.processor.summary():
            self.console.note(f"{file}: {summary}")
        if names := ", ".join(sorted(self.operations.approximated)):
            self.console.note(
                f"{file}: {names} gave the true value, cut to {self.core.sizes.mantissa} digits; "
                "IBM's own last digits are known only at eight"
            )

    def _load(self) -> None:
        self.core.words_overlap = words_may_overlap(self.routines)
        self.core.leave_room_above_common(self.routines)
        common = common_length(self.routines)
        for routine in self.routines:
            frame = Frame(routine, self, common)
            result = (
                frame.getter(Variable(routine.name)) if routine.kind == "FUNCTION" else lambda: None
            )
            code = self._code[routine.name] = _Code(frame, [], result)
            for self.source, action in routine.statements:
                code.statements.append((self.source, self._instruction(frame, action), []))
            for place, (_, action) in enumerate(routine.statements):
                if isinstance(action, Do):
                    loop = repeater(frame, action.range, self.note), place + 1
                    code.statements[routine.places[action.end]][2].insert(0, loop)

    def call(self, name: str, arguments: list[Place]) -> Any:
        """Run a routine up to its RETURN, and give a function's value."""
        frame, statements, result = self._code[name]
        frame.arguments = arguments
        caller, trace, place = self.source, self.console.trace, 0
        while place < len(statements):
            self.source, instruction, loops = statements[place]
            self.count()
            if trace:
                trace(self.source.traced)
            following = instruction()
            if following is None:
                following = place + 1
                for repeats, body in loops:
                    if repeats():
                        following = body
                        break
            place = following
        value = result()
        self.source = caller
        return value

    def count(self, statements: int = 1) -> None:
        self.executed += statements
        if self.executed > self.console.max_statements:
            raise LimitError(
                f"the run has passed the limit of {self.console.max_statements:,} statements",
                fix="look for an endless loop here, or raise the limit with --max-statements",
            )

    def note(self, text: str) -> None:
        self._notes_given[self.source] += 1
        given = self._notes_given[self.source]
        if given <= _NOTES_PER_STATEMENT:
            last = " (no more notes for this statement)" if given == _NOTES_PER_STATEMENT else ""
            self.console.note(f"{self.source.where}: {text}{last}\n{self.source.shown}")

    def _show_value(self, name: str, value: Number) -> None:
        digits = self.core.sizes.mantissa
        shown = str(value) if isinstance(value, int) else write_e(value, digits + 6, digits, digits)
        if self.console.trace and shown:
            self.console.trace(f"{'':14}-> {name} = {shown.strip()}")

    def _instruction(self, frame: Frame, action: Action) -> Instruction:
        if isinstance(action, Assign | Do):
            target, source = action if isinstance(action, Assign) else action.range[:2]
            store, value = frame.setter(target), frame.converted(source, target.name)
            return lambda: store(value())
        if isinstance(action, If | IfSwitch | GoTo):
            return self._jump(frame, action)
        if isinstance(action, Transfer):
            return self._transfers.instruction(frame, action)
        if isinstance(action, Call):
            return frame.caller(action)
        if action.verb == "PAUSE":
            return lambda: self.note("PAUSE: the run goes on, as if START had been pressed")
        end = len(frame.routine.statements) if action.verb == "RETURN" else None
        return _halt if action.verb == "STOP" else lambda: end

    def _jump(self, frame: Frame, action: If | IfSwitch | GoTo) -> Instruction:
        targets = [frame.routine.places[label] for label in action.labels]
        if isinstance(action, If):
            test, (below, zero, above) = frame.getter(action.test), targets
            return lambda: zero if not (sign := test()) else below if sign < 0 else above
        if isinstance(action, GoTo) and action.selector is not None:
            selector = frame.getter(action.selector)
            return lambda: _chosen(targets, selector())
        is_off = isinstance(action, IfSwitch) and action.switch not in self.console.switches
        return lambda: targets[1 if is_off else 0]


def _halt() -> None:
    raise _HaltError


def _chosen(targets: list[int], index: int) -> int:
    if not 1 <= index <= len(targets):
        raise InputError(f"the index of the computed GO TO is {index}, not 1 to {len(targets)}")
    return targets[index - 1]
