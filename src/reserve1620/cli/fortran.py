"""`reserve1620 fortran`."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from reserve1620.cli import files, streams
from reserve1620.fortran.devices import Console, Devices
from reserve1620.fortran.jobs import CardFile, run_jobs
from reserve1620.machine.cards import Card, cards_from
from reserve1620.text import STANDARD_INPUT, decode, read_text, source_name

_LONGEST_TYPED_LINE = 10_000
"""A stream with no line ends must not be read for ever."""


def command(options: Namespace) -> int:
    files.guard([options.source, options.deck, options.typed, *options.library], options.output)
    source = _file(options.source)
    deck = _file(options.deck) if options.deck else None
    libraries = [_file(path) for path in options.library]
    typed = iter(_file(options.typed).cards()) if options.typed else _from_the_terminal()
    trace = streams.say if options.trace else None
    console = Console(streams.note, trace, options.switches, options.max_statements)
    with streams.output(options.output) as punch:
        run_jobs(source, deck, libraries, Devices(punch, streams.show, typed), console)
    return 0


def _file(path: str) -> CardFile:
    return CardFile(read_text(path), source_name(path))


def _from_the_terminal() -> Iterator[Card]:
    """One line is read at a time, so that the programme's question is shown before its answer."""
    number = 0
    while sys.stdin is not None:
        if sys.stdout is not None:
            sys.stdout.flush()
        if sys.stdin.isatty() and sys.stderr is not None:
            print("ACCEPT> ", end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.buffer.readline(_LONGEST_TYPED_LINE)):
            return
        for card in cards_from(decode(line, STANDARD_INPUT), STANDARD_INPUT):
            number += 1
            yield card._replace(number=number)
