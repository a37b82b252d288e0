"""The charts of a RISK study, marked with its own peak and reserve, and the peak it can carry."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from reserve1620.reliability import risk
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.reliability.helpers.risk_curves import RiskCurve
from reserve1620.reliability.loads import Curve
from reserve1620.reliability.outage import OutageTable
from reserve1620.reliability.risk import Period
from reserve1620.results import Chart, Trace
from reserve1620.studies.curves import true_curves
from reserve1620.studies.demand import Time
from reserve1620.studies.outage_tables import chart_of

_MOST_JUMPS = 2000  # With more jumps than this, each is less than a dot wide.
_LOWEST_PEAK, _HIGHEST_PEAK = 0.7, 1.2  # With no PEAKS card, these times the peak are drawn.


def risk_charts(
    named: dict[str, Period],
    peaks: list[float],
    target: float | None,
    carried: float | None,
    time: Time,
) -> list[Chart]:
    """The outage curve of each distinct fleet, and the risk against the peak load."""
    periods = list(named.values())
    peak = settle(risk.system_peak(periods))
    reserve = settle(risk.capacity_at_peak(periods) - peak)
    distinct = {id(period.table): name for name, period in reversed(named.items())}
    outages = chart_of({name: named[name].table for name in named if name in distinct.values()})
    if peak <= 0:
        return [outages]
    marks = [(f"peak, {peak:g} MW", peak)]
    if carried:
        marks.append((f"carried, {carried:g} MW", carried))
    places = [*(peaks or [_LOWEST_PEAK * peak, _HIGHEST_PEAK * peak]), *(mw for _, mw in marks)]
    chart = peak_chart("Risk against peak load", target, time)._replace(marks=marks)
    lole = lole_by_peak(periods)
    if jumps := _jumps(periods, min(places), max(places)):
        chart = chart._replace(
            curves=[Trace("", jumps, lole(np.array(jumps)).tolist())], steps=True
        )
    else:
        chart = chart._replace(curves=true_curves([""], lole, places))
    return [outages._replace(marks=[(f"reserve, {reserve:g} MW", reserve)]), chart]


def peak_chart(title: str, target: float | None, time: Time) -> Chart:
    """A chart of LOLE against the peak that has no curves yet. A target is a line across it."""
    lines = (
        [(f"target, {target * time.length:.4g} {time.unit}", target * time.length)]
        if target
        else []
    )
    return Chart(title, "Peak load (MW)", f"LOLE ({time.unit})", [], y_marks=lines)


def lole_by_peak(periods: Sequence[Period]) -> Callable[[Floats], Floats]:
    """A function that gives the LOLE with the whole load scaled to each of some peaks."""
    peak, length = risk.system_peak(periods), sum(period.length for period in periods)
    by_table = defaultdict[OutageTable, list[Period]](list)
    for period in periods:
        by_table[period.table].append(period)
    curves = [
        RiskCurve(table, [p.load for p in alike], [p.length / length for p in alike])
        for table, alike in by_table.items()
    ]
    return lambda peaks: length * np.sum([curve.lolp(peaks / peak) for curve in curves], axis=0)


def _jumps(periods: list[Period], low: float, high: float) -> list[float]:
    """The ends of the range and the peaks at which the risk jumps, if the load is one constant."""
    load, available = periods[0].load, periods[0].table.available
    if len(periods) > 1 or not isinstance(load, Curve) or load.end.min() < load.peak:
        return []
    jumps = available[(available > low) & (available < high)]
    if len(jumps) > _MOST_JUMPS:
        jumps = np.linspace(low, high, _MOST_JUMPS)
    return sorted({low, *jumps.tolist(), high})
