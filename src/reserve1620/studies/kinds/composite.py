"""The COMPOSITE study: plants, lines and loads together."""

import math
import sys
from collections.abc import Collection

from reserve1620.errors import LimitError, Notify
from reserve1620.reliability.composite import (
    Failure,
    Network,
    TooManyStates,
    load_point_failures,
    most_lines_out,
    refuse_past_limits,
)
from reserve1620.reliability.weather import Weather
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand, network
from reserve1620.studies.deck import Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.fleet import FLEET_CARDS, Fleet

_BUS_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_CHANCES = ("failure", "generation", "transmission", "left_out", "exact")
_FAR_OFF = 0.1  # Billinton's figure gets a note when it is off by more than this share.


def _prepare(common: Section, buses: list[Section], note: Notify) -> Work:
    refuse_outside(common, _BUS_CARDS, cards.BUS)
    lines = network.lines_of(common, buses)
    most_out = common.value(cards.MOST_OUT, "lines")
    try:
        refuse_past_limits(len(buses), len(lines), most_out)
    except TooManyStates as error:
        fix = f"stop at {most_lines_out(len(lines))} lines out, with a MOST-OUT card"
        raise LimitError(error.problem, fix=fix) from None
    plants = {bus.head["name"]: Fleet(bus, may_be_empty=True).units() for bus in buses}
    load_points = [bus for bus in buses if demand.load_card(bus)]
    loads = {bus.head["name"]: demand.curve_of(bus) for bus in load_points}
    system_peak = sum(load.peak for load in loads.values())
    if not system_peak:
        raise common.head.error("no bus has a load", fix="add a card such as LOAD-LINE under a BUS")
    storms = network.weathers_of(common, lines, note)
    weathers: dict[Weather | None, float | None] = dict(storms.items()) or {None: None}
    network.refuse_stranded(load_points, [bus for bus, units in plants.items() if units], lines)
    system = Network(plants, loads, lines, most_out, _priorities(common, buses, loads, note))
    peaks = {peak / system_peak: peak for peak in demand.peaks_of(common) or [system_peak]}
    _warn_of_series(load_points, note)
    caption = "at each load point"
    if sum(load.peak > load.end.min() for load in loads.values()) > 1:
        caption += "; the loads are taken to peak together"

    def work() -> Findings:
        found = load_point_failures(system, list(weathers), list(peaks))
        is_exact = not any(math.isnan(failure.exact) for failure in found.values())
        keys = _CHANCES if is_exact else (*_CHANCES, "exact_low", "exact_high")
        source = common.head.card.source
        if not is_exact:
            note(f"{source}: the network has too many states for exact, so its bounds are given")
        (_, factor, bus), worst = max(found.items(), key=lambda item: _error(item[1]))
        if _error(worst) > _FAR_OFF:
            true = f"{worst.exact_low:.4g}" + ("" if is_exact else f" to {worst.exact_high:.4g}")
            why = "; only exact follows the PRIORITY cards" if system.priorities else ""
            note(
                f"{source}: the column failure, which is Billinton's approximation, is more than "
                f"a tenth off: at {bus}, with a peak of {peaks[factor]:g} MW, it is "
                f"{worst.failure:.4g}, and exact is {true}{why}"
            )
        first = 0 if storms else 1
        rows = [
            (weathers[w], peaks[f], bus, *(getattr(x, key) for key in keys))[first:]
            for (w, f, bus), x in found.items()
        ]
        places = [("storms", "% of failures"), ("peak", "MW"), ("bus", "")][first:]
        units = dict(places) | dict.fromkeys(keys, "probability")
        drawn = "exact" if is_exact else "exact_high"
        curves = [
            Trace(
                bus if w is None else f"{bus}, {share:g}% in storms",
                list(peaks.values()),
                [getattr(found[w, factor, bus], drawn) for factor in peaks],
            )
            for w, share in weathers.items()
            for bus in loads
        ]
        y_label = f"Probability of failure ({drawn})"
        # The risk can leap between two peaks, and each further peak is costly to work out.
        chart = Chart(
            "Failure at each load point", "System peak (MW)", y_label, curves, joined=False
        )
        return Findings([Table.of_rows("failure", caption, units, rows)], lambda: [chart])

    return work


def _priorities(
    common: Section, buses: list[Section], load_points: Collection[str], note: Notify
) -> dict[str, int]:
    """The number on each PRIORITY card, by its bus."""
    find_bus, priorities = network.bus_finder(buses), {}
    for entry in common.all(cards.PRIORITY):
        bus = find_bus(entry, "bus")
        if bus in load_points:
            priorities[bus] = entry["priority"]
        else:
            note(f"{entry.card.where}: {bus} has no load, so its PRIORITY changes nothing")
    return priorities


def _warn_of_series(load_points: list[Section], note: Notify) -> None:
    """Series look as if they would be matched hour by hour, and here they are not."""
    buses = [bus for bus in load_points if len(bus.listed(cards.LOADS)) > 1]
    if len(buses) > 1:
        names = " and ".join(bus.head["name"] for bus in buses)
        note(
            f"warning: {buses[1].need(cards.LOADS).card.where}: the series at {names} are each "
            "sorted and taken to peak together, and are not matched hour by hour; if they peak "
            "at different times, the risk can be far too high. A TIE study goes hour by hour"
        )


def _error(found: Failure) -> float:
    """How far Billinton's figure lies from the true risk or its bounds, as a share of that."""
    nearest = min(max(found.failure, found.exact_low), found.exact_high)
    return abs(found.failure - nearest) / max(nearest, sys.float_info.min)


STUDY = Study(
    (cards.LINE, *network.WEATHER_CARDS, cards.PRIORITY, cards.MOST_OUT, cards.PEAKS),
    _prepare,
    cards.BUS,
    _BUS_CARDS,
)
