"""The SPINNING study: the load that running plant can carry until more is started."""

import math

import numpy as np

from reserve1620.errors import Notify, counted
from reserve1620.reliability import spinning
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import HOURS_A_DAY, Floats
from reserve1620.reliability.loads import Curve, Forecast, series
from reserve1620.reliability.outage import OutageTable
from reserve1620.reliability.rates import OutageRecord
from reserve1620.results import Chart, Table
from reserve1620.studies import cards, demand
from reserve1620.studies.curves import true_curves
from reserve1620.studies.deck import Entry, Findings, Section, Study, Work
from reserve1620.studies.fleet import Fleet
from reserve1620.studies.records import RECORD_CARDS, records_of

_DAILY_PEAKS = (cards.LOAD_LINE, cards.LOAD_CURVE, cards.LOADS)
_LOWEST_DRAWN = 0.8  # The chart starts at this share of the capacity, or of any lower load.
_CARRIED = {
    "estimate": "",
    "target": "probability",
    "load": "MW",
    "whole_load": "MW",
    "reserve": "MW",
}
_RISK = {"estimate": "", "load": "MW", "risk": "probability"}
_RATES = {"estimate": "", "unit": "", "failure_rate": "an hour", "replacement_rate": "probability"}


def _prepare(common: Section, _sections: list[Section], note: Notify) -> Work:
    fleet, records, delay = Fleet(common), records_of(common), common.need(cards.DELAY)["hours"]
    fleet.about(cards.RECORD)  # This refuses a record that names no unit.
    units, forecast = fleet.each_unit(), demand.forecast_of(common)
    target = demand.target_of(common, None)
    loads = [*demand.peaks_of(common), *(entry["mw"] for entry in common.all(cards.LOAD))]
    if target is None and not loads:
        raise common.head.error("this study asks nothing", fix="add a TARGET, LOAD or PEAKS card")
    peaks_card = demand.load_card(common, _DAILY_PEAKS)
    daily_peaks = _daily_peaks(common, peaks_card, note) if peaks_card and target else None
    if peaks_card and target is None:
        note(f"{peaks_card.card.where}: these daily peaks are not used, since there is no TARGET")

    confidences = {f"{c:g}%": c / 100 for c in demand.sweep_of(common, cards.CONFIDENCE)}
    rates = {
        estimate: {
            name: _failure_rate(common, entry, records.get(name), confidence)
            for name, entry in fleet.groups.items()
        }
        for estimate, confidence in ({"point": None} | confidences).items()
    }

    def work() -> Findings:
        sizes = [entry["mw"] for entry in units]
        outages = {
            estimate: spinning.operating_table(sizes, [by_name[u.name] for u in units], delay)
            for estimate, by_name in rates.items()
        }
        tables, carried = [], {}
        if target is not None:
            carried = {
                estimate: spinning.spinning_load(table, target, forecast)
                for estimate, table in outages.items()
            }
            tables.append(_carried(carried, outages["point"].capacity, target, daily_peaks))
        if loads:
            risks = [
                (estimate, load, spinning.spinning_risk(table, load, forecast))
                for estimate, table in outages.items()
                for load in loads
            ]
            caption = "of just carrying or failing to carry"
            tables.append(Table.of_rows("risk", caption, _RISK, risks))
        used = [
            (estimate, fleet.groups[name]["name"], rate, spinning.replacement_rates(rate, delay)[0])
            for estimate, by_name in rates.items()
            for name, rate in by_name.items()
        ]
        tables.append(Table.of_rows("rates", f"over a delay of {delay:g} hours", _RATES, used))
        return Findings(tables, lambda: [_chart(outages, forecast, loads, carried, target)])

    return work


