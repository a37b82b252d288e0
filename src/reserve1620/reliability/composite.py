"""The probability of failure at each load point of a network (Billinton, chapter 5).

A load point can fail for want of plant or for want of lines. Billinton's equation 5.2 is

    Q = the sum, over the states of the lines, of  P(state) x (Pg + Pc - Pg x Pc)

In a state, the load point's *island* is the set of buses that are still joined to it. Pg is the
loss-of-load probability of the island's plants against the island's loads. Pc is the share of the
time for which the lines are too weak. They are too weak if any connected part of the island that
holds the load point, and leaves some plant outside, has

    its load > its installed capacity + the capacity of the lines in service that lead into it

All the loads are taken to peak together.

Pc takes the part's plants to be always in service, so Q can be far too low. The module `shortage`
gives the true risk, which stands beside Q as `exact`.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from reserve1620 import limits
from reserve1620.errors import InputError, LimitError
from reserve1620.progress import tracked
from reserve1620.reliability.helpers.checks import (
    LARGEST,
    Values,
    checked,
    count,
    instance,
    listed,
    positive,
    require,
)
from reserve1620.reliability.helpers.numbers import Flags, Floats
from reserve1620.reliability.helpers.shortage import Shortage
from reserve1620.reliability.loads import Curve, Scaled, coincident_total
from reserve1620.reliability.network import Line, joined_to, states_up_to
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.units import Unit, two_state
from reserve1620.reliability.weather import Weather, state_probabilities

__all__ = ["Failure", "Network", "load_point_failures"]

_AS_GOOD_AS_EXACT = 1e-9  # Bounds this close agree in every digit that a table shows.
_MOST_EFFORTS = 10  # A sweep of up to this many peaks shares the effort of one.


@dataclass(frozen=True)
class Failure:
    """The probabilities at one load point, over the states of the lines that were counted."""

    failure: float
    """Billinton's Q."""
    generation: float
    """The mean of Pg. It is 1 in a state that cuts the load point off from every plant."""
    transmission: float
    """The mean of Pc."""
    left_out: float
    """The probability of the states that were not counted. The true risk may be higher by this."""
    exact: float = math.nan
    """The true probability that the load point is short. It is NaN if only bounds were found."""
    exact_low: float = 0
    """A lower bound on `exact`."""
    exact_high: float = 1
    """An upper bound on `exact`."""


def most_lines_out(lines: int) -> int:
    """The most of so many lines that can be counted as out at once, within the limit on states."""
    states = 0
    for out in range(lines + 1):
        states += math.comb(lines, out)
        if states > limits.COMPOSITE_STATES:
            return out - 1
    return lines


class TooManyStates(LimitError):
    """The states of a network's lines would pass their limit."""


def refuse_past_limits(buses: int, lines: int, most_out: int | None) -> None:
    """Refuse a network that has too many buses, or too many states of its lines."""
    if buses > limits.COMPOSITE_BUSES:
        problem = f"{buses} buses pass the limit of {limits.COMPOSITE_BUSES}"
        raise LimitError(problem, fix="join buses that are close together into one")
    if (lines if most_out is None else min(most_out, lines)) > most_lines_out(lines):
        raise TooManyStates(
            f"the lines' states pass the limit of {limits.COMPOSITE_STATES:,}",
            fix=f"stop at {most_lines_out(lines)} lines out, with most_out=",
        )


