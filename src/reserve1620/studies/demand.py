"""The load that LOAD cards describe, and the cards on time, forecasts and peaks."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from reserve1620 import limits
from reserve1620.errors import Notify
from reserve1620.reliability import loads
from reserve1620.reliability.loads import Curve, Load
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.numbers import DAYS_A_YEAR, HOURS_A_YEAR
from reserve1620.reliability.spinning import CERTAIN, Forecast
from reserve1620.studies import cards
from reserve1620.studies.deck import CardType, Entry, Section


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


def curve_of(section: Section) -> Curve:
    """The section's load, which is not a normal distribution."""
    entry = _required(section, cards.CURVE_CARDS)
    if entry.type is cards.LOAD_LINE:
        if entry["lowest"] > entry["peak"]:
            raise entry.error("the lowest load is above the peak", "lowest", "give the peak first")
        return loads.straight_line(entry["peak"], entry["lowest"])
    if entry.type is not cards.LOAD_CURVE:
        return loads.series(section.listed(cards.LOADS) or [entry["mw"]])
    return curve_through(section.all(cards.LOAD_CURVE))


def curve_through(points: Sequence[Entry]) -> Curve:
    """The duration curve through cards that each have a time and MW."""
    for before, point in pairwise(points):
        if point["time"] < before["time"] or point["mw"] > before["mw"]:
            key = "time" if point["time"] < before["time"] else "mw"
            raise point.error("this point is out of order", key, "the time rises, and the MW fall")
    for point, time in ((points[0], 0), (points[-1], 1)):
        if point["time"] != time:
            raise point.error(
                f"the curve has no point at time {time}", "time", "run it from 0 to 1"
            )
    return loads.duration_curve(*([point[key] for point in points] for key in ("time", "mw")))


def forecast_of(common: Section) -> Forecast:
    entry = common.one(cards.FORECAST)
    if entry is None or not entry["deviation"]:
        return CERTAIN
    if entry["deviation"] * entry["span"] >= 100:
        raise entry.error("the lowest step leaves no load", "deviation", "lower it, or the span")
    return loads.forecast_steps(entry["deviation"] / 100, entry["steps"], entry["span"])


class Time(NamedTuple):
    """How many hours or days a study covers."""

    unit: str
    length: float

    @property
    def days_a_year(self) -> float:
        """A year is the study's own length if that is near one, as the 364 days of the RTS are."""
        return self.days if 360 <= self.days <= 366 else DAYS_A_YEAR

    @property
    def days(self) -> float:
        return self.length / 24 if self.unit == "hours" else self.length


def time_of(common: Section, known_length: float | None) -> Time:
    """`known_length` is that of the series or the periods, if there are any."""
    unit, length = common.value(cards.TIME, "unit").lower(), common.value(cards.TIME, "length")
    return Time(unit, length or known_length or (HOURS_A_YEAR if unit == "hours" else DAYS_A_YEAR))


def peaks_of(common: Section) -> list[float]:
    """The peak loads of the PEAKS card, if there is one."""
    entry = common.one(cards.PEAKS)
    if entry is None:
        return []
    first, last, step = entry["first"], entry["last"], entry["step"]
    steps = int(abs(last - first) / step + 1e-9)
    if steps >= limits.SWEEP_POINTS:
        raise entry.error(
            f"the sweep passes the limit of {limits.SWEEP_POINTS:,} points", "step", "raise it"
        )
    step *= 1 if last >= first else -1
    return [settle(first + index * step) or first for index in range(steps + 1)]


def target_of(common: Section, time: Time | None) -> float | None:
    """The TARGET as a probability. A study with no `time` has no LOLE."""
    entry = common.one(cards.TARGET)
    if entry is None:
        return None
    if entry["lolp"] is not None and entry["lole"] is None:
        return float(entry["lolp"])
    if time and entry["lolp"] is None and entry["lole"] is not None:
        if entry["lole"] >= time.length:
            raise entry.error(
                f"the study covers only {time.length:g} {time.unit}", "lole", "lower it"
            )
        return float(entry["lole"] / time.length)
    fix = "fill lolp alone, or lole alone" if time else "fill lolp alone"
    raise entry.error("the target is not clear", "lolp", fix)


def note_years_of_target(common: Section, time: Time, note: Notify) -> None:
    """A LOLE is usually quoted for a year, and a TARGET is for the whole study."""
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
        raise common.need(card_type).error(problem, fix="shorten it")
    return values
