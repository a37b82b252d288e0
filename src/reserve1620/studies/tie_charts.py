"""The charts of a TIE study of two areas, over the range in which a larger tie still helps."""

import math

import numpy as np

from reserve1620.reliability.helpers.numbers import Floats
from reserve1620.results import Chart, Trace
from reserve1620.studies.curves import true_curves
from reserve1620.studies.two_areas import JOINT_ROWS, TwoAreas, Worth

_X_LABEL = "Tie capacity (MW)"
_LEVEL = 1.05  # A risk has levelled off when it is within this ratio of an unlimited tie's.
_PAST_THE_KNEE = 1.5  # A chart runs on to this many times the tie at which its curves level off.
_LADDER = 2 ** -np.arange(0, 8, 0.5)  # the shares of the highest load at which to seek the knee
# A study's size is its stretches of load times its levels, where each stretch also costs as much
# as so many levels. A chart may cost about as much as starting matplotlib does.
_LEVELS_A_STRETCH, _SMALL_STUDY = 1000, 30_000
_FEWEST_POINTS, _MOST_POINTS = 4, 16


def tie_charts(pair: TwoAreas, worth: Worth | None) -> list[Chart]:
    """The risk against the tie, and with a target the peak that is gained."""
    # No deficit is more than the highest load, so the last of these is as good as any larger tie.
    highest = max(1, *(area.load.peak for area in pair.areas.values())) * max(pair.forecast[0])
    ties = np.union1d([0, min(pair.capacity, highest)], highest * _LADDER)
    risks = _risks(pair, ties)
    is_level = (risks <= _LEVEL * risks[:, -1:]).all(axis=0)
    end = _end_of_range(pair, ties[is_level][0] or highest)
    charts = [_risk_chart(pair, end, ties[ties <= end], risks[:, ties <= end])]
    if worth:
        knees = [tie for tie in worth.enough.values() if 0 < tie < math.inf]
        charts.append(_gain_chart(pair, worth, _end_of_range(pair, max(knees)) if knees else end))
    return charts


def _risks(pair: TwoAreas, ties: Floats) -> Floats:
    """A row for each area, one for both and one for the pool, with a column for each tie."""
    return np.array(pair.sweep(ties.tolist())).T[1:]


def _end_of_range(pair: TwoAreas, knee: float) -> float:
    """The range takes in the given tie, unless that would squeeze the knee out of sight."""
    end = _PAST_THE_KNEE * knee
    return max(end, pair.capacity) if pair.capacity <= 2 * end else end


def _size(pair: TwoAreas) -> int:
    areas = pair.areas.values()
    stretches = max(len(area.load.start) for area in areas) * len(pair.forecast[0])
    return stretches * (_LEVELS_A_STRETCH + max(len(area.table.outage) for area in areas))


def _given_tie(pair: TwoAreas, end: float) -> list[tuple[str, float]]:
    return [(f"the tie, {pair.capacity:g} MW", pair.capacity)] if pair.capacity <= end else []


def _risk_chart(pair: TwoAreas, end: float, ties: Floats, risks: Floats) -> Chart:
    """A large study shows only the `risks` that are known already, and a small one a curve."""
    names, is_small = [*pair.areas, *JOINT_ROWS], _size(pair) <= _SMALL_STUDY
    if is_small:
        places = [end, *(tie for tie in pair.sizes if tie < end)]
        curves = true_curves(names, lambda x: _risks(pair, x), places)
    else:
        curves = [Trace(name, ties, y) for name, y in zip(names, risks, strict=True)]
    marks = _given_tie(pair, end)
    return Chart("Risk against the tie", _X_LABEL, "LOLP", curves, marks=marks, joined=is_small)


def _gain_chart(pair: TwoAreas, worth: Worth, end: float) -> Chart:
    """Each gain takes a search, so there are too few to be joined by a line."""
    count = min(max(_SMALL_STUDY // _size(pair), _FEWEST_POINTS), _MOST_POINTS)
    curves, marks = [], _given_tie(pair, end)
    for name, peaks in worth.peaks.items():
        found = {tie: peak for tie, peak in zip(pair.sizes, peaks, strict=True) if tie <= end}
        evenly, half_gap = np.linspace(0, end, count).tolist(), end / count / 2
        wanted = [tie for tie in evenly if all(abs(tie - known) > half_gap for known in found)]
        if (enough := worth.enough[name]) <= end:
            wanted.append(enough)
            marks.append((f"enough for {name}", enough))
        found |= {tie: pair.peak(name, tie, worth.target) for tie in wanted}
        ties = sorted(found)
        curves.append(Trace(name, ties, [found[tie] - peaks[0] for tie in ties]))
    labels = "What the tie is worth", _X_LABEL, "Peak gained (MW)"
    return Chart(*labels, curves, log=False, marks=marks, joined=False)
