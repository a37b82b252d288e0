"""The SUPPLY study: continuity at each load point, from its minimal cut sets."""

from reserve1620 import limits
from reserve1620.errors import Notify
from reserve1620.reliability.network import Line, refuse_too_many_lines
from reserve1620.reliability.supply import continuity, minimal_cut_sets
from reserve1620.results import Table
from reserve1620.studies import cards, network
from reserve1620.studies.deck import Findings, Section, Study, Work

_INDICES = {"interruptions": "days a year", "failure_rate": "a year", "outage_time": "hours a year"}


def _indices(cut_sets: list[list[Line]]) -> tuple[float, float, float]:
    found = continuity(cut_sets)
    return found.interruptions, found.failure_rate, found.outage_hours


def _prepare(common: Section, buses: list[Section], _: Notify) -> Work:
    lines = network.lines_of(common, buses)
    refuse_too_many_lines(limits.SUPPLY_LINES, lines, "cut sets")
    sources = network.sources_of(common, buses, lines)

    def work() -> Findings:
        cut_sets = minimal_cut_sets(lines, sources)
        points = [(bus, *_indices(cuts)) for bus, cuts in cut_sets.items()]
        each = [
            (bus, " & ".join(line.name for line in cut), *_indices([cut]))
            for bus, cuts in cut_sets.items()
            for cut in cuts
        ]
        caption = "method 1 gives the interruptions, and method 2 the rest"
        return Findings(
            [
                Table.of_rows("continuity", caption, {"bus": "", **_INDICES}, points),
                Table.of_rows(
                    "cut_sets", "each one's share", {"bus": "", "lines": "", **_INDICES}, each
                ),
            ]
        )

    return work


STUDY = Study((cards.SOURCE, cards.LINE), _prepare, cards.BUS)
