"""One unit, from its UNIT card and the PART, STATE and hydro cards that name it."""

from collections.abc import Sequence

from reserve1620.reliability.helpers.megawatts import is_above
from reserve1620.reliability.hydro import hydro_plant
from reserve1620.reliability.units import (
    SUM_TOLERANCE,
    Unit,
    behind_transformer,
    in_series,
    many_state,
    two_state,
)
from reserve1620.studies.deck import Entry
from reserve1620.studies.demand import check_times

Outage = tuple[float, float | None]
"""An outage rate, and the mean hours to repair if they are known."""


def outage_rate(entry: Entry) -> float:
    """The rate of a UNIT, a PART or a BANK."""
    if entry["rate"] is not None:
        return float(entry["rate"])
    if entry["mttf"] is None or entry["mttr"] is None:
        raise entry.error("there is no outage rate", "rate", "give the rate, or both mean times")
    return rate_from_times(entry)


def rate_from_times(entry: Entry) -> float:
    return float(entry["mttr"] / (entry["mttf"] + entry["mttr"]))


def repair_hours(entry: Entry, is_needed: bool) -> float | None:
    """The card's mean time to repair, or the one that its rate and its mttf imply."""
    rate = outage_rate(entry)
    if entry["mttr"] is None and entry["mttf"] is not None and 0 < rate < 1:
        return float(entry["mttf"] * rate / (1 - rate))
    if entry["mttr"] is None and is_needed and rate:
        raise entry.error("a frequency needs a mean time", "mttr", "give the mean hours to repair")
    return entry["mttr"] and float(entry["mttr"])


def check_parts(parts: Sequence[Entry]) -> None:
    """Refuse two parts of one unit that have the same name."""
    named: dict[str, Entry] = {}
    for part in parts:
        if (earlier := named.setdefault(part["part"].upper(), part)) is not part:
            problem = f"this part is also on card {earlier.card.number}"
            raise part.error(problem, "part", "rename one")


def _own_outage(entry: Entry, parts: Sequence[Entry], timed: bool) -> Outage:
    """The full outage on a UNIT card. A unit that has parts may leave that blank."""
    if parts and all(entry[key] is None for key in ("rate", "mttf", "mttr")):
        return 0.0, None
    return outage_rate(entry), repair_hours(entry, timed)


def _of_parts(parts: Sequence[Entry], timed: bool) -> list[Outage]:
    return [(outage_rate(part), repair_hours(part, timed)) for part in parts]


def in_series_with(entry: Entry, parts: Sequence[Entry], timed: bool = False) -> Outage:
    """The full outage of a unit that is out when it fails itself, or when any of its parts does."""
    own = _own_outage(entry, parts, timed)
    return in_series([own, *_of_parts(parts, timed)]) if parts else own


def unit_of(entry: Entry, states: Sequence[Entry], parts: Sequence[Entry], timed: bool) -> Unit:
    """The unit on a UNIT card, with its derated states and its parts."""
    if not states:
        return two_state(entry["mw"], *in_series_with(entry, parts, timed))
    rate, hours = _own_outage(entry, parts, timed)
    _check_states(states, entry["mw"], rate, timed)
    derated = [(state["out"], state["chance"], state["hours"]) for state in states]
    unit = many_state(entry["mw"], [*derated, (entry["mw"], rate, hours)])
    # A part takes the unit out whatever state it is in, just as a transformer would.
    return behind_transformer([unit], *in_series(_of_parts(parts, timed))) if parts else unit


def _check_states(states: Sequence[Entry], capacity: float, rate: float, timed: bool) -> None:
    total = rate
    for state in states:
        total += state["chance"]
        if is_above(state["out"], capacity):
            problem = f"the unit has only {capacity:g} MW"
            raise state.error(problem, "out", "give the MW that are out in this state")
        if total > 1 + SUM_TOLERANCE:
            problem = f"with the unit's rate, the probabilities add up to {total:g}"
            fix = "they may add up to 1 at most, and what is left is full service"
            raise state.error(problem, "chance", fix)
        if timed and state["hours"] is None:
            fix = "give the mean stay in this state"
            raise state.error("a frequency needs a mean time", "hours", fix)


def hydro_unit(entry: Entry, hydro: Entry, points: Sequence[Entry], rate: float) -> Unit:
    """The plant that a HYDRO card and its CAP-CURVE cards make of a UNIT."""
    if not points:
        raise hydro.error("this unit has no CAP-CURVE cards", "unit", "add them, from time 0 to 1")
    if entry["count"] > 1:
        fix = "give the whole plant as one unit"
        raise entry.error("units on one river do not lose water independently", "count", fix)
    check_times(points)
    curve = [(point["time"], point["mw"]) for point in points]
    return hydro_plant(entry["mw"], curve, hydro["step"], rate)
