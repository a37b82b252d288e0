"""The index of a DO loop, or of an implied loop in a list."""

from collections.abc import Callable

from reserve1620.errors import Notify
from reserve1620.fortran.evaluation import Evaluator
from reserve1620.fortran.syntax import Range
from reserve1620.machine.number import fixed


def starter(evaluator: Evaluator, loop: Range) -> Callable[[], None]:
    """A function that gives the loop's index its first value."""
    store, first = evaluator.frame.setter(loop.variable), evaluator.getter(loop.first)
    return lambda: store(first())


def repeater(evaluator: Evaluator, loop: Range, note: Notify) -> Callable[[], bool]:
    """A function that steps the loop's index, and says whether the body runs again."""
    index, last = evaluator.getter(loop.variable), evaluator.getter(loop.last)
    step = evaluator.getter(loop.step) if loop.step else None
    store = evaluator.frame.setter(loop.variable)
    largest = evaluator.frame.core.sizes.largest_fixed

    def advance() -> bool:
        value = index() + (step() if step else 1)
        if not -largest <= value <= largest:  # golden/ibm/corners-2/do-wrap
            value = fixed(value, largest + 1)
            outcome = ", so the loop goes on" if value <= last() else ""
            note(f"{loop.variable.name} passes {largest} and comes round to {value}{outcome}")
        store(value)
        return bool(value <= last())

    return advance
