"""Where a printout differs from a deck's cards, in the form that the lab shows."""

import csv
from pathlib import PurePath

from reserve1620 import shipped
from reserve1620.comparison.diff import diff
from reserve1620.comparison.differences import Difference, FieldDifference
from reserve1620.comparison.source import NamedFile
from reserve1620.errors import InputError, Notify, ignore
from reserve1620.job1966.deck import Deck
from reserve1620.job1966.job import punch
from reserve1620.text import read_bytes, source_name

Print = dict[str, object]
Errata = dict[tuple[str, str, str, str], str]
"""The evidence for each known slip, by its L, its M, and its printed and its computed value."""


def slips_of_1966(deck: Deck) -> Print:
    """Where the thesis's Table 6-9 differs from the deck's cards."""
    scan = (shipped.PUBLISHED / "table-6-9.txt").read_text("utf-8")
    return _print(deck, NamedFile(scan, "the 1966 print"), ignore)


def slips_in_file(deck: Deck, path: str, note: Notify) -> Print:
    """Where the printout in a file differs from the deck's cards."""
    return _print(deck, NamedFile(read_bytes(path), source_name(path)), note)


def _print(deck: Deck, against: NamedFile, note: Notify) -> Print:
    """For each row that differs: None if it is not printed, or else its fields that differ."""
    records = [record for table in punch(deck, "1620", ignore) for record in table.records()]
    comparison = diff(records, against, note=note)
    if not any(pair.b.text for pair in comparison.matching.pairs):
        raise InputError("there is no record here to set beside the table", where=against.name)
    slips: dict[str, list[dict[str, str]] | None] = {}
    errata = _errata_of_1966()
    for difference in comparison.differences:
        row = f"{difference.L} {difference.M}"
        if difference.kind == "missing":
            slips[row] = None
        elif difference.kind == "changed":
            slips[row] = [_slip(difference, field, errata) for field in difference.fields]
    return {"name": PurePath(against.name).name, "slips": slips}


def _slip(row: Difference, field: FieldDifference, errata: Errata) -> dict[str, str]:
    """A field that differs. Its evidence is that of the errata, or else what the print shows."""
    seen = "unreadable" if field.unreadable else "order" if field.b_breaks_order else "none"
    evidence = errata.get((str(row.L), str(row.M), field.b, field.a), seen)
    return {"field": field.field, "printed": field.b_text, "punched": field.a, "evidence": evidence}


def _errata_of_1966() -> Errata:
    lines = (shipped.PUBLISHED / "table-6-9-errata.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {(row["L"], row["M"], row["printed"], row["computed"]): row["evidence"] for row in rows}
