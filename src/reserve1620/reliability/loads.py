"""Models of a load: a series, a duration curve, a normal distribution, and forecast error."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reserve1620.reliability.numbers import MW_PLACES, Floats, checked, positive, require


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


@dataclass(frozen=True, eq=False)
class Curve:
    """A load in straight pieces: from `edges[i]` to `edges[i + 1]` it goes from `start` to `end`.

    The edges are shares of the whole time. The pieces of a series are flat, and in time order.
    """

    edges: Floats
    start: Floats
    end: Floats

    @property
    def peak(self) -> float:
        return float(self.start.max())

    @property
    def mean(self) -> float:
        return float(np.diff(self.edges) @ (self.start + self.end)) / 2

    @cached_property
    def ranked(self) -> "Curve":
        """The duration curve: the same load, with its highest values first."""
        if np.all(self.end[:-1] >= self.start[1:]):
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
        above = len(self.end) - self._ascending_ends.searchsorted(capacity, "right")
        piece = np.minimum(above, len(self.end) - 1)
        height = np.where(above == piece, np.maximum(self.start[piece] - capacity, 0), 0)
        drop = np.where(height > 0, self.start[piece] - self.end[piece], 1)
        return above, (self.edges[piece + 1] - self.edges[piece]) * height / drop, height

    @cached_property
    def _ascending_ends(self) -> Floats:
        return self.end[::-1].copy()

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


def series(loads: ArrayLike) -> Curve:
    """One load for each of a run of equal periods. One number is a constant load."""
    values = checked(loads, "loads")
    require(len(values) > 0, "there are no loads")
    return Curve(np.arange(len(values) + 1) / len(values), values, values)


def duration_curve(times: ArrayLike, loads: ArrayLike) -> Curve:
    """Straight lines between points: each load is exceeded for that share of the time."""
    edges, values = checked(times, "times", 1), checked(loads, "loads")
    require(
        len(edges) == len(values) > 1, "a duration curve has two or more times, and a load for each"
    )
    require(edges[0] == 0 and edges[-1] == 1, "a duration curve runs from time 0 to time 1")
    require(
        np.all(np.diff(edges) >= 0) and np.all(np.diff(values) <= 0),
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
        np.round(np.sum(side, axis=0), MW_PLACES)
        for side in zip(*((p.start, p.end) for p in parts), strict=True)
    )
    return Curve(parts[0].edges, start, end)


@dataclass(frozen=True)
class Normal:
    """A normally distributed load, as Pillai takes daily peaks. A sweep scales its mean."""

    mean: float
    deviation: float

    def __post_init__(self) -> None:
        positive(mean=self.mean, deviation=self.deviation)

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

    @property
    def peak(self) -> float:
        return self.load.peak * float(np.dot(self.factors, self.weights))

    @property
    def mean(self) -> float:
        return self.load.mean * float(np.dot(self.factors, self.weights))

    def exceeds(self, capacity: Floats) -> Floats:
        total = np.zeros(len(capacity))
        for factor, weight in zip(self.factors, self.weights, strict=True):
            unscaled = capacity if factor == 1 else np.round(capacity / factor, MW_PLACES)
            total += weight * self.load.exceeds(unscaled)
        return total

    def shortfall(self, capacity: Floats) -> Floats:
        total = np.zeros(len(capacity))
        for factor, weight in zip(self.factors, self.weights, strict=True):
            total += weight * factor * self.load.shortfall(capacity / factor)
        return total


def forecast_steps(
    deviation: float, steps: int = 7, span: float = 3
) -> tuple[list[float], list[float]]:
    """Factors and weights for a forecast whose error is normal (Billinton, 3.2).

    `deviation` is a fraction of the load. The `steps` run evenly from -`span` to +`span`
    deviations, and each takes the probability of the errors that are nearest to it.
    """
    require(steps >= 2 and span > 0, "a forecast needs two steps or more, over a span above 0")
    require(0 <= deviation * span < 1, "the lowest step of the forecast must leave some load")
    centres = np.linspace(-span, span, steps).tolist()
    bounds = [-math.inf, *((a + b) / 2 for a, b in pairwise(centres)), math.inf]
    tails = [math.erfc(bound / math.sqrt(2)) / 2 for bound in bounds]
    return [1 + deviation * centre for centre in centres], [a - b for a, b in pairwise(tails)]
