"""Errata files: the differences that a comparison should find."""

import csv
from typing import NamedTuple

from reserve1620.errors import InputError
from reserve1620.printouts import lines
from reserve1620.printouts.compare import Comparison, Difference, FieldDifference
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
        shown = [_key(field.a), _key(field.b)]
        for text in filter(None, (self.printed, self.computed)):
            if _key(text) not in shown:
                return False
            shown.remove(_key(text))
        return self.unit in (None, difference.unit) and self.field in ("", field.name)


def _key(text: str) -> object:
    value = lines.value(text.strip().replace(" ", "?").replace(",", "."))
    return value.key if value else text


def read_errata(text: str, source: str) -> list[Erratum]:
    """The errata of a CSV file. Lines that start with # are comments."""
    errata = []
    names: list[str] = []
    delimiter = ","
    for number, line in numbered_lines(text, source):
        if not line.strip(",;\t ") or line.lstrip('" ').startswith("#"):
            continue
        where = f"{source}: line {number}"
        if not names:
            delimiter = max(",;\t", key=line.count)
        cells = [cell.strip() for cell in next(csv.reader([line[:10_000]], delimiter=delimiter))]
        if not names:
            names = [cell.lower() for cell in cells]
            if not {"l", "m"} <= set(names):
                raise InputError("there is no column L or no column M", where=where, fix=_FORM)
            continue
        cell = dict.fromkeys(("k", "field", "printed", "computed"), "")
        cell |= dict(zip(names, cells, strict=False))
        case, unit, row = (lines.whole(cell.get(name, "")) for name in "lkm")
        if case is None or row is None or (cell["k"] and unit is None):
            raise InputError("L, K and M must be whole numbers", where=where, fix=_FORM)
        if cell["field"].upper() not in ("", *_FIELDS):
            raise InputError(f"the field must be one of {', '.join(_FIELDS)}", where=where)
        errata.append(
            Erratum(case, unit, row, cell["field"].upper(), cell["printed"], cell["computed"])
        )
    return errata


def expect(comparison: Comparison, errata: list[Erratum]) -> Comparison:
    """Set aside the differences that the errata list, and add each erratum that did not occur."""
    by_record: dict[tuple[int, int], list[Erratum]] = {}
    for erratum in errata:
        by_record.setdefault((erratum.case, erratum.row), []).append(erratum)
    known, differences, used = list[Difference](), list[Difference](), set[Erratum]()
    for difference in comparison.differences:
        listed = by_record.get((difference.case, difference.row), [])
        covering = [[e for e in listed if e.covers(difference, f)] for f in difference.fields]
        used.update(erratum for found in covering for erratum in found)
        (known if all(covering) else differences).append(difference)
    for erratum in errata:
        if erratum not in used:
            field = FieldDifference(erratum.field, erratum.computed, erratum.printed)
            differences.append(Difference("erratum-not-found", *erratum[:3], [field]))
    return comparison._replace(differences=differences, known=known)
