"""The charts of a RISK study, marked with its own peak and reserve, and the peak it can carry."""

import numpy as np

from reserve1620.progress import tracked
from reserve1620.reliability import risk
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.loads import Curve, Scaled
from reserve1620.reliability.risk import Period
from reserve1620.results import Chart, Trace
from reserve1620.studies.demand import Time
from reserve1620.studies.outage_tables import chart_of

_SMOOTH_POINTS, _STEPPED_POINTS = 51, 401  # Steps need more points to look sharp.
_LOWEST_PEAK, _HIGHEST_PEAK = 0.7, 1.2  # With no PEAKS card, these times the peak are drawn.


def risk_charts(
    named: dict[str, Period], peaks: list[float], carried: float | None, time: Time
) -> list[Chart]:
    """The outage curve of each distinct fleet, and the risk against the peak load."""
    periods = list(named.values())
    peak = settle(risk.system_peak(periods))
    at_peak = max(periods, key=lambda period: period.load.peak)
    reserve = settle(at_peak.table.capacity - peak)
    distinct = {id(period.table): name for name, period in reversed(named.items())}
    outages = chart_of({name: named[name].table for name in named if name in distinct.values()})
    if peak <= 0:
        return [outages]
    is_stepped = all(map(_is_stepped, periods))
    marks = [(f"peak, {peak:g} MW", peak)]
    if carried:
        marks.append((f"carried, {carried:g} MW", carried))
    marked = [load for _, load in marks]
    ends = peaks or [_LOWEST_PEAK * peak, _HIGHEST_PEAK * peak]
    low, high = min(*ends, *marked), max(*ends, *marked)
    x = (
        _steps(periods, low, high)
        if is_stepped
        else sorted({*peaks, *np.linspace(low, high, _SMOOTH_POINTS).tolist()})
    )
    trace = Trace(
        "", x, [risk.total_risk(risk.at_peak(periods, p)).lole for p in tracked(x, "peak")]
    )
    labels = "Risk against peak load", "Peak load (MW)", f"LOLE ({time.unit})"
    return [
        outages._replace(marks=[(f"reserve, {reserve:g} MW", reserve)]),
        Chart(*labels, [trace], steps=is_stepped, marks=marks),
    ]


def _is_stepped(period: Period) -> bool:
    """A constant load or a series is lost all at once, so its risk rises in steps."""
    load = period.load.load if isinstance(period.load, Scaled) else period.load
    return isinstance(load, Curve) and np.array_equal(load.start, load.end)


def _steps(periods: list[Period], low: float, high: float) -> list[float]:
    """The peaks at which a constant load's risk jumps; or for a series, peaks close together."""
    load, available = periods[0].load, periods[0].table.available
    jumps = available[(available > low) & (available < high)]
    is_constant = len(periods) == 1 and isinstance(load, Curve) and np.ptp(load.start) == 0
    if is_constant and len(jumps) <= _STEPPED_POINTS:
        return sorted({low, *jumps.tolist(), high})
    points = max(_STEPPED_POINTS // len(periods), _SMOOTH_POINTS)
    return list(np.linspace(low, high, points).tolist())
