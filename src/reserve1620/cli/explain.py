"""`reserve1620 explain`."""

from argparse import Namespace
from collections.abc import Iterable

from reserve1620.batch.stack import first_deck
from reserve1620.cli import files, streams
from reserve1620.errors import InputError
from reserve1620.job1966.deck import Deck
from reserve1620.studies.deck import StudyDeck
from reserve1620.teaching.explanation import explain
from reserve1620.teaching.fleet_explanation import address_of, explain_plant, plant_of
from reserve1620.teaching.lab.page import lab, lab_of_deck
from reserve1620.teaching.tie_explanation import explain_tie
from reserve1620.text import read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.deck, options.against], options.output, options.html)
    if options.against and not options.html:
        raise InputError("--against adds a printout to the page", fix="give --html FILE too")
    if options.output and options.html:
        raise InputError("--html names the file that the page goes to", fix="leave -o out")
    deck = first_deck(read_text(options.deck), source_name(options.deck), streams.note)
    lines = _of_1966(deck, options) if isinstance(deck, Deck) else _of_study(deck, options)
    streams.emit((f"{line}\n" for line in lines), options.html or options.output)
    return 0


def _of_1966(deck: Deck, options: Namespace) -> Iterable[str]:
    if not options.html:
        return explain(deck, options.case, options.unit, everything=options.all)
    return lab_of_deck(deck, options.case, options.unit, options.against, streams.note).splitlines()


def _of_study(study: StudyDeck, options: Namespace) -> Iterable[str]:
    if options.against or (options.case or 1) > 1:
        raise InputError("--case and --against are for the 1966 deck", fix="leave them out")
    if study.head.name == "TIE":
        if options.html or options.unit:
            raise InputError("--html and --unit are not for a TIE study", fix="leave them out")
        return explain_tie(study)
    plant = plant_of(study)
    if options.html:
        return lab(address_of(plant, options.unit)).splitlines()
    return explain_plant(plant, options.unit, everything=options.all)
