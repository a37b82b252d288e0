"""`reserve1620 diff`."""

from argparse import Namespace

from reserve1620.batch.recognise import refuse_deck
from reserve1620.cli import files, streams
from reserve1620.comparison.diff import diff
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.source import NamedFile
from reserve1620.text import read_bytes, source_name


def command(options: Namespace) -> int:
    files.guard([options.a, options.b, options.errata], options.output)
    read = named_file if options.listing else printout_file
    comparison = diff(
        read(options.a),
        read(options.b),
        errata=named_file(options.errata) if options.errata else None,
        digits=options.digits,
        as_printed=options.as_printed,
        within=options.within,
        strict=options.strict,
        listing=options.listing,
        pages=options.pages,
        sheet=options.sheet,
        lines=options.lines,
        columns=options.columns,
        a_lines=options.a_lines,
        a_columns=options.a_columns,
        note=streams.note,
    )
    return report(comparison, options)


def report(comparison: Comparison, options: Namespace) -> int:
    """Write the report, and give the exit status."""
    reports = {"text": comparison.__str__, "json": comparison.json, "html": comparison.html}
    streams.emit([reports[options.format](), "\n"], options.output)
    return 0 if comparison.agrees else 1


def printout_file(path: str) -> NamedFile:
    """A file that is to hold records. A deck is refused, since its numbers could pass for rows."""
    data, name = read_bytes(path), source_name(path)
    refuse_deck(data, name)
    return NamedFile(data, name)


def named_file(path: str) -> NamedFile:
    return NamedFile(read_bytes(path), source_name(path))
