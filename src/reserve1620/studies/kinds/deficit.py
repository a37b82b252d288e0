"""The DEFICIT study: the distribution of demand less supply."""

import math

from reserve1620.errors import Notify
from reserve1620.reliability.deficit import deficit_above, deficit_indices
from reserve1620.reliability.helpers.megawatts import settle
from reserve1620.reliability.helpers.risk_curves import RiskCurve
from reserve1620.reliability.loads import Scaled
from reserve1620.reliability.outage import fleet_table
from reserve1620.results import Chart, Column, Table
from reserve1620.studies import cards, demand
from reserve1620.studies.curves import true_curves
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import FLEET_CARDS, Fleet

_INDICES = {
    "lolp": "probability",
    "deficit": "MW",
    "surplus": "MW",
    "mismatch": "MW",
    "steinhaus": "share",
}


def _prepare(common: Section, _sections: list[Section], _note: Notify) -> Work:
    units, load = Fleet(common).units(), Scaled(demand.load_of(common), *demand.forecast_of(common))
    bounds = sorted(demand.sweep_of(common, cards.BOUNDS)) or _round_bounds(load.peak)

    def work() -> Findings:
        table = fleet_table(units, common.value(cards.STEP, "mw"))
        above = deficit_above(table, load, bounds)
        columns = [
            Column("bound", "MW", bounds),
            Column("at_most", "probability", 1 - above),
            Column("above", "probability", above),
        ]
        found = deficit_indices(table, load)
        indices = (
            found.lolp,
            found.expected_deficit,
            found.expected_surplus,
            found.mismatch,
            found.steinhaus,
        )
        tables = [
            Table.of_rows(
                "indices", "expected deficit d, surplus s, and e = d + s", _INDICES, [indices]
            ),
            Table("distribution", "G and 1 - G of demand less supply", columns),
        ]

        def charts() -> list[Chart]:
            risk = RiskCurve(table, [load], [1])
            curves = true_curves([""], lambda x: risk.lolp(less=x), bounds)
            return [Chart("Deficit", "Demand less supply (MW)", "Probability of more", curves)]

        return Findings(tables, charts)

    return work


def _round_bounds(peak: float) -> list[float]:
    """Five round steps on each side of zero. A step is about a twentieth of the peak."""
    size = max(peak, 1) / 20
    step = round(size, -math.floor(math.log10(size)))
    return [settle(step * multiple) for multiple in range(-5, 6)]


STUDY = Study(
    (*FLEET_CARDS, cards.MAINTAIN, *cards.LOAD_CARDS, cards.FORECAST, cards.STEP, cards.BOUNDS),
    _prepare,
)
