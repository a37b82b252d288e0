"""Run the jobs of a file in turn, as the Monitor did. A file with no monitor cards is one job."""

from collections import deque
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from reserve1620.errors import InputError, Notify, counted
from reserve1620.fortran.devices import Console, Devices, Hopper
from reserve1620.fortran.interpreter import Run
from reserve1620.fortran.loader import link
from reserve1620.fortran.parser import parse
from reserve1620.fortran.source import (
    LONGEST_WORDS,
    SourceDeck,
    has_end,
    opens_subprogram,
    take_source_deck,
)
from reserve1620.fortran.syntax import Routine
from reserve1620.machine.cards import Card, cards_from
from reserve1620.machine.monitor import MonitorJob, monitor_jobs
from reserve1620.machine.number import USUAL_SIZES
from reserve1620.reading.archive import as_archived, warn_of_disorder

_COMPILING_VERBS = ("", "FOR", "FORX")


class CardFile(NamedTuple):
    """The text of a file, and what messages call it."""

    text: str
    name: str

    def cards(self) -> list[Card]:
        return cards_from(self.text, self.name)


class _CompiledJob(NamedTuple):
    job: MonitorJob
    main: SourceDeck | None
    subprograms: dict[str, SourceDeck]
    data: list[Card]


class _LoadedJob(NamedTuple):
    routines: list[Routine]
    data: list[Card]
    ends_the_stack: bool


def run_jobs(
    source: CardFile,
    deck: CardFile | None,
    libraries: Sequence[CardFile],
    devices: Devices,
    console: Console,
) -> None:
    """Every job is compiled and loaded before the first runs. A `deck` replaces their data."""
    note = console.note
    stored: dict[str, SourceDeck] = {}
    for library in libraries:
        stored |= as_archived(library.cards(), partial(_library, library.name), note)
    jobs = as_archived(source.cards(), partial(_load, source.name, stored), note)
    deck_cards = deck.cards() if deck else []
    warn_of_disorder(deck_cards, note)
    for routines, data, ends_the_stack in jobs:
        if deck and _without_blanks(data):
            note(f"{source.name}: the cards after END are not read, because a deck was given")
        if deck:
            hopper, later = _first_data(deck_cards)
        else:
            hopper, later = Hopper(data, ends_the_stack=ends_the_stack), []
        Run(routines, hopper, devices, console).start()
        if unread := _without_blanks([*hopper.cards, *later]):
            note(f"{unread[0].where}: {counted(len(unread), 'card')} unread, from this one on")


def _without_blanks(cards: Sequence[Card]) -> list[Card]:
    return [card for card in cards if card.text]


def _first_data(deck: Sequence[Card]) -> tuple[Hopper, list[Card]]:
    """A deck may have monitor cards too. This is the data of its first job, and all later cards."""
    jobs = monitor_jobs(deck)
    for place, job in enumerate(jobs, 1):
        # Blank cards count as data within a job, but not between two jobs.
        if _without_blanks(job.cards) if job.verb == "END" else job.cards:
            later = [card for other in jobs[place:] for card in other.cards]
            return Hopper(job.cards, ends_the_stack=job is jobs[-1]), later
    return Hopper([], ends_the_stack=len(jobs) == 1), []


def _library(name: str, cards: Sequence[Card], note: Notify) -> dict[str, SourceDeck]:
    """The subprograms of a file that was given with --library."""
    found: dict[str, SourceDeck] = {}
    for job in monitor_jobs(cards):
        found |= _compiled(name, job, note).subprograms
    if not found:
        raise InputError("there is no SUBROUTINE or FUNCTION here", where=name)
    for deck in found.values():
        # This only looks for faults. The programme's sizes are not known yet, so any may do.
        parse(deck, deck.sizes or LONGEST_WORDS, frozenset(found))
    return found


def _load(
    name: str, library: dict[str, SourceDeck], cards: Sequence[Card], note: Notify
) -> list[_LoadedJob]:
    """The jobs that run, each with its subprograms and its data."""
    jobs = [_compiled(name, job, note) for job in monitor_jobs(cards)]
    # A subprogram that is stored later in the file serves until an earlier one has been.
    stored = dict(library)
    for compiled in reversed(jobs):
        stored |= compiled.subprograms
    mains: dict[str, SourceDeck] = {}
    loaded = []
    for job, main, subprograms, data in jobs:
        stored |= subprograms
        for deck in filter(None, (main, *subprograms.values())):
            # Each deck is checked, even if it never runs.
            parse(deck, deck.sizes or USUAL_SIZES, frozenset(stored))
        if main:
            mains[main.stored_as] = main
        if to_run := _programme_to_run(job, main, mains):
            loaded.append(_LoadedJob(link(to_run, stored, note), data, job is jobs[-1].job))
        elif passed := _without_blanks(data):
            note(f"{passed[0].where}: passed over {counted(len(passed), 'card')} that no run reads")
    if not mains:
        fix = "give a file of subprograms with --library"
        raise InputError("there is no main programme here", where=name, fix=fix)
    if not loaded:
        note(f"{name}: nothing runs, because FOR only compiles; FORX would run the programme")
    return loaded


def _programme_to_run(
    job: MonitorJob, own: SourceDeck | None, stored: dict[str, SourceDeck]
) -> SourceDeck | None:
    if not (job.card and job.verb.startswith("XEQ")):
        return None if job.verb == "FOR" else own
    if job.name not in stored:
        fix = "give its source as SOURCE, and this file as DECK"
        raise job.card.error(f'no programme is stored as "{job.name}" in this file', fix=fix)
    return stored[job.name]


def _compiled(name: str, job: MonitorJob, note: Notify) -> _CompiledJob:
    """A job's source decks, in any order, and the data after them."""
    if job.verb not in _COMPILING_VERBS:
        return _CompiledJob(job, None, {}, job.cards)
    cards = deque(job.cards)
    decks = [take_source_deck(cards, name, note)]
    while _has_more_source(decks, cards):
        decks.append(take_source_deck(cards, name, note))
    while job.verb and cards and cards[0].text.upper().startswith(("*LOCAL", "*DATA")):
        cards.popleft()
    # One *FANDK card serves all the decks of its job. In the Monitor, none means the usual sizes.
    default = USUAL_SIZES if job.verb else None
    sizes = next((deck.sizes for deck in decks if deck.sizes), default)
    by_name: dict[str, SourceDeck] = {}
    for deck in decks:
        if deck.name in by_name:
            raise deck.statements[0].placed(InputError(f"{deck.name} is defined twice"))
        by_name[deck.name] = deck._replace(sizes=deck.sizes or sizes)
    main = by_name.pop("", None)
    return _CompiledJob(job, main, by_name, list(cards))


def _has_more_source(decks: list[SourceDeck], cards: deque[Card]) -> bool:
    """After a main programme come only subprograms, and then the data."""
    main_is_to_come = all(deck.name for deck in decks)
    return (main_is_to_come or opens_subprogram(cards)) and has_end(cards)
