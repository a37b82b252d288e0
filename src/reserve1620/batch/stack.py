"""A file is a stack of decks. Split it by kind, and hand each part to its reader."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from reserve1620.batch.recognise import refuse_other_files
from reserve1620.errors import InputError, Notify
from reserve1620.job1966 import reader
from reserve1620.job1966.deck import Deck, is_counts_card
from reserve1620.machine.cards import Card, cards_from
from reserve1620.machine.monitor import monitor_jobs
from reserve1620.reading.archive import as_archived, warn_of_disorder
from reserve1620.reading.inspection import Inspection

if TYPE_CHECKING:
    from reserve1620.studies.deck import StudyDeck

_STUDY_WORD = re.compile(r'(?i)\s*"?STUDY"?')
_SURELY_A_KIND = re.compile(r"(?i)$|\s{2}|[\t,;]|\s[A-Z]+$")
_NINES = re.compile(r"9{20,}(?: .*)?$")
_UNIT_CARD = re.compile(r"(?i)UNIT(?: {6}|[\t,;])")


def is_study_card(card: Card) -> bool:
    """Whether the card opens a study. A title such as "Study of three units" does not."""
    word = _STUDY_WORD.match(card.text)
    if not word:
        return False
    from reserve1620.studies.cards import STUDY_KINDS

    rest = card.text[word.end() :]
    return bool(_SURELY_A_KIND.match(rest) or re.match(rf"(?i)\s({'|'.join(STUDY_KINDS)})\b", rest))


def parts(cards: Sequence[Card]) -> Iterator[list[Card]]:
    """Each study's cards, and each run of cards between studies."""
    part: list[Card] = []
    in_study = False
    for card in cards:
        opens_study = is_study_card(card)
        if opens_study or (in_study and is_counts_card(card)):
            if part:
                yield part
            part, in_study = [], opens_study
        elif not in_study and _UNIT_CARD.match(card.text):
            fix = "open the study with a card such as: STUDY     OUTAGE"
            raise card.error("this card of a study comes before any STUDY card", (0, 10), fix=fix)
        part.append(card)
    if part:
        yield part


def read_stack(
    cards: Sequence[Card], source: str, inspection: Inspection
) -> "list[Deck | StudyDeck]":
    """Every deck among the cards. Study code is imported only if there is a study."""
    if not any(map(is_study_card, cards)):
        refuse_other_files(cards)
    decks: list[Deck | StudyDeck] = []
    for part in parts(cards):
        if is_study_card(part[0]):
            from reserve1620.studies.reader import read_study

            decks += filter(None, [read_study(part, inspection)])
        else:
            decks += reader.read_decks(part, inspection)
    if not decks and not inspection.mistakes:
        raise _no_deck(cards, source)
    return decks


def data_cards(cards: Sequence[Card], note: Notify) -> list[Card]:
    """Without the cards that an operator put round a deck: the Monitor's, and one of nines."""
    in_jobs = _without_monitor_cards(cards)
    nines = [card for card in in_jobs if _NINES.match(card.text)]
    if not nines or reader.is_exact(in_jobs):
        return in_jobs
    for card in nines:
        note(f"{card.where}: passed over this closing card of nines")
    return [card for card in in_jobs if not _NINES.match(card.text)]


def _without_monitor_cards(cards: Sequence[Card]) -> list[Card]:
    kept = [card for job in monitor_jobs(cards) for card in job.cards]
    return list(cards) if len(kept) < len(cards) and reader.is_exact(cards) else kept


def read_file(
    text: str, source: str, note: Notify, *, as_punched: bool
) -> "list[Deck | StudyDeck]":
    """Every deck in a file, for a run. The first mistake is raised."""
    cards = cards_from(text, source)
    if not as_punched or (any(map(is_study_card, cards)) and not any(map(is_counts_card, cards))):
        return as_archived(
            data_cards(cards, note),
            lambda found, say: read_stack(found, source, Inspection(say)),
            note,
        )
    cards = _without_monitor_cards(cards)
    if not any(card.text for card in cards):
        raise _no_deck(cards, source)
    from reserve1620.job1966.as_punched import read_decks

    warn_of_disorder(cards, note)
    return list(read_decks(cards, note))


def read_1966(text: str, source: str, note: Notify, *, as_punched: bool = False) -> list[Deck]:
    """The decks of a file that must hold 1966 decks alone."""
    decks = read_file(text, source, note, as_punched=as_punched)
    if not all(isinstance(deck, Deck) for deck in decks):
        fix = "run a study with `reserve1620 run`, or from Python with `run_studies`"
        raise InputError("this is a study deck, not a 1966 deck", where=source, fix=fix)
    return [deck for deck in decks if isinstance(deck, Deck)]


def first_deck(text: str, source: str, note: Notify) -> "Deck | StudyDeck":
    """The first deck of a file."""
    deck, *others = read_file(text, source, note, as_punched=False)
    if others:
        note(f"{source}: of the {len(others) + 1} decks here, this is the first")
    return deck


def _no_deck(cards: Sequence[Card], source: str) -> InputError:
    has_text = any(card.text for card in cards)
    problem = "there is no deck here, only text" if has_text else "the file is empty"
    return InputError(
        problem, where=source, fix="to see a deck, run: reserve1620 example table-6-9"
    )