def _daily_peaks(common: Section, entry: Entry, note: Notify) -> Curve:
    """The peak of each day, from the load card that is the `entry`. A series may be hourly."""
    loads, time = common.listed(cards.LOADS), common.one(cards.TIME)
    count = len(loads)
    if time and time["length"] not in (None, count):
        raise time.error("a SPINNING study counts the days of a year", "length", "leave this blank")
    # A year of hours would be more than twenty years of days, so it is far the likelier reading.
    is_hourly = time["unit"] == "HOURS" if time else count >= demand.SHORTEST_YEAR * HOURS_A_DAY
    if not is_hourly:
        is_a_year = demand.SHORTEST_YEAR <= count <= demand.LONGEST_YEAR
        may_be_hours = count > demand.LONGEST_YEAR or count % HOURS_A_DAY == 0
        if loads and may_be_hours and not (time or is_a_year):
            note(
                f"warning: {entry.card.where}: the {count:,} loads are taken as daily peaks; "
                "say so with the card TIME DAYS, or add TIME HOURS if they are hourly"
            )
        return demand.curve_of(common, _DAILY_PEAKS)
    if not loads or count % HOURS_A_DAY:
        held = counted(count, "hourly load") if loads else "a duration curve of hourly loads"
        fix = "give 24 loads for each day; or if these are daily peaks, use the card TIME DAYS"
        raise (time or entry).error(f"the days' peaks cannot be found from {held}", fix=fix)
    if not time:
        note(
            f"{entry.card.where}: the {count:,} loads are taken as hourly, and the highest of each "
            "24 as a day's peak; if they are daily peaks, add the card TIME DAYS"
        )
    return series(np.reshape(loads, (-1, HOURS_A_DAY)).max(axis=1))


def _failure_rate(
    common: Section, unit: Entry, record: OutageRecord | None, confidence: float | None
) -> float:
    """A unit's failures an hour, from its record or its mttf; or an upper bound on them."""
    if record:
        rate = record.failure_rate(confidence)
    elif not unit["mttf"]:
        fix = "give it a RECORD card, or its mttf"
        raise unit.error("the unit has no failure rate", "mttf", fix)
    elif confidence is None:
        rate = 1 / unit["mttf"]
    else:
        raise common.need(cards.CONFIDENCE).error(
            f"a bound needs an outage record, and {unit['name']} has none "
            f"(its UNIT is card {unit.card.number})",
            fix=f"add a RECORD card for {unit['name']}, or take the CONFIDENCE card out",
        )
    delay = common.need(cards.DELAY)["hours"]
    if rate * delay > 1:
        problem = f"this unit fails more than once in the delay of {delay:g} hours"
        raise unit.error(problem, "mttf", "check its mttf or its record, and the DELAY card")
    return rate


def _chart(
    outages: dict[str, OutageTable],
    forecast: Forecast,
    asked: list[float],
    carried: dict[str, float],
    target: float | None,
) -> Chart:
    """The risk over a range that holds every load in the tables. Those carried are marked."""
    shown = [outages["point"].capacity, *asked, *carried.values()]
    factors, weights = forecast

    def risks(loads: Floats) -> list[Floats]:
        return [
            t.below(np.outer(loads, factors), or_equal=True) @ weights for t in outages.values()
        ]

    curves = true_curves(list(outages), risks, [_LOWEST_DRAWN * min(shown), *shown])
    labels = "Risk against load", "Forecast load (MW)", "Probability of loss"
    marks = [(f"carried ({estimate}), {load:.4g} MW", load) for estimate, load in carried.items()]
    lines = [(f"target, {target:g}", target)] if target else []
    return Chart(*labels, curves, marks=marks, y_marks=lines)


def _carried(
    carried: dict[str, float], capacity: float, target: float, daily_peaks: Curve | None
) -> Table:
    rows = []
    for estimate, load in carried.items():
        days = [spinning.start_days(daily_peaks, load)] if daily_peaks else []
        rows.append((estimate, target, load, math.floor(load), settle(capacity - load), *days))
    units = _CARRIED | {"start_days": "days a year"} if daily_peaks else _CARRIED
    return Table.of_rows("carried", "the highest load within the target", units, rows)


STUDY = Study(
    (
        cards.UNIT,
        *RECORD_CARDS,
        cards.DELAY,
        cards.CONFIDENCE,
        cards.FORECAST,
        cards.TARGET,
        cards.LOAD,
        cards.PEAKS,
        *_DAILY_PEAKS,
        cards.TIME,
    ),
    _prepare,
)
