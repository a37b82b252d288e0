"""Models of a load, in MW, and of the error in its forecast.

A *series* has one load for each hour or day, in the order of time. A *duration curve* has the same
loads sorted from the highest down, so it shows the share of the time that each is exceeded.
"""

import math
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np

from reserve1620.errors import InputError, counted
from reserve1620.reliability.helpers.checks import (
    LARGEST,
    Values,
    checked,
    count,
    keep,
    listed,
    number,
    positive,
    require,
)
from reserve1620.reliability.helpers.megawatts import settled
from reserve1620.reliability.helpers.numbers import Floats, Indices

__all__ = [
    "Curve",
    "Load",
    "Normal",
    "Scaled",
    "duration_curve",
    "forecast_steps",
    "series",
    "straight_line",
]

Forecast = tuple[Sequence[float], Sequence[float]]
"""Factors on the load, and the probability of each. `forecast_steps` makes one."""
CERTAIN: Forecast = ([1.0], [1.0])

_WEIGHTS_TOLERANCE = 0.01  # Textbooks print weights to a few digits, which need not add up to 1.
_RISE_TOLERANCE = 2e-9  # Cutting and adding curves may leave a rise of this share of the load.


class Load(Protocol):
    """What the methods need to know of a load. `Curve`, `Normal` and `Scaled` all supply it."""

    @property
    def peak(self) -> float:
        """The peak, in MW. To scale the load to another peak, multiply it by that over this."""

    @property
    def mean(self) -> float:
        """The mean load, in MW."""

    def exceeds(self, capacity: Floats) -> Floats:
        """The share of the time for which the load is strictly above each capacity."""

    def shortfall(self, capacity: Floats) -> Floats:
        """The mean MW by which the load is above each capacity, with 0 for when it is not."""


def require_load(load: object) -> None:
    """Refuse anything that is not a `Load`, such as a bare number."""
    if not (hasattr(load, "exceeds") and hasattr(load, "shortfall")):
        fix = "make one with series, straight_line, duration_curve or Normal"
        raise InputError(f"{reprlib.repr(load)} is not a model of a load", fix=fix)


