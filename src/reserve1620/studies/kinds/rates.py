"""The RATES study: from outage records to the rates that the other studies take."""

from reserve1620.errors import Notify
from reserve1620.reliability.rates import OutageRecord
from reserve1620.results import Chart, Table, Trace
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Findings, Section, Study, Work
from reserve1620.studies.records import RECORD_CARDS, pools_of, records_of

_RATES = {
    "unit": "",
    "failures": "count",
    "outages": "a year",
    "failure_rate": "an hour",
    "mttf": "hours",
    "mttr": "hours",
    "outage_rate": "probability",
    "availability": "probability",
}
_BOUNDS = {"unit": "", "confidence": "%", "failure_rate": "an hour"}
_CHANCES = ("stays_up", "fails", "is_repaired", "stays_down", "propensity")
_TRANSITIONS = {"unit": "", "after": "hours", **dict.fromkeys(_CHANCES, "probability")}


def _prepare(common: Section, _sections: list[Section], _note: Notify) -> Work:
    common.need(cards.RECORD)
    by_name = records_of(common)
    records = {entry["unit"]: by_name[entry.name] for entry in common.all(cards.RECORD)}
    pools = pools_of(common, by_name)
    levels, times = demand.sweep_of(common, cards.CONFIDENCE), demand.sweep_of(common, cards.AFTER)

    def work() -> Findings:
        tables = [_rates("rates", "point estimates", records)]
        if pools:
            tables.append(_rates("pooled", "like units taken together", pools))
        if levels:
            bounds = [
                (name, c, r.failure_rate(c / 100)) for name, r in records.items() for c in levels
            ]
            tables.append(
                Table.of_rows("bounds", "upper bounds on the failure rate", _BOUNDS, bounds)
            )
        if times:
            moves = [
                (name, t, *(getattr(r.transitions(t), key) for key in _CHANCES))
                for name, r in records.items()
                for t in times
            ]
            caption = "stays_up is the availability after that time"
            tables.append(Table.of_rows("transitions", caption, _TRANSITIONS, moves))
        return Findings(tables, charts)

    def charts() -> list[Chart]:
        x = range(5, 100)
        curves = [
            Trace(name, x, [r.failure_rate(c / 100) for c in x]) for name, r in records.items()
        ]
        return [Chart("Upper bounds", "Confidence (%)", "Failure rate (an hour)", curves)]

    return work


def _rates(name: str, caption: str, records: dict[str, OutageRecord]) -> Table:
    rows = [
        (
            *(unit, r.failures, r.outages_a_year, r.failure_rate()),
            *(r.mttf, r.mttr, r.forced_outage_rate, 1 - r.forced_outage_rate),
        )
        for unit, r in records.items()
    ]
    return Table.of_rows(name, caption, _RATES, rows)


STUDY = Study((*RECORD_CARDS, cards.POOL, cards.CONFIDENCE, cards.AFTER), _prepare)
