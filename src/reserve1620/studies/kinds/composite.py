"""The COMPOSITE study: plants, lines and loads together."""

from dataclasses import astuple

from reserve1620 import limits
from reserve1620.errors import Notify
from reserve1620.reliability.composite import Network, load_point_failures, refuse_past_limits
from reserve1620.reliability.network import refuse_past
from reserve1620.reliability.weather import Weather
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand, network
from reserve1620.studies.deck import Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.fleet import FLEET_CARDS, Fleet

_BUS_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_CHANCES = dict.fromkeys(("failure", "generation", "transmission", "left_out"), "probability")


def _prepare(common: Section, buses: list[Section], _: Notify) -> Work:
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
        first = 1 if None in weathers else 0
        rows = [
            (weathers[w], peaks[f], bus, *astuple(x))[first:] for (w, f, bus), x in found.items()
        ]
        units = dict(
            [("storms", "% of failures"), ("peak", "MW"), ("bus", ""), *_CHANCES.items()][first:]
        )
        curves = [
            Trace(
                bus if w is None else f"{bus}, {share:g}% in storms",
                list(peaks.values()),
                [found[w, factor, bus].failure for factor in peaks],
            )
            for w, share in weathers.items()
            for bus in loads
        ]
        chart = Chart(
            "Failure at each load point", "System peak (MW)", "Probability of failure", curves
        )
        return Findings(
            [Table.of_rows("failure", "at each load point", units, rows)], lambda: [chart]
        )

    return work


STUDY = Study(
    (cards.LINE, cards.WEATHER, cards.STORMS, cards.MOST_OUT, cards.PEAKS),
    _prepare,
    cards.BUS,
    _BUS_CARDS,
)
