"""The network that BUS, LINE, SOURCE and WEATHER cards describe."""

import math
from collections.abc import Callable, Collection, Iterable

import numpy as np

from reserve1620.reliability.network import Line, joined_to
from reserve1620.reliability.weather import Weather
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Section


def _bus_finder(buses: Iterable[Section]) -> Callable[[Entry, str], str]:
    """A function that gives the bus that a field names, as its own card spells it."""
    spelt = {bus.head.name: str(bus.head["name"]) for bus in buses}

    def find(entry: Entry, key: str) -> str:
        if entry[key].upper() not in spelt:
            problem = f'there is no BUS named "{entry[key]}"'
            raise entry.error(problem, key, "add its card, or check the spelling")
        return spelt[entry[key].upper()]

    return find


def lines_of(common: Section, buses: list[Section]) -> list[Line]:
    common.need(cards.LINE)
    lines, bus = [], _bus_finder(buses)
    for entry in common.all(cards.LINE):
        ends = bus(entry, "from"), bus(entry, "to")
        if ends[0] == ends[1]:
            raise entry.error("the line joins a bus to itself", "to", "name another bus")
        capacity = math.inf if entry["mw"] is None else entry["mw"]
        lines.append(Line(entry["name"], ends, entry["failures"], entry["repair"], capacity))
    return lines


def refuse_stranded(
    load_points: Iterable[Section], sources: Collection[str], lines: list[Line]
) -> None:
    joined = joined_to(sources, lines, np.ones((len(lines), 1), bool))
    for bus in load_points:
        if not joined.get(bus.head["name"], [False])[0]:
            problem = "this load has no path to any supply, even with every line in service"
            raise bus.head.error(problem, "name", "add a LINE to it")


def sources_of(common: Section, buses: list[Section], lines: list[Line]) -> list[str]:
    """The sources. Every other bus is a load point, and must be able to reach one."""
    common.need(cards.SOURCE)
    bus = _bus_finder(buses)
    sources = [bus(entry, "bus") for entry in common.all(cards.SOURCE)]
    if len(sources) == len(buses):
        raise common.head.error("every bus is a source", fix="leave a bus to be a load point")
    refuse_stranded(buses, sources, lines)
    return sources


def weathers_of(common: Section) -> dict[Weather, float]:
    """The weather for each share of failures in storms, with that share in per cent."""
    spells = common.need(cards.WEATHER)
    common.need(cards.STORMS)
    shares = demand.sweep_of(common, cards.STORMS)
    return {Weather(spells["normal"], spells["storm"], share / 100): share for share in shares}
