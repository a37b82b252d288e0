"""The load that LOAD cards describe, and the cards on time, forecasts and peaks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import Notify, counted
from reserve1620.reliability import loads
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR, HOURS_A_DAY, HOURS_A_YEAR
from reserve1620.reliability.loads import CERTAIN, Curve, Forecast, Load
from reserve1620.studies import cards
from reserve1620.studies.deck import CardType, Entry, Section

SHORTEST_YEAR, LONGEST_YEAR = 360, 366  # in days: twelve months of 30, and a leap year


def load_card(section: Section, kinds: Sequence[CardType] = cards.LOAD_CARDS) -> Entry | None:
    """The first card of the section's one load."""
    found = sorted(filter(None, map(section.one, kinds)), key=lambda entry: entry.card.number)
    if len(found) > 1:
        raise found[1].error(
            f"card {found[0].card.number} gives the load already", fix="keep one load"
        )
    return found[0] if found else None


def _required(section: Section, kinds: Sequence[CardType]) -> Entry:
    if entry := load_card(section, kinds):
        return entry
    fix = f"add one of the cards {', '.join(kind.keyword for kind in kinds)}"
    raise section.head.error(f"this {section.head.type.keyword} has no load", fix=fix)


def load_of(section: Section) -> Load:
    """The section's load, of any kind."""
    entry = _required(section, cards.LOAD_CARDS)
    return (
        loads.Normal(entry["mean"], entry["deviation"])
        if entry.type is cards.LOAD_NORM
        else curve_of(section)
    )


def curve_of(section: Section, kinds: Sequence[CardType] = cards.CURVE_CARDS) -> Curve:
    """The section's load, which is a constant, a series or a duration curve."""
    entry = _required(section, kinds)
    if entry.type is cards.LOAD_LINE:
        if entry["lowest"] > entry["peak"]:
            raise entry.error("the lowest load is above the peak", "lowest", "give the peak first")
        return loads.straight_line(entry["peak"], entry["lowest"])
    if entry.type is not cards.LOAD_CURVE:
        return loads.series(section.listed(cards.LOADS) or [entry["mw"]])
    points = section.all(cards.LOAD_CURVE)
    check_times(points)
    for before, point in pairwise(points):
        if point["mw"] > before["mw"]:
            fix = "start a duration curve at the peak, and let its MW only fall"
            raise point.error("this point is out of order", "mw", fix)
    return loads.duration_curve([p["time"] for p in points], [p["mw"] for p in points])


def check_times(points: Sequence[Entry]) -> None:
    """Refuse the points of a curve unless their times rise from 0 to 1."""
    for before, point in pairwise(points):
        if point["time"] < before["time"]:
            fix = "put the points in the order of their times"
            raise point.error("this point is out of order", "time", fix)
    for point, time in ((points[0], 0), (points[-1], 1)):
        if point["time"] != time:
            fix = "give the first point the time 0, and the last the time 1"
            raise point.error(f"the curve has no point at time {time}", "time", fix)


def forecast_of(common: Section) -> Forecast:
    """The steps of the FORECAST card. Without one, the load is certain."""
    entry = common.one(cards.FORECAST)
    if entry is None or not entry["deviation"]:
        return CERTAIN
    if entry["deviation"] * entry["span"] >= 100:
        problem = "the lowest step of this forecast would leave no load"
        raise entry.error(problem, "deviation", "lower the deviation or the span")
    return loads.forecast_steps(entry["deviation"] / 100, entry["steps"], entry["span"])


class Time(NamedTuple):
    """How many hours or days a study covers."""

    unit: str
    length: float

    @property
    def is_one_year(self) -> bool:
        """Whether the study is near enough to a year to count as one, as the RTS's 364 days do."""
        return SHORTEST_YEAR <= self.days <= LONGEST_YEAR

    @property
    def days_a_year(self) -> float:
        return self.days if self.is_one_year else DAYS_A_YEAR

    @property
    def days(self) -> float:
        return self.length / HOURS_A_DAY if self.unit == "hours" else self.length


def time_of(common: Section, known_length: float | None) -> Time:
    """The study's time. `known_length` is that of its series or its periods, if it has any."""
    unit, length = common.value(cards.TIME, "unit").lower(), common.value(cards.TIME, "length")
    return Time(unit, length or known_length or (HOURS_A_YEAR if unit == "hours" else DAYS_A_YEAR))


def peaks_of(common: Section) -> list[float]:
    """The peak loads of the PEAKS card, if there is one."""
    entry = common.one(cards.PEAKS)
    if entry is None:
        return []
    first, last, step = entry["first"], entry["last"], entry["step"]
    steps = round(abs(last - first) / step, 9)  # This keeps .3 / .1 from falling short of 3.
    if steps >= limits.SWEEP_POINTS:
        problem = f"the sweep passes the limit of {limits.SWEEP_POINTS:,} points"
        raise entry.error(problem, "step", "the step is too small: raise it")
    step = step if last >= first else -step
    return [settle(first + index * step) or first for index in range(int(steps) + 1)]


def target_of(common: Section, time: Time | None) -> float | None:
    """The TARGET as a probability. A study with no `time` cannot take it as a LOLE."""
    entry = common.one(cards.TARGET)
    if entry is None:
        return None
    if entry["lolp"] is not None and entry["lole"] is None:
        return float(entry["lolp"])
    if time and entry["lolp"] is None and entry["lole"] is not None:
        if entry["lole"] >= time.length:
            problem = f"the study covers only {time.length:g} {time.unit}"
            raise entry.error(problem, "lole", "give a target that is less than that")
        return float(entry["lole"] / time.length)
    fix = "fill just one of the fields lolp and lole" if time else "fill just the field lolp"
    raise entry.error("the target is not clear", "lolp", fix)


def net_load_remark(sections: Sequence[Section]) -> str:
    """The end of the caption of a table whose loads are scaled, if they may be net of wind.

    A deck does not say whether `keypunch --subtract` made its series, so every series has this.
    """
    has_series = any(section.one(cards.LOADS) for section in sections)
    return "; any wind or solar subtracted from the load is scaled with it" if has_series else ""


def note_scaled_series(common: Section, series_length: int, time: Time, note: Notify) -> None:
    """Say so if a TIME card makes a series stand for more or less time than it has loads."""
    if series_length and series_length != time.length:
        note(
            f"{common.need(cards.TIME).card.where}: the series has "
            f"{counted(series_length, 'load')}, and is taken to stand for all {time.length:,g} "
            f"{time.unit}; so lole is that of the series times {time.length / series_length:.4g}"
        )


def note_years_of_target(common: Section, time: Time, note: Notify) -> None:
    """Give a long study's TARGET for one year, which is how a LOLE is usually quoted."""
    entry, years = common.one(cards.TARGET), time.days / time.days_a_year
    if entry and years > 1:
        lole = entry["lole"] or entry["lolp"] * time.length
        note(
            f"{entry.card.where}: the TARGET covers all {years:.3g} years of the study: "
            f"{lole:.4g} {time.unit} in all is {lole / years:.4g} a year"
        )


def sweep_of(common: Section, card_type: CardType) -> list[float]:
    """The values of a list that makes a study run once for each."""
    values = list(dict.fromkeys(common.listed(card_type)))
    if len(values) > limits.SWEEP_POINTS:
        problem = f"the list passes the limit of {limits.SWEEP_POINTS:,} points"
        raise common.need(card_type).error(problem, fix="give fewer values")
    return values
