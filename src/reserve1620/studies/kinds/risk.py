"""The RISK study: how often a fleet fails to meet its load."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from reserve1620.errors import Notify
from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.loads import Scaled
from reserve1620.reliability.megawatts import settle
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.risk import Period
from reserve1620.reliability.spinning import CERTAIN
from reserve1620.results import Column, Table
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import FLEET_CARDS
from reserve1620.studies.outage_tables import TRIES_A_SEARCH, columns_by_period, note_long_run
from reserve1620.studies.periods import parts_of
from reserve1620.studies.risk_charts import risk_charts


def _prepare(common: Section, sections: list[Section], note: Notify) -> Work:
    parts, time = parts_of(common, sections)
    forecast, peaks = demand.forecast_of(common), demand.peaks_of(common)
    target = demand.target_of(common, time)
    demand.note_years_of_target(common, time, note)

    def work() -> Findings:
        # Periods of one fleet share its table.
        table_of = cache(lambda units: fleet_table(units, common.value(cards.STEP, "mw")))
        periods = [
            Period(
                table_of(part.units),
                part.load if forecast is CERTAIN else Scaled(part.load, *forecast),
                part.length,
            )
            for part in tracked(parts, "period")
        ]
        tries = 2 + len(peaks) + (0 if target is None else TRIES_A_SEARCH)
        note_long_run(
            common, [p.table for p in periods], tries * len(parts) * len(forecast[0]), note
        )
        named = {part.name: period for part, period in zip(parts, periods, strict=True)}
        tables = [_summary(periods, time)]
        if sections:
            tables.append(_by_period(named, time))
        if target is not None:
            tables.append(_carried(periods, target, time))
        if peaks:
            rows = [
                (peak, *_indices(risk.at_peak(periods, peak), time))
                for peak in tracked(peaks, "peak")
            ]
            units = {"peak": "MW", **_units(time)}
            tables.append(Table.of_rows("sweep", "risk against peak load", units, rows))
        if common.one(cards.SHARES):
            tables += _shares(named, time)
        if all(part.is_series for part in parts) and (time.unit == "days" or time.length % 24 == 0):
            tables.append(_yearly(periods, time))
        return Findings(
            tables, lambda: risk_charts(named, peaks, time), {"outage": lambda: _outages(named)}
        )

    return work


def _outages(named: dict[str, Period]) -> Table:
    columns = columns_by_period({name: period.table for name, period in named.items()})
    return Table("outage", "each outage, and that or more", columns)


def _yearly(periods: Sequence[Period], time: Time) -> Table:
    total, days = risk.total_risk(periods), time.days_a_year
    caption = "loss of load in a year"
    if time.unit == "days":
        return Table.of_rows("yearly", caption, {"days_a_year": "days"}, [(total.lolp * days,)])
    # A day's risk is that of its worst hour, which with one fleet is its peak.
    daily = (
        np.concatenate([risk.each_lolp(period) for period in periods]).reshape(-1, 24).max(axis=1)
    )
    units = {"hours_a_year": "hours", "days_a_year": "days", "eens_a_year": "MWh"}
    row = total.lolp * 24 * days, daily.mean() * days, total.eens * days / len(daily)
    return Table.of_rows("yearly", caption, units, [row])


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


STUDY = Study(
    (cards.TIME, cards.FORECAST, cards.STEP, cards.TARGET, cards.PEAKS, cards.SHARES),
    _prepare,
    section=cards.PERIOD,
    section_cards=(*FLEET_CARDS, cards.MAINTAIN, *cards.LOAD_CARDS),
)
