"""The COMPOSITE study: plants, lines and loads together."""

import math

from reserve1620 import limits
from reserve1620.errors import Notify
from reserve1620.reliability.composite import (
    Failure,
    Network,
    load_point_failures,
    refuse_past_limits,
)
from reserve1620.reliability.network import refuse_past
from reserve1620.reliability.weather import Weather
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand, network
from reserve1620.studies.deck import Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.fleet import FLEET_CARDS, Fleet

_BUS_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_CHANCES = ("failure", "generation", "transmission", "left_out", "exact")
_FAR_OFF = 0.1


def _prepare(common: Section, buses: list[Section], note: Notify) -> Work:
    refuse_outside(common, _BUS_CARDS, cards.BUS)
    lines = network.lines_of(common, buses)
    most_out = common.value(cards.MOST_OUT, "lines")
    refuse_past_limits(len(buses), len(lines), most_out)
    plants = {bus.head["name"]: Fleet(bus, may_be_empty=True).units() for bus in buses}
    load_points = [bus for bus in buses if demand.load_card(bus)]
    loads = {bus.head["name"]: demand.curve_of(bus) for bus in load_points}
    system_peak = sum(load.peak for load in loads.values())
    if not system_peak:
        raise common.head.error("no bus has a load", fix="add a card such as LOAD-LINE under a BUS")
    weathers: dict[Weather | None, float | None] = {None: None}
    if common.one(cards.WEATHER) or common.one(cards.STORMS):
        refuse_past(limits.WEATHER_LINES, lines, "the weather model")
        weathers = dict(network.weathers_of(common).items())
    network.refuse_stranded(load_points, [bus for bus, units in plants.items() if units], lines)
    system = Network(plants, loads, lines, most_out)
    peaks = {peak / system_peak: peak for peak in demand.peaks_of(common) or [system_peak]}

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
            note(
                f"{source}: Billinton's failure is more than a tenth off: at {bus}, with a peak "
                f"of {peaks[factor]:g} MW, it is {worst.failure:.4g}, and exact is {true}"
            )
        first = 1 if None in weathers else 0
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
        chart = Chart(
            "Failure at each load point",
            "System peak (MW)",
            f"Probability of failure ({drawn})",
            curves,
        )
        return Findings(
            [Table.of_rows("failure", "at each load point", units, rows)], lambda: [chart]
        )

    return work


def _error(found: Failure) -> float:
    """How far Billinton's figure lies from the true risk or its bounds, as a share of that."""
    nearest = min(max(found.failure, found.exact_low), found.exact_high)
    return abs(found.failure - nearest) / max(nearest, 1e-300)


STUDY = Study(
    (cards.LINE, cards.WEATHER, cards.STORMS, cards.MOST_OUT, cards.PEAKS),
    _prepare,
    cards.BUS,
    _BUS_CARDS,
)
