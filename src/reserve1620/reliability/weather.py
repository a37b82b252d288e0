"""Lines under normal and stormy weather, as a Markov process (Billinton, chapter 4)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from reserve1620 import limits
from reserve1620.reliability.checks import (
    instance,
    keep,
    listed,
    number,
    positive,
)
from reserve1620.reliability.network import Flags, Line, refuse_past, supplied
from reserve1620.reliability.numbers import HOURS_A_YEAR, Floats

__all__ = ["Interruption", "Weather", "interruptions", "state_probabilities"]


@dataclass(frozen=True)
class Weather:
    """Mean hours of a normal spell and of a storm, and the share of failures that storms bring."""

    normal_hours: float
    storm_hours: float
    storm_share: float

    def __post_init__(self) -> None:
        positive(normal_hours=self.normal_hours, storm_hours=self.storm_hours)
        keep(
            self,
            normal_hours=number(self.normal_hours, "normal_hours"),
            storm_hours=number(self.storm_hours, "storm_hours"),
            storm_share=number(self.storm_share, "storm_share", 1),
        )

    @property
    def factors(self) -> tuple[float, float]:
        """On a line's yearly failure rate, in normal and in stormy weather (equation 4.15)."""
        cycle = self.normal_hours + self.storm_hours
        normal = (1 - self.storm_share) * cycle / self.normal_hours
        return normal, self.storm_share * cycle / self.storm_hours


@dataclass(frozen=True)
class Interruption:
    """How often, and for how long, a load point is cut off."""

    probability: float
    mttf: float
    """Mean years to the first interruption, from every line in service in normal weather."""
    failure_rate: float
    """1 / mttf, a year."""
    outage_hours: float
    """Hours a year."""


def state_probabilities(lines: Iterable[Line], weather: Weather) -> Floats:
    """The probability of each state of the lines (rows) in normal and stormy weather (columns).

    Bit i of a row's number is set if line i is out. Repairs go on during storms.
    """
    lines = listed(lines, Line, "lines")
    return _steady_state(_transition_rates(lines, weather)).reshape(-1, 2)


def interruptions(
    lines: Iterable[Line], sources: Iterable[str], weather: Weather
) -> dict[str, Interruption]:
    """The indices of each bus that is not a source, for lines in any arrangement."""
    lines = listed(lines, Line, "lines")
    rates = _transition_rates(lines, weather)
    probabilities = _steady_state(rates)
    found = {}
    for bus, is_supplied in supplied(sources, lines).items():
        is_up = is_supplied.repeat(2)
        failure_rate = _first_failure_rate(rates, is_up)
        chance = float(probabilities[~is_up].sum())
        mttf = 1 / failure_rate if failure_rate else math.inf
        found[bus] = Interruption(chance, mttf, failure_rate, chance * HOURS_A_YEAR)
    return found


def _transition_rates(lines: Sequence[Line], weather: Weather) -> Floats:
    """Rates a year, from row to column. State 2s is state s of the lines, and 2s + 1 its storm."""
    instance(weather, Weather, "weather")
    refuse_past(limits.WEATHER_LINES, lines, "the weather model")
    states = np.arange(2 << len(lines))
    is_stormy = states & 1
    rates = np.zeros((len(states), len(states)))
    spell = np.where(is_stormy, weather.storm_hours, weather.normal_hours)
    rates[states, states ^ 1] = HOURS_A_YEAR / spell
    for index, line in enumerate(lines):
        bit = 2 << index
        failure = line.failure_rate * np.take(weather.factors, is_stormy)
        rates[states, states ^ bit] = np.where(
            states & bit, HOURS_A_YEAR / line.repair_hours, failure
        )
    return rates


def _steady_state(rates: Floats) -> Floats:
    """Grassmann, Taksar and Heyman's elimination.

    It never subtracts, so a probability of 1e-30 has as many right digits as one of 0.9. A
    general linear solver would leave only noise there.
    """
    rates = rates.copy()
    for state in range(len(rates) - 1, 0, -1):
        rates[:state, state] /= rates[state, :state].sum()
        rates[:state, :state] += np.outer(rates[:state, state], rates[state, :state])
    probabilities = np.ones(len(rates))
    for state in range(1, len(rates)):
        probabilities[state] = probabilities[:state] @ rates[:state, state]
    probabilities /= probabilities.sum()
    return probabilities


def _first_failure_rate(rates: Floats, is_up: Flags) -> float:
    """1 / MTTF: the rate of failure if each failure at once restarts the process in state 0."""
    failing = rates[is_up][:, ~is_up].sum(axis=1)
    restarting = rates[is_up][:, is_up]
    restarting[:, 0] += failing
    return float(_steady_state(restarting) @ failing)
