"""Printed figures that no study gives as they stand, but that follow from its tables."""

from collections.abc import Callable, Iterator
from statistics import fmean

from reserve1620.reliability.helpers.numbers import DAYS_A_YEAR
from reserve1620.results import Cell, StudyResult

Row = dict[str, Cell]


def _column(result: StudyResult, table: str, key: str) -> list[float]:
    return next(list(c.values) for c in result.tables[table].columns if c.key == key)


def _pillai(plants: list[StudyResult], _: list[list[str]]) -> Iterator[Row]:
    """Pillai's Table 4, with a row for each plant and one for the system.

    His expected capacity counts only the state in which all the units are up. His LOLP for the
    system is the mean of the plants'.
    """
    rows: dict[str, list[float]] = {}
    for plant in plants:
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


def _rahimtoola(results: list[StudyResult], printed: list[list[str]]) -> Iterator[Row]:
    """Rahimtoola's D, worked from his own printed probabilities P.

    Among like units, D / P depends only on how many are out, so our ratio serves for his P.
    """
    frequency, exact = (_column(results[0], "frequency", key) for key in ("frequency", "exact"))
    for out, chance in printed:
        row = int(out)
        ratio = (frequency[row] - frequency[row + 1]) / exact[row]
        yield {"units_out": out, "probability": chance, "d": abs(ratio) * float(chance)}


DERIVED: dict[str, Callable[[list[StudyResult], list[list[str]]], Iterator[Row]]] = {
    "pillai": _pillai,
    "rahimtoola": _rahimtoola,
}
"""Each takes a deck's results, and the key columns of each printed figure."""
