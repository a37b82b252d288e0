"""Run a programme: each statement becomes a small function that says where to go next."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from reserve1620.errors import InputError, LimitError
from reserve1620.fortran.core import Core, Place, Word
from reserve1620.fortran.devices import Console, Devices, Hopper, OutOfInputError
from reserve1620.fortran.evaluation import Evaluator
from reserve1620.fortran.frame import Frame
from reserve1620.fortran.loops import repeater, starter
from reserve1620.fortran.operations import Operations
from reserve1620.fortran.source import Source
from reserve1620.fortran.syntax import (
    LAST_CARD_SWITCH,
    Action,
    Assign,
    Call,
    Do,
    If,
    IfSwitch,
    Jump,
    Routine,
    Transfer,
    Variable,
)
from reserve1620.fortran.transfers import Transfers
from reserve1620.machine.fields import write_e
from reserve1620.machine.number import Number, looks_like_zero

Instruction = Callable[[], int | None]
"""It runs a statement, and gives the index of the next, unless that is simply the one after."""
_NOTES_PER_STATEMENT = 100
"""A fault inside a loop would otherwise bury the output in notes."""


class _HaltError(Exception):
    """STOP, CALL EXIT or END, at any depth of calls."""


class _LoopEnd(NamedTuple):
    repeats: Callable[[], bool]
    body: int
    """The index of the loop's first statement."""


class _LoadedStatement(NamedTuple):
    source: Source
    instruction: Instruction
    loops: list[_LoopEnd]
    """The loops that end on this statement, from the innermost out."""


class _LoadedRoutine(NamedTuple):
    frame: Frame
    statements: list[_LoadedStatement]
    result: Callable[[], Word] | None
    """For a FUNCTION, it fetches the variable that has the function's name."""


class Run:
    """One run of a main programme, which is the first of the routines."""

    def __init__(
        self, routines: list[Routine], hopper: Hopper, devices: Devices, console: Console
    ) -> None:
        self.routines = routines
        self.hopper = hopper
        self.console = console
        self.core = Core(routines)
        self.operations = Operations(self.core.sizes, self.note, self.count)
        self.source = routines[0].head
        """The statement that is running, at which notes and errors are placed."""
        self._executed = 0
        self._notes_given = Counter[Source]()
        self._said_once = set[tuple[Source, str]]()
        self._transfers = Transfers(devices, hopper, self)
        self._loaded: dict[str, _LoadedRoutine] = {}

    def start(self) -> None:
        """Run until the programme stops or its input runs out."""
        try:
            self._loaded = {routine.name: self._load(routine) for routine in self.routines}
            self.call("", [])
        except _HaltError:
            pass
        except OutOfInputError as ending:
            self.console.note(self.source.remark(str(ending)))
        except RecursionError:
            raise self.source.placed(LimitError("calls and parentheses nest too deeply")) from None
        except InputError as error:
            raise error if error.where else self.source.placed(error) from None
        if summary := self.operations.processor.summary():
            self.console.note(f"{self.routines[0].head.card.source}: {summary}")

    def call(self, name: str, arguments: list[Place]) -> Word:
        """Run a routine up to its RETURN, and give a function's value."""
        frame, statements, result = self._loaded[name]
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
        self.source = caller
        return result() if result else None

    def count(self, statements: int = 1) -> None:
        """Count work against the limit on statements."""
        self._executed += statements
        if self._executed > self.console.max_statements:
            raise LimitError(
                f"the run has passed the limit of {self.console.max_statements:,} statements",
                fix="look for an endless loop here, or raise the limit with --max-statements",
            )

    def note(self, text: str) -> None:
        """Give a note on the statement that is running."""
        self._notes_given[self.source] += 1
        given = self._notes_given[self.source]
        if given <= _NOTES_PER_STATEMENT:
            last = " (no more notes for this statement)" if given == _NOTES_PER_STATEMENT else ""
            self.console.note(self.source.remark(f"{text}{last}"))

    def note_once(self, text: str) -> None:
        """Give a note, unless this statement has given it before."""
        if (self.source, text) not in self._said_once:
            self._said_once.add((self.source, text))
            self.note(text)

    def _show_word(self, name: str, word: Word) -> None:
        if self.console.trace:
            shown = "is unset" if word is None else f"= {_in_full(word, self.core.sizes.mantissa)}"
            self.console.trace(f"{'':14}-> {name} {shown}")

    def _load(self, routine: Routine) -> _LoadedRoutine:
        frame = Frame(routine, self.core, self._show_word if self.console.trace else None)
        evaluator = Evaluator(frame, self)
        statements = []
        for source, action in routine.statements:
            self.source = source
            evaluator.copies_elements = isinstance(action, Assign | If)
            statements.append(_LoadedStatement(source, self._instruction(evaluator, action), []))
        for place, (_, action) in enumerate(routine.statements):
            if isinstance(action, Do):
                end = _LoopEnd(repeater(evaluator, action.range, self.note), place + 1)
                statements[routine.places[action.end]].loops.insert(0, end)
        result = frame.copier(Variable(routine.name)) if routine.kind == "FUNCTION" else None
        return _LoadedRoutine(frame, statements, result)

    def _instruction(self, evaluator: Evaluator, action: Action) -> Instruction:
        if isinstance(action, Assign):
            word = evaluator.assigned(action.value, action.target.name)
            return evaluator.frame.assigner(action.target, word)
        if isinstance(action, Do):
            return starter(evaluator, action.range)
        if isinstance(action, Jump):
            return self._jump(evaluator, action)
        if isinstance(action, Transfer):
            return self._transfers.instruction(evaluator, action)
        if isinstance(action, Call):
            return _subroutine_call(evaluator, action)
        if action.verb == "PAUSE":
            return lambda: self.note("PAUSE: the run goes on, as if START had been pressed")
        if action.verb == "RETURN":
            return lambda: len(evaluator.frame.routine.statements)
        return _halt if action.verb == "STOP" else lambda: None

    def _jump(self, evaluator: Evaluator, action: Jump) -> Instruction:
        targets = [evaluator.frame.routine.places[label] for label in action.labels]
        if isinstance(action, If):
            test = evaluator.getter(action.test)
            return lambda: _by_sign(targets, test())
        if isinstance(action, IfSwitch):
            on, off = targets
            if action.switch == LAST_CARD_SWITCH:
                return lambda: on if self.hopper.test_last_card(self.note) else off
            return lambda: on if action.switch in self.console.switches else off
        if action.selector:
            selector = evaluator.getter(action.selector)
            return lambda: _by_index(targets, selector())
        return lambda: targets[0]


def _subroutine_call(evaluator: Evaluator, action: Call) -> Instruction:
    call = evaluator.caller(action)

    def call_and_go_on() -> None:
        call()

    return call_and_go_on


def _halt() -> None:
    raise _HaltError


def _by_sign(targets: list[int], value: Number) -> int:
    below, zero, above = targets
    if looks_like_zero(value):
        return zero
    return below if value < 0 else above


def _by_index(targets: list[int], index: int) -> int:
    if not 1 <= index <= len(targets):
        raise InputError(f"the index of the computed GO TO is {index}, not 1 to {len(targets)}")
    return targets[index - 1]


def _in_full(value: Number, digits: int) -> str:
    """A value with all of its digits, as an I field or an E field shows it."""
    if isinstance(value, int):
        return str(value)
    return str(write_e(value, digits + len("-.E+00"), digits, digits)).strip()
