"""The capacity outage table of any fleet, and its risk against a load."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.reliability.convolution import Levels, States, Weights, convolve
from reserve1620.reliability.loads import Load, series
from reserve1620.reliability.numbers import MW_PLACES, Floats, checked, positive, require
from reserve1620.reliability.units import Grid, Unit, complement

_FINE_LEVELS = 1_000_000


@dataclass(frozen=True)
class Risk:
    """The risk of failing to meet a load. A period is an hour for hourly loads."""

    lolp: float
    """Loss-of-load probability: the expected share of periods in which load is lost."""
    lole: float
    """Loss-of-load expectation, in periods."""
    eens: float
    """Expected energy not supplied, in MW x periods."""


@dataclass(frozen=True, eq=False)
class OutageTable:
    """Each level of outage that can occur, in ascending order."""

    outage: Floats
    """The MW that are out."""
    exact: Floats
    """The probability of exactly that outage."""
    cumulative: Floats
    """The probability of that outage or more."""
    available: Floats
    """The MW that are left."""
    capacity: float
    """The installed MW."""

    @classmethod
    def on_grid(cls, levels: Levels, exact: Floats, capacity: int, per_mw: int) -> "OutageTable":
        # Summed from the far end, so that the tail is not lost in 1 - x.
        cumulative = np.minimum(exact[::-1].cumsum()[::-1], 1)
        cumulative[0] = 1
        available = np.maximum(capacity - levels, 0) / float(per_mw)
        return cls(levels / float(per_mw), exact, cumulative, available, capacity / per_mw)

    def risk(self, loads: ArrayLike) -> Risk:
        """The risk against one load, in MW, for each period.

        Load is lost when the available capacity is strictly below it.
        """
        load = series(loads)
        return self.risk_against(load, len(load.start))

    def risk_against(self, load: Load, periods: float = 1) -> Risk:
        """The risk against any model of a load, by Calabrese's sum (thesis, 2.6, method 2):

        LOLP = sum over levels of P(that outage) x P(load > the capacity left)
        """
        lolp = self.lolp(load)
        return Risk(
            lolp, lolp * periods, float(self.exact @ load.shortfall(self.available)) * periods
        )

    def lolp(self, load: Load) -> float:
        """The loss-of-load probability alone."""
        return min(float(self.exact @ load.exceeds(self.available)), 1.0)

    def or_more(self, outage: ArrayLike) -> Floats:
        """The probability of each given outage or more, whether or not it is a level."""
        return self._then_zero[self.outage.searchsorted(np.round(np.asarray(outage), MW_PLACES))]

    def below(self, load: ArrayLike, *, or_equal: bool = False) -> Floats:
        """The probability that less than each given load is available."""
        loads = np.round(np.asarray(load), MW_PLACES)
        short = self._ascending.searchsorted(loads, "right" if or_equal else "left")
        return self._then_zero[len(self.outage) - short]

    @cached_property
    def _then_zero(self) -> Floats:
        return np.append(self.cumulative, 0)

    @cached_property
    def _ascending(self) -> Floats:
        return self.available[::-1].copy()


def outage_table(
    capacities: ArrayLike, outage_rates: ArrayLike, step: float | None = None
) -> OutageTable:
    """The outage table of units that are each either in service or out.

    `capacities` are in MW, and `outage_rates` are fractions: one for each unit, or one for all.
    With `step`, the table is prorated onto multiples of that many MW (thesis, 2.3).
    Probabilities above 1e-290 are within 1e-12, relative, of the exact fraction; levels
    whose probability is below 1e-305 are left out.
    """
    sizes = checked(capacities, "capacities").tolist()
    rates = checked(outage_rates, "outage_rates", 1).tolist()
    if np.ndim(outage_rates) == 0:
        rates *= len(sizes)
    require(len(sizes) > 0, "there are no capacities")
    require(len(sizes) == len(rates), f"there are {len(sizes)} capacities and {len(rates)} rates")
    steps = _steps(step)
    grid = Grid([*sizes, *steps], sum(sizes) + sum(steps))
    whole = grid.whole(sizes)
    units = [((0, size), (complement(rate), rate)) for size, rate in zip(whole, rates, strict=True)]
    return _tabulate(units, sum(whole), grid, steps)


def fleet_table(units: Sequence[Unit], step: float | None = None) -> OutageTable:
    """The outage table of units with any number of states. See `outage_table`."""
    steps = _steps(step)
    grid = Grid.of(units, *steps)
    states = [(grid.whole(unit.outages), unit.probabilities) for unit in units]
    return _tabulate(states, sum(grid.whole(unit.capacity for unit in units)), grid, steps)


def _steps(step: float | None) -> list[float]:
    if step is None:
        return []
    steps: list[float] = checked(step, "step").tolist()
    require(len(steps) == 1, "step must be one number")
    positive(step=steps[0])
    return steps


def _tabulate(
    units: Sequence[States], capacity: int, grid: Grid, steps: list[float]
) -> OutageTable:
    if len(units) > limits.UNITS:
        problem = f"the fleet passes the limit of {limits.UNITS:,} units"
        raise LimitError(problem, fix="join the smallest units into larger ones")
    step = max(grid.whole(steps), default=0)
    try:
        levels, exact = convolve(units)
    except LimitError:
        if not step:
            raise
        # The exact table cannot be had, so each unit is first prorated onto a finer step.
        fine = step
        while fine % 10 == 0 and capacity // (fine // 10) <= _FINE_LEVELS:
            fine //= 10
        levels, exact = convolve([_prorated_unit(unit, fine) for unit in units])
    if step:
        levels, exact = _prorate(levels, exact, step)
    return OutageTable.on_grid(levels, exact, capacity, grid.per_mw)


def _prorate(levels: Levels, exact: Weights, step: int) -> tuple[Levels, Weights]:
    """Share each level's probability between the two steps beside it, keeping the mean."""
    over = levels % step
    steps, places = np.unique(
        np.concatenate([levels - over, levels - over + step]), return_inverse=True
    )
    shares = np.bincount(places, np.concatenate([exact * (step - over), exact * over])) / step
    return steps[shares > 0], shares[shares > 0]


def _prorated_unit(unit: States, step: int) -> States:
    levels, shares = _prorate(np.array(unit[0]), np.array(unit[1]), step)
    first = shares[0] if levels[0] == 0 else 0.0
    return [0, *levels[levels > 0].tolist()], [float(first), *shares[levels > 0].tolist()]
