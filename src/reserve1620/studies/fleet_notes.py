"""Notes on cards about units that can be run, but that may not say what their writer meant."""

import math
from collections import defaultdict
from collections.abc import Sequence

from reserve1620.errors import Notify
from reserve1620.studies import cards
from reserve1620.studies.deck import Entry, Section
from reserve1620.studies.unit_cards import rate_from_times

_RATE_MISMATCH = 0.05  # Rounding a rate to two digits moves it by less than this share.
# A river may offer more than the turbines can take, and in a dry month far less. But a curve whose
# highest point is outside these multiples of the capacity is more likely in the wrong unit.
_LEAST_CURVE, _MOST_CURVE = 0.1, 2


def note_doubts(sections: Sequence[Section], note: Notify) -> None:
    """The first of the `sections` has the cards of the study as a whole."""
    common = sections[0]
    for section in sections:
        _note_rates(section, note)
        _note_curves(common, section, note)
        if section.head.type is cards.PERIOD:
            _note_added_cards(common, section, note)


def _note_rates(section: Section, note: Notify) -> None:
    """A card's rate is the one that is used, even if it is far from what its times give."""
    for entry in (*section.all(cards.UNIT), *section.all(cards.PART), *section.all(cards.BANK)):
        if None not in (entry["rate"], entry["mttf"], entry["mttr"]):
            implied = rate_from_times(entry)
            if not math.isclose(implied, entry["rate"], rel_tol=_RATE_MISMATCH):
                note(f"{entry.card.where}: took the rate, though the mean times give {implied:.4g}")


def _note_curves(common: Section, section: Section, note: Notify) -> None:
    """A capability curve that is in per unit, or is far above its plant, still gives a table."""
    curves = defaultdict[str, list[Entry]](list)
    for point in section.all(cards.CAP_CURVE):
        curves[point.name].append(point)
    if not curves:
        return
    for unit in {u.name: u for u in (*common.all(cards.UNIT), *section.all(cards.UNIT))}.values():
        top = max(curves[unit.name], key=lambda point: point["mw"], default=None)
        if top and _is_out_of_scale(top["mw"], unit["mw"]):
            note(
                f"warning: {top.card.where}: the CAP-CURVE of {unit['name']} is {top['mw']:g} MW "
                f"at its highest, but the plant has {unit['mw']:g} MW; "
                "check that the curve is in MW, and is this plant's"
            )


def _is_out_of_scale(highest: float, capacity: float) -> bool:
    if not highest:  # A dry river gives 0 in any unit.
        return False
    may_be_per_unit = highest <= 1 < capacity
    return may_be_per_unit or not _LEAST_CURVE <= highest / capacity <= _MOST_CURVE


def _note_added_cards(common: Section, period: Section, note: Notify) -> None:
    """A period's other cards take the place of the study's, but these two kinds are added."""
    for card_type in (cards.STATE, cards.PART):
        in_the_study = {entry.name for entry in common.all(card_type)}
        for entry in period.all(card_type):
            if entry.name in in_the_study:
                in_the_study.remove(entry.name)  # One note for each unit is enough.
                keyword = card_type.keyword
                note(
                    f"{entry.card.where}: in {period.head['name']}, this {keyword} is added to the "
                    f"study's {keyword} cards for {entry['unit']}, and does not replace them; "
                    f"to replace them, put every {keyword} card of this unit under a PERIOD"
                )
