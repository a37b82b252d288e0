"""`reserve1620 fortran`."""

from argparse import Namespace

from reserve1620.cli import files, streams
from reserve1620.fortran.interpreter import Devices, run_fortran
from reserve1620.machine.cards import Card, cards_from
from reserve1620.text import read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.source, options.deck], options.output)
    source, data = _cards(options.source), _cards(options.deck) if options.deck else None
    with streams.output(options.output) as write:
        devices = Devices(
            punch=lambda card: write(f"{card}\n"),
            print=lambda line: streams.show(f"{line}\n"),
            note=streams.note,
            trace=streams.say if options.trace else None,
        )
        run_fortran(source, source_name(options.source), data, devices, options.max_statements)
    return 0


def _cards(path: str) -> list[Card]:
    return cards_from(read_text(path), source_name(path))
