"""Run the decks of a file from Python."""

import os
import reprlib

from reserve1620.batch.stack import read_1966, read_file
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import ArithmeticName, punch
from reserve1620.results import Records, StudyResult
from reserve1620.text import decode, read_bytes, source_name

DeckFile = str | bytes | os.PathLike[str]
"""A string is the cards themselves, and never a file's name."""


def run_deck(
    text: DeckFile,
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
    decks = read_1966(*_opened(text, note), note, as_punched=as_punched)
    tables = (table for deck in decks for table in punch(deck, arithmetic, note, every_step))
    return Records(record for table in tables for record in table.records())


def run_studies(text: DeckFile, *, note: Notify = ignore) -> list[StudyResult]:
    """Run the study decks in a text, bytes or a `Path`. Each result has its `tables` by name."""
    content, source = _opened(text, note)
    decks = read_file(content, source, note, as_punched=False)
    if any(isinstance(deck, Deck) for deck in decks):
        raise InputError("this is a 1966 deck, not a study", where=source, fix="use `run_deck`")
    return [deck.run() for deck in decks if not isinstance(deck, Deck)]


def _opened(file: object, note: Notify) -> tuple[str, str]:
    """The text, and what messages call it."""
    if not callable(note):
        raise InputError("note must be a function that takes a remark, such as print")
    if isinstance(file, os.PathLike):
        path = os.fsdecode(file)
        path = "./-" if path == "-" else path
        return decode(read_bytes(path), source_name(path)), source_name(path)
    if isinstance(file, bytes | bytearray | memoryview):
        return decode(bytes(file), "deck"), "deck"
    if not isinstance(file, str):
        raise InputError(f"a deck is text, bytes or a Path, not {reprlib.repr(file)}")
    if "\n" not in file and os.path.isfile(file):  # noqa: PTH113 (Path raises on a long name)
        raise InputError("this is a file's name, and not its cards", fix=f"give Path({file!r})")
    return file, "deck"
