"""`keypunch` on a typed stack: each deck goes to the keypunch of its kind."""

from reserve1620.errors import Notify, ignore
from reserve1620.jobs import stack
from reserve1620.jobs.inspection import Inspection
from reserve1620.jobs.recognise import refuse_other_files
from reserve1620.jobs.unit_addition.keypunch import repunch
from reserve1620.machine.cards import Card


def repunch_stack(cards: list[Card], source: str, note: Notify) -> list[str]:
    """Every deck among the cards, in exact columns."""
    if not any(map(stack.is_study_card, cards)):
        refuse_other_files(cards)
    lines: list[str] = []
    for part in stack.parts(cards):
        if stack.is_study_card(part[0]):
            from reserve1620.jobs.studies.keypunch import repunch_study

            lines += repunch_study(part, note)
        else:
            lines += repunch(part, note) or [card.text for card in part if card.text[:1] == "*"]
    if all(line[:1] == "*" for line in lines):
        stack.read_stack(cards, source, Inspection(ignore))  # raises: there is no deck
    return lines
