"""The OUTAGE study: a fleet's exact, cumulative and prorated tables."""

from reserve1620.errors import LimitError, Notify
from reserve1620.reliability.outage import fleet_table
from reserve1620.results import Table
from reserve1620.studies import cards
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.studies.outage_tables import chart_of, outage_columns


def _prepare(common: Section, _: list[Section], note: Notify) -> Work:
    units, step = Fleet(common).units(), common.value(cards.STEP, "mw")

    def work() -> Findings:
        tables = {}
        try:
            tables["outages"] = fleet_table(units)
        except LimitError as error:
            if step is None:
                raise
            note(f"{common.head.card.source}: {error.problem}, so only the prorated table is given")
        if step is not None:
            tables["prorated"] = fleet_table(units, step)
        captions = {
            "outages": "each outage, and that or more",
            "prorated": f"on steps of {step or 0:g} MW",
        }
        results = [
            Table(name, captions[name], outage_columns(table)) for name, table in tables.items()
        ]
        return Findings(results, lambda: [chart_of(tables)])

    return work


STUDY = Study((*FLEET_CARDS, cards.MAINTAIN, cards.STEP), _prepare)
