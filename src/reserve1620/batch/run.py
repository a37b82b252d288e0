"""Run the decks of a file from Python."""

from reserve1620.batch import stack
from reserve1620.batch.stack import read_1966
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966.job import ArithmeticName, punch
from reserve1620.results import Record, StudyResult
from reserve1620.studies.deck import StudyDeck
from reserve1620.text import decode


def run_deck(
    text: str | bytes,
    *,
    arithmetic: ArithmeticName = "1620",
    every_step: bool = False,
    as_punched: bool = False,
    note: Notify = ignore,
) -> list[Record]:
    """Run the 1966 decks in a text, and return the records that they punch.

    The options are those of `reserve1620 run`, and `note` is called with each remark that
    the command would print. Bad input raises `InputError`, which is a `ValueError`.
    """
    source = "deck"
    decks = read_1966(
        decode(text, source) if isinstance(text, bytes) else text,
        source,
        note,
        as_punched=as_punched,
    )
    tables = (table for deck in decks for table in punch(deck, arithmetic, note, every_step))
    return [record for table in tables for record in table.records()]


def run_studies(text: str, *, note: Notify = ignore) -> list[StudyResult]:
    """Run the study decks in a text. Each result has its `tables` by name."""
    decks = stack.read_file(text, "deck", note, as_punched=False)
    if not all(isinstance(deck, StudyDeck) for deck in decks):
        raise InputError("this is a 1966 deck, not a study", where="deck", fix="use `run_deck`")
    return [deck.run() for deck in decks if isinstance(deck, StudyDeck)]
