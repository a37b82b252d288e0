"""Generating units with any number of states, and units that depend on other equipment.

A unit's *forced outage rate* is the probability that it is out of service through a failure. In a
*derated* state it runs, but at less than its capacity.
"""

import math
import sys
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce

import numpy as np

from reserve1620.reliability.helpers.checks import LARGEST, keep, listed, number, positive, require
from reserve1620.reliability.helpers.convolution import Levels, convolve
from reserve1620.reliability.helpers.grid import DECIMALS, Grid
from reserve1620.reliability.helpers.megawatts import is_above
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR, Floats

__all__ = ["Unit", "behind_transformer", "in_series", "many_state", "two_state"]

SUM_TOLERANCE = 1e-9
"""How far a unit's probabilities may be from adding up to 1, as typed fractions often are."""

# Take states of two units, with probabilities p1 and p2 and frequencies f1 and f2. Together they
# have the probability p1 p2 and the frequency p1 f2 + f1 p2. Complex numbers multiply in this way:
#
#     (p1 + i f1)(p2 + i f2) = (p1 p2 - f1 f2) + i (p1 f2 + f1 p2)
#
# Each f is first multiplied by this tiny number, so that the unwanted f1 f2 is lost in rounding.
# The code that adds units for their probabilities then gives their frequencies too.
IMAGINARY_UNIT = 2.0**-70
_MOST_REPAIRS = 1e13  # a year. With more, f1 f2 would no longer be lost.


@dataclass(frozen=True)
class Unit:
    """A unit of `capacity` MW. `two_state` and `many_state` are the easy ways to make one."""

    capacity: float
    outages: tuple[float, ...]
    """The MW that are out in each state. The first state has nothing out."""
    probabilities: tuple[float, ...]
    """The probability of each state."""
    repairs: tuple[float, ...] | None = None
    """For each state, (the times a year that a repair ends it) - (the times that a failure does).

    This is Strandrud's D. A unit that fails 4 times a year has -4 in service, and +4 when out.
    """
    departures: tuple[float, ...] | None = None
    """For each state, the times a year that it ends in either way: 4 and 4 for that unit.

    Only `frequency_table` needs `repairs` and `departures`.
    """

    def __post_init__(self) -> None:
        capacity = number(self.capacity, "a unit's capacity")
        outages = _numbers(self.outages, "a unit's outages", 0)
        probabilities = _numbers(self.probabilities, "a unit's probabilities", -LARGEST)
        require(
            len(outages) == len(probabilities) and outages[:1] == (0,),
            "a unit must have a probability for each outage, and its first outage must be 0",
        )
        require(
            not is_above(max(outages), capacity),
            "a unit's outages must lie between 0 and its capacity",
        )
        require(
            min(probabilities) >= 0 and abs(sum(probabilities) - 1) < SUM_TOLERANCE,
            "a unit's probabilities must lie between 0 and 1, and add up to 1",
        )
        keep(self, capacity=capacity, outages=outages, probabilities=probabilities)
        for name in ("repairs", "departures"):
            if (given := getattr(self, name)) is not None:
                values = _numbers(given, f"a unit's {name}", -math.inf)
                require(len(values) == len(outages), f"a unit must have {name} for each outage")
                keep(self, **{name: values})

    def with_frequencies(self) -> list[complex]:
        """Each state's probability and its `repairs`, packed into one complex number.

        Multiplying two of these gives the probability and the `repairs` of both states together.
        The comment on `IMAGINARY_UNIT` says why.
        """
        require(self.repairs is not None, "a frequency needs each unit's mean time to repair")
        is_in_range = all(abs(repairs) < _MOST_REPAIRS for repairs in self.repairs or ())
        require(is_in_range, "a mean time is too short to be computed with")
        pairs = zip(self.probabilities, self.repairs or (), strict=True)
        return [complex(probability, repairs * IMAGINARY_UNIT) for probability, repairs in pairs]


def _numbers(values: Iterable[float], name: str, low: float) -> tuple[float, ...]:
    high = LARGEST if low > -math.inf else math.inf
    return tuple(number(value, name, high, low) for value in listed(values, object, name))


def two_state(capacity: float, outage_rate: float, repair_hours: float | None = None) -> Unit:
    """A unit of `capacity` MW that is either in service or wholly out.

    Only a study of frequency needs `repair_hours`, the mean time to repair.
    """
    return many_state(capacity, [(capacity, outage_rate, repair_hours)])


def many_state(capacity: float, states: Iterable[tuple[float, float, float | None]]) -> Unit:
    """A unit from the (MW out, probability, mean hours) of each state but full service.

    Full service has the probability that is left. Each other state is entered from full service
    and returns to it. The hours may be None if no frequency is wanted.
    """
    states = listed(states, Sized, "states")
    require(
        all(len(state) == 3 for state in states), "each state must be (MW out, probability, hours)"
    )
    outages = [state[0] for state in states]
    chances = [number(state[1], "an outage rate", low=-LARGEST) for state in states]
    in_service = complement(math.fsum(chances))
    # Chances that add up to 1 leave no full service, though their doubles may leave 1e-16.
    if -SUM_TOLERANCE < in_service < (len(chances) - 1) * sys.float_info.epsilon:
        in_service = 0
    repairs = [
        _per_year(chance, hours)
        for chance, (_, _, hours) in zip(chances, states, strict=True)
        if hours is not None or not chance
    ]
    if len(repairs) < len(states):
        return Unit(capacity, (0, *outages), (in_service, *chances))
    changes = [often if out else 0 for often, out in zip(repairs, outages, strict=True)]
    frequencies = (-sum(repairs), *repairs), (sum(changes), *changes)
    return Unit(capacity, (0, *outages), (in_service, *chances), *frequencies)


