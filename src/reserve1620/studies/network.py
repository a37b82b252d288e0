"""The network that BUS, LINE and SOURCE cards describe, and the cards on its weather."""

import math
from collections.abc import Callable, Collection, Iterable

import numpy as np

from reserve1620.errors import Notify
from reserve1620.reliability.network import Line, joined_to
from reserve1620.reliability.weather import Weather, refuse_too_large
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Entry, Section

WEATHER_CARDS = (cards.WEATHER, cards.STORMS, cards.REPAIRS, cards.REGION)
_SHELTERED = "NONE"


def bus_finder(buses: Iterable[Section]) -> Callable[[Entry, str], str]:
    """A function that gives the bus that a field names, as its own card spells it."""
    spelt = {bus.head.name: str(bus.head["name"]) for bus in buses}

    def find(entry: Entry, key: str) -> str:
        if entry[key].upper() not in spelt:
            problem = f'there is no BUS named "{entry[key]}"'
            raise entry.error(problem, key, "add its card, or check the spelling")
        return spelt[entry[key].upper()]

    return find


def lines_of(common: Section, buses: list[Section]) -> list[Line]:
    """The lines, each in its region."""
    common.need(cards.LINE)
    lines, bus, regions = [], bus_finder(buses), _regions(common)
    for entry in common.all(cards.LINE):
        ends = bus(entry, "from"), bus(entry, "to")
        if ends[0] == ends[1]:
            raise entry.error("the line joins a bus to itself", "to", "name another bus")
        capacity = math.inf if entry["mw"] is None else entry["mw"]
        rates, region = (entry["failures"], entry["repair"]), regions.get(entry.name, "")
        lines.append(Line(entry["name"], ends, *rates, capacity, region))
    return lines


def _regions(common: Section) -> dict[str, str | None]:
    """By the name of each line that is on a REGION card, its region, or None if it is sheltered."""
    known = {entry.name for entry in common.all(cards.LINE)}
    found: dict[str, Entry] = {}
    for entry in common.all(cards.REGION):
        for place, line in enumerate(entry["line"]):
            if line.upper() not in known:
                fix = "add its card, or check the spelling"
                raise entry.error(f'there is no LINE named "{line}"', "line", fix, place)
            if earlier := found.get(line.upper()):
                problem = f'card {earlier.card.number} already puts line "{line}" in a region'
                raise entry.error(problem, "line", "name each line once", place)
            found[line.upper()] = entry
    return {line: None if entry.name == _SHELTERED else entry.name for line, entry in found.items()}


def refuse_stranded(
    load_points: Iterable[Section], sources: Collection[str], lines: list[Line]
) -> None:
    """Refuse a load that no line could ever supply."""
    joined = joined_to(sources, lines, np.ones((len(lines), 1), bool))
    for bus in load_points:
        if not joined.get(bus.head["name"], [False])[0]:
            problem = "this load has no path to any supply, even with every line in service"
            raise bus.head.error(problem, "name", "add a LINE to it")


def sources_of(common: Section, buses: list[Section], lines: list[Line]) -> list[str]:
    """The sources. Every other bus is a load point, and must be able to reach one."""
    common.need(cards.SOURCE)
    bus = bus_finder(buses)
    sources = [bus(entry, "bus") for entry in common.all(cards.SOURCE)]
    if len(sources) == len(buses):
        raise common.head.error("every bus is a source", fix="leave a bus to be a load point")
    refuse_stranded(buses, sources, lines)
    return sources


def weathers_of(common: Section, lines: list[Line], note: Notify) -> dict[Weather, float]:
    """The weather for each share on the STORMS cards, with that share in per cent.

    It is empty if the study has none of the cards on weather.
    """
    given = next(filter(None, map(common.one, WEATHER_CARDS)), None)
    if given is None:
        return {}
    refuse_too_large(lines)
    spells = common.need(cards.WEATHER, given)
    common.need(cards.STORMS, given)
    repairs = common.one(cards.REPAIRS)
    storm_repair = repairs["share"] if repairs else 1
    if repairs and storm_repair > 1:
        note(
            f"warning: {repairs.card.where}: REPAIRS is a fraction, not per cent, so lines are "
            f"repaired {storm_repair:g} times as fast in a storm as in normal weather; "
            f"for {storm_repair:g}% of the normal speed, give {storm_repair / 100:g}"
        )
    return {
        Weather(spells["normal"], spells["storm"], share / 100, storm_repair): share
        for share in demand.sweep_of(common, cards.STORMS)
    }
