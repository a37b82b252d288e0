"""`keypunch` on a typed stack: each deck goes to the keypunch of its kind."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from reserve1620.batch import stack
from reserve1620.batch.recognise import (
    SPREADSHEET,
    is_fortran,
    is_printout,
    other_kind,
    refuse_other_files,
)
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966 import loose, reader
from reserve1620.job1966.deck import is_counts_card
from reserve1620.job1966.keypunch import repunch
from reserve1620.machine.cards import Card
from reserve1620.reading.archive import as_archived
from reserve1620.reading.cells import Sheet
from reserve1620.reading.inspection import Inspection
from reserve1620.studies.keypunch import repunch_study
from reserve1620.studies.spreadsheets.fleet_columns import is_fleet
from reserve1620.text import without_record_marks


def is_typed_deck(cards: list[Card], as_sheet: Callable[[], Sheet]) -> bool:
    """Whether a text file is a deck, however loosely typed, and not a fleet's spreadsheet."""
    unmarked = (card._replace(text=without_record_marks(card.text)) for card in cards[:1_000])
    if any(map(stack.is_study_card, cards)) or any(map(is_counts_card, (*cards, *unmarked))):
        return True
    if reader.is_exact(cards):
        return True
    if is_fortran(cards):
        return True  # so that it is refused by name
    data = (c for c in cards if not loose.is_blank(c) and not loose.is_remark(c, within_deck=False))
    first = next(data, None)
    try:
        sheet = as_sheet()
    except InputError:
        if first and loose.counts(first):
            return True
        raise
    if is_fleet(sheet) or other_kind(cards) == SPREADSHEET:
        return False
    is_table = sheet.delimiter != " " and sum(len(row.filled) > 1 for row in sheet.rows) > 1
    has_header = any(
        re.search("[A-Za-z].*[,;\t].*[A-Za-z]", card.text[:200]) for card in cards[:10]
    )
    is_even = len({len(row.filled) for row in sheet.rows}) == 1  # as no deck is
    is_sheet = is_table and (has_header or is_even)
    return bool(first and loose.counts(first)) or not is_sheet or is_printout(cards)


def repunch_stack(cards: list[Card], source: str, note: Notify) -> list[str]:
    """Every deck among the cards, in exact columns."""
    return as_archived(stack.data_cards(cards, note), partial(_repunched, source), note)


def _repunched(source: str, cards: Sequence[Card], note: Notify) -> list[str]:
    if not any(map(stack.is_study_card, cards)):
        refuse_other_files(cards)
    lines: list[str] = []
    for part in stack.parts(cards):
        if stack.is_study_card(part[0]):
            lines += repunch_study(part, note)
        else:
            lines += repunch(part, note) or [card.text for card in part if card.text[:1] == "*"]
    if all(line[:1] == "*" for line in lines):
        stack.read_stack(cards, source, Inspection(ignore))  # raises: there is no deck
    return lines
