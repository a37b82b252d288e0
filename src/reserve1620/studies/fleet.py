"""The fleet that UNIT cards and those about them describe, the same in every study."""

import math
from collections import defaultdict
from collections.abc import Sequence

from reserve1620 import limits
from reserve1620.errors import Notify, counted
from reserve1620.reliability.units import Unit, behind_transformer
from reserve1620.studies import cards
from reserve1620.studies.deck import CardType, Entry, Section
from reserve1620.studies.unit_cards import (
    hydro_unit,
    outage_rate,
    rate_from_times,
    repair_hours,
    unit_with_states,
    with_parts,
)

FLEET_CARDS = (cards.UNIT, cards.PART, cards.STATE, cards.BANK, cards.HYDRO, cards.CAP_CURVE)
_MISMATCH = 0.05


class Fleet:
    """The units of some sections. A later section's card for a unit overrides an earlier one's."""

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
        for name, parts in self.about(cards.PART).items():
            self.groups[name] = with_parts(self.groups[name], parts)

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
                raise entry.error(
                    f"{entry['unit']} has only {counted(count, 'unit')}", "count", "lower it"
                )
        return {name: entry["count"] for name, entry in out.items()}

    def units(self, *, timed: bool = False) -> list[Unit]:
        """Every unit that is not on maintenance. `timed` insists on their repair times."""
        states, maintained = self.about(cards.STATE), self.taken_out(cards.MAINTAIN)
        for part in self._all(cards.PART):
            repair_hours(part, timed)
        hydro = self._hydro(states, timed)
        banks = {entry.name: entry for entry in self._all(cards.BANK)}
        shared: dict[str, list[Unit]] = {name: [] for name in banks}
        alone: list[Unit] = []
        for name, entry in self.groups.items():
            bank = (entry["bank"] or "").upper()
            if bank and bank not in banks:
                raise entry.error(
                    f'there is no BANK named "{entry["bank"]}"', "bank", "add its card"
                )
            running = entry["count"] - maintained.get(name, 0)
            unit = hydro.get(name) or unit_with_states(entry, states[name], timed)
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

    def _hydro(self, states: dict[str, list[Entry]], timed: bool) -> dict[str, Unit]:
        plants = {name: entries[-1] for name, entries in self.about(cards.HYDRO).items()}
        for name, (point, *_) in self.about(cards.CAP_CURVE).items():
            if name not in plants:
                raise point.error("this unit has no HYDRO card", "unit", "add one, with the step")
        units = {}
        for name, entry in plants.items():
            if timed or states[name]:
                reason = (
                    "says nothing of how long a state lasts" if timed else "makes all its states"
                )
                raise entry.error(f"a curve {reason}", "unit", "give STATE cards alone")
            curves = (
                [p for p in s.all(cards.CAP_CURVE) if p.name == name] for s in self._sections[::-1]
            )
            units[name] = hydro_unit(self.groups[name], entry, next(filter(None, curves), []))
        return units

    def two_state_units(self) -> tuple[list[float], list[float]]:
        """The capacity and outage rate of each unit, for a method that knows no other kind."""
        each = self.each_unit()
        return [entry["mw"] for entry in each], [outage_rate(entry) for entry in each]

    def each_unit(self) -> list[Entry]:
        """The card of every unit, for a method that takes no BANK."""
        for entry in self.groups.values():
            if entry["bank"]:
                raise entry.error("this study takes no BANK", "bank", "leave the field blank")
        return [entry for entry in self.groups.values() for _ in range(entry["count"])]


def note_mismatches(sections: Sequence[Section], note: Notify) -> None:
    """Say so where a card's rate, which is the one used, is far from what its times give."""
    for entry in (
        e for s in sections for t in (cards.UNIT, cards.PART, cards.BANK) for e in s.all(t)
    ):
        if None not in (entry["rate"], entry["mttf"], entry["mttr"]):
            implied = rate_from_times(entry)
            if not math.isclose(implied, entry["rate"], rel_tol=_MISMATCH):
                note(f"{entry.card.where}: took the rate, though the mean times give {implied:.4g}")
