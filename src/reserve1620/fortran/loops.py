"""The end of a turn of a DO loop, or of an implied one."""

from collections.abc import Callable

from reserve1620.errors import Notify
from reserve1620.fortran.frame import Frame
from reserve1620.fortran.syntax import Range
from reserve1620.machine.number import fixed


def repeater(frame: Frame, loop: Range, note: Notify) -> Callable[[], bool]:
    """A function that steps the loop's index, and says whether the body runs again."""
    index, _, last, step = map(frame.getter, loop)
    store, largest = frame.setter(loop.variable), frame.core.sizes.largest_fixed

    def advance() -> bool:
        value = index() + step()
        if -largest <= value <= largest:
            store(value)
            return bool(value <= last())
        store(wrapped := fixed(value, largest + 1))
        goes_on = bool(value <= last() or last() == largest)
        fate = (
            "so the loop goes on"
            if goes_on
            else "and the machine might have gone on; we stop the loop"
        )
        note(f"{loop.variable.name} passes {largest} and comes round to {wrapped}, {fate}")
        return goes_on

    return advance
