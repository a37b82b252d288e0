"""Errata files: the differences that a comparison should find."""

import csv
import io
from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from reserve1620.comparison.compare import Comparison, Difference, FieldDifference
from reserve1620.comparison.values import plain_value, whole
from reserve1620.errors import InputError
from reserve1620.reading.cells import Row
from reserve1620.reading.delimited import delimited_sheet
from reserve1620.text import numbered_lines

_FIELDS = ("L", "K", "M", "CO", "CP")
_FORM = "the first line names the columns: L,M, and if you like K,field,printed,computed,evidence"


class Erratum(NamedTuple):
    """A known difference. What is left empty matches anything."""

    case: int
    unit: int | None
    row: int
    field: str
    printed: str
    computed: str

    def covers(self, difference: Difference, field: FieldDifference) -> bool:
        # A value may be listed as the file has it, or as it is read.
        sides = [{_key(field.a), _key(field.a_text)}, {_key(field.b), _key(field.b_text)}]
        for text in filter(None, (self.printed, self.computed)):
            side = next((side for side in sides if _key(text) in side), None)
            if side is None:
                return False
            sides.remove(side)
        return self.unit in (None, difference.unit) and self.field in ("", field.name)


def _key(text: str) -> object:
    value = plain_value(text.strip().replace(" ", "?").replace(",", "."))
    return value.key if value else text


def read_errata(text: str, source: str) -> list[Erratum]:
    """The errata of a CSV file. Lines that start with # are comments."""
    lines = [
        "" if line.lstrip('" ').startswith("#") else line
        for _, line in numbered_lines(text, source)
    ]
    rows = delimited_sheet("\n".join(lines), source).rows
    if not rows:
        return []
    # Titles may come before the header.
    titles = list(takewhile(lambda row: whole(row.cell(0)) is None, rows))
    header = next((row for row in titles if {"l", "m"} <= set(map(str.lower, row.cells))), None)
    if header is None:
        raise InputError(
            "there is no column L or no column M",
            where=f"{source}: line {rows[0].number}",
            fix=_FORM,
        )
    return [_erratum(header, row, source) for row in rows[rows.index(header) + 1 :]]


def _erratum(header: Row, row: Row, source: str) -> Erratum:
    where = f"{source}: line {row.number}"
    cell = dict.fromkeys(("l", "k", "m", "field", "printed", "computed"), "")
    cell |= dict(zip(map(str.lower, header.cells), row.cells, strict=False))
    case, unit, number = (whole(cell[name]) for name in "lkm")
    if case is None or number is None or (cell["k"] and unit is None):
        raise InputError("L, K and M must be whole numbers", where=where, fix=_FORM)
    if cell["field"].upper() not in ("", *_FIELDS):
        raise InputError(f"the field must be one of {', '.join(_FIELDS)}", where=where)
    return Erratum(case, unit, number, cell["field"].upper(), cell["printed"], cell["computed"])


def errata_text(differences: Iterable[Difference]) -> str:
    """An errata file that lists these differences between computed cards, A, and a print, B."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["L", "K", "M", "field", "printed", "computed", "evidence"])
    for kind, case, unit, row, fields in differences:
        if kind != "changed":
            writer.writerow([case, unit, row, "", "", "", f"{kind} row"])
        for field in fields if kind == "changed" else ():
            why = "unreadable" if field.unreadable else "order" if field.b_breaks_order else "deck"
            writer.writerow([case, unit, row, field.name, field.b, field.a, why])
    return text.getvalue()


def expect(comparison: Comparison, errata: list[Erratum]) -> Comparison:
    """Set aside the differences that the errata list, and add each erratum that did not occur."""
    by_record: dict[tuple[int, int], list[Erratum]] = {}
    for erratum in errata:
        by_record.setdefault((erratum.case, erratum.row), []).append(erratum)
    known, differences, used = list[Difference](), list[Difference](), set[Erratum]()
    lookalikes: list[Difference] = []
    for difference in comparison.differences + comparison.lookalikes:
        listed = by_record.get((difference.case, difference.row), [])
        covering = [[e for e in listed if e.covers(difference, f)] for f in difference.fields]
        used.update(erratum for found in covering for erratum in found)
        if difference.kind == "lookalike":
            (known if any(covering) else lookalikes).append(difference)
        else:
            (known if all(covering) else differences).append(difference)
    for erratum in errata:
        if erratum not in used:
            values = erratum.computed, erratum.printed
            field = FieldDifference(erratum.field, *values, *values)
            differences.append(Difference("erratum-not-found", *erratum[:3], [field]))
    return comparison._replace(differences=differences, known=known, lookalikes=lookalikes)
