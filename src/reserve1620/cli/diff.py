"""`reserve1620 diff`."""

from argparse import Namespace

from reserve1620.cli import files, streams
from reserve1620.printouts import errata, report
from reserve1620.printouts.compare import compare
from reserve1620.printouts.read import read_printout
from reserve1620.text import read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.a, options.b, options.errata], options.output)
    a, b = (
        read_printout(read_text(p), source_name(p), streams.note) for p in (options.a, options.b)
    )
    comparison = compare(a, b, streams.note, options.digits)
    if options.errata:
        listed = errata.read_errata(read_text(options.errata), source_name(options.errata))
        comparison = errata.expect(comparison, listed)
    if options.format == "json":
        streams.emit([report.as_json(comparison)], options.output)
    else:
        streams.emit([report.as_text(comparison, a.source, b.source)], options.output)
    return 1 if comparison.differences else 0
