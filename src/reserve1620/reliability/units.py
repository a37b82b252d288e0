"""Generating units with any number of states, and their outages on a grid of exact decimals."""

import math
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass
from decimal import Context, Decimal
from functools import reduce

import numpy as np

from reserve1620.reliability.checks import (
    LARGEST,
    keep,
    listed,
    number,
    positive,
    require,
)
from reserve1620.reliability.convolution import Levels, convolve
from reserve1620.reliability.megawatts import is_above
from reserve1620.reliability.numbers import HOURS_A_YEAR, Floats

__all__ = ["Unit", "behind_transformer", "in_series", "many_state", "two_state"]

# A frequency obeys the product rule, as a derivative does, and so does the imaginary part of a
# product when it is this small. So one addition of units carries both probability and frequency.
IMAGINARY_UNIT = 2.0**-70

_DECIMAL = Context(prec=60)
_INT64_DIGITS = 18


@dataclass(frozen=True)
class Unit:
    """A unit of `capacity` MW that has `outages[i]` MW out with `probabilities[i]`.

    The first state has nothing out. `repairs[i]` is how often a year state i is left for a
    smaller outage, less how often for a larger one; `departures[i]` is the sum of the two. Only
    `frequency_table` needs them.
    """

    capacity: float
    outages: tuple[float, ...]
    probabilities: tuple[float, ...]
    repairs: tuple[float, ...] | None = None
    departures: tuple[float, ...] | None = None

    def __post_init__(self) -> None:
        capacity = number(self.capacity, "a unit's capacity")
        outages = _numbers(self.outages, "a unit's outages", 0)
        probabilities = _numbers(self.probabilities, "a unit's probabilities", -LARGEST)
        require(
            len(outages) == len(probabilities) and outages[:1] == (0,),
            "a unit has a probability for each outage, and the first outage is 0",
        )
        require(
            not is_above(max(outages), capacity), "a unit's outages lie between 0 and its capacity"
        )
        require(
            min(probabilities) >= 0 and abs(sum(probabilities) - 1) < 1e-9,
            "a unit's probabilities lie between 0 and 1, and add up to 1",
        )
        keep(self, capacity=capacity, outages=outages, probabilities=probabilities)
        for name in ("repairs", "departures"):
            if (given := getattr(self, name)) is not None:
                values = _numbers(given, f"a unit's {name}", -math.inf)
                require(len(values) == len(outages), f"a unit has its {name} for each outage")
                keep(self, **{name: values})

    def with_frequencies(self) -> list[complex]:
        """The probabilities, each with its repairs as a tiny imaginary part."""
        require(self.repairs is not None, "frequency needs each unit's mean time to repair")
        pairs = zip(self.probabilities, self.repairs or (), strict=True)
        return [complex(probability, repairs * IMAGINARY_UNIT) for probability, repairs in pairs]


def departures_at(levels: Levels, units: Sequence[Unit], grid: "Grid") -> Floats:
    """How often a year the units together leave each of their levels; NaN if that is not known."""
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


def _numbers(values: Iterable[float], name: str, low: float) -> tuple[float, ...]:
    high = LARGEST if low > -math.inf else math.inf
    return tuple(number(value, name, high, low) for value in listed(values, object, name))


def complement(rate: float) -> float:
    """1 - rate. Near 1 it is worked in decimals, where a double would keep few of its digits."""
    return 1 - rate if rate < 0.9 else float(_DECIMAL.subtract(1, Decimal(repr(float(rate)))))


def two_state(capacity: float, outage_rate: float, repair_hours: float | None = None) -> Unit:
    """A unit that is either in service or wholly out."""
    return many_state(capacity, [(capacity, outage_rate, repair_hours)])