class Network:
    """The units and the load at each bus, and the lines between the buses.

    With `most_out`, states with more lines out than that are not counted. `priorities` gives
    buses whole numbers from 1, and lower numbers are served first (Billinton, 5.5). A bus without
    one comes last. Priorities change only the `exact` risk.
    """

    def __init__(
        self,
        plants: Mapping[str, Iterable[Unit]],
        loads: Mapping[str, Curve],
        lines: Iterable[Line],
        most_out: int | None = None,
        priorities: Mapping[str, int] | None = None,
    ) -> None:
        instance(plants, Mapping, "plants")
        instance(loads, Mapping, "loads")
        listed(loads.values(), Curve, "loads")
        fleets = {bus: listed(units, Unit, f"the plant at {bus}") for bus, units in plants.items()}
        self.plants = {bus: units for bus, units in fleets.items() if units}
        self.loads = dict(loads)
        self.lines = lines = listed(lines, Line, "lines")
        most_out = None if most_out is None else count(most_out, "most_out")
        self.buses = list(
            dict.fromkeys([*self.plants, *loads, *(b for line in lines for b in line.ends)])
        )
        self.most_out = len(lines) if most_out is None else min(most_out, len(lines))
        self.priorities = _checked_priorities({} if priorities is None else priorities, self.buses)
        require(len(loads) > 0, "a network needs a load")
        refuse_past_limits(len(self.buses), len(lines), most_out)
        self.in_service = states_up_to(len(lines), self.most_out)
        self.islands = {bus: joined_to([bus], lines, self.in_service) for bus in loads}
        for bus, island in self.islands.items():
            if not any(island[plant][0] for plant in self.plants if plant in island):
                raise InputError(
                    f"the load at {bus} has no path to a plant, even with every line in service"
                )

    def state_probabilities(self, weather: Weather | None = None) -> tuple[Floats, float]:
        """The probability of each state that is counted, and the total of those that are not."""
        if weather:
            every = state_probabilities(self.lines, weather).sum(axis=1)
            counted = (1 << np.arange(len(self.lines))) @ ~self.in_service
            return every[counted], float(np.delete(every, counted).sum())
        rates = np.array([line.outage_rate for line in self.lines]).reshape(-1, 1)
        lines_out = fleet_table([two_state(1, rate) for rate in rates.ravel().tolist()])
        counted = np.where(self.in_service, 1 - rates, rates).prod(axis=0)
        return counted, float(lines_out.or_more(self.most_out + 1))

    def inadequacy(self, factors: Sequence[float]) -> dict[str, tuple[Floats, Floats]]:
        """Each load point's Pg and Pc, for each factor on the loads (rows) and state (columns)."""
        positive(factor=min(factors))
        shape = len(factors), self.in_service.shape[1]
        found = {bus: (np.zeros(shape), np.zeros(shape)) for bus in self.loads}
        for part, is_connected in self._connected_parts():
            here = [bus for bus in part if bus in self.loads]
            island = self.islands[here[0]]
            others = {bus: island[bus] & is_connected for bus in island if bus not in part}
            is_island = is_connected & ~self._any(list(others.values()))
            can_import = self._any([states for bus, states in others.items() if bus in self.plants])
            units = [unit for bus in part for unit in self.plants.get(bus, ())]
            table = fleet_table(units) if is_island.any() else None
            supply = self._transfer_limit(part)[can_import] + sum(unit.capacity for unit in units)
            demand = coincident_total([self.loads[bus] for bus in here])
            for row, factor in enumerate(factors):
                load = Scaled(demand, [factor])
                short = load.exceeds(supply)
                for generation, transmission in (found[bus] for bus in here):
                    transmission[row, can_import] = np.maximum(transmission[row, can_import], short)
                    if table:
                        generation[row, is_island] = table.lolp(load) if units else 1
        return found

    def _any(self, flags: list[Flags]) -> Flags:
        """The states in which any of the flags is set."""
        none = np.zeros(self.in_service.shape[1], bool)
        any_state: Flags = np.logical_or.reduce([none, *flags])
        return any_state

    def _connected_parts(self) -> Iterator[tuple[tuple[str, ...], Flags]]:
        """Each set of buses with a load in it, and the states in which its own lines join it up."""
        for size in range(1, len(self.buses) + 1):
            for part in combinations(self.buses, size):
                inside = [i for i, line in enumerate(self.lines) if set(line.ends) <= set(part)]
                if len(inside) >= size - 1 and any(bus in self.loads for bus in part):
                    joined = joined_to(
                        part[:1], [self.lines[i] for i in inside], self.in_service[inside]
                    )
                    if len(joined) == size and all(states[0] for states in joined.values()):
                        yield part, np.logical_and.reduce(list(joined.values()))

    def _transfer_limit(self, part: Sequence[str]) -> Floats:
        """The MW that the lines in service can bring into a part, in each state."""
        limit = np.zeros(self.in_service.shape[1])
        for line, is_in in zip(self.lines, self.in_service, strict=True):
            if (line.ends[0] in part) != (line.ends[1] in part):
                limit[is_in] += min(line.capacity, LARGEST)
        return limit


def _checked_priorities(priorities: Mapping[str, int], buses: Sequence[str]) -> dict[str, int]:
    instance(priorities, Mapping, "priorities")
    for bus, priority in priorities.items():
        require(bus in buses, f"{bus} has a priority, but is not a bus of the network")
        require(count(priority, f"the priority of {bus}") > 0, "priorities must start at 1")
    return {bus: int(priority) for bus, priority in priorities.items()}


def load_point_failures(
    network: Network,
    weathers: Iterable[Weather | None] = (None,),
    factors: Values = (1.0,),
) -> dict[tuple[Weather | None, float, str], Failure]:
    """The failure of each load point, in each weather and with the loads times each factor.

    The keys are (weather, factor, bus). With None for the weather, the lines fail independently.
    """
    instance(network, Network, "network")
    weathers = listed(weathers, object, "weathers")
    listed((weather for weather in weathers if weather is not None), Weather, "weathers")
    factors = checked(factors, "factors").tolist()
    require(len(factors) > 0, "there are no factors")
    inadequacy = network.inadequacy(factors)
    states = {weather: network.state_probabilities(weather) for weather in weathers}
    likeliest = np.max([network.state_probabilities()[0], *(s[0] for s in states.values())], axis=0)
    tables = {bus: fleet_table(units) for bus, units in network.plants.items()}
    shortage = Shortage(
        tables, network.loads, network.priorities, network.lines, network.in_service
    )
    effort = 1 / min(len(factors), _MOST_EFFORTS)
    bounds = [shortage.bounds(factor, likeliest, effort) for factor in tracked(factors, "peak")]
    found = {}
    for weather, (chances, left_out) in states.items():
        for row, factor in enumerate(factors):
            for point, (bus, (generation, transmission)) in enumerate(inadequacy.items()):
                pg, pc = generation[row], transmission[row]
                low, high = (min(float(chances @ side[:, point]), 1) for side in bounds[row])
                found[weather, factor, bus] = Failure(
                    float(chances @ (pg + pc - pg * pc)),
                    float(chances @ pg),
                    float(chances @ pc),
                    left_out,
                    low if high - low <= _AS_GOOD_AS_EXACT * low else math.nan,
                    low,
                    high,
                )
    return found
