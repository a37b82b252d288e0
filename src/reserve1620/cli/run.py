"""`reserve1620 run`."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from reserve1620.batch.stack import read_file
from reserve1620.cli import files, streams
from reserve1620.errors import InputError
from reserve1620.job1966.clock import estimate
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import punch
from reserve1620.output.write import Result, write
from reserve1620.progress import tracked
from reserve1620.text import read_text, source_name

if TYPE_CHECKING:
    from reserve1620.studies.deck import StudyDeck


def command(options: Namespace) -> int:
    paths = files.expanded(options.decks)
    files.guard(paths, options.output, options.plot)
    if options.plot:
        from reserve1620.output import plots

        plot_format = plots.format_for(options.plot)
    decks = [
        deck
        for path in paths
        for deck in read_file(
            read_text(path), source_name(path), streams.note, as_punched=options.as_punched
        )
    ]
    _refuse_idle_options(options, [isinstance(deck, Deck) for deck in decks])
    with streams.output(options.output) as emit:
        results: Iterator[Result] = (
            result for deck in tracked(decks, "deck") for result in _run(deck, options)
        )
        kept: list[Result] = []
        if options.plot:
            results = plots.last_steps(results, kept)
        for piece in write(results, options.format):
            emit(piece)
        if options.plot:
            picture = plots.draw(kept, plot_format)
            with files.replacing(options.plot) as file:
                file.write(picture)
    return 0


def _run(deck: "Deck | StudyDeck", options: Namespace) -> Iterator[Result]:
    if isinstance(deck, Deck):
        yield from punch(deck, options.arithmetic or "1620", streams.note, options.every_step)
        if options.time:
            streams.note(f"{deck.source}: {estimate([deck], options.every_step)}")
    else:
        yield deck.run(options.table)


def _refuse_idle_options(options: Namespace, is_1966: list[bool]) -> None:
    if not any(is_1966) and (
        options.every_step or options.as_punched or options.arithmetic == "1620"
    ):
        raise InputError(
            "--every-step, --as-punched and --arithmetic 1620 are for the 1966 deck",
            fix="leave them out: a study is read by its keywords, and computes in doubles",
        )
    if options.time and not any(is_1966):
        raise InputError(
            "--time is for the 1966 deck", fix="leave it out: only the 1966 job has been timed"
        )
    if options.table and all(is_1966):
        raise InputError("--table picks a table of a study", fix="did you mean --format table?")
