"""Errata files: the differences that a comparison should find."""

import csv
import io
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reserve1620.comparison.differences import Difference, FieldDifference, Pair
from reserve1620.comparison.layout.columns import key
from reserve1620.comparison.layout.labels import whole
from reserve1620.errors import InputError
from reserve1620.reading.cells import Row
from reserve1620.reading.delimited import delimited_sheet
from reserve1620.reading.scanner import Numeral, read
from reserve1620.results import Record
from reserve1620.text import numbered_lines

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
        """Whether it lists this field of a record that has its L and M."""
        # Either file may be the printed one. A value may be listed as it stands, or as it is read.
        sides = [{_key(field.a), _key(field.a_text)}, {_key(field.b), _key(field.b_text)}]
        for text in filter(None, (self.printed, self.computed)):
            side = next((side for side in sides if _key(text) in side), None)
            if side is None:
                return False
            sides.remove(side)
        return self.unit in (None, difference.K) and self.field in ("", field.field)

    def not_found(self) -> Difference:
        """The difference that is reported if the erratum does not occur."""
        values = self.computed, self.printed
        field = FieldDifference(
            Pair(self.field, *(Numeral(text, None) for text in values)), *values
        )
        return Difference("erratum-not-found", [field], self.case, self.unit, self.row)


def _key(text: str) -> object:
    """What two spellings of one value have in common, even after a spreadsheet has saved one."""
    text = text.strip().removeprefix("'")
    value = read(text.replace(",", "."))
    return key(value) if value else text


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
    header = next((row for row in rows if {"l", "m"} <= set(map(str.lower, row.cells))), None)
    if header is None:
        where = f"{source}: line {rows[0].number}"
        raise InputError("there is no column L or no column M", where=where, fix=_FORM)
    return [_erratum(header, row, source) for row in rows[rows.index(header) + 1 :]]


def _erratum(header: Row, row: Row, source: str) -> Erratum:
    where = f"{source}: line {row.number}"
    cell = defaultdict(str, zip(map(str.lower, header.cells), row.cells, strict=False))
    case, unit, number = (whole(cell[name]) for name in "lkm")
    if case is None or number is None or (cell["k"] and unit is None):
        raise InputError("L, K and M must be whole numbers", where=where, fix=_FORM)
    if cell["field"].upper() not in ("", *Record._fields):
        raise InputError(f"the field must be one of {', '.join(Record._fields)}", where=where)
    return Erratum(case, unit, number, cell["field"].upper(), cell["printed"], cell["computed"])


def errata_text(differences: Iterable[Difference]) -> str:
    """An errata file that lists these differences between computed cards, A, and a print, B."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["L", "K", "M", "field", "printed", "computed", "evidence"])
    for difference in differences:
        place = difference.L, difference.K, difference.M
        if difference.kind != "changed":
            writer.writerow([*place, "", "", "", f"{difference.kind} row"])
            continue
        for field in difference.fields:
            # A spreadsheet would run text such as =A1 as a formula, unless an apostrophe is first.
            is_formula = field.b.startswith(tuple("=+-@")) and field.pair.b.number is None
            printed = f"'{field.b}" if is_formula else field.b
            writer.writerow([*place, field.field, printed, field.a, _evidence(field)])
    return text.getvalue()


def _evidence(field: FieldDifference) -> str:
    """What shows that the print is wrong here."""
    if field.unreadable:
        return "unreadable"
    return "order" if field.b_breaks_order else "deck"


def sort_by_errata(
    found: list[Difference], errata: Sequence[Erratum]
) -> tuple[list[Difference], list[Difference]]:
    """The differences that the errata list; and the others, with each erratum that is not found."""
    by_record = defaultdict[object, list[Erratum]](list)
    for erratum in errata:
        by_record[erratum.case, erratum.row].append(erratum)
    known, others, used = list[Difference](), list[Difference](), set[Erratum]()
    for difference in found:
        listed = by_record.get((difference.L, difference.M), [])
        covering = [[e for e in listed if e.covers(difference, f)] for f in difference.fields]
        used.update(*covering)
        # A real slip must be listed for each of its fields. A look-alike has nothing to excuse.
        is_known = any(covering) if difference.kind == "lookalike" else all(covering)
        (known if is_known else others).append(difference)
    return known, others + [erratum.not_found() for erratum in errata if erratum not in used]
