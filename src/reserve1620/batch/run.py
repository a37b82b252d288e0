"""Run the decks of a file from Python."""

from reserve1620.batch.stack import read_1966, read_file
from reserve1620.errors import InputError, Notify, check_notify, ignore
from reserve1620.job1966.clock import RunningTime, estimate
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import ArithmeticName, punch
from reserve1620.results import Records, StudyResult
from reserve1620.text import File, opened


def run_deck(
    text: File,
    *,
    arithmetic: ArithmeticName = "1620",
    every_step: bool = False,
    as_punched: bool = False,
    note: Notify = ignore,
) -> Records:
    """Run the 1966 decks in a text, bytes or a `Path`, and return the records that they punch.

    The options are those of `reserve1620 run`, and `note` is called with each remark that
    the command would print. Bad input raises `InputError`, which is a `ValueError`.
    """
    check_notify(note)
    decks = read_1966(*opened(text, "deck"), note, as_punched=as_punched)
    tables = (table for deck in decks for table in punch(deck, arithmetic, note, every_step))
    return Records(record for table in tables for record in table.records())


def running_time(
    text: File, *, every_step: bool = False, as_punched: bool = False, note: Notify = ignore
) -> RunningTime:
    """Estimate how long the 1966 decks in a text, bytes or a `Path` would have run in 1966.

    The options are those of `run_deck`. The times of several decks are added up.
    """
    check_notify(note)
    return estimate(read_1966(*opened(text, "deck"), note, as_punched=as_punched), every_step)


def run_studies(text: File, *, note: Notify = ignore) -> list[StudyResult]:
    """Run the study decks in a text, bytes or a `Path`. Each result has its `tables` by name."""
    check_notify(note)
    content, source = opened(text, "deck")
    decks = read_file(content, source, note, as_punched=False)
    if any(isinstance(deck, Deck) for deck in decks):
        raise InputError("this is a 1966 deck, not a study", where=source, fix="use `run_deck`")
    return [deck.run() for deck in decks if not isinstance(deck, Deck)]
