"""Lines between buses, and which buses stay joined as the lines fail.

A *bus* is a point of the network, such as a substation. A *state* of the lines says which of them
are in service.
"""

import math
from collections.abc import Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from reserve1620.errors import InputError, LimitError
from reserve1620.reliability.helpers.checks import instance, keep, listed, number, positive, require
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR, Flags

__all__ = ["Line"]


@dataclass(frozen=True)
class Line:
    """A line that carries power either way between two buses."""

    name: str
    ends: tuple[str, str]
    failure_rate: float
    """The failures a year, over all weather."""
    repair_hours: float
    """The mean time to repair."""
    capacity: float = math.inf
    """The most MW that it can carry. No load flow is worked out."""
    region: str | None = ""
    """Lines of one region share their weather. A line with None is sheltered from all weather."""

    def __post_init__(self) -> None:
        positive(repair_hours=self.repair_hours)
        if self.region is not None:
            instance(self.region, str, "region")
        # A string of two letters, such as "AB", names two buses of one letter.
        ends = tuple(self.ends) if isinstance(self.ends, Iterable) else ()
        is_pair = len(ends) == 2 and all(isinstance(end, Hashable) for end in ends)
        require(is_pair, f"line {self.name} must have two buses for its ends")
        keep(
            self,
            ends=ends,
            failure_rate=number(self.failure_rate, "failure_rate"),
            repair_hours=number(self.repair_hours, "repair_hours"),
            capacity=number(self.capacity, "capacity", math.inf),
        )
        require(self.ends[0] != self.ends[1], f"line {self.name} joins a bus to itself")

    @property
    def outage_rate(self) -> float:
        """The probability that the line is out: failure rate / (failure rate + repair rate)."""
        hours_out = self.failure_rate * self.repair_hours
        return hours_out / (HOURS_A_YEAR + hours_out)


def refuse_too_many_lines(limit: int, lines: Sequence[Line], method: str) -> None:
    """Refuse more lines than a method can take. Each line doubles the number of states."""
    if len(lines) > limit:
        raise LimitError(
            f"{len(lines)} lines pass the limit of {limit} for {method}",
            fix="join lines that are in series into one, or study a part of the network",
        )


def all_states(count: int) -> Flags:
    """Whether each line (rows) is in service in each state (columns).

    Bit i of a state's number is set if line i is out.
    """
    numbers = np.arange(1 << count)
    return np.array([(numbers >> line) & 1 == 0 for line in range(count)]).reshape(
        count, 1 << count
    )


def states_up_to(count: int, most_out: int) -> Flags:
    """The same as `all_states`, but only for the states with `most_out` lines out or fewer."""
    outages = [
        list(out) for size in range(most_out + 1) for out in combinations(range(count), size)
    ]
    in_service = np.ones((count, len(outages)), bool)
    for state, out in enumerate(outages):
        in_service[out, state] = False
    return in_service


def joined_to(
    starts: Collection[str], lines: Sequence[Line], in_service: Flags
) -> dict[str, Flags]:
    """For each bus, whether the lines in service join it to any of `starts`, in each state."""
    buses = dict.fromkeys([*starts, *(bus for line in lines for bus in line.ends)])
    joined = {bus: np.full(in_service.shape[1], bus in starts) for bus in buses}
    reached = 0
    while (now := sum(int(np.count_nonzero(states)) for states in joined.values())) > reached:
        reached = now
        for line, is_in in zip(lines, in_service, strict=True):
            a, b = line.ends
            through = (joined[a] | joined[b]) & is_in
            joined[a] |= through
            joined[b] |= through
    return joined


def supplied(sources: Iterable[str], lines: Sequence[Line]) -> dict[str, Flags]:
    """For each bus that is not a source, whether it has a path to one in each of `all_states`."""
    sources = listed(sources, Hashable, "sources")
    joined = joined_to(sources, lines, all_states(len(lines)))
    for bus, states in joined.items():
        if not states[0]:
            raise InputError(f"bus {bus} has no path to a source, even with every line in service")
    return {bus: states for bus, states in joined.items() if bus not in sources}
