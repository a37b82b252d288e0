"""The OUTAGE study: a fleet's exact, cumulative and prorated tables."""

from reserve1620.errors import LimitError, Notify
from reserve1620.jobs.studies import cards
from reserve1620.jobs.studies.deck import Findings, Section, Study, Work
from reserve1620.jobs.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.results import Chart, Column, Curve, Table, outage_chart


def outage_columns(table: OutageTable) -> list[Column]:
    return [
        Column("outage", "MW", table.outage),
        Column("exact", "probability", table.exact),
        Column("cumulative", "probability", table.cumulative),
    ]


def chart_of(tables: dict[str, OutageTable]) -> Chart:
    """The outage curve of each table, by label."""
    curves = [
        Curve(label * (len(tables) > 1), t.outage, t.cumulative) for label, t in tables.items()
    ]
    return outage_chart("Cumulative outage curve", curves)


def _prepare(whole: Section, _: list[Section], note: Notify) -> Work:
    units, step = Fleet(whole).units(), whole.value(cards.STEP, "mw")

    def work() -> Findings:
        tables = {}
        try:
            tables["outages"] = fleet_table(units)
        except LimitError as error:
            if step is None:
                raise
            note(f"{whole.head.card.source}: {error.problem}, so only the prorated table is given")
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
