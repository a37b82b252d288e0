"""The FREQUENCY study: how often, and for how long, each outage or more occurs."""

import math

from reserve1620.errors import Notify
from reserve1620.reliability.frequency import frequency_table
from reserve1620.reliability.helpers.numbers import HOURS_A_YEAR
from reserve1620.results import Chart, Column, Table, Trace
from reserve1620.studies import cards
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.fleet import TIMED_CARDS, Fleet
from reserve1620.studies.outage_tables import outage_columns

_LOSS = {
    "load": "MW",
    "lolp": "probability",
    "frequency": "a year",
    "duration": "hours",
    "interval": "years",
}


def _prepare(common: Section, _sections: list[Section], _note: Notify) -> Work:
    units, load = Fleet(common).units(timed=True), common.value(cards.LOAD, "mw")

    def work() -> Findings:
        found = frequency_table(units)
        table, duration, interval = found.table, found.duration, found.interval
        columns = [
            *outage_columns(table),
            Column("frequency", "a year", found.frequency),
            Column("duration", "hours", duration),
            Column("duration_years", "years", duration / HOURS_A_YEAR),
            Column("interval", "years", interval),
            Column("exact_frequency", "a year", found.exact_frequency),
            Column("exact_duration", "hours", found.exact_duration),
            Column("exact_interval", "years", found.exact_interval),
        ]
        tables = [Table("frequency", "each outage or more, and exactly that outage", columns)]
        if load is not None:
            row = found.first_short_of(load)
            parts = (table.cumulative, found.frequency, duration, interval)
            loss = (0.0, 0.0, math.nan, math.inf) if row is None else [part[row] for part in parts]
            tables.insert(
                0, Table.of_rows("loss", "loss of a constant load", _LOSS, [(load, *loss)])
            )
        curve = Trace("", table.outage, found.frequency)
        y_label = "Frequency of that outage or more (a year)"
        return Findings(
            tables,
            lambda: [Chart("Frequency", "Capacity outage (MW)", y_label, [curve], steps=True)],
        )

    return work


STUDY = Study((*TIMED_CARDS, cards.MAINTAIN, cards.LOAD), _prepare)
