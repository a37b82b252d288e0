"""`reserve1620 explain`."""

from argparse import Namespace

from reserve1620.batch.stack import first_deck
from reserve1620.cli import files, streams
from reserve1620.errors import InputError
from reserve1620.job1966.deck import Deck
from reserve1620.printouts.read import Printout
from reserve1620.teaching.explanation import explain
from reserve1620.teaching.page import page
from reserve1620.text import read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.deck, options.against], options.output, options.html)
    if options.against and not options.html:
        raise InputError("--against adds a printout to the page", fix="give --html FILE too")
    if options.output and options.html:
        raise InputError("--html names the file that the page goes to", fix="leave -o out")
    deck = first_deck(read_text(options.deck), source_name(options.deck), streams.note)
    if not isinstance(deck, Deck):
        raise InputError("this is a study deck, not a 1966 deck", where=source_name(options.deck))
    if not options.html:
        lines = explain(deck, options.case, options.unit, everything=options.all)
        streams.emit((f"{line}\n" for line in lines), options.output)
        return 0
    against = None
    if path := options.against:
        against = Printout(read_text(path), source_name(path), streams.note)
    streams.emit(
        [page(deck, deck.fields, options.case, options.unit, against, streams.note)], options.html
    )
    return 0
