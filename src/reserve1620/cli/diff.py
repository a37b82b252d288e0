"""`reserve1620 diff`."""

from argparse import Namespace
from collections.abc import Collection

from reserve1620.cli import files, streams
from reserve1620.comparison import compare_listings, errata, report
from reserve1620.comparison.compare import Comparison, compare
from reserve1620.comparison.listings import Listing
from reserve1620.comparison.read import Printout
from reserve1620.comparison.values import Precision
from reserve1620.errors import InputError
from reserve1620.scans import pages
from reserve1620.text import read_bytes, read_text, source_name


def command(options: Namespace) -> int:
    files.guard([options.a, options.b, options.errata], options.output)
    if options.listing and options.errata:
        raise InputError("errata name records, and --listing has none", fix="leave one of them out")
    a, b = texts([options.a, options.b], options.pages)
    precision, is_json = Precision(options.digits, options.as_printed), options.format == "json"
    found: Comparison | compare_listings.ListingComparison
    if options.listing:
        listings = Listing(*a), Listing(*b)
        found = compare_listings.compare(*listings, precision, strict=options.strict)
        text = (
            compare_listings.as_json(found)
            if is_json
            else compare_listings.as_text(found, a[1], b[1])
        )
    else:
        printouts = Printout(*a, streams.note), Printout(*b, streams.note)
        found = compare(*printouts, streams.note, precision, strict=options.strict)
        if options.errata:
            listed = errata.read_errata(read_text(options.errata), source_name(options.errata))
            found = errata.expect(found, listed)
        text = report.as_json(found) if is_json else report.as_text(found, a[1], b[1])
    streams.emit([text], options.output)
    if 2 * found.settled_as_printed > len(found.differences) > 0:
        settled = f"{found.settled_as_printed:,} of the {len(found.differences):,} differences"
        streams.note(f"{settled} are only in digits that one side does not print: try --as-printed")
    return 1 if found.differences else 0


def texts(paths: list[str], chosen: Collection[int] | None) -> list[tuple[str, str]]:
    """The text and the name of each printout."""
    contents = [(read_bytes(path), source_name(path)) for path in paths]
    if chosen and not any(pages.has_pages(data) for data, _ in contents):
        raise InputError("--pages picks pages of a PDF or a picture", fix="leave it out")
    return [(pages.text_of(data, name, chosen, streams.note), name) for data, name in contents]
