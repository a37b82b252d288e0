"""The OUTAGE study: a fleet's exact, cumulative and prorated tables, by period if it has any."""

from functools import cache

import numpy as np

from reserve1620.errors import LimitError, Notify
from reserve1620.reliability.outage import OutageTable, fleet_table
from reserve1620.results import Table
from reserve1620.studies import cards
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import FLEET_CARDS, Fleet
from reserve1620.studies.outage_tables import chart_of, columns_by_period, outage_columns


def _prepare(common: Section, periods: list[Section], note: Notify) -> Work:
    fleets = {p.head["name"]: Fleet(common, p) for p in periods} or {"": Fleet(common)}
    units = {name: tuple(fleet.units()) for name, fleet in fleets.items()}
    step, lengths = common.value(cards.STEP, "mw"), _lengths(periods)

    def tables_at(step: float | None) -> dict[str, OutageTable]:
        table_of = cache(lambda fleet: fleet_table(fleet, step))
        return {name: table_of(fleet) for name, fleet in units.items()}

    def work() -> Findings:
        found = {}
        try:
            found["outages"] = tables_at(None)
        except LimitError as error:
            if step is None:
                raise
            note(f"{common.head.card.source}: {error.problem}, so only the prorated table is given")
        if step is not None:
            found["prorated"] = tables_at(step)
        captions = {
            "outages": "each outage, and that or more",
            "prorated": f"on steps of {step or 0:g} MW",
        }
        tables = {name: _mean(list(each.values()), lengths) for name, each in found.items()}
        results = [
            Table(name, captions[name], outage_columns(table)) for name, table in tables.items()
        ]
        if periods:
            last = list(found.values())[-1]
            results.append(Table("periods", "the same in each period", columns_by_period(last)))
        return Findings(results, lambda: [chart_of(tables)])

    return work


def _lengths(periods: list[Section]) -> list[float]:
    """The weight of each period. They all count alike if none has a length."""
    blank = [period.head for period in periods if period.head["length"] is None]
    if 0 < len(blank) < len(periods):
        raise blank[0].error("other periods have a length", "length", "give all lengths, or none")
    return [period.head["length"] or 1 for period in periods]


def _mean(tables: list[OutageTable], lengths: list[float]) -> OutageTable:
    """The outage table of the whole time: the periods' tables, weighted by their lengths."""
    if len(tables) == 1:
        return tables[0]
    levels = np.unique(np.concatenate([table.outage for table in tables]))
    exact, capacity = np.zeros(len(levels)), max(table.capacity for table in tables)
    for table, length in zip(tables, lengths, strict=True):
        exact[levels.searchsorted(table.outage)] += table.exact * (length / sum(lengths))
    cumulative = np.minimum(exact[::-1].cumsum()[::-1], 1)
    return OutageTable(levels, exact, cumulative, np.maximum(capacity - levels, 0), capacity)


STUDY = Study((cards.STEP,), _prepare, cards.PERIOD, (*FLEET_CARDS, cards.MAINTAIN))