@dataclass(frozen=True, eq=False)
class Curve:
    """A load that is made of straight pieces: a series, or a duration curve.

    Piece i runs from time `edges[i]` to time `edges[i + 1]`, which are shares of the whole time.
    Over it the load goes from `start[i]` to `end[i]` MW. The pieces of a series are flat.
    """

    edges: Floats
    start: Floats
    end: Floats

    def __post_init__(self) -> None:
        edges = checked(self.edges, "edges", 1)
        start, end = (checked(side, "loads", low=-LARGEST) for side in (self.start, self.end))
        require(
            len(edges) - 1 == len(start) == len(end) > 0,
            "a curve must have one edge more than it has pieces",
        )
        is_rising = edges[0] == 0 and edges[-1] == 1 and np.all(edges[1:] > edges[:-1])
        require(is_rising, "a curve's edges must rise from 0 to 1")
        if not np.array_equal(start, end):
            points = np.column_stack([start, end]).ravel()
            is_falling = np.diff(points).max() <= _RISE_TOLERANCE * max(np.abs(points).max(), 1)
            require(is_falling, "a curve with sloping pieces must fall from its start to its end")
        keep(self, edges=edges, start=start, end=end)

    def __repr__(self) -> str:
        return f"<Curve of {counted(len(self.start), 'piece')}, peak {self.peak:g} MW>"

    @property
    def is_series(self) -> bool:
        """Whether the pieces are flat, and of one length."""
        widths = np.diff(self.edges)
        return bool(np.array_equal(self.start, self.end) and np.allclose(widths, widths[0]))

    @property
    def peak(self) -> float:
        return float(self.start.max())

    @property
    def mean(self) -> float:
        return float(np.diff(self.edges) @ (self.start + self.end)) / 2

    @cached_property
    def ranked(self) -> "Curve":
        """The duration curve: the same load, with its highest values first."""
        if np.all(settled(self.end[:-1]) >= settled(self.start[1:])):
            return self
        descending = np.sort(self.start)[::-1]  # Only a series is out of order.
        return Curve(self.edges, descending, descending)

    def exceeds(self, capacity: Floats) -> Floats:
        above, part, _ = self.ranked._above(capacity)
        return self.edges[above] + part

    def shortfall(self, capacity: Floats) -> Floats:
        curve = self.ranked
        above, part, height = curve._above(capacity)
        floor = curve.end[np.maximum(above - 1, 0)]
        return curve._areas[above] + self.edges[above] * (floor - capacity) + part * height / 2

    def _above(self, capacity: Floats) -> tuple[Indices, Floats, Floats]:
        """How this duration curve stands against each capacity.

        The three results are the number of pieces that are wholly above the capacity, and the
        time and the height by which the next piece is above it.
        """
        level = settled(capacity)
        above = len(self.end) - self._ascending_ends.searchsorted(level, "right")
        piece = np.minimum(above, len(self.end) - 1)
        is_cut = (above == piece) & (self._settled_starts[piece] > level)
        height = np.where(is_cut, self.start[piece] - np.maximum(capacity, self.end[piece]), 0)
        drop = np.where(height > 0, self.start[piece] - self.end[piece], 1)
        return above, (self.edges[piece + 1] - self.edges[piece]) * height / drop, height

    @cached_property
    def _ascending_ends(self) -> Floats:
        return settled(self.end[::-1])

    @cached_property
    def _settled_starts(self) -> Floats:
        return settled(self.start)

    @cached_property
    def _areas(self) -> Floats:
        """For each k, the energy of the first k pieces above the MW at which the kth one ends."""
        lowered = self.edges[:-1] * -np.diff(self.end, prepend=self.end[0])
        return np.append(0, np.cumsum(lowered + np.diff(self.edges) * (self.start - self.end) / 2))

    def cut_at(self, edges: Floats) -> "Curve":
        """The same load, cut into pieces at `edges`. Those must include its own edges."""
        piece = self.edges.searchsorted(edges[:-1], "right") - 1
        slope = ((self.end - self.start) / np.diff(self.edges))[piece]
        start, end = (
            self.start[piece] + slope * (t - self.edges[piece]) for t in (edges[:-1], edges[1:])
        )
        return Curve(edges, start, end)


def series(loads: Values) -> Curve:
    """A series, with one load in MW for each hour or day. A single number is a constant load.

    A load may be negative, as one that is net of wind or solar power can be.
    """
    values = checked(loads, "loads", low=-LARGEST).copy()
    require(len(values) > 0, "there are no loads")
    return Curve(np.arange(len(values) + 1) / len(values), values, values)


def duration_curve(times: Values, loads: Values) -> Curve:
    """A duration curve of straight lines. Each load is exceeded for its share of the time."""
    edges, values = checked(times, "times", 1), checked(loads, "loads", low=-LARGEST)
    require(
        len(edges) == len(values) > 1,
        "a duration curve needs two or more times, and a load for each",
    )
    require(edges[0] == 0 and edges[-1] == 1, "a duration curve must run from time 0 to time 1")
    require(
        np.all(np.diff(edges) >= 0) and np.all(np.diff(settled(values)) <= 0),
        "along a duration curve, the time must rise and the load must fall",
    )
    has_width = np.diff(edges) > 0
    return Curve(np.append(0, edges[1:][has_width]), values[:-1][has_width], values[1:][has_width])


def straight_line(peak: float, lowest: float) -> Curve:
    """A duration curve that falls evenly from `peak` to `lowest`."""
    return duration_curve([0, 1], [peak, lowest])


def side_by_side(curves: Sequence[Curve]) -> list[Curve]:
    """The curves, all cut into pieces at the same times."""
    edges = np.unique(np.concatenate([curve.edges for curve in curves]))
    return [curve.cut_at(edges) for curve in curves]


def total_load(curves: Sequence[Curve]) -> Curve:
    """The sum of the loads at each time. Series are added hour by hour."""
    parts = side_by_side(curves)
    start = np.sum([part.start for part in parts], axis=0)
    return Curve(parts[0].edges, start, np.sum([part.end for part in parts], axis=0))


def coincident_total(curves: Sequence[Curve]) -> Curve:
    """The sum of loads that are all taken to peak together."""
    return total_load([curve.ranked for curve in curves])


