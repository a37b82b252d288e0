"""`verify`: check every column of a printed outage table against its units."""

from decimal import Decimal

from reserve1620.comparison.diff import compare, errata_of, tolerance
from reserve1620.comparison.report import Comparison
from reserve1620.comparison.source import NamedFile, Numbers, Printed, Side, open_sources, spans
from reserve1620.comparison.tables.compare_table import compare_table
from reserve1620.comparison.tables.judging import AS_PRINTED
from reserve1620.errors import InputError, Notify, check_notify, ignore
from reserve1620.reliability.outage import OutageTable
from reserve1620.reproduction import quantities
from reserve1620.reproduction.quantities import FleetCase, Fleets
from reserve1620.text import File, content_of, opened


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
    check_notify(note)
    precision = AS_PRINTED._replace(within=tolerance(within))
    choice = spans(lines, "lines"), spans(columns, "columns")
    listed = errata_of(errata)
    source, fleets = _fleets(units, note)
    cases = [case for of_fleet in fleets.values() for case in of_fleet]
    if not high_rates and all(case.is_mostly_out for case in cases):
        raise InputError(
            "every rate is above a half, so these look like availabilities and not outage rates",
            where=source.name,
            fix="give the share of the time that each unit is out, such as 2% for 98%; "
            "if the units really are out so often, add --high-rates",
        )
    computed = [quantities.computed(name, of_fleet) for name, of_fleet in fleets.items()]
    (printed,) = open_sources({"table": table}, pages, sheet, note)
    return compare(
        source,
        printed._replace(lines=choice[0], columns=choice[1]),
        lambda _, side, __: compare_table(computed, side, precision, excerpt=excerpt),
        errata=listed,
        strict=strict,
        note=note,
    )


def _fleets(units: File | NamedFile | OutageTable, note: Notify) -> tuple[Side, Fleets]:
    """What the report calls the units, and their tables."""
    if isinstance(units, OutageTable):
        return Side(f"an outage table of {units.capacity:g} MW", ""), {"": [FleetCase(units)]}
    content, name = units if isinstance(units, NamedFile) else content_of(units, "deck")
    if isinstance(content, str) and "\n" not in content.strip():
        return Side(f"the units {content.strip()}", ""), quantities.fleets_of_units(content)
    return Side(name, ""), quantities.fleets_of_decks(opened(content, name)[0], name, note)
