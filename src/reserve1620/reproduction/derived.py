"""Printed figures that no study gives as they stand, but that follow from its tables."""

from collections.abc import Callable, Iterator
from statistics import fmean
from typing import NamedTuple

from reserve1620.reliability import risk
from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR
from reserve1620.reliability.outage import fleet_table
from reserve1620.results import Cell, StudyResult
from reserve1620.studies.deck import StudyDeck
from reserve1620.studies.periods import planned_periods

Row = dict[str, Cell]


class Run(NamedTuple):
    """The studies of a deck, and the result of each."""

    studies: list[StudyDeck]
    results: list[StudyResult]


def _column(result: StudyResult, table: str, key: str) -> list[float]:
    return next(list(c.values) for c in result.tables[table].columns if c.key == key)


def _pillai(run: Run, _: list[list[str]]) -> Iterator[Row]:
    """Pillai's Table 4, with a row for each plant and one for the system.

    His expected capacity counts only the state in which all the units are up. His LOLP for the
    system is the mean of the plants'.
    """
    rows: dict[str, list[float]] = {}
    for plant in run.results:
        capacity, mean, lolp = (_column(plant, "risk", k)[0] for k in ("capacity", "peak", "lolp"))
        name, is_on_table_4, _loads = plant.title.partition(",")
        if is_on_table_4:
            rows[name][-1] = lolp
        else:
            rows[name] = [capacity, capacity * _column(plant, "shares", "exact")[0], mean, lolp]
    *summed, lolps = zip(*rows.values(), strict=True)
    rows["SYSTEM"] = [*map(sum, summed), fmean(lolps)]
    for name, (capacity, expected, mean, lolp) in rows.items():
        yield {
            "plant": name,
            "mean": mean,
            "lolp": lolp,
            "days": DAYS_A_YEAR * lolp,
            "expected": expected,
            "percent": 100 * expected / capacity,
        }


def _rahimtoola(run: Run, printed: list[list[str]]) -> Iterator[Row]:
    """Rahimtoola's D, worked from his own printed probabilities P.

    Among like units, D / P depends only on how many are out, so our ratio serves for his P.
    """
    frequency, exact = (_column(run.results[0], "frequency", key) for key in ("frequency", "exact"))
    for out, chance in printed:
        row = int(out)
        ratio = (frequency[row] - frequency[row + 1]) / exact[row]
        yield {"units_out": out, "probability": chance, "d": abs(ratio) * float(chance)}


def _penalty(run: Run, printed: list[list[str]]) -> Iterator[Row]:
    """Billinton's penalty for shared transformers, at each printed peak of his system A.

    It is the MW by which the last system's peak must be lower, if it is to have the same risk.
    """
    own, shared = _periods(run.studies[0]), _periods(run.studies[-1])
    for (peak,) in printed:
        lolp = risk.total_risk(risk.at_peak(own, float(peak))).lolp
        yield {"peak": peak, "penalty": float(peak) - risk.carried_peak(shared, lolp)}


def _periods(study: StudyDeck) -> list[risk.Period]:
    planned, _ = planned_periods(study.common, study.sections)
    return [risk.Period(fleet_table(p.units), p.load, p.length) for p in planned]


DERIVED: dict[str, Callable[[Run, list[list[str]]], Iterator[Row]]] = {
    "penalty": _penalty,
    "pillai": _pillai,
    "rahimtoola": _rahimtoola,
}
"""Each takes the run of a deck, and the key columns of each printed figure."""
