"""A small TIE study as the array of the thesis (5.4): one cell for each pair of outages."""

import math
from collections.abc import Iterator
from textwrap import wrap
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reserve1620 import limits
from reserve1620.errors import LimitError
from reserve1620.reliability.helpers.megawatts import settle, settled
from reserve1620.reliability.loads import CERTAIN
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Section, StudyDeck
from reserve1620.studies.fleet import Fleet
from reserve1620.studies.two_areas import only_tie
from reserve1620.teaching.working import WIDTH, shown, underlined

_INTRODUCTION = (
    "Each array has the MW that are out in A across the top, and those in B down the side. The "
    "areas fail independently, so the probability of a cell is that of A's outage times that of "
    "B's. The letters in a cell say who loses load there. An area lends only its surplus, and no "
    "more than the tie can carry. The cells are rounded to four digits, but their sums are not."
)
_SUMS = ("A loses load", "B loses load", "both lose load", "either does: A + B - both")
_CELL = len("  1.234e-05 AB")


class _Area(NamedTuple):
    name: str
    table: OutageTable
    load: float


def explain_tie(study: StudyDeck) -> Iterator[str]:
    """The array with no tie, with the given one and with an unlimited one, and the sums of each."""
    a, b = _areas(study)
    tie = only_tie(study.common, study.sections)
    for letter, area in zip("AB", (a, b), strict=True):
        reserve = shown(settle(area.table.capacity - area.load))
        yield (
            f"{letter} is {area.name}: {shown(area.table.capacity)} MW of plant - "
            f"{shown(area.load)} MW of load = {reserve} MW of reserve"
        )
    yield from ("", *wrap(_INTRODUCTION, WIDTH))
    yield from _section("With no tie", a, b, 0)
    sizes = {f"the tie of {shown(tie['mw'])} MW": tie["mw"], "an unlimited tie": math.inf}
    for name, size in sizes.items():
        yield from _section(f"With {name}", a, b, size)
        if tie["rate"]:
            yield from _with_outages(_sums(a, b, size), _sums(a, b, 0), tie["rate"])


def _with_outages(with_tie: list[float], without: list[float], out: float) -> Iterator[str]:
    """The sums over all the time, for a tie whose own outage rate is `out`."""
    yield from ("", f"But the tie is out for {shown(out)} of the time, when the first array holds:")
    for label, tied, alone in zip(_SUMS, with_tie, without, strict=True):
        terms = f"{shown(1 - out)} x {shown(tied)} + {shown(out)} x {shown(alone)}"
        yield f"    {label.partition(':')[0]:16}{terms} = {shown((1 - out) * tied + out * alone)}"


def _areas(study: StudyDeck) -> tuple[_Area, _Area]:
    """The two areas, if the study is one that an array can show."""
    if len(study.sections) > 2:
        fix = "keep the first area and one neighbour; reserve1620 run takes them all"
        raise study.sections[2].head.error("an array shows only two areas", fix=fix)
    if step := study.common.one(cards.STEP):
        raise step.error("an array shows the exact outages", fix="take this card out")
    if demand.forecast_of(study.common) is not CERTAIN:
        forecast = study.common.need(cards.FORECAST)
        raise forecast.error("an array shows loads that are certain", fix="take this card out")
    a, b = map(_area, study.sections)
    if (cells := len(a.table.outage) * len(b.table.outage)) > limits.TAUGHT_LEVELS:
        raise LimitError(
            f"the array's {cells:,} cells pass the limit of {limits.TAUGHT_LEVELS:,} for explain",
            where=study.head.card.source,
            fix="explain a few units of each area; reserve1620 run takes them all",
        )
    return a, b


def _area(section: Section) -> _Area:
    load = demand.curve_of(section)
    if load.end.min() < load.peak:
        fix = "give it a LOAD card in place of its own, such as one for its peak"
        raise section.head.error("an array needs a constant load, and this one varies", fix=fix)
    return _Area(section.head["name"], fleet_table(Fleet(section).units()), load.peak)


def _who_loses(a: _Area, b: _Area, tie: float) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Whether A loses load in each cell, and whether B does."""
    spare_a, spare_b = np.meshgrid(a.table.available - a.load, b.table.available - b.load)
    return settled(spare_a + spare_b.clip(0, tie)) < 0, settled(spare_b + spare_a.clip(0, tie)) < 0


def _sums(a: _Area, b: _Area, tie: float) -> list[float]:
    chances, (in_a, in_b) = np.outer(b.table.exact, a.table.exact), _who_loses(a, b, tie)
    return [float(chances[cells].sum()) for cells in (in_a, in_b, in_a & in_b, in_a | in_b)]


def _section(title: str, a: _Area, b: _Area, tie: float) -> Iterator[str]:
    """One array and its sums. An array that is too wide is shown a few columns at a time."""
    yield from underlined(title)
    in_a, in_b = _who_loses(a, b, tie)
    sides = [f"B {shown(mw)}" for mw in b.table.outage]
    margin = max(map(len, ["MW out", *sides]))
    across = (WIDTH - margin) // _CELL
    for first in range(0, len(a.table.outage), across):
        columns = range(len(a.table.outage))[first : first + across]
        heads = (f"  A {shown(a.table.outage[i])}".ljust(_CELL) for i in columns)
        yield f"{'MW out':{margin}}{''.join(heads)}".rstrip()
        for row, side in enumerate(sides):
            cells = []
            for i in columns:
                chance = f"{a.table.exact[i] * b.table.exact[row]:.4g}".removeprefix("0")
                letters = ("A" if in_a[row, i] else "") + ("B" if in_b[row, i] else "")
                cells.append(f"  {chance or 0} {letters}".ljust(_CELL))
            yield f"{side:{margin}}{''.join(cells)}".rstrip()
        yield ""
    for label, total in zip(_SUMS, _sums(a, b, tie), strict=True):
        yield f"    {label:27}{shown(total)}"
