"""The RISK study: how often a fleet fails to meet its load."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability import risk
from reserve1620.reliability.loads import Load, Scaled, series
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.risk import Period
from reserve1620.reliability.spinning import CERTAIN
from reserve1620.reliability.units import Unit
from reserve1620.results import Chart, Column, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.studies.outage_tables import chart_of


class _Part(NamedTuple):
    """A period before its table is built."""

    name: str
    units: list[Unit]
    load: Load
    length: float


def _prepare(common: Section, sections: list[Section], _: Notify) -> Work:
    parts, time = _parts(common, sections)
    forecast, peaks, target = (
        demand.forecast_of(common),
        demand.peaks_of(common),
        demand.target_of(common, time),
    )

    def work() -> Findings:
        step = common.value(cards.STEP, "mw")
        periods = [
            Period(
                fleet_table(units, step),
                load if forecast is CERTAIN else Scaled(load, *forecast),
                length,
            )
            for _, units, load, length in parts
        ]
        named = {part.name: period for part, period in zip(parts, periods, strict=True)}
        tables = [_summary(periods, time)]
        if sections:
            tables.append(_by_period(named, time))
        if target is not None:
            tables.append(_carried(periods, target, time))
        if peaks:
            rows = [(peak, *_indices(risk.at_peak(periods, peak), time)) for peak in peaks]
            tables.append(
                Table.of_rows(
                    "sweep", "risk against peak load", {"peak": "MW", **_units(time)}, rows
                )
            )
        if common.one(cards.SHARES):
            tables += _shares(named, time)
        return Findings(tables, lambda: _charts(named, peaks, time))

    return work


def _parts(common: Section, sections: list[Section]) -> tuple[list[_Part], Time]:
    shared = common.listed(cards.LOADS)
    if not sections:
        time = demand.time_of(common, len(shared))
        return [_Part("", Fleet(common).units(), demand.load_of(common), time.length)], time
    parts, used = [], 0
    for section in sections:
        head, own = section.head, section.listed(cards.LOADS)
        length = head["length"] or len(own)
        if not length or (own and length != len(own)):
            fix = f"its LOADS cards hold {len(own)}" if own else "give its hours or days"
            raise head.error("the length is missing or wrong", "length", fix)
        if demand.load_card(section) or not demand.load_card(common):
            load = demand.load_of(section)
        elif shared:  # The periods take their turns at the study's series.
            if length != int(length) or used + length > len(shared):
                raise head.error(
                    f"{len(shared) - used} loads of the series are left", "length", "lower it"
                )
            load = series(shared[used : used + int(length)])
        else:
            load = demand.load_of(common)
        used += int(length)
        parts.append(_Part(head["name"], Fleet(common, section).units(), load, length))
    if used < len(shared):
        raise head.error(
            f"the periods cover {used} of the series' {len(shared)} loads", "length", "raise it"
        )
    covered = sum(part.length for part in parts)
    time = demand.time_of(common, covered)
    if not math.isclose(time.length, covered):
        problem = f"the periods cover {covered:g} {time.unit}"
        raise common.need(cards.TIME).error(problem, "length", "leave the length blank")
    return parts, time


def _units(time: Time) -> dict[str, str]:
    energy = "MWh" if time.unit == "hours" else "MW-days"
    return {"lolp": "probability", "lole": time.unit, "years_per_day": "years", "eens": energy}


def _indices(periods: Sequence[Period], time: Time) -> tuple[float, float, float, float]:
    total = risk.total_risk(periods)
    days_a_year = total.lolp * time.days_a_year
    return total.lolp, total.lole, 1 / days_a_year if days_a_year else math.inf, total.eens


def _capacity(periods: Sequence[Period]) -> float:
    return max(period.table.capacity for period in periods)


def _summary(periods: Sequence[Period], time: Time) -> Table:
    units = {
        "capacity": "MW",
        "peak": "MW",
        "length": time.unit,
        **_units(time),
        "reliability": "share of energy served",
    }
    sizes = _capacity(periods), settle(risk.system_peak(periods)), time.length
    row = (*sizes, *_indices(periods, time), risk.index_of_reliability(periods))
    return Table.of_rows("risk", "the indices", units, [row])


def _by_period(named: dict[str, Period], time: Time) -> Table:
    units = {"period": "", "length": time.unit, "capacity": "MW", "peak": "MW", **_units(time)}
    del units["years_per_day"]
    rows = []
    for name, period in named.items():
        found, peak = period.risk(), settle(period.load.peak)
        rows.append(
            (name, period.length, period.table.capacity, peak, found.lolp, found.lole, found.eens)
        )
    return Table.of_rows("periods", "risk in each period", units, rows)


def _carried(periods: Sequence[Period], target: float, time: Time) -> Table:
    peak = risk.carried_peak(periods, target)
    reserve = settle(_capacity(periods) - peak)
    units = {
        "target_lolp": "probability",
        "target_lole": time.unit,
        "peak": "MW",
        "reserve": "MW",
        "margin": "% of peak",
    }
    row = target, target * time.length, peak, reserve, 100 * reserve / peak if peak else None
    return Table.of_rows("carried", "the highest peak within the target", units, [row])


def _shares(named: dict[str, Period], time: Time) -> Iterator[Table]:
    """The levels that add to the risk. Each period's shares are weighted by its length."""
    labels, blocks = [], []
    for name, period in named.items():
        table, found = period.table, risk.shares(period.table, period.load)
        weight = period.length / time.length
        block = np.array(
            [
                *(table.outage, table.exact, found.time_short, found.by_exact * weight),
                *(found.greater, found.interval, found.by_greater * weight),
            ]
        )
        blocks.append(block[:, (found.time_short > 0) | (found.interval > 0)])
        labels += [name] * blocks[-1].shape[1]
    units = {
        "outage": "MW",
        "exact": "probability",
        "time_short": "share",
        "share_2": "probability",
        "greater": "probability",
        "interval": "share",
        "share_1": "probability",
    }
    values = dict(zip(units, np.hstack(blocks), strict=True))
    columns = [Column(key, unit, values[key]) for key, unit in units.items()]
    if any(named):
        columns.insert(0, Column("period", "", labels))
    yield Table("shares", "Calabrese's terms: exact x time_short, and greater x interval", columns)
    sums = [(values["share_1"].sum(), values["share_2"].sum())]
    yield Table.of_rows(
        "sums", "Calabrese's two sums", {"sum_1": "probability", "sum_2": "probability"}, sums
    )


def _charts(named: dict[str, Period], peaks: list[float], time: Time) -> list[Chart]:
    periods = list(named.values())
    charts = [chart_of({name: period.table for name, period in named.items()})]
    if peak := risk.system_peak(periods):
        peaks = peaks or np.linspace(0.7 * peak, 1.2 * peak, 51).tolist()
        curve = Trace("", peaks, [risk.total_risk(risk.at_peak(periods, p)).lole for p in peaks])
        charts.append(
            Chart("Risk against peak load", "Peak load (MW)", f"LOLE ({time.unit})", [curve])
        )
    return charts


STUDY = Study(
    (cards.TIME, cards.FORECAST, cards.STEP, cards.TARGET, cards.PEAKS, cards.SHARES),
    _prepare,
    section=cards.PERIOD,
    section_cards=(*FLEET_CARDS, cards.MAINTAIN, *cards.LOAD_CARDS),
)
