"""The TIE study: two areas that lend each other their surplus."""

import math

from reserve1620.errors import Notify
from reserve1620.reliability.outage import fleet_table
from reserve1620.reliability.tie import Area, tie_risk
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work, refuse_outside
from reserve1620.studies.fleet import FLEET_CARDS, Fleet

_AREA_CARDS = (*FLEET_CARDS, cards.MAINTAIN, *cards.CURVE_CARDS)
_MULTIPLES_SWEPT = (0.5, 1, 2, 4)
_SWEEP = {"tie": "MW", **dict.fromkeys(("first", "second", "both", "pool"), "probability")}


def _prepare(common: Section, areas: list[Section], _: Notify) -> Work:
    refuse_outside(common, _AREA_CARDS, cards.AREA)
    if len(areas) != 2:
        problem = f"a tie joins two areas, and there are {len(areas)}"
        raise (areas[2] if areas[2:] else common).head.error(problem, fix="give two AREA cards")
    fleets, loads = (
        [Fleet(area).units() for area in areas],
        [demand.curve_of(area) for area in areas],
    )
    time = demand.time_of(common, _series_length(areas))
    tie = common.need(cards.TIE)
    sizes = demand.sweep_of(common, cards.TIE_SIZES) or [tie["mw"] * n for n in _MULTIPLES_SWEPT]
    sizes = sorted({0.0, tie["mw"], *sizes, math.inf})
    names = [*(area.head["name"] for area in areas), "both", "pool"]

    def work() -> Findings:
        step = common.value(cards.STEP, "mw")
        a, b = (
            Area(fleet_table(units, step), load) for units, load in zip(fleets, loads, strict=True)
        )
        sweep = [
            (risk.capacity, risk.a, risk.b, risk.both, risk.pool)
            for risk in tie_risk(a, b, sizes, tie["rate"])
        ]
        _, *given = sweep[sizes.index(tie["mw"])]
        rows = [(name, lolp, lolp * time.length) for name, lolp in zip(names, given, strict=True)]
        units = {"area": "", "lolp": "probability", "lole": time.unit}
        tables = [
            Table.of_rows("risk", f"with a tie of {tie['mw']:g} MW", units, rows),
            Table.of_rows(
                "sweep", "LOLP from no tie to an unlimited one, which is last", _SWEEP, sweep
            ),
        ]
        x, *ys = zip(*sweep[:-1], strict=True)
        curves = [Trace(name, x, y) for name, y in zip(names, ys, strict=True)]
        return Findings(
            tables, lambda: [Chart("Risk against the tie", "Tie capacity (MW)", "LOLP", curves)]
        )

    return work


def _series_length(areas: list[Section]) -> int:
    """Series go hour by hour, so one can stand only beside its like or a constant load."""
    lengths = [len(area.listed(cards.LOADS)) for area in areas if not area.one(cards.LOAD)]
    if len(set(lengths)) > 1:
        held = " and ".join(
            f"{length} loads" if length else "a duration curve" for length in lengths
        )
        fix = "give two series of one length, or two duration curves"
        raise areas[1].head.error(f"the areas have {held}", fix=fix)
    return max(lengths, default=0)


STUDY = Study(
    (cards.TIE, cards.TIE_SIZES, cards.TIME, cards.STEP), _prepare, cards.AREA, _AREA_CARDS
)
