"""The SPINNING study: the load that running plant can carry until more is started."""

import math

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability import spinning
from reserve1620.reliability.loads import Curve, Forecast
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.outage import OutageTable
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Findings, Section, Study, Work
from reserve1620.studies.fleet import Fleet
from reserve1620.studies.records import RECORD_CARDS, records_of

_DAILY_PEAKS = (cards.LOAD_LINE, cards.LOAD_CURVE, cards.LOADS)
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
    fleet.about(cards.RECORD)
    units, forecast = fleet.each_unit(), demand.forecast_of(common)
    target = demand.target_of(common, None)
    loads = [*demand.peaks_of(common), *(entry["mw"] for entry in common.all(cards.LOAD))]
    if target is None and not loads:
        raise common.head.error("this study asks nothing", fix="add a TARGET, LOAD or PEAKS card")
    peaks_card = demand.load_card(common, _DAILY_PEAKS)
    daily_peaks = demand.curve_of(common, _DAILY_PEAKS) if peaks_card else None
    if peaks_card and target is None:
        note(f"{peaks_card.card.where}: these daily peaks are not used, since there is no TARGET")

    def failure_rate(entry: Entry, confidence: float | None) -> float:
        if entry.name in records:
            rate = records[entry.name].failure_rate(confidence)
        elif entry["mttf"] and confidence is None:
            rate = 1 / entry["mttf"]
        elif entry["mttf"]:
            raise common.need(cards.CONFIDENCE).error(
                f"a bound needs an outage record, and {entry['name']} has none "
                f"(its UNIT is card {entry.card.number})",
                fix=f"add a RECORD card for {entry['name']}, or take the CONFIDENCE card out",
            )
        else:
            fix = "give it a RECORD card, or its mttf"
            raise entry.error("the unit has no failure rate", "mttf", fix)
        if rate * delay > 1:
            raise entry.error(
                f"it fails more than once in {delay:g} hours", "mttf", "check it, and the DELAY"
            )
        return rate

    levels = {
        "point": None,
        **{f"{c:g}%": c / 100 for c in demand.sweep_of(common, cards.CONFIDENCE)},
    }
    rates = {
        estimate: {name: failure_rate(entry, level) for name, entry in fleet.groups.items()}
        for estimate, level in levels.items()
    }

    def work() -> Findings:
        sizes = [entry["mw"] for entry in units]
        outages = {
            estimate: spinning.operating_table(sizes, [by_name[u.name] for u in units], delay)
            for estimate, by_name in rates.items()
        }
        tables = []
        if target is not None:
            tables.append(_carried(outages, target, forecast, daily_peaks))
        if loads:
            risks = [
                (e, x, spinning.spinning_risk(t, x, forecast))
                for e, t in outages.items()
                for x in loads
            ]
            tables.append(
                Table.of_rows("risk", "of just carrying or failing to carry", _RISK, risks)
            )
        used = [
            (estimate, fleet.groups[name]["name"], rate, spinning.replacement_rates(rate, delay)[0])
            for estimate, by_name in rates.items()
            for name, rate in by_name.items()
        ]
        tables.append(Table.of_rows("rates", f"over a delay of {delay:g} hours", _RATES, used))

        def charts() -> list[Chart]:
            x = np.linspace(0.8 * sum(sizes), sum(sizes), 201).tolist()
            curves = [
                Trace(e, x, [spinning.spinning_risk(t, v, forecast) for v in x])
                for e, t in outages.items()
            ]
            return [
                Chart(
                    "Risk against load",
                    "Forecast load (MW)",
                    "Probability of loss",
                    curves,
                    steps=True,
                )
            ]

        return Findings(tables, charts)

    return work


def _carried(
    outages: dict[str, OutageTable], target: float, forecast: Forecast, daily_peaks: Curve | None
) -> Table:
    rows = []
    for estimate, table in outages.items():
        load = spinning.spinning_load(table, target, forecast)
        days = [spinning.start_days(daily_peaks, load)] if daily_peaks else []
        rows.append(
            (estimate, target, load, math.floor(load), settle(table.capacity - load), *days)
        )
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
    ),
    _prepare,
)
