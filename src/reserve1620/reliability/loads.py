"""Models of a load: a series, a duration curve, a normal distribution, and forecast error."""

import math
import reprlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from reserve1620.errors import InputError, counted
from reserve1620.reliability.checks import (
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
from reserve1620.reliability.megawatts import settled
from reserve1620.reliability.numbers import Floats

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

_PRINTED_WEIGHTS = 0.01  # Textbooks print weights to a few digits, which need not add up.


class Load(Protocol):
    """What the methods ask of a load, in MW."""

    @property
    def peak(self) -> float:
        """What a sweep over peak loads scales."""

    @property
    def mean(self) -> float: ...

    def exceeds(self, capacity: Floats) -> Floats:
        """The share of the time for which the load is strictly above each capacity."""

    def shortfall(self, capacity: Floats) -> Floats:
        """The mean of the load less each capacity, counting only where it is above."""


def require_load(load: object) -> None:
    """Refuse what is no `Load`, such as a bare number."""
    if not (hasattr(load, "exceeds") and hasattr(load, "shortfall")):
        fix = "make one with series, straight_line, duration_curve or Normal"
        raise InputError(f"{reprlib.repr(load)} is not a model of a load", fix=fix)


@dataclass(frozen=True, eq=False)
class Curve:
    """A load in straight pieces: from `edges[i]` to `edges[i + 1]` it goes from `start` to `end`.

    The edges are shares of the whole time. The pieces of a series are flat, and in time order.
    """

    edges: Floats
    start: Floats
    end: Floats

    def __post_init__(self) -> None:
        edges = checked(self.edges, "edges", 1)
        start, end = (checked(side, "loads", low=-LARGEST) for side in (self.start, self.end))
        require(
            len(edges) - 1 == len(start) == len(end) > 0, "a curve has one edge more than pieces"
        )
        is_rising = edges[0] == 0 and edges[-1] == 1 and np.all(edges[1:] > edges[:-1])
        require(is_rising, "a curve's edges rise from 0 to 1")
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

    def _above(self, capacity: Floats) -> tuple[NDArray[np.intp], Floats, Floats]:
        """How many pieces are wholly above each capacity; the time and height above of the next."""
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
        """The area of the first k pieces above the end of the kth, as a sum of positive terms."""
        lowered = self.edges[:-1] * -np.diff(self.end, prepend=self.end[0])
        return np.append(0, np.cumsum(lowered + np.diff(self.edges) * (self.start - self.end) / 2))

    def cut_at(self, edges: Floats) -> "Curve":
        """The same load in the pieces between `edges`, which include its own."""
        piece = self.edges.searchsorted(edges[:-1], "right") - 1
        slope = ((self.end - self.start) / np.diff(self.edges))[piece]
        start, end = (
            self.start[piece] + slope * (t - self.edges[piece]) for t in (edges[:-1], edges[1:])
        )
        return Curve(edges, start, end)


def series(loads: Values) -> Curve:
    """One load for each of a run of equal periods. One number is a constant load.

    A net load may be negative.
    """
    values = checked(loads, "loads", low=-LARGEST).copy()
    require(len(values) > 0, "there are no loads")
    return Curve(np.arange(len(values) + 1) / len(values), values, values)


def duration_curve(times: Values, loads: Values) -> Curve:
    """Straight lines between points: each load is exceeded for that share of the time."""
    edges, values = checked(times, "times", 1), checked(loads, "loads", low=-LARGEST)
    require(
        len(edges) == len(values) > 1, "a duration curve has two or more times, and a load for each"
    )
    require(edges[0] == 0 and edges[-1] == 1, "a duration curve runs from time 0 to time 1")
    require(
        np.all(np.diff(edges) >= 0) and np.all(np.diff(settled(values)) <= 0),
        "along a duration curve, time rises and the load falls",
    )
    has_width = np.diff(edges) > 0
    return Curve(np.append(0, edges[1:][has_width]), values[:-1][has_width], values[1:][has_width])


def straight_line(peak: float, lowest: float) -> Curve:
    """A duration curve that falls evenly from `peak` to `lowest`."""
    return duration_curve([0, 1], [peak, lowest])


def side_by_side(curves: Sequence[Curve]) -> list[Curve]:
    """The curves, cut into the same pieces."""
    edges = np.unique(np.concatenate([curve.edges for curve in curves]))
    return [curve.cut_at(edges) for curve in curves]


def coincident_total(curves: Sequence[Curve]) -> Curve:
    """The sum of loads that all peak together."""
    parts = side_by_side([curve.ranked for curve in curves])
    start, end = (
        np.sum(side, axis=0) for side in zip(*((p.start, p.end) for p in parts), strict=True)
    )
    return Curve(parts[0].edges, start, end)


@dataclass(frozen=True)
class Normal:
    """A normally distributed load, as Pillai takes daily peaks. A sweep scales its mean."""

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


def energy(load: Load) -> float:
    """The mean MW that are asked for. An hour of negative net load asks for none."""
    if isinstance(load, Scaled):
        return energy(load.load) * float(np.dot(load.factors, load.weights))
    if isinstance(load, Curve) and load.end.min() < 0:
        return float(load.shortfall(np.zeros(1))[0])
    return load.mean


def checked_forecast(forecast: Iterable[Values]) -> tuple[list[float], list[float]]:
    """Factors above zero, and a probability for each."""
    parts = listed(forecast, object, "forecast")
    require(len(parts) == 2, "a forecast is its factors and their weights")
    factors, weights = checked(parts[0], "factors"), checked(parts[1], "weights", 1)
    require(
        len(factors) == len(weights), f"there are {len(factors)} factors and {len(weights)} weights"
    )
    require(np.all(factors > 0), "each factor must be above 0")
    require(
        abs(weights.sum() - 1) < _PRINTED_WEIGHTS,
        f"the weights add up to {weights.sum():g}, and not 1",
    )
    return factors.tolist(), weights.tolist()


def forecast_steps(
    deviation: float, steps: int = 7, span: float = 3
) -> tuple[list[float], list[float]]:
    """Factors and weights for a forecast whose error is normal (Billinton, 3.2).

    `deviation` is a fraction of the load. The `steps` run evenly from -`span` to +`span`
    deviations, and each takes the probability of the errors that are nearest to it.
    """
    deviation, steps = number(deviation, "deviation"), count(steps, "steps")
    span = number(span, "span")
    require(steps >= 2 and span > 0, "a forecast needs two steps or more, over a span above 0")
    require(0 <= deviation * span < 1, "the lowest step of the forecast must leave some load")
    centres = np.linspace(-span, span, steps).tolist()
    bounds = [-math.inf, *((a + b) / 2 for a, b in pairwise(centres)), math.inf]
    tails = [math.erfc(bound / math.sqrt(2)) / 2 for bound in bounds]
    return [1 + deviation * centre for centre in centres], [a - b for a, b in pairwise(tails)]
