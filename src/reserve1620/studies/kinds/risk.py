"""The RISK study: how often a fleet fails to meet its load."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache

import numpy as np

from reserve1620.errors import Notify, counted
from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import HOURS_A_DAY
from reserve1620.reliability.loads import CERTAIN, Scaled
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.risk import Period
from reserve1620.reliability.units import Unit
from reserve1620.results import Chart, Column, Table
from reserve1620.studies import additions, cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import FLEET_CARDS
from reserve1620.studies.outage_tables import TRIES_A_SEARCH, columns_by_period, note_long_run
from reserve1620.studies.periods import PlannedPeriod, planned_periods
from reserve1620.studies.risk_charts import risk_charts


def _prepare(common: Section, sections: list[Section], note: Notify) -> Work:
    planned, time = planned_periods(common, sections)
    forecast, peaks = demand.forecast_of(common), demand.peaks_of(common)
    target, step = demand.target_of(common, time), common.value(cards.STEP, "mw")
    added = additions.units_to_add(common, [period.fleet for period in planned], note)
    _refuse_scaling_no_load(common, planned)
    if not sections:
        demand.note_scaled_series(common, len(common.listed(cards.LOADS)), time, note)
    demand.note_years_of_target(common, time, note)
    if_net = demand.net_load_remark([common, *sections])

    def periods_with(units_of: Callable[[PlannedPeriod], tuple[Unit, ...]]) -> list[Period]:
        table_of = cache(lambda units: fleet_table(units, step))  # Like fleets share one table.
        return [
            Period(
                table_of(units_of(period)),
                period.load if forecast is CERTAIN else Scaled(period.load, *forecast),
                period.length,
            )
            for period in tracked(planned, "period")
        ]

    def periods_before(installed: dict[str, int]) -> list[Period]:
        units_of = cache(lambda fleet: tuple(fleet.units(installed=installed)))
        return periods_with(lambda period: units_of(period.fleet))

    def work() -> Findings:
        periods = periods_with(lambda period: period.units)
        searches = 0 if target is None else 1 + len(added)
        passes = (2 + len(peaks) + searches * TRIES_A_SEARCH) * len(forecast[0])
        outages = [period.table for period in periods]
        note_long_run(common, outages, passes * sum(len(t.outage) for t in outages), note)
        named = {plan.name: period for plan, period in zip(planned, periods, strict=True)}
        tables, carried, gains, notes = [_summary(periods, time)], None, None, {}
        if sections:
            tables.append(_by_period(named, time))
        if target is not None:
            carried = risk.carried_peak(periods, target)
            remark = _peak_season_remark(periods) + if_net
            tables.append(_carried(periods, carried, target, time, remark))
            if added:
                gains = additions.table_of(added, periods_before, target, remark)
                tables.append(gains)
        if peaks:
            tables.append(_sweep(periods, peaks, time, if_net))
        if common.one(cards.SHARES):
            tables += _shares(named, time)
        is_whole_days = time.unit == "days" or time.length % HOURS_A_DAY == 0
        if is_whole_days and all(period.is_series for period in planned):
            tables.append(_yearly(periods, time))
            if not time.is_one_year:
                notes["yearly"] = (
                    f"{common.head.card.source}: the study covers {_days(time)}, "
                    f"so the table yearly is scaled to {time.days_a_year} days"
                )

        def charts() -> list[Chart]:
            found = risk_charts(named, peaks, target, carried, time)
            if gains and target:
                found.append(additions.chart_of(added, periods_before, gains, target, time))
            return found

        return Findings(tables, charts, {"outage": lambda: _outages(named)}, notes)

    return work


def _refuse_scaling_no_load(common: Section, planned: Sequence[PlannedPeriod]) -> None:
    """TARGET and PEAKS scale the load to other peaks, so it must have a peak above 0."""
    entry = common.one(cards.TARGET) or common.one(cards.PEAKS)
    peak = max(period.load.peak for period in planned)
    if entry and peak <= 0:
        keyword = entry.type.keyword
        problem = f"the {keyword} card scales the load to other peaks, and its peak is {peak:g} MW"
        raise entry.error(problem, fix=f"give a load above 0, or take the {keyword} card out")


def _peak_season_remark(periods: Sequence[Period]) -> str:
    """The end of a caption, if the reserve does not count all the plant of the year."""
    is_less = risk.capacity_at_peak(periods) < risk.system_capacity(periods)
    return "; the margin counts only the plant of the period with the peak" if is_less else ""


def _sweep(periods: Sequence[Period], peaks: list[float], time: Time, remark: str) -> Table:
    rows = [(mw, *_indices(risk.at_peak(periods, mw), time)) for mw in tracked(peaks, "peak")]
    caption = f"risk against peak load{remark}"
    return Table.of_rows("sweep", caption, {"peak": "MW", **_units(time)}, rows)


def _days(time: Time) -> str:
    return counted(int(time.days), "day")


def _outages(named: dict[str, Period]) -> Table:
    columns = columns_by_period({name: period.table for name, period in named.items()})
    return Table("outage", "each outage, and that or more", columns)


def _yearly(periods: Sequence[Period], time: Time) -> Table:
    total, days = risk.total_risk(periods), time.days_a_year
    caption = "loss of load in a year"
    if not time.is_one_year:
        caption += f", scaled from {_days(time)}"
    if time.unit == "days":
        return Table.of_rows("yearly", caption, {"days_a_year": "days"}, [(total.lolp * days,)])
    # A day's risk is that of its worst hour, which with one fleet is its peak.
    hourly = np.concatenate([risk.each_lolp(period) for period in periods])
    daily = hourly.reshape(-1, HOURS_A_DAY).max(axis=1)
    units = {"hours_a_year": "hours", "days_a_year": "days", "eens_a_year": "MWh"}
    row = total.lolp * HOURS_A_DAY * days, daily.mean() * days, total.eens * days / len(daily)
    return Table.of_rows("yearly", caption, units, [row])


def _units(time: Time) -> dict[str, str]:
    energy = "MWh" if time.unit == "hours" else "MW-days"
    return {"lolp": "probability", "lole": time.unit, "years_per_day": "years", "eens": energy}


def _indices(periods: Sequence[Period], time: Time) -> tuple[float, float, float, float]:
    total = risk.total_risk(periods)
    days_a_year = total.lolp * time.days_a_year
    return total.lolp, total.lole, 1 / days_a_year if days_a_year else math.inf, total.eens


def _summary(periods: Sequence[Period], time: Time) -> Table:
    units = {
        "capacity": "MW",
        "peak": "MW",
        "length": time.unit,
        **_units(time),
        "reliability": "share of energy served",
    }
    sizes = risk.system_capacity(periods), settle(risk.system_peak(periods)), time.length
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


def _carried(
    periods: Sequence[Period], peak: float, target: float, time: Time, remark: str
) -> Table:
    capacity = risk.capacity_at_peak(periods)
    units = {
        "target_lolp": "probability",
        "target_lole": time.unit,
        "peak": "MW",
        "reserve": "MW",
        "margin": "% of peak",
    }
    row = target, target * time.length, peak, settle(capacity - peak), risk.margin(capacity, peak)
    return Table.of_rows("carried", f"the highest peak within the target{remark}", units, [row])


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
    (cards.TIME, cards.FORECAST, cards.STEP, cards.TARGET, cards.ADD, cards.PEAKS, cards.SHARES),
    _prepare,
    section=cards.PERIOD,
    section_cards=(*FLEET_CARDS, cards.MAINTAIN, *cards.LOAD_CARDS),
)
