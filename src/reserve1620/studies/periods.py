"""The periods of a RISK study: the fleet, the load and the length of each."""

import math
from typing import NamedTuple

from reserve1620.errors import counted
from reserve1620.reliability.loads import Load, series
from reserve1620.reliability.units import Unit
from reserve1620.studies import cards, demand
from reserve1620.studies.deck import Section
from reserve1620.studies.demand import Time
from reserve1620.studies.fleet import FLEET_CARDS, Fleet


class PlannedPeriod(NamedTuple):
    """A period as its cards give it, before its outage table is built."""

    name: str
    fleet: Fleet
    units: tuple[Unit, ...]
    load: Load
    length: float
    is_series: bool
    """Whether it has one load for each of its hours or days."""


def planned_periods(common: Section, sections: list[Section]) -> tuple[list[PlannedPeriod], Time]:
    """A study with no PERIOD card is one period, which has no name."""
    shared = common.listed(cards.LOADS)
    if not sections:
        time = demand.time_of(common, len(shared))
        fleet, units = _fleet_and_units(common)
        load, is_series = demand.load_of(common), len(shared) == time.length
        return [PlannedPeriod("", fleet, units, load, time.length, is_series)], time
    lengths = list(map(_length, sections))
    # If the series covers every period, a period's own load replaces its part of the series.
    all_take_turns = sum(lengths) == len(shared)
    plain = _fleet_and_units(common) if any(map(_is_plain, sections)) else None
    periods, used = [], 0
    for section, length in zip(sections, lengths, strict=True):
        head = section.head
        has_own = bool(demand.load_card(section)) or not demand.load_card(common)
        if has_own or not shared:
            load = demand.load_of(section if has_own else common)
        elif length != int(length) or used + length > len(shared):
            left = counted(len(shared) - used, "load")
            fix = "give a whole number that is no more than that"
            raise head.error(f"the series has {left} left for this period", "length", fix)
        else:
            load = series(shared[used : used + int(length)])
        used += int(length) if all_take_turns or not has_own else 0
        fleet, units = plain if plain and _is_plain(section) else _fleet_and_units(common, section)
        is_series = bool(section.one(cards.LOADS) if has_own else shared)
        periods.append(PlannedPeriod(head["name"], fleet, units, load, length, is_series))
    if used < len(shared):
        problem = f"the periods cover {used} of the series' {len(shared)} loads"
        raise sections[-1].head.error(
            problem, "length", "lengthen a period that has no load of its own"
        )
    time = demand.time_of(common, sum(lengths))
    if not math.isclose(time.length, sum(lengths)):
        problem = f"the periods cover {sum(lengths):g} {time.unit}"
        raise common.need(cards.TIME).error(problem, "length", "leave the length blank")
    return periods, time


def _fleet_and_units(*sections: Section) -> tuple[Fleet, tuple[Unit, ...]]:
    fleet = Fleet(*sections)
    return fleet, tuple(fleet.units())


def _length(section: Section) -> float:
    own = len(section.listed(cards.LOADS))
    length = section.head["length"] or own
    if not length or (own and length != own):
        fix = f"its LOADS cards hold {own}" if own else "give the period's hours or days"
        problem = "the length is not that of the period's series" if own else "there is no length"
        raise section.head.error(problem, "length", fix)
    return float(length) if section.head["length"] else own


def _is_plain(section: Section) -> bool:
    """Whether a period has just the study's own fleet."""
    return not any(map(section.one, (*FLEET_CARDS, cards.MAINTAIN)))
