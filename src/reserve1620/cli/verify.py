"""`reserve1620 verify`."""

from argparse import Namespace

from reserve1620.cli import files, streams
from reserve1620.cli.diff import named_file, printout_file, report
from reserve1620.comparison.source import NamedFile
from reserve1620.errors import InputError
from reserve1620.reproduction.verify import verify


def command(options: Namespace) -> int:
    if (options.units is None) == (options.deck is None):
        fix = "for example, add: --units 3x25@2%,2x40@3%"
        raise InputError("give the fleet, with either --units or --deck", fix=fix)
    files.guard([options.table, options.deck, options.errata], options.output)
    if options.deck is None:
        units = NamedFile(" ".join(options.units.split()), "--units")
    else:
        units = named_file(options.deck)
    comparison = verify(
        printout_file(options.table),
        units,
        errata=named_file(options.errata) if options.errata else None,
        within=options.within,
        excerpt=options.excerpt,
        high_rates=options.high_rates,
        strict=options.strict,
        pages=options.pages,
        sheet=options.sheet,
        lines=options.lines,
        columns=options.columns,
        note=streams.note,
    )
    return report(comparison, options)
