"""Run the jobs of a file in turn, as the Monitor did. A file with no monitor cards is one job."""

from collections import deque
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from reserve1620.errors import InputError, Notify, counted
from reserve1620.fortran.interpreter import Console, Run
from reserve1620.fortran.loader import link
from reserve1620.fortran.parser import parse
from reserve1620.fortran.source import SourceDeck, opens_subprogram, take_source_deck
from reserve1620.fortran.syntax import Routine
from reserve1620.fortran.transfers import Devices
from reserve1620.machine.cards import SEQUENCE_START, Card
from reserve1620.machine.monitor import MonitorJob, monitor_jobs, without_monitor_cards
from reserve1620.machine.number import USUAL_SIZES
from reserve1620.reading.archive import as_archived, warn_of_disorder


class CardFile(NamedTuple):
    source: str
    cards: Sequence[Card]


class _Compiled(NamedTuple):
    job: MonitorJob
    main: SourceDeck | None
    subprograms: dict[str, SourceDeck]
    data: list[Card]


def run_jobs(
    file: CardFile,
    deck: CardFile | None,
    libraries: Sequence[CardFile],
    devices: Devices,
    console: Console,
) -> None:
    """Every job is compiled and loaded before the first runs. A `deck` replaces their data."""
    note = console.note
    stored: dict[str, SourceDeck] = {}
    for library in libraries:
        stored |= as_archived(library.cards, partial(_library, library.source), note)
    runs = as_archived(file.cards, lambda cards, say: _load(file.source, cards, stored, say), note)
    if deck:
        warn_of_disorder(deck.cards, note)
    for routines, data in runs:
        if deck and any(card.text for card in data):
            note(f"{file.source}: the cards after END are not read, because a deck was given")
        cards, later = without_monitor_cards(deck.cards) if deck else (data, [])
        devices.hopper = iter(cards)
        Run(routines, devices, console).start()
        if unread := [card for card in (*devices.hopper, *later) if card.text]:
            note(f"{unread[0].where}: {counted(len(unread), 'card')} unread, from this one on")


def _library(source: str, cards: Sequence[Card], note: Notify) -> dict[str, SourceDeck]:
    found: dict[str, SourceDeck] = {}
    for job in monitor_jobs(cards):
        if job.verb in ("", "FOR", "FORX"):
            found |= _compiled(source, job, note).subprograms
    if not found:
        raise InputError("there is no SUBROUTINE or FUNCTION here", where=source)
    for deck in found.values():
        parse(deck, deck.sizes or USUAL_SIZES._replace(fixed=10), frozenset(found))
    return found


def _load(
    source: str, cards: Sequence[Card], library: dict[str, SourceDeck], note: Notify
) -> list[tuple[list[Routine], list[Card]]]:
    """The routines and the data of each job that runs."""
    jobs = [_compiled(source, job, note) for job in monitor_jobs(cards)]
    # A subprogram that is stored later in the file serves until an earlier one has been.
    stored = library | {
        name: deck for job in reversed(jobs) for name, deck in job.subprograms.items()
    }
    mains: dict[str, SourceDeck] = {}
    runs = []
    for job, main, subprograms, data in jobs:
        stored |= subprograms
        for deck in filter(None, (main, *subprograms.values())):
            parse(deck, deck.sizes or USUAL_SIZES, frozenset(stored))
        if main:
            mains[main.stored_as] = main
        if job.card and job.verb.startswith("XEQ"):
            if not (main := mains.get(job.name)):
                fix = "give its source as SOURCE, and this file as DECK"
                raise job.card.error(
                    f'no programme is stored as "{job.name}" in this file', fix=fix
                )
        elif job.verb not in ("", "FORX"):
            main = None
        if main:
            runs.append((link(main, stored, note), data))
        elif passed := [card for card in data if card.text]:
            note(f"{passed[0].where}: passed over {counted(len(passed), 'card')} that no run reads")
    if not runs and not mains:
        raise InputError(
            "there is no main programme here",
            where=source,
            fix="give a file of subprograms with --library",
        )
    if not runs:
        note(f"{source}: nothing runs, because FOR only compiles; FORX would run the programme")
    return runs


def _compiled(source: str, job: MonitorJob, note: Notify) -> _Compiled:
    """A job's source decks, in any order, and the data after them."""
    cards, decks = deque(job.cards), list[SourceDeck]()
    if job.verb not in ("", "FOR", "FORX"):
        return _Compiled(job, None, {}, job.cards)
    while not decks or _has_more_source(decks, cards):
        decks.append(take_source_deck(cards, source, note))
    while job.verb and cards and cards[0].text.upper().startswith(("*LOCAL", "*DATA")):
        cards.popleft()
    # One *FANDK card serves all the decks of its job. In the Monitor, none means the usual sizes.
    sizes = next((deck.sizes for deck in decks if deck.sizes), USUAL_SIZES if job.verb else None)
    subprograms: dict[str, SourceDeck] = {}
    for deck in (deck._replace(sizes=deck.sizes or sizes) for deck in decks):
        if deck.name in subprograms:
            raise deck.statements[0].placed(InputError(f"{deck.name} is defined twice"))
        subprograms[deck.name] = deck
    return _Compiled(job, subprograms.pop("", None), subprograms, list(cards))


def _has_more_source(decks: list[SourceDeck], cards: deque[Card]) -> bool:
    """After a main programme come only subprograms, and then the data."""
    texts = ("".join(card.text[:SEQUENCE_START].upper().split()) for card in cards)
    is_due = opens_subprogram(cards) or all(deck.name for deck in decks)
    return is_due and any(text.lstrip("0123456789") == "END" for text in texts)
