"""`verify`: check every column of a printed outage table against its units."""

from decimal import Decimal

from reserve1620.comparison.diff import compare, errata_in, tolerance
from reserve1620.comparison.origin import Log
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.source import (
    NamedFile,
    Numbers,
    Printed,
    Side,
    open_sources,
    open_text,
    spans,
)
from reserve1620.comparison.tables.compare_table import compare_table
from reserve1620.comparison.tables.judging import AS_PRINTED
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.reliability.outage import OutageTable
from reserve1620.reproduction import quantities
from reserve1620.reproduction.quantities import FleetCase, Fleets
from reserve1620.text import File


def verify(
    table: Printed,
    units: File | NamedFile | OutageTable,
    *,
    errata: File | NamedFile | None = None,
    within: float | Decimal | str | None = None,
    excerpt: bool = False,
    high_rates: bool = False,
    strict: bool = False,
    pages: Numbers = None,
    sheet: str | None = None,
    lines: Numbers = None,
    columns: Numbers = None,
    note: Notify = ignore,
) -> Comparison:
    """Check a printed outage table, which is a text, bytes or a `Path`, against its units.

    `units` is a list such as "3x25@2%,2x40@3%", a deck, or an `OutageTable`. The options are
    those of `reserve1620 verify`, and are given as for `diff`. Bad input raises `InputError`.
    """
    log = Log(note)
    precision = AS_PRINTED._replace(within=tolerance(within))
    chosen = {"pages": pages, "lines": lines, "columns": columns}
    parts = {name: spans(numbers, name) for name, numbers in chosen.items()}
    of_errata = None if errata is None else open_text(errata, "errata")
    listed = errata_in(of_errata, "row", log)
    source, fleets = _fleets(units, log)
    cases = [case for of_fleet in fleets.values() for case in of_fleet]
    if not high_rates and all(case.is_mostly_out for case in cases):
        raise InputError(
            "every rate is above a half, so these look like availabilities and not outage rates",
            where=source.name,
            fix="give the share of the time that each unit is out, such as 2% for 98%; "
            "if the units really are out so often, add --high-rates",
        )
    computed = [quantities.computed(name, of_fleet) for name, of_fleet in fleets.items()]
    (printed,) = open_sources({"table": table}, parts["pages"], sheet, log)
    comparison = compare(
        source,
        printed._replace(lines=parts["lines"], columns=parts["columns"]),
        lambda _, side, say: compare_table(computed, side, precision, say, excerpt=excerpt),
        errata=listed,
        strict=strict,
        note=log,
    )
    comparison.origin = log.origin(
        "verify",
        {"table": printed, "deck": source, "errata": of_errata},
        units=None if source.sha256 else source.text or None,
        within=None if within is None else str(within),
        excerpt=excerpt,
        high_rates=high_rates,
        strict=strict,
        sheet=sheet,
        **parts,
    )
    return comparison


def _fleets(units: File | NamedFile | OutageTable, note: Notify) -> tuple[Side, Fleets]:
    """The units as side A of the comparison, and their tables."""
    if isinstance(units, OutageTable):
        return Side(f"an outage table of {units.capacity:g} MW", ""), {"": [FleetCase(units)]}
    deck = open_text(units, "deck")
    if isinstance(units, str) and "\n" not in (typed := units.strip()):
        return Side(f"the units {typed}", typed), quantities.fleets_of_units(typed)
    return deck, quantities.fleets_of_decks(deck.text, deck.name, note)