def complement(rate: float) -> float:
    """1 - rate. Near 1 it is worked in decimals, because a double would keep few of its digits."""
    return 1 - rate if rate < 0.9 else float(DECIMALS.subtract(1, Decimal(repr(float(rate)))))


def _per_year(probability: float, hours: float | None) -> float:
    """How often a year a state is left, from its probability and its mean duration."""
    if hours is None or not probability:
        return 0
    positive(repair_hours=hours)
    return probability * HOURS_A_YEAR / float(hours)


def in_series(parts: Iterable[tuple[float, float | None]]) -> tuple[float, float | None]:
    """The outage rate and the mean hours to repair of a unit that needs all of its parts.

    Each part is its own (outage rate, hours), and the hours may be None. The parts fail
    independently, so the unit's rate is 1 - (1 - q1)(1 - q2)... (thesis, 2.1).
    """
    parts = listed(parts, Sized, "parts")
    require(all(len(part) == 2 for part in parts), "each part must be (outage rate, hours)")
    rates = [number(rate, "an outage rate", 1) for rate, _ in parts]
    total = reduce(lambda a, b: a + b * (1 - a), rates, 0.0)
    if not total or any(rate and hours is None for rate, hours in parts):
        return total, None
    # The unit comes back when a part does, if all the others are in service.
    repairs = sum(
        _per_year(rate, hours) * math.prod(1 - q for q in rates[:place] + rates[place + 1 :])
        for place, (rate, hours) in enumerate(parts)
    )
    return total, total * HOURS_A_YEAR / repairs if repairs else None


def behind_transformer(
    units: Iterable[Unit], outage_rate: float, repair_hours: float | None = None
) -> Unit:
    """Units that share a transformer, taken as one unit (Billinton, 3.1).

    All of them are out when the transformer is, and it fails independently of them.
    """
    units = listed(units, Unit, "units")
    transformer = two_state(0, outage_rate, repair_hours)
    is_timed = all(unit.repairs is not None for unit in (transformer, *units))

    def weights(unit: Unit) -> Sequence[complex]:
        return unit.with_frequencies() if is_timed else unit.probabilities

    grid = grid_of(units)
    levels, together = convolve([(grid.whole(unit.outages), weights(unit)) for unit in units])
    capacity = sum(grid.whole(unit.capacity for unit in units))
    # The states are the units' own levels, and those with nothing out and with everything out.
    states = np.unique(np.append(levels, [0, capacity]))
    their_places = states.searchsorted(levels)
    in_service, out = weights(transformer)
    found = np.zeros(len(states), complex)
    found[their_places] = together * in_service
    found[-1] += out
    departures = None
    if transformer.repairs and is_timed and all(unit.departures for unit in units):
        # The transformer's failure or repair changes nothing while all its units are out.
        changes = transformer.repairs[1] * np.where(levels < capacity, together.real, 0)
        leaving = np.zeros(len(states))
        leaving[their_places] = departures_at(levels, units, grid) * in_service.real + changes
        leaving[-1] += changes.sum()
        departures = tuple(leaving.tolist())
    return Unit(
        capacity / grid.per_mw,
        tuple(state / grid.per_mw for state in states.tolist()),
        tuple(found.real.tolist()),
        tuple((found.imag / IMAGINARY_UNIT).tolist()) if is_timed else None,
        departures,
    )


def grid_of(units: Sequence[Unit], *others: float) -> Grid:
    """A grid that holds the units' capacities and outages, and any other MW."""
    values = [value for unit in units for value in (unit.capacity, *unit.outages)]
    return Grid([*values, *others], sum(unit.capacity for unit in units) + sum(others))


def departures_at(levels: Levels, units: Sequence[Unit], grid: Grid) -> Floats:
    """How often a year the units together leave each level. It is NaN if that is not known."""
    if any(unit.departures is None for unit in units):
        return np.full(len(levels), math.nan)
    parts = [(u, np.array(u.departures)) for u in units]
    found, weights = convolve(
        [
            (grid.whole(u.outages), (u.probabilities + 1j * IMAGINARY_UNIT * d).tolist())
            for u, d in parts
        ]
    )
    # `convolve` divides by the sum of the weights, which takes this much off each.
    often = weights.imag / IMAGINARY_UNIT + weights.real * sum(d.sum() for _, d in parts)
    place = np.minimum(found.searchsorted(levels), len(found) - 1)
    return np.where(found[place] == levels, np.maximum(often[place], 0), 0)
