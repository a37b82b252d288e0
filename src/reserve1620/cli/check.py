"""`reserve1620 check`."""

from argparse import Namespace

from reserve1620.batch.check import inspect, listing
from reserve1620.cli import files, streams
from reserve1620.machine.cards import cards_from
from reserve1620.text import read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.deck], options.output)
    source = source_name(options.deck)
    cards = cards_from(read_text(options.deck), source)
    inspection = inspect(cards, source, streams.note)
    streams.emit((f"{line}\n" for line in listing(cards, inspection)), options.output)
    return 2 if inspection.mistakes else 0
