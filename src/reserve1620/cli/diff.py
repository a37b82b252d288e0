"""`reserve1620 diff`."""

from argparse import Namespace
from pathlib import Path

from reserve1620.batch.recognise import refuse_deck
from reserve1620.cli import files, streams
from reserve1620.comparison.diff import diff
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.source import NamedFile
from reserve1620.errors import InputError, Notify
from reserve1620.text import read_bytes, source_name


def command(options: Namespace) -> int:
    guard([options.a, options.b], options)
    read = named_file if options.listing else printout_file
    comparison = diff(
        read(options.a),
        read(options.b),
        errata=named_file(options.errata) if options.errata else None,
        digits=options.digits,
        as_printed=options.as_printed,
        within=options.within,
        exact_levels=options.exact_levels,
        strict=options.strict,
        listing=options.listing,
        pages=options.pages,
        sheet=options.sheet,
        lines=options.lines,
        columns=options.columns,
        a_lines=options.a_lines,
        a_columns=options.a_columns,
        note=notes_beside(options),
    )
    return report(comparison, options)


def guard(inputs: list[str | None], options: Namespace) -> None:
    """Refuse to write over a file that is read, or over errata that someone may have marked."""
    errata = options.write_errata
    if errata and Path(errata).is_file():
        fix = "write to another name; to carry its marks over, also give it to --errata"
        raise InputError("this file is already there", where=errata, fix=fix)
    if errata == "-" and options.output in (None, "-"):
        raise InputError("the errata and the report cannot share an output", fix="add -o FILE")
    files.guard([*inputs, options.errata], options.output, errata)


def notes_beside(options: Namespace) -> Notify:
    """The text report has the warnings too, so they are not said twice on one screen."""
    if options.format == "text" and options.output in (None, "-") and streams.are_one():
        return lambda text: None if text.startswith("warning:") else streams.note(text)
    return streams.note


def report(comparison: Comparison, options: Namespace) -> int:
    """Write the report and any errata, and give the exit status."""
    reports = {"text": comparison.__str__, "json": comparison.json, "html": comparison.html}
    with streams.output(options.output) as write:
        if options.write_errata:
            streams.emit([comparison.errata()], options.write_errata)
        write(reports[options.format]() + "\n")
    return 0 if comparison.agrees else 1


def printout_file(path: str) -> NamedFile:
    """A file that is to hold records. A deck is refused, since its numbers could pass for rows."""
    data, name = read_bytes(path), source_name(path)
    refuse_deck(data, name)
    return NamedFile(data, name)


def named_file(path: str) -> NamedFile:
    return NamedFile(read_bytes(path), source_name(path))
