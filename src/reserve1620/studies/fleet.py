"""The fleet that UNIT cards and those about them describe, the same in every study."""

from collections import defaultdict
from collections.abc import Mapping

from reserve1620 import limits
from reserve1620.errors import counted
from reserve1620.reliability.units import Unit, behind_transformer
from reserve1620.studies import cards
from reserve1620.studies.deck import CardType, Entry, Section
from reserve1620.studies.unit_cards import (
    check_parts,
    hydro_unit,
    in_series_with,
    outage_rate,
    repair_hours,
    unit_of,
)

TIMED_CARDS = (cards.UNIT, cards.PART, cards.STATE, cards.BANK)
"""The cards that can say how long each state lasts, which a capability curve cannot."""
FLEET_CARDS = (*TIMED_CARDS, cards.HYDRO, cards.CAP_CURVE)


class Fleet:
    """The units of some sections, such as a study and one of its periods.

    A later section's card for a unit takes the place of an earlier one's. STATE and PART cards are
    the exception: a unit has those of every section.
    """

    def __init__(self, *sections: Section, may_be_empty: bool = False) -> None:
        self._sections = sections
        self.groups: dict[str, Entry] = {}
        for entry in self._all(cards.UNIT):
            if self.groups.setdefault(entry.name, entry) is not entry:
                earlier = self.groups[entry.name].card.number
                raise entry.error(f"this name is also on card {earlier}", "name", "rename one")
        if not self.groups and not may_be_empty:
            sections[-1].need(cards.UNIT)
        if sum(entry["count"] for entry in self.groups.values()) > limits.UNITS:
            problem = f"the fleet passes the limit of {limits.UNITS:,} units"
            raise sections[-1].head.error(problem, fix="join the smallest units into larger ones")
        self._parts = self.about(cards.PART)
        for parts in self._parts.values():
            check_parts(parts)

    def _all(self, card_type: CardType) -> list[Entry]:
        return [entry for section in self._sections for entry in section.all(card_type)]

    def about(self, card_type: CardType) -> dict[str, list[Entry]]:
        """The cards of a type that name a unit, by that name."""
        found = defaultdict[str, list[Entry]](list)
        for entry in self._all(card_type):
            if entry.name not in self.groups:
                raise entry.error(
                    f'there is no UNIT named "{entry["unit"]}"', "unit", "check the spelling"
                )
            found[entry.name].append(entry)
        return found

    def taken_out(self, card_type: CardType) -> dict[str, int]:
        """By name, how many units a MAINTAIN or COLD card takes out."""
        out = {name: entries[-1] for name, entries in self.about(card_type).items()}
        for name, entry in out.items():
            if entry["count"] > (count := self.groups[name]["count"]):
                problem = f"{entry['unit']} has only {counted(count, 'unit')}"
                raise entry.error(problem, "count", "take out no more than that")
        return {name: entry["count"] for name, entry in out.items()}

    def outage_rate(self, name: str) -> float:
        """The probability that one of the units of that name is out, or that a part of it is."""
        return in_series_with(self.groups[name], self._parts[name])[0]

    def units(self, *, timed: bool = False, installed: Mapping[str, int] = {}) -> list[Unit]:
        """Every unit that is not on maintenance. `timed` insists on their repair times.

        `installed` gives, by name, a smaller number of units than is on their UNIT card.
        """
        states, maintained = self.about(cards.STATE), self.taken_out(cards.MAINTAIN)
        hydro = self._hydro(states)
        banks = {entry.name: entry for entry in self._all(cards.BANK)}
        shared: dict[str, list[Unit]] = {name: [] for name in banks}
        alone: list[Unit] = []
        for name, entry in self.groups.items():
            bank = (entry["bank"] or "").upper()
            if bank and bank not in banks:
                raise entry.error(
                    f'there is no BANK named "{entry["bank"]}"', "bank", "add its card"
                )
            count = min(entry["count"], installed.get(name, entry["count"]))
            running = max(count - maintained.get(name, 0), 0)
            unit = hydro.get(name) or unit_of(entry, states[name], self._parts[name], timed)
            (shared[bank] if bank else alone).extend([unit] * running)
        named = {(entry["bank"] or "").upper() for entry in self.groups.values()}
        for name, entry in banks.items():
            if name not in named:
                raise entry.error(
                    "no UNIT names this bank", "name", "name it in a UNIT's last field"
                )
            alone.append(
                behind_transformer(shared[name], outage_rate(entry), repair_hours(entry, timed))
            )
        return alone

    def _hydro(self, states: dict[str, list[Entry]]) -> dict[str, Unit]:
        plants = {name: entries[-1] for name, entries in self.about(cards.HYDRO).items()}
        for name, (point, *_) in self.about(cards.CAP_CURVE).items():
            if name not in plants:
                raise point.error("this unit has no HYDRO card", "unit", "add one, with the step")
        units = {}
        for name, entry in plants.items():
            if states[name]:
                problem = "this unit has STATE cards too, and a curve makes all of its states"
                raise entry.error(problem, "unit", "give the curve alone, or STATE cards alone")
            curves = (
                [p for p in s.all(cards.CAP_CURVE) if p.name == name] for s in self._sections[::-1]
            )
            points = next(filter(None, curves), [])
            units[name] = hydro_unit(self.groups[name], entry, points, self.outage_rate(name))
        return units

    def two_state_units(self) -> tuple[list[float], list[float]]:
        """The capacity and outage rate of each unit, for a method that knows no other kind."""
        each = self.each_unit()
        return [entry["mw"] for entry in each], [self.outage_rate(entry.name) for entry in each]

    def each_unit(self) -> list[Entry]:
        """The card of every unit, for a method that takes no BANK."""
        for entry in self.groups.values():
            if entry["bank"]:
                raise entry.error("this study takes no BANK", "bank", "leave the field blank")
        return [entry for entry in self.groups.values() for _ in range(entry["count"])]
