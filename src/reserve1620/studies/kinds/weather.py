"""The WEATHER study: lines whose failures bunch in storms."""

import numpy as np

from reserve1620 import limits
from reserve1620.errors import Notify
from reserve1620.reliability.network import all_states, refuse_past
from reserve1620.reliability.weather import interruptions, state_probabilities
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, network
from reserve1620.studies.deck import Findings, Section, Study, Work

_STORMS = {"storms": "% of failures"}
_POINTS = {
    "bus": "",
    "cut_off": "probability",
    "mttf": "years",
    "failure_rate": "a year",
    "outage_time": "hours a year",
}
_STATES = {"out": "", "normal": "probability", "stormy": "probability"}


def _prepare(common: Section, buses: list[Section], _: Notify) -> Work:
    lines = network.lines_of(common, buses)
    refuse_past(limits.WEATHER_LINES, lines, "the weather model")
    sources, weathers = network.sources_of(common, buses, lines), network.weathers_of(common)

    def work() -> Findings:
        is_out = ~all_states(len(lines)).T
        names = [" & ".join(lines[i].name for i in np.flatnonzero(out)) or "none" for out in is_out]
        points, counts, states = [], [], []
        for weather, share in weathers.items():
            found, chances = (
                interruptions(lines, sources, weather),
                state_probabilities(lines, weather),
            )
            points += [
                (share, bus, at.probability, at.mttf, at.failure_rate, at.outage_hours)
                for bus, at in found.items()
            ]
            counts.append((share, *np.bincount(is_out.sum(axis=1), chances.sum(axis=1))))
            states += [(share, name, *pair) for name, pair in zip(names, chances, strict=True)]
        by_count = {f"out_{count}": "probability" for count in range(len(lines) + 1)}
        tables = [
            Table.of_rows(
                "load_points", "loss of every path to a source", _STORMS | _POINTS, points
            ),
            Table.of_rows("lines_out", "how many lines are out", _STORMS | by_count, counts),
            Table.of_rows(
                "states", "each state of the lines, in each weather", _STORMS | _STATES, states
            ),
        ]
        rates = [(row["bus"], row["storms"], row["failure_rate"]) for row in tables[0].rows()]
        curves = [
            Trace(bus, *zip(*(r[1:] for r in rates if r[0] == bus), strict=True)) for bus in found
        ]
        labels = "Failures that occur in storms (%)", "Failure rate (a year)"
        return Findings(tables, lambda: [Chart("Storms", *labels, curves)])

    return work


STUDY = Study((cards.SOURCE, cards.LINE, cards.WEATHER, cards.STORMS), _prepare, cards.BUS)