@dataclass(frozen=True)
class Normal:
    """A normally distributed load, as Pillai takes daily peaks to be. Its `peak` is its mean."""

    mean: float
    deviation: float

    def __post_init__(self) -> None:
        positive(mean=self.mean, deviation=self.deviation)
        keep(self, mean=float(self.mean), deviation=float(self.deviation))

    @property
    def peak(self) -> float:
        return self.mean

    def exceeds(self, capacity: Floats) -> Floats:
        from scipy.special import ndtr

        shares: Floats = ndtr((self.mean - capacity) / self.deviation)
        return shares

    def shortfall(self, capacity: Floats) -> Floats:
        excess = self.mean - capacity
        variate = np.minimum(np.abs(excess / self.deviation), 40)  # Past 40 the density is zero.
        density = np.exp(-(variate**2) / 2) / math.sqrt(2 * math.pi)
        mean: Floats = np.maximum(self.deviation * density + excess * self.exceeds(capacity), 0)
        return mean


@dataclass(frozen=True)
class Scaled:
    """A load that is multiplied by each of `factors` with the probability in `weights`."""

    load: Load
    factors: Sequence[float]
    weights: Sequence[float] = (1.0,)

    def __post_init__(self) -> None:
        require_load(self.load)
        factors, weights = checked_forecast((self.factors, self.weights))
        keep(self, factors=factors, weights=weights)

    @property
    def peak(self) -> float:
        return self.load.peak * float(np.dot(self.factors, self.weights))

    @property
    def mean(self) -> float:
        return self.load.mean * float(np.dot(self.factors, self.weights))

    def exceeds(self, capacity: Floats) -> Floats:
        total = np.zeros(len(capacity))
        for factor, weight in zip(self.factors, self.weights, strict=True):
            total += weight * self.load.exceeds(capacity / factor)
        return total

    def shortfall(self, capacity: Floats) -> Floats:
        total = np.zeros(len(capacity))
        for factor, weight in zip(self.factors, self.weights, strict=True):
            total += weight * factor * self.load.shortfall(capacity / factor)
        return total


def mean_demand(load: Load) -> float:
    """The mean MW that are asked for. An hour of negative net load asks for none."""
    if isinstance(load, Scaled):
        return mean_demand(load.load) * float(np.dot(load.factors, load.weights))
    if isinstance(load, Curve) and load.end.min() < 0:
        return float(load.shortfall(np.zeros(1))[0])
    return load.mean


def checked_forecast(forecast: Iterable[Values]) -> tuple[list[float], list[float]]:
    """A forecast whose factors are above zero, and whose weights add up to 1."""
    parts = listed(forecast, object, "forecast")
    require(len(parts) == 2, "a forecast must be a pair: its factors, and their weights")
    factors, weights = checked(parts[0], "factors"), checked(parts[1], "weights", 1)
    require(
        len(factors) == len(weights), f"there are {len(factors)} factors and {len(weights)} weights"
    )
    require(np.all(factors > 0), "each factor must be above 0")
    require(
        abs(weights.sum() - 1) < _WEIGHTS_TOLERANCE,
        f"the weights add up to {weights.sum():g}, and not 1",
    )
    return factors.tolist(), weights.tolist()


def forecast_steps(
    deviation: float, steps: int = 7, span: float = 3
) -> tuple[list[float], list[float]]:
    """Factors on the load, and their weights, for a normal error of forecast (Billinton, 3.2).

    `deviation` is the standard deviation, as a fraction of the load. The `steps` run evenly from
    -`span` to +`span` deviations, and each takes the probability of the errors nearest to it.
    """
    deviation, steps = number(deviation, "deviation"), count(steps, "steps")
    span = number(span, "span")
    require(steps >= 2 and span > 0, "a forecast needs two steps or more, over a span above 0")
    require(0 <= deviation * span < 1, "the lowest step of the forecast must leave some load")
    centres = np.linspace(-span, span, steps).tolist()
    bounds = [-math.inf, *((a + b) / 2 for a, b in pairwise(centres)), math.inf]
    tails = [math.erfc(bound / math.sqrt(2)) / 2 for bound in bounds]
    return [1 + deviation * centre for centre in centres], [a - b for a, b in pairwise(tails)]
