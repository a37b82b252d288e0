"""The capacity outage table of a fleet, and its risk against a load (thesis, chapter 2).

The table lists each *level*, which is an amount of capacity that can be out at one time, with its
probability. Units fail independently of each other and of the load.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reserve1620 import limits
from reserve1620.errors import LimitError, counted
from reserve1620.notebook import html_table
from reserve1620.reliability.helpers.checks import (
    Values,
    as_array,
    checked,
    comparable,
    keep,
    listed,
    number,
    paired,
    positive,
    require,
)
from reserve1620.reliability.helpers.convolution import (
    Levels,
    States,
    TooManyLevels,
    Weights,
    convolve,
)
from reserve1620.reliability.helpers.grid import Grid
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.loads import Load, require_load, series
from reserve1620.reliability.units import Unit, complement, grid_of

__all__ = ["OutageTable", "Risk", "fleet_table", "outage_table"]

_FINE_LEVELS = 1_000_000  # A table of this many levels is still built in seconds.


@dataclass(frozen=True)
class Risk:
    """The risk of failing to meet a load. Time is in hours, or in days if loads are daily peaks."""

    lolp: float
    """The loss-of-load probability: the expected share of the time in which load is lost."""
    lole: float
    """The loss-of-load expectation: the expected number of those hours or days."""
    eens: float
    """The expected energy not supplied, in MWh or in MW-days."""


@dataclass(frozen=True, eq=False)
class OutageTable:
    """A table with a row for each level of outage that can occur, in ascending order."""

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

    def __post_init__(self) -> None:
        number(self.capacity, "capacity", math.inf)
        columns = {
            "outage": checked(self.outage, "outage", math.inf),
            "exact": checked(self.exact, "exact", 1 + 1e-9),
            "cumulative": checked(self.cumulative, "cumulative", 1 + 1e-9),
            "available": checked(self.available, "available", math.inf),
        }
        lengths = {len(column) for column in columns.values()}
        require(lengths != {0} and len(lengths) == 1, "a table's columns must have one length")
        levels = columns["outage"]
        require(np.all(levels[1:] >= levels[:-1]), "a table's outages must be in ascending order")
        keep(self, **columns)

    def __repr__(self) -> str:
        return f"<OutageTable of {self.capacity:g} MW: {counted(len(self.outage), 'level')}>"

    def _repr_html_(self) -> str:
        headings = "outage (MW)", "available (MW)", "exact", "cumulative"
        columns = self.outage, self.available, self.exact, self.cumulative
        return html_table(f"Outage table of {self.capacity:g} MW", headings, columns)

    @classmethod
    def on_grid(cls, levels: Levels, exact: Floats, capacity: int, per_mw: int) -> "OutageTable":
        """The table for levels and a capacity that are counted in units of 1 / `per_mw` MW."""
        # The sum starts at the far end, so that the tail is not lost in 1 - x.
        cumulative = np.minimum(exact[::-1].cumsum()[::-1], 1)
        cumulative[0] = 1
        available = np.maximum(capacity - levels, 0) / float(per_mw)
        return cls(levels / float(per_mw), exact, cumulative, available, capacity / per_mw)

    def risk(self, loads: Values) -> Risk:
        """The risk against a series, which has one load in MW for each hour or day.

        Load is lost when the available capacity is strictly below it.
        """
        load = series(loads)
        return self.risk_against(load, len(load.start))

    def risk_against(self, load: Load, periods: float = 1) -> Risk:
        """The risk against any model of a load, by Calabrese's sum (thesis, 2.6, method 2):

        LOLP = sum over levels of P(that outage) x P(load > the capacity left)

        `periods` is the number of hours or days that the load covers.
        """
        lolp, periods = self.lolp(load), number(periods, "periods")
        return Risk(
            lolp, lolp * periods, float(self.exact @ load.shortfall(self.available)) * periods
        )

    def lolp(self, load: Load) -> float:
        """The loss-of-load probability against any model of a load."""
        require_load(load)
        return min(float(self.exact @ load.exceeds(self.available)), 1.0)

    def or_more(self, outage: Values) -> Floats:
        """The probability of each given outage or more, whether or not it is a level."""
        return self._cumulative_then_zero[
            self._settled_outages.searchsorted(settled(comparable(outage, "outage")))
        ]

    def below(self, load: Values, *, or_equal: bool = False) -> Floats:
        """The probability that the capacity available is below each given load, in MW."""
        loads = settled(comparable(load, "load"))
        short = self._available_ascending.searchsorted(loads, "right" if or_equal else "left")
        return self._cumulative_then_zero[len(self.outage) - short]

    def unserved(self, load: Values) -> Floats:
        """The expected MW that are not supplied at each given load.

        That is the area under `below`, from no load up to this one. Every term of it is positive,
        so a small risk keeps its digits.
        """
        loads, available = comparable(load, "load"), self.available[::-1]
        areas = np.append(0, np.cumsum(self.cumulative[:0:-1] * np.diff(available)))
        last = np.maximum(self._available_ascending.searchsorted(settled(loads)) - 1, 0)
        return np.asarray(areas[last] + self.below(loads) * np.maximum(loads - available[last], 0))

    @cached_property
    def _cumulative_then_zero(self) -> Floats:
        return np.append(self.cumulative, 0)

    @cached_property
    def _available_ascending(self) -> Floats:
        return settled(self.available[::-1])

    @cached_property
    def _settled_outages(self) -> Floats:
        return settled(self.outage)


def outage_table(
    capacities: Values, outage_rates: Values, step: float | None = None
) -> OutageTable:
    """The outage table of units that are each either in service or out.

    `capacities` are in MW, and `outage_rates` are fractions: one for each unit, or one for all.
    Two pandas Series are paired by their labels, unless one has the default index.
    With `step`, the table is prorated onto multiples of that many MW (thesis, 2.3).
    Each probability above 1e-290 has a relative error of 1e-12 at most. Levels whose probability
    is below 1e-305 are left out.
    """
    sizes, rates = (column.tolist() for column in sizes_and_rates(capacities, outage_rates))
    steps = _steps(step)
    grid = Grid([*sizes, *steps], sum(sizes) + sum(steps))
    whole = grid.whole(sizes)
    units = [((0, size), (complement(rate), rate)) for size, rate in zip(whole, rates, strict=True)]
    return _tabulate(units, sum(whole), grid, steps)


def sizes_and_rates(capacities: Values, outage_rates: Values) -> tuple[Floats, Floats]:
    """The size and the outage rate of each unit, given a rate for each or one for them all."""
    sizes = checked(capacities, "capacities")
    given = as_array(paired(outage_rates, capacities, "outage_rates"), "outage_rates")
    rates, units = checked(given, "outage_rates", 1), len(sizes)
    require(units > 0, "there are no capacities")
    if given.ndim == 0:
        return sizes, rates.repeat(units)
    require(units == len(rates), f"there are {units} capacities and {len(rates)} rates")
    return sizes, rates


def fleet_table(units: Iterable[Unit], step: float | None = None) -> OutageTable:
    """The outage table of units with any number of states. `step` is as in `outage_table`."""
    units, steps = listed(units, Unit, "units"), _steps(step)
    grid = grid_of(units, *steps)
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
    except TooManyLevels as error:
        if not step:
            fix = "give a rounding step in MW (step=), or round the unit sizes"
            raise TooManyLevels(error.problem, fix=fix) from None
        # The exact table cannot be had, so each unit is first prorated onto a finer step.
        fine = step
        while fine % 10 == 0 and capacity // (fine // 10) <= _FINE_LEVELS:
            fine //= 10
        try:
            levels, exact = convolve([_prorated_unit(unit, fine) for unit in units])
        except TooManyLevels:
            raise TooManyLevels(error.problem, fix="give a larger step") from None
    if step:
        levels, exact = _prorate(levels, exact, step)
    return OutageTable.on_grid(levels, exact, capacity, grid.per_mw)


def _prorate(levels: Levels, exact: Weights, step: int) -> tuple[Levels, Weights]:
    """Share each level's probability between the two steps beside it, so the mean is kept."""
    over = levels % step
    steps, places = np.unique(
        np.concatenate([levels - over, levels - over + step]), return_inverse=True
    )
    shares = np.bincount(places, np.concatenate([exact * (step - over), exact * over])) / step
    return steps[shares > 0], shares[shares > 0]


def _prorated_unit(unit: States, step: int) -> States:
    """A unit whose states are prorated. Its first state still has nothing out."""
    levels, shares = _prorate(np.array(unit[0]), np.array(unit[1]), step)
    first = shares[0] if levels[0] == 0 else 0.0
    return [0, *levels[levels > 0].tolist()], [float(first), *shares[levels > 0].tolist()]
