"""The WEATHER study: how often each load point is cut off, when failures bunch in storms."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reserve1620.errors import Notify
from reserve1620.progress import tracked
from reserve1620.reliability.network import Line, all_states
from reserve1620.reliability.weather import (
    CONSTANT_RATES,
    Weather,
    interruptions,
    refuse_too_large,
    regions_of,
    state_probabilities,
    survival,
)
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand, network, row_names
from reserve1620.studies.deck import Findings, Section, Study, Work

Weathers = dict[Weather, float | None]
"""Each weather, with its per cent of failures in storms. Constant rates have None for that."""

_SHARES_DRAWN, _TIMES_DRAWN = 31, 101
_MOST_STATES_JOINED = 32  # A larger process is too slow to be solved for a whole curve of shares.
_NO_LINE = "none"
_STORMS = {"storms": "% of failures"}
_POINTS = {
    "bus": "",
    "cut_off": "probability",
    "mttf": "years",
    "failure_rate": "a year",
    "outage_time": "hours a year",
}
_SURVIVAL = {"bus": "", "after": "hours", "has_failed": "probability", "is_cut_off": "probability"}
_STORM_LABELS = "Storms", "Failures that occur in storms (%)", "Failure rate (a year)"
_SURVIVAL_LABELS = "First interruption", "Time (hours)", "Probability of having been cut off"


def _prepare(common: Section, buses: list[Section], note: Notify) -> Work:
    lines = network.lines_of(common, buses)
    refuse_too_large(lines)
    sources = network.sources_of(common, buses, lines)
    storms = network.weathers_of(common, lines, note)
    weathers: Weathers = dict(storms.items()) if storms else {CONSTANT_RATES: None}
    times = demand.sweep_of(common, cards.AFTER)
    row_names.warn_if_taken(common.all(cards.LINE), [_NO_LINE], "states", note)

    def work() -> Findings:
        tables = [_load_points(lines, sources, weathers)]
        if times:
            tables.append(_survival(lines, sources, weathers, times))
        has_one_weather = bool(storms) and len(regions_of(lines)) == 1
        return Findings([*tables, *_states(lines, weathers, has_one_weather)], charts)

    def charts() -> list[Chart]:
        """The curves bend, so they are also worked out between the values on the cards."""
        found = []
        if storms:
            found.append(_storm_chart(lines, sources, storms))
        if times:
            chances = _survival(lines, sources, weathers, _filled_in(times, 0, _TIMES_DRAWN))
            found.append(_chart(chances, "after", "has_failed", _SURVIVAL_LABELS))
        return found

    return work


def _storm_chart(lines: list[Line], sources: list[str], storms: dict[Weather, float]) -> Chart:
    """A lone share of storms is marked on the curve of all shares."""
    weather, shares, marks = next(iter(storms)), list(storms.values()), []
    is_quick = 2 ** (len(lines) + len(regions_of(lines))) <= _MOST_STATES_JOINED
    if is_quick:
        if len(shares) == 1:
            marks, shares = [(f"{shares[0]:g}% in storms", shares[0])], [0, *shares, 100]
        shares = _filled_in(shares, min(shares), _SHARES_DRAWN)
    points = _load_points(
        lines, sources, {replace(weather, storm_share=s / 100): s for s in shares}
    )
    chart = _chart(points, "storms", "failure_rate", _STORM_LABELS)
    return chart._replace(marks=marks, joined=is_quick)


def _filled_in(given: list[float], low: float, points: int) -> list[float]:
    """The given values and more, from `low` to the highest, in order.

    They lie closest together at the low end, where the curves bend most on a logarithmic axis.
    """
    return sorted(
        {*given, *(low + (max(given) - low) * np.linspace(0, 1, points)[:-1] ** 2).tolist()}
    )


def _load_points(lines: list[Line], sources: list[str], weathers: Weathers) -> Table:
    rows = [
        (share, bus, at.probability, at.mttf, at.failure_rate, at.outage_hours)
        for weather, share in tracked(weathers.items(), "weather")
        for bus, at in interruptions(lines, sources, weather).items()
    ]
    return Table.of_rows("load_points", "loss of every path to a source", _STORMS | _POINTS, rows)


def _survival(
    lines: list[Line], sources: list[str], weathers: Weathers, times: list[float]
) -> Table:
    rows = [
        (share, bus, then.hours, then.has_failed, then.is_cut_off)
        for weather, share in tracked(weathers.items(), "weather")
        for bus, at_times in survival(lines, sources, times, weather).items()
        for then in at_times
    ]
    caption = "from a start with every line in service, in normal weather"
    return Table.of_rows("survival", caption, _STORMS | _SURVIVAL, rows)


def _states(lines: list[Line], weathers: Weathers, has_one_weather: bool) -> Iterator[Table]:
    """The states of the lines, by how many are out and then one by one."""
    is_out = ~all_states(len(lines)).T
    names = [" & ".join(lines[i].name for i in np.flatnonzero(out)) or _NO_LINE for out in is_out]
    counts, states = [], []
    for weather, share in weathers.items():
        by_weather = state_probabilities(lines, weather)
        in_any = by_weather.sum(axis=1)
        counts.append((share, *np.bincount(is_out.sum(axis=1), in_any)))
        shown = by_weather if has_one_weather else in_any[:, None]
        states += [(share, name, *chances) for name, chances in zip(names, shown, strict=True)]
    by_count = {f"out_{count}": "probability" for count in range(len(lines) + 1)}
    yield Table.of_rows("lines_out", "how many lines are out", _STORMS | by_count, counts)
    keys = ("normal", "stormy") if has_one_weather else ("probability",)
    caption = "each state of the lines" + (", in each weather" if has_one_weather else "")
    units = _STORMS | {"out": ""} | dict.fromkeys(keys, "probability")
    yield Table.of_rows("states", caption, units, states)


def _chart(table: Table, x: str, y: str, labels: tuple[str, str, str]) -> Chart:
    """A curve for each bus, and for each share of storms unless those lie along the x axis."""
    curves: dict[str, Trace] = {}
    for row in table.rows():
        label = str(row["bus"])
        if x != "storms" and row["storms"] is not None:
            label += f", {row['storms']:g}% in storms"
        curve = curves.setdefault(label, Trace(label, [], []))
        curve.x.append(row[x])
        curve.y.append(row[y])
    return Chart(*labels, list(curves.values()))


STUDY = Study((cards.SOURCE, cards.LINE, *network.WEATHER_CARDS, cards.AFTER), _prepare, cards.BUS)
