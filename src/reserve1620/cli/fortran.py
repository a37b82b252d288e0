"""`reserve1620 fortran`."""

import sys
from argparse import Namespace
from collections.abc import Iterator

from reserve1620.cli import files, streams
from reserve1620.fortran.interpreter import Console
from reserve1620.fortran.jobs import CardFile, run_jobs
from reserve1620.fortran.transfers import Devices
from reserve1620.machine.cards import Card, cards_from
from reserve1620.text import STANDARD_INPUT, decode, read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.source, options.deck, options.typed, *options.library], options.output)
    source, deck = _file(options.source), _file(options.deck) if options.deck else None
    libraries = list(map(_file, options.library))
    typed = iter(_file(options.typed).cards) if options.typed else _from_the_terminal()
    console = Console(
        streams.note,
        streams.say if options.trace else None,
        options.switches,
        options.max_statements,
    )
    with streams.output(options.output) as write:
        devices = Devices(
            lambda card: write(f"{card}\n"), lambda line: streams.show(f"{line}\n"), typed
        )
        run_jobs(source, deck, libraries, devices, console)
    return 0


def _file(path: str) -> CardFile:
    return CardFile(source_name(path), cards_from(read_text(path), source_name(path)))


def _from_the_terminal() -> Iterator[Card]:
    """A line at a time, so that what the programme types comes before its question."""
    number = 0
    while sys.stdin is not None:
        if sys.stdout is not None:
            sys.stdout.flush()
        if sys.stdin.isatty() and sys.stderr is not None:
            print("ACCEPT> ", end="", file=sys.stderr, flush=True)
        if not (line := sys.stdin.buffer.readline(10_000)):
            return
        for card in cards_from(decode(line, STANDARD_INPUT), STANDARD_INPUT):
            number += 1
            yield card._replace(number=number)
