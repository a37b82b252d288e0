"""Searches for the point at which a rising risk meets its target.

Risk rises in jumps, so a search halves an interval and does not look for a root.
"""

from collections.abc import Callable

from reserve1620.progress import tracked
from reserve1620.reliability.helpers.checks import number, require

_STEPS_PER_MW = 1_000_000
_MOST_STEPS = 2**52  # Doubles could not tell finer steps apart.
_RISK_NOISE = 1e-12  # This is the relative accuracy of an outage table.
_HOPELESS_OVERLOAD = 1000  # A search gives up at a load of this many times the capacity.


def largest(holds: Callable[[float], bool], high: float, steps: int) -> float:
    """The largest of `steps` even steps up to `high` at which `holds` is true, or else 0."""
    low, above = 0, steps + 1
    for _ in tracked(range(steps.bit_length()), "try"):
        middle = (low + above) // 2
        if middle == low:
            break
        if holds(high * middle / steps):
            low = middle
        else:
            above = middle
    return high * low / steps


def highest_load(is_within_target: Callable[[float], bool], capacity: float) -> float:
    """The highest load, to a millionth of a MW, whose risk is within the target."""
    high = int(capacity) + 1
    while is_within_target(high):
        require(
            high < _HOPELESS_OVERLOAD * (capacity + 1),
            "the risk stays within the target however high the load is",
        )
        high *= 2
    return largest(is_within_target, high, min(high * _STEPS_PER_MW, _MOST_STEPS))


def allowed_risk(target: float) -> float:
    """The highest risk that counts as within a target, which must be above 0 and below 1."""
    target = number(target, "the target risk", 1)
    require(0 < target < 1, f"the target risk is {target:g}, and must be between 0 and 1")
    return with_noise(target)


def with_noise(target: float) -> float:
    """A little more than the target, so that a risk that only rounding puts above it is within."""
    return target * (1 + _RISK_NOISE)
