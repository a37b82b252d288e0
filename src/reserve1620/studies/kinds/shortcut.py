"""The SHORTCUT study: the methods of Lyman, Strandrud and Adler beside the exact table."""

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability import shortcuts
from reserve1620.reliability.outage import OutageTable, outage_table
from reserve1620.results import Column, Table, Trace, outage_chart
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import Fleet

_SIZES = {"units": "count", "mean": "MW", "deviation": "MW"}
_GROUPS = {"method": "", "units": "count", "size": "MW", "rate": "probability"}


def _prepare(common: Section, _sections: list[Section], _note: Notify) -> Work:
    sizes, rates = Fleet(common).two_state_units()
    chosen = sorted(demand.sweep_of(common, cards.LEVELS))
    size_limits = common.listed(cards.GROUPS) or [float(np.mean(sizes))]

    def work() -> Findings:
        table = outage_table(sizes, rates)
        levels = chosen or _one_level_a_decade(table)
        groups = {
            name: shortcuts.average_units(sizes, rates, size_limits, by_rate=name == "adler")
            for name in ("strandrud", "adler")
        }
        exact = table.or_more(levels)
        methods = {"lyman": shortcuts.lyman(sizes, rates, levels)}
        methods |= {name: shortcuts.grouped(members, levels) for name, members in groups.items()}
        level = Column("outage", "MW", levels)
        chances = [
            Column(name, "probability", p) for name, p in {"exact": exact, **methods}.items()
        ]
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            errors = [Column(name, "%", 100 * (p / exact - 1)) for name, p in methods.items()]
        rows = [
            (name, g.count, g.size, g.outage_rate)
            for name, members in groups.items()
            for g in members
        ]
        tables = [
            Table("methods", "each outage or more", [level, *chances]),
            Table("errors", "each method's error against the exact table", [level, *errors]),
            Table.of_rows(
                "sizes",
                "Lyman's normal curve",
                _SIZES,
                [(len(sizes), np.mean(sizes), np.std(sizes))],
            ),
            Table.of_rows("groups", "the average units", _GROUPS, rows),
        ]
        curves = [Trace(column.key, levels, column.values) for column in chances]
        chart = outage_chart("Short cuts", curves)._replace(steps=False, joined=False)
        return Findings(tables, lambda: [chart])

    return work


def _one_level_a_decade(table: OutageTable) -> list[float]:
    """The first levels at which the probability falls below .1, .01 and so on to 1e-8."""
    rows = (-table.cumulative).searchsorted(-np.logspace(-1, -8, 8))
    return sorted(set(table.outage.take(rows, mode="clip").tolist()))


STUDY = Study((cards.UNIT, cards.PART, cards.LEVELS, cards.GROUPS), _prepare)