def many_state(capacity: float, states: Iterable[tuple[float, float, float | None]]) -> Unit:
    """A unit from the (MW out, probability, mean hours) of each state but full service.

    Each state is entered from full service and returns to it. The hours may be None.
    """
    states = listed(states, Sized, "states")
    require(all(len(state) == 3 for state in states), "a state is (MW out, probability, hours)")
    outages = [state[0] for state in states]
    chances = [number(state[1], "an outage rate", low=-LARGEST) for state in states]
    in_service = complement(math.fsum(chances))
    repairs = [
        _per_year(chance, hours)
        for chance, (_, _, hours) in zip(chances, states, strict=True)
        if hours is not None or not chance
    ]
    probabilities = (0 if -1e-9 < in_service < 0 else in_service, *chances)
    if len(repairs) < len(states):
        return Unit(capacity, (0, *outages), probabilities)
    changes = [often if out else 0 for often, out in zip(repairs, outages, strict=True)]
    frequencies = (-sum(repairs), *repairs), (sum(changes), *changes)
    return Unit(capacity, (0, *outages), probabilities, *frequencies)


def in_series(parts: Iterable[tuple[float, float | None]]) -> tuple[float, float | None]:
    """The outage rate and mean hours to repair of a unit that needs all its parts (thesis, 2.1).

    Each part is its own rate and hours, which may be None. Parts fail independently.
    """
    parts = listed(parts, Sized, "parts")
    require(all(len(part) == 2 for part in parts), "a part is (outage rate, hours)")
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


def _per_year(probability: float, hours: float | None) -> float:
    """How often a state is left, from its probability and its mean duration."""
    if hours is None or not probability:
        return 0
    positive(repair_hours=hours)
    return probability * HOURS_A_YEAR / float(hours)


def behind_transformer(
    units: Iterable[Unit], outage_rate: float, repair_hours: float | None = None
) -> Unit:
    """Units that share a transformer, as one unit: all are out when it is (Billinton, 3.1)."""
    units = listed(units, Unit, "units")
    transformer = two_state(0, outage_rate, repair_hours)
    is_timed = all(unit.repairs is not None for unit in (transformer, *units))

    def weights(unit: Unit) -> Sequence[complex]:
        return unit.with_frequencies() if is_timed else unit.probabilities

    grid = Grid.of(units)
    levels, together = convolve([(grid.whole(unit.outages), weights(unit)) for unit in units])
    in_service, out = weights(transformer)
    capacity = sum(grid.whole(unit.capacity for unit in units))
    states = [0j, *(together * in_service).tolist(), out]
    departures = None
    if transformer.repairs and is_timed and all(unit.departures for unit in units):
        # The transformer's failure or repair changes nothing while all its units are out.
        changes = transformer.repairs[1] * np.where(levels < capacity, together.real, 0)
        leaving = departures_at(levels, units, grid) * in_service.real + changes
        departures = (0, *leaving.tolist(), float(changes.sum()))
    return Unit(
        capacity / grid.per_mw,
        tuple(level / grid.per_mw for level in (0, *levels.tolist(), capacity)),
        tuple(state.real for state in states),
        tuple(state.imag / IMAGINARY_UNIT for state in states) if is_timed else None,
        departures,
    )


class Grid:
    """Megawatts as whole numbers of their last decimal place, so that 0.1 + 0.2 is 0.3.

    A double is taken as the decimal of 15 digits that it stands for. Places past the 18th
    digit of the fleet's total are rounded off, since no double could show them in a level.
    """

    def __init__(self, values: Iterable[float], total: float) -> None:
        distinct = {v: int(v) if v == int(v) else Decimal(f"{v:.15g}") for v in set(values)}
        exponents = [
            int(d.as_tuple().exponent) for d in distinct.values() if not isinstance(d, int)
        ]
        room = _INT64_DIGITS - math.ceil(math.log10(total)) if total else 0
        places = max(0, min(-min(exponents, default=0), room, 300))
        self.per_mw: int = 10**places
        self._whole = {
            value: d * self.per_mw if isinstance(d, int) else round(d.scaleb(places, _DECIMAL))
            for value, d in distinct.items()
        }

    @classmethod
    def of(cls, units: Sequence[Unit], *others: float) -> "Grid":
        values = [value for unit in units for value in (unit.capacity, *unit.outages)]
        return cls([*values, *others], sum(unit.capacity for unit in units) + sum(others))

    def whole(self, values: Iterable[float]) -> list[int]:
        return [self._whole[value] for value in values]
