"""`reserve1620 recover`."""

from argparse import Namespace

from reserve1620.cli import files, streams
from reserve1620.cli.diff import texts
from reserve1620.comparison.errata import errata_text
from reserve1620.comparison.read import Printout
from reserve1620.reproduction.recovered import recovered


def command(options: Namespace) -> int:
    files.guard([options.printout], options.output, options.errata)
    verdict = recovered(Printout(*texts([options.printout], options.pages)[0], streams.note))
    if verdict.cards:
        if options.errata:
            streams.emit([errata_text(verdict.slips)], options.errata)
        streams.emit((f"{card}\n" for card in verdict.cards), options.output)
    for remark in verdict.remarks:
        streams.note(remark)
    return 0 if verdict.cards else 1
