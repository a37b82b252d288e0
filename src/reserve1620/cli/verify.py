"""`reserve1620 verify`."""

from argparse import Namespace

from reserve1620.cli.diff import guard, named_file, notes_beside, printout_file, report
from reserve1620.errors import InputError
from reserve1620.reproduction.verify import verify


def command(options: Namespace) -> int:
    if (options.units is None) == (options.deck is None):
        fix = "for example, add: --units 3x25@2%,2x40@3%"
        raise InputError("give the fleet, with either --units or --deck", fix=fix)
    guard([options.table, options.deck], options)
    comparison = verify(
        printout_file(options.table),
        named_file(options.deck) if options.units is None else " ".join(options.units.split()),
        errata=named_file(options.errata) if options.errata else None,
        within=options.within,
        excerpt=options.excerpt,
        high_rates=options.high_rates,
        strict=options.strict,
        pages=options.pages,
        sheet=options.sheet,
        lines=options.lines,
        columns=options.columns,
        note=notes_beside(options),
    )
    return report(comparison, options)
