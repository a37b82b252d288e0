"""`reserve1620 recover`."""

from argparse import Namespace

from reserve1620.cli import files, streams
from reserve1620.cli.diff import printout_file
from reserve1620.reproduction.recovered import recover


def command(options: Namespace) -> int:
    files.guard([options.printout], options.output, options.errata)
    found = recover(
        printout_file(options.printout),
        pages=options.pages,
        lines=options.lines,
        columns=options.columns,
        note=streams.note,
    )
    if found.deck:
        with streams.output(options.output) as write:
            write(found.deck)
            if options.errata:
                files.keep_backup(options.errata, found.errata, options.output, streams.note)
                streams.emit([found.errata], options.errata)
    for remark in found.remarks:
        streams.note(remark)
    return 0 if found.is_order_found else 1
