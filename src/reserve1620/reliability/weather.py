"""Lines whose failures bunch in storms (Billinton, chapter 4).

The lines and the weather together form one Markov process. A state says which lines are out and
which regions have a storm. Each region has its own weather, which is independent of the others'.
A line in no region is sheltered: it keeps its yearly rates in all weather.

A state's number has one bit for each region, and above those one bit for each line. A set bit is
a storm, or a line that is out. So state 0 has every line in service in normal weather.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.progress import tracked
from reserve1620.reliability.helpers import markov
from reserve1620.reliability.helpers.checks import (
    Values,
    checked,
    instance,
    keep,
    listed,
    number,
    positive,
)
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR, Flags, Floats
from reserve1620.reliability.network import Line, refuse_too_many_lines, supplied

__all__ = [
    "Interruption",
    "Survival",
    "Weather",
    "interruptions",
    "state_probabilities",
    "survival",
]


@dataclass(frozen=True)
class Weather:
    """The weather of each region, and what it does to the lines there."""

    normal_hours: float
    """The mean length of a spell of normal weather."""
    storm_hours: float
    """The mean length of a storm."""
    storm_share: float
    """The share of a line's failures that occur in storms."""
    storm_repair: float = 1
    """The speed of repair in a storm, as a share of the normal speed. At 0, repairs stop."""

    def __post_init__(self) -> None:
        positive(normal_hours=self.normal_hours, storm_hours=self.storm_hours)
        keep(
            self,
            normal_hours=number(self.normal_hours, "normal_hours"),
            storm_hours=number(self.storm_hours, "storm_hours"),
            storm_share=number(self.storm_share, "storm_share", 1),
            storm_repair=number(self.storm_repair, "storm_repair"),
        )

    @property
    def factors(self) -> tuple[float, float]:
        """The factors on a line's yearly failure rate in normal weather and in a storm (4.15)."""
        cycle = self.normal_hours + self.storm_hours
        normal = (1 - self.storm_share) * cycle / self.normal_hours
        return normal, self.storm_share * cycle / self.storm_hours


CONSTANT_RATES = Weather(HOURS_A_YEAR, HOURS_A_YEAR, 0.5)
"""Weather that changes no rate, since its storms fill half the time and bring half the failures."""


@dataclass(frozen=True)
class Interruption:
    """How often, and for how long, a load point is cut off from every source."""

    probability: float
    """The share of the time for which it is cut off, in the long run."""
    mttf: float
    """The mean years to the first interruption, from every line in service in normal weather."""
    failure_rate: float
    """1 / `mttf`, in failures a year."""
    outage_hours: float
    """The hours a year for which it is cut off."""


@dataclass(frozen=True)
class Survival:
    """How a load point stands some `hours` after every line was in service in normal weather."""

    hours: float
    has_failed: float
    """The probability that it has been cut off at least once. This is Billinton's 1 - R(t)."""
    is_cut_off: float
    """The probability that it is cut off at that moment."""


def state_probabilities(lines: Iterable[Line], weather: Weather) -> Floats:
    """The long-run probability of each state of the lines (rows) in each weather (columns).

    Bit i of a row's number is set if line i is out. With one region, the two columns are normal
    weather and a storm. With more, bit j of a column's number is set if region j has a storm.
    """
    lines = listed(lines, Line, "lines")
    return markov.steady_state(_transition_rates(lines, weather)).reshape(1 << len(lines), -1)


def interruptions(
    lines: Iterable[Line], sources: Iterable[str], weather: Weather = CONSTANT_RATES
) -> dict[str, Interruption]:
    """The indices of each bus that is not a source. The lines may form any network."""
    lines = listed(lines, Line, "lines")
    rates = _transition_rates(lines, weather)
    probabilities = markov.steady_state(rates)
    found = {}
    for bus, is_up in tracked(_up_states(lines, sources).items(), "bus"):
        failure_rate = markov.first_failure_rate(rates, is_up)
        chance = float(probabilities[~is_up].sum())
        mttf = 1 / failure_rate if failure_rate else math.inf
        found[bus] = Interruption(chance, mttf, failure_rate, chance * HOURS_A_YEAR)
    return found


def survival(
    lines: Iterable[Line], sources: Iterable[str], hours: Values, weather: Weather = CONSTANT_RATES
) -> dict[str, list[Survival]]:
    """The chances of each bus that is not a source, after each time (equations 4.8 to 4.12).

    `is_cut_off` is the probability of the states that cut the bus off. `has_failed` is the same
    for a process that can never leave those states.
    """
    lines, times = listed(lines, Line, "lines"), checked(hours, "hours")
    rates = _transition_rates(lines, weather) / HOURS_A_YEAR
    with_repair = markov.probabilities_after(rates, times)
    found = {}
    for bus, is_up in tracked(_up_states(lines, sources).items(), "bus"):
        has_failed = markov.probabilities_after(markov.with_no_return(rates, is_up), times)[:, -1]
        is_cut_off = with_repair[:, ~is_up].sum(axis=1)
        found[bus] = list(map(Survival, times.tolist(), has_failed.tolist(), is_cut_off.tolist()))
    return found


def regions_of(lines: Sequence[Line]) -> list[str]:
    """The regions that have weather, in the order of their first lines."""
    return list(dict.fromkeys(line.region for line in lines if line.region is not None))


def refuse_too_large(lines: Sequence[Line]) -> None:
    """Refuse a process with too many states. Each region doubles them, as each line does."""
    refuse_too_many_lines(limits.WEATHER_LINES, lines, "the weather model")
    regions, most = len(regions_of(lines)), limits.WEATHER_LINES + 1
    if len(lines) + regions > most:
        raise LimitError(
            f"{len(lines)} lines and {regions} regions together pass the limit of {most}",
            fix="use fewer regions, or join lines that are in series into one",
        )


def _up_states(lines: Sequence[Line], sources: Iterable[str]) -> dict[str, Flags]:
    """For each bus that is not a source, whether it has a path to one in each state."""
    weathers = 1 << len(regions_of(lines))
    return {bus: is_up.repeat(weathers) for bus, is_up in supplied(sources, lines).items()}


def _transition_rates(lines: Sequence[Line], weather: Weather) -> Floats:
    """How many times a year the process goes from each state (rows) to each other (columns)."""
    instance(weather, Weather, "weather")
    refuse_too_large(lines)
    regions = regions_of(lines)
    states = np.arange(1 << (len(regions) + len(lines)))
    rates = np.zeros((len(states), len(states)))
    failure_factors: dict[str | None, Floats | float] = {None: 1}
    repair_factors: dict[str | None, Floats | float] = {None: 1}
    in_normal, in_storm = weather.factors
    for place, region in enumerate(regions):
        bit = 1 << place
        is_stormy = states & bit > 0
        spell_hours = np.where(is_stormy, weather.storm_hours, weather.normal_hours)
        rates[states, states ^ bit] = HOURS_A_YEAR / spell_hours
        failure_factors[region] = np.where(is_stormy, in_storm, in_normal)
        repair_factors[region] = np.where(is_stormy, weather.storm_repair, 1)
    for place, line in enumerate(lines, len(regions)):
        bit = 1 << place
        failure = line.failure_rate * failure_factors[line.region]
        repair = HOURS_A_YEAR / line.repair_hours * repair_factors[line.region]
        rates[states, states ^ bit] = np.where(states & bit, repair, failure)
    return rates
