"""One unit, from its UNIT card and the PART, STATE and hydro cards that name it."""

from collections.abc import Sequence
from dataclasses import replace

from reserve1620.reliability.hydro import hydro_plant
from reserve1620.reliability.megawatts import is_above
from reserve1620.reliability.units import Unit, in_series, many_state
from reserve1620.studies.deck import Entry
from reserve1620.studies.demand import curve_through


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
    rate = outage_rate(entry)
    if entry["mttr"] is None and entry["mttf"] is not None and 0 < rate < 1:
        return float(entry["mttf"] * rate / (1 - rate))
    if entry["mttr"] is None and is_needed and rate:
        raise entry.error("frequency needs a mean time", "mttr", "give the mean hours to repair")
    return entry["mttr"] and float(entry["mttr"])


def unit_with_states(entry: Entry, states: Sequence[Entry], timed: bool) -> Unit:
    total = outage_rate(entry)
    for state in states:
        total += state["chance"]
        if is_above(state["out"], entry["mw"]):
            raise state.error(
                f"the unit has only {entry['mw']:g} MW", "out", "give the MW that are out"
            )
        if total > 1 + 1e-9:
            problem = f"with the unit's rate, the probabilities add up to {total:g}"
            raise state.error(
                problem, "chance", "they may add up to 1 at most: the rest is full service"
            )
        if timed and state["hours"] is None:
            raise state.error(
                "frequency needs a mean time", "hours", "give the mean stay in this state"
            )
    derated = [(state["out"], state["chance"], state["hours"]) for state in states]
    return many_state(
        entry["mw"], [*derated, (entry["mw"], outage_rate(entry), repair_hours(entry, timed))]
    )


def with_parts(entry: Entry, parts: Sequence[Entry]) -> Entry:
    """The UNIT card, with the rate and the time to repair that its parts give it."""
    named: dict[str, Entry] = {}
    for part in parts:
        if (earlier := named.setdefault(part["part"].upper(), part)) is not part:
            raise part.error(
                f"this part is also on card {earlier.card.number}", "part", "rename one"
            )
    has_own = any(entry[key] is not None for key in ("rate", "mttf", "mttr"))
    chain = [entry, *parts] if has_own else parts
    rate, hours = in_series((outage_rate(each), repair_hours(each, False)) for each in chain)
    return replace(entry, values=entry.values | {"rate": rate, "mttf": None, "mttr": hours})


def hydro_unit(entry: Entry, hydro: Entry, points: Sequence[Entry]) -> Unit:
    if not points:
        raise hydro.error("this unit has no CAP-CURVE cards", "unit", "add them, from time 0 to 1")
    if entry["count"] > 1:
        fix = "give the whole plant as one unit"
        raise entry.error("units on one river do not lose water independently", "count", fix)
    return hydro_plant(entry["mw"], curve_through(points), hydro["step"], outage_rate(entry))
